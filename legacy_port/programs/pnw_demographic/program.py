"""Battelle's demographic sector as the rest of the package sees it."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.reader import CardReader
from legacy_port.cardio.tables import Contents, Workbook
from legacy_port.cardio.writer import line_printer
from legacy_port.programs.core.batch import Batch
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.core.parameters import Axes, Parameter
from legacy_port.programs.core.program import Guess, Option, Program, Reading
from legacy_port.programs.core.result import Output, Result
from legacy_port.programs.core.summary import Part
from legacy_port.programs.pnw_demographic import cards, checks, forecasts, printout, remarks, tables
from legacy_port.programs.pnw_demographic.charts import forecast_charts, run_charts
from legacy_port.programs.pnw_demographic.faults import FAULTS
from legacy_port.programs.pnw_demographic.history import History, batch
from legacy_port.programs.pnw_demographic.inputs import ASSUMED, DERIVED, Inputs
from legacy_port.programs.pnw_demographic.kernel import Fix
from legacy_port.programs.pnw_demographic.target import read_target
from legacy_port.programs.pnw_demographic.variables import ADULT_AGES, FIELDS, SIZES


class PnwDemographic(Program[Inputs]):
    """The demographic sector of the Pacific Northwest Regional Assessment Program's simulation model."""

    name = "pnw-demographic"
    title = "Households, labour force and migration in six Northwest states (a reconstruction)"
    report = "Jacobsen (1976)"
    study = "pnw-demographic/northwest.deck"
    study_note = (
        "Alaska, Idaho, Montana, Oregon, Washington and Wyoming as one region, 1960-2020. This is a reconstruction: "
        "the report prints no parameters, so each value is marked as printed, derived from its tables, or assumed."
    )
    printed_for_every = ("year", "state")
    defaults_from = "the port's defaults"
    dims = ("year", "quarter", "age", "size", "state")
    variables = tuple(FIELDS.values())
    layouts = (cards.TITLE_CARD, cards.VALUE_CARD, cards.AGES_CARD)
    tables = tables.TABLES
    faults = FAULTS
    options = (
        Option(
            "target",
            "input",
            "solve for the jobs that make the population follow Appendix A's low, high or average forecast, "
            "or a table with the columns year and population",
            "low|high|average|FILE",
        ),
        Option("forecasts", "flag", "print and plot Appendix A's forecasts by state, and add them to the results"),
        Option("quarterly", "flag", "give the results for every quarter, not only the first of each year"),
    )

    def read(self, reader: CardReader) -> Inputs:
        return cards.read_deck(reader)

    def punch(self, inputs: Inputs, keypunch: Keypunch) -> None:
        cards.punch_deck(inputs, keypunch)

    def from_tables(self, book: Workbook) -> Inputs:
        return tables.from_tables(book)

    def to_tables(self, inputs: Inputs) -> Contents:
        return tables.to_tables(inputs)

    def mend(self, inputs: Inputs, context: Context) -> None:
        if "target" in context.options:
            inputs.follow(read_target(context.options["target"], context))

    def parameters(self, inputs: Inputs) -> Mapping[str, Parameter]:
        return inputs.parameters()

    def parameter_axes(self, inputs: Inputs, parameter: Parameter) -> Axes:
        axes: list[tuple[str, Sequence[float | str]]] = [("age", ADULT_AGES), ("size", SIZES)]
        if parameter.field.name in inputs.dates:  # a table by date
            axes.insert(0, ("year", inputs.dates[parameter.field.name]))
        return dict(axes[: parameter.values.ndim])

    def guesses(self, inputs: Inputs) -> Iterator[Guess]:
        kinds = {DERIVED: "inferred", ASSUMED: "assumed"}
        for entry in inputs.entries():
            if entry.mark in kinds:
                why = f"marked as {entry.mark}: {entry.source}" if entry.source else f"marked as {entry.mark}"
                yield Guess(inputs.setting_of(entry), kinds[entry.mark], why)

    def check(self, inputs: Inputs, log: Log) -> None:
        checks.check(inputs, log)

    def execute(self, inputs: Inputs, context: Context) -> Output:
        history = History(inputs, context)
        remarks.remark(history, context.log, stops_at_zero=context.mends(Fix.NEGATIVE_COHORTS))
        out = context.writer()
        variables = history.variables(quarterly=bool(context.options.get("quarterly"))) | history.summaries()
        if context.options.get("forecasts"):
            variables |= forecasts.variables(context)
            printout.print_forecasts(out)
            charts = forecast_charts(variables)
        else:
            printout.print_run(out, inputs.title, variables, solved=bool(inputs.dates["TARGET"]))
            charts = run_charts(history)
        output = Output(variables, line_printer(out.records), charts=charts)
        if failure := remarks.failure(history):
            output.unfinished = context.unfinished([failure], "What depends on it is NaN or infinite")
        return output

    def headline(self, result: Result) -> Mapping[str, float]:
        year = result["POP_K"].coords["year"][-1]
        names = {"population": "POP_K", "households": "HOUSEHOLDS_K", "jobs": "JOBS_K"}
        return {f"{what} in {year}": round(1000 * result[name].sel(year=year), 0) for what, name in names.items()}

    def summary(self, result: Result) -> Sequence[Part]:
        from legacy_port.programs.pnw_demographic.summary import summary

        return summary(result)

    def read_results(self, lines: Sequence[str]) -> Iterable[Reading]:
        from legacy_port.programs.pnw_demographic import readback

        return readback.read_printout(lines)

    def calculate(self, name: str, run: Callable[[], Result]) -> Mapping[str, LabelledArray]:
        from legacy_port.programs.pnw_demographic.evidence import CALCULATIONS

        if name in CALCULATIONS:
            return CALCULATIONS[name](run)
        return super().calculate(name, run)

    def batch(self, inputs: Inputs, context: Context) -> Batch:
        for option in ("forecasts", "quarterly"):
            if context.options.get(option):
                context.log.warn(f"--{option} is for a single run, and is ignored: many runs keep one number a year")
        return batch(inputs, context)
