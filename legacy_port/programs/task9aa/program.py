"""TASK9AA as the rest of the package sees it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.reader import CardReader
from legacy_port.cardio.tables import Contents, Workbook
from legacy_port.cardio.writer import line_printer
from legacy_port.errors import InputError
from legacy_port.machines.base import Machine
from legacy_port.machines.honeywell import Honeywell
from legacy_port.programs.core.batch import Batch
from legacy_port.programs.core.cohorts import AGES, COHORTS, RACES, SEXES
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.labelled import Label, LabelledArray
from legacy_port.programs.core.parameters import Axes, Parameter
from legacy_port.programs.core.program import Option, Program, Reading
from legacy_port.programs.core.result import Output, Result
from legacy_port.programs.core.runner import Request, prepare, run_program
from legacy_port.programs.core.summary import Part
from legacy_port.programs.task9aa import cards, checks, printout, projection, tables
from legacy_port.programs.task9aa.charts import charts
from legacy_port.programs.task9aa.coefficients import SERIES
from legacy_port.programs.task9aa.faults import FAULTS, mend
from legacy_port.programs.task9aa.inputs import Inputs, Parameters
from legacy_port.programs.task9aa.variables import BY_COHORT, SINGLE


class Task9aa(Program[Inputs]):
    """The population impact model that SCIMP grew from."""

    name = "task9aa"
    title = "Population of a small Alaska community through a project's development and operations"
    report = "Huskey, Serow and Volin (1979)"
    study = "task9aa/kenai.deck"
    study_note = (
        "Kenai, 1960-75, with the values that the listing was compiled with. Seven that the scan garbles are "
        "inferred from the printout: POP at (1,2,1), (4,2,1), (6,2,1), (1,1,2), (2,1,2) and (4,1,2), and UR(12,1,1)."
    )
    dims = ("year", "age", "sex", "race")
    printed_for_every = ("year",)
    variables = (*SINGLE.values(), *BY_COHORT.values())
    layouts = (cards.VALUE_CARD, cards.COMMENT_CARD)
    tables = tables.TABLES
    faults = FAULTS
    options = (
        Option("derive_rates", "input", "derive rates from these tables of counts, by the report's methods", "DIR"),
        Option("save_rates", "output", "write the derived rates as a file for --params", "FILE"),
    )
    scenarios = {"table12": "task9aa/table12.csv"}  # noqa: RUF012

    def original_machine(self) -> Machine:
        return Honeywell()

    def read(self, reader: CardReader) -> Inputs:
        return cards.read_deck(reader)

    def copy_of(self, inputs: Inputs) -> Inputs:
        return replace(inputs, vector=inputs.vector.copy(), derived=list(inputs.derived))

    def punch(self, inputs: Inputs, keypunch: Keypunch) -> None:
        cards.punch_deck(inputs, keypunch)

    def from_tables(self, book: Workbook) -> Inputs:
        return tables.from_tables(book)

    def to_tables(self, inputs: Inputs) -> Contents:
        return tables.to_tables(inputs)

    def mend(self, inputs: Inputs, context: Context) -> None:
        if "derive_rates" in context.options:
            from legacy_port.programs.task9aa.counts import derive

            inputs.derived = derive(context.options["derive_rates"], inputs, context)
        elif "save_rates" in context.options:
            raise InputError("--save-rates writes what --derive-rates derives, and needs that option too")
        mend(inputs, context)

    def parameters(self, inputs: Inputs) -> Mapping[str, Parameter]:
        return Parameters(inputs)

    def parameter_axes(self, inputs: Inputs, parameter: Parameter) -> Axes:
        name = parameter.field.name
        shape = parameter.values.shape
        if name in SERIES and len(shape) == 1:
            return {"year": range(1, shape[0] + 1)}
        if name in SERIES:
            return {"year": range(1, shape[0] + 1), "skill": (1, 2)}
        if name == "FR":
            return {"age": AGES, "race": RACES}
        if shape == COHORTS:
            return {"age": AGES, "sex": SEXES, "race": RACES}
        return {}

    def check(self, inputs: Inputs, log: Log) -> None:
        checks.check(inputs, log)

    def execute(self, inputs: Inputs, context: Context) -> Output:
        checks.check_single_run(inputs, context)
        variables = projection.project(inputs, context)
        out = context.writer()
        printout.print_cycles(out, variables, inputs.whole("AL"))
        files = {}
        if "save_rates" in context.options:
            from legacy_port.programs.task9aa.counts import namelist

            files["save_rates"] = namelist(inputs, inputs.derived)
        return Output(
            variables,
            line_printer(out.records),
            charts=charts(variables, inputs),
            unfinished=context.unfinished(projection.overflow(variables)),
            files=files,
            calendar=dict(enumerate(inputs.calendar or ())),
        )

    def summary(self, result: Result) -> Sequence[Part]:
        from legacy_port.programs.task9aa.summary import summarise

        return summarise(result)

    def headline(self, result: Result) -> Mapping[str, float]:
        last_three = list(result["TTPOP"].cells())[-3:]
        return {f"TTPOP in period {period}": total for (period,), total in reversed(last_three)}

    def read_results(self, lines: Sequence[str]) -> Iterable[Reading]:
        from legacy_port.programs.task9aa import readback

        return readback.read_printout(lines)

    def calculate(self, name: str, run: Callable[[], Result]) -> Mapping[str, LabelledArray]:
        from legacy_port.programs.task9aa import evidence

        if name == "age-sex-distribution":
            return evidence.age_sex_distribution(run())
        if name == "base-case-prose":
            return evidence.base_case_prose(run())
        if name == "sensitivity-prose":
            return evidence.sensitivity_prose(run(), base=run_program(self, Request()))
        if name == "family-response":
            kenai, _ = prepare(self, Request(), Log())
            return evidence.family_response(kenai)
        return super().calculate(name, run)

    def derived_from(self, variable: str, labels: Mapping[str, str]) -> Sequence[tuple[str, Mapping[str, Label]]]:
        if variable != "TPOP_PCT":
            return ()
        cohorts = [] if labels["age"] == "total" else [("TPOP", {**labels, "race": race}) for race in RACES]
        return [*cohorts, ("TTPOP", {"year": labels["year"]})]

    def batch(self, inputs: Inputs, context: Context) -> Batch:
        return projection.batch(inputs, context)
