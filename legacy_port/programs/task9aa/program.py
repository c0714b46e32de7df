"""TASK9AA as the rest of the package sees it."""

from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.layout import Field
from legacy_port.cardio.reader import CardReader
from legacy_port.cardio.tables import Contents, Workbook
from legacy_port.cardio.writer import line_printer
from legacy_port.machines.base import Machine
from legacy_port.machines.honeywell import Honeywell
from legacy_port.programs.core.alignment import Axes
from legacy_port.programs.core.batch import Batch
from legacy_port.programs.core.cohorts import AGES, COHORTS, RACES, SEXES
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.labelled import Label, LabelledArray
from legacy_port.programs.core.parameters import Parameter
from legacy_port.programs.core.program import Program, Reading
from legacy_port.programs.core.result import Output, Result
from legacy_port.programs.task9aa import cards, printout, projection, readback, tables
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
    scenarios = {"table12": "task9aa/table12.csv"}  # noqa: RUF012

    def original_machine(self) -> Machine:
        return Honeywell()

    def read(self, reader: CardReader) -> Inputs:
        return cards.read_deck(reader)

    def punch(self, inputs: Inputs, keypunch: Keypunch) -> None:
        cards.punch_deck(inputs, keypunch)

    def from_tables(self, book: Workbook) -> Inputs:
        return tables.from_tables(book)

    def to_tables(self, inputs: Inputs) -> Contents:
        return tables.to_tables(inputs)

    def mend(self, inputs: Inputs, context: Context) -> None:
        mend(inputs, context)

    def parameters(self, inputs: Inputs) -> Mapping[str, Parameter]:
        return Parameters(inputs)

    def parameter_axes(self, inputs: Inputs, parameter: Parameter) -> Axes:
        name, shape = parameter.field.name, parameter.values.shape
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
        inputs.check(log)

    def execute(self, inputs: Inputs, context: Context) -> Output:
        variables, out = projection.project(inputs, context), context.writer()
        printout.print_cycles(out, variables, inputs.whole("AL"))
        unfinished = context.unfinished(projection.overflow(variables))
        return Output(variables, line_printer(out.records), charts=charts(variables, inputs), unfinished=unfinished)

    def headline(self, result: Result) -> Mapping[str, float]:
        return {f"TTPOP in period {period}": total for (period,), total in list(result["TTPOP"].cells())[:-4:-1]}

    def read_results(self, lines: Sequence[str]) -> Iterable[Reading]:
        return readback.read_printout(lines)

    def calculate(self, name: str, run: Callable[[], Result]) -> Mapping[str, LabelledArray]:
        if name != "age-sex-distribution":
            return super().calculate(name, run)
        result = run()
        people = result["TPOP"][...].sum(axis=-1)
        with_totals = np.concatenate([people, people.sum(axis=1, keepdims=True)], axis=1)
        ages: list[Label] = [*AGES, "total"]
        coords: dict[str, Sequence[Label]] = {**result["TTPOP"].coords, "age": ages, "sex": SEXES}
        field = Field("TPOP_PCT", "each age and sex in the total population", "percent")
        return {field.name: LabelledArray(100 * with_totals / result["TTPOP"][:, None, None], coords, field)}

    def batch(self, inputs: Inputs, context: Context) -> Batch:
        return projection.batch(inputs, context)
