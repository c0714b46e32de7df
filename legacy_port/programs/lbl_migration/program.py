"""The Berkeley model as the rest of the package sees it."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial

import numpy as np

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.reader import CardReader
from legacy_port.cardio.tables import Contents, Workbook
from legacy_port.programs.core.charts import ChartsOnDemand
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.core.parameters import Axes, Parameter
from legacy_port.programs.core.program import Guess, Option, Program, Reading
from legacy_port.programs.core.result import Output, Result
from legacy_port.programs.core.summary import Part
from legacy_port.programs.lbl_migration import (
    cards,
    checks,
    patterns,
    printout,
    projection,
    remarks,
    results,
    size,
    slips,
    tables,
)
from legacy_port.programs.lbl_migration.charts import charts
from legacy_port.programs.lbl_migration.faults import FAULTS
from legacy_port.programs.lbl_migration.inputs import Inputs
from legacy_port.programs.lbl_migration.layouts import LAYOUTS
from legacy_port.programs.lbl_migration.variables import FIELDS, STEP


class LblMigration(Program[Inputs]):
    """The migration submodel of the Labor Market Projections Model."""

    name = "lbl-migration"
    title = "Net migration rates by race, sex and age, from model patterns and an estimate of each group's total"
    report = "Schroeder (1981)"
    study = "lbl-migration/west_virginia.deck"
    study_note = (
        "West Virginia white males, 1970-1975. The report prints no deck: this one holds the figures of Appendix B "
        "and Table 4, with the student counts inferred from column 7."
    )
    printed_for_every = ("area", "race", "sex", "year")
    defaults_from = "the port's defaults"
    dims = ("area", "race", "sex", "year", "age")
    variables = tuple(FIELDS.values())
    layouts = LAYOUTS
    tables = tables.TABLES
    faults = FAULTS
    options = (
        Option("desk_rounding", "flag", "keep rates to four decimals and counts to whole persons, as Appendix B does"),
        Option("plus_minus", "flag", "use the Plus-Minus technique, which the submodel replaced"),
        Option("patterns", "input", "replace cells of Table 1 from a table like the exported patterns.csv", "FILE"),
    )

    def check_size(self, data: bytes, name: str) -> None:
        size.refuse_too_many_targets(data, name)

    def read(self, reader: CardReader) -> Inputs:
        return cards.read_deck(reader)

    def punch(self, inputs: Inputs, keypunch: Keypunch) -> None:
        cards.punch_deck(inputs, keypunch)

    def from_tables(self, book: Workbook) -> Inputs:
        return tables.from_tables(book)

    def to_tables(self, inputs: Inputs) -> Contents:
        return tables.to_tables(inputs)

    def mend(self, inputs: Inputs, context: Context) -> None:
        inputs.plus_minus = bool(context.options.get("plus_minus"))
        if "patterns" in context.options:
            tables.read_patterns(context.read_table(context.options["patterns"], tables.PATTERNS), inputs.given)

    def parameters(self, inputs: Inputs) -> Mapping[str, Parameter]:
        return inputs.parameters()

    def parameter_axes(self, inputs: Inputs, parameter: Parameter) -> Axes:
        return inputs.axes(parameter.field.name)

    def guesses(self, inputs: Inputs) -> Iterator[Guess]:
        for (slope, pattern, age), damage in patterns.DAMAGE.items():
            if math.isnan(inputs.given.patterns[slope, pattern, age]):
                yield Guess(f"PATTERN({age + 1},{pattern + 1},{slope + 1})", "inferred", f"cells that {damage}")

    def check(self, inputs: Inputs, log: Log) -> None:
        checks.check(inputs, log)
        slips.warn_of_slips(inputs, log)

    def execute(self, inputs: Inputs, context: Context) -> Output:
        context = projection.with_quicker_kernel(inputs, context)
        # The other method goes first, so that the working arrays of only one are in memory at a time.
        other_errors = results.errors_of_other_method(inputs, context)
        run = projection.project(inputs, context, plus_minus=inputs.plus_minus)
        variables = results.variables(run, other_errors)
        remarks.remark(run, context)
        remarks.remark_on_errors(variables, context.log)
        return Output(
            variables,
            partial(printout.print_run, run, variables, desk=bool(context.options.get("desk_rounding"))),
            charts=ChartsOnDemand(partial(charts, run, variables)),
            unfinished=context.unfinished(remarks.unsolved(run)),
        )

    def headline(self, result: Result) -> Mapping[str, float]:
        year = int(result["NM"].coords["year"][-1])
        return {
            f"net migrants, {year - STEP}-{year}": float(np.nansum(result["SUMNM"].sel(year=year))),
            "net migrants aged 20-24": float(np.nansum(result["NM"].sel(year=year, age=20))),
            f"POP aged 15-19 in {year}": float(np.nansum(result["POP"].sel(year=year, age=15))),
        }

    def summary(self, result: Result) -> Sequence[Part]:
        from legacy_port.programs.lbl_migration.summary import summary

        return summary(result)

    def read_results(self, lines: Sequence[str]) -> Iterable[Reading]:
        from legacy_port.programs.lbl_migration import readback

        return readback.read_printout(lines)

    def calculate(self, name: str, run: Callable[[], Result]) -> Mapping[str, LabelledArray]:
        from legacy_port.programs.lbl_migration.evidence import CALCULATIONS

        if name in CALCULATIONS:
            return CALCULATIONS[name](run)
        return super().calculate(name, run)
