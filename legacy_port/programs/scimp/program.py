"""SCIMP as the rest of the package sees it."""

import os
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.files import STANDARD, display_name
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.reader import CardReader
from legacy_port.cardio.tables import Contents, Workbook
from legacy_port.cardio.text import read_lines
from legacy_port.cardio.writer import line_printer
from legacy_port.errors import InputError
from legacy_port.machines.base import Machine
from legacy_port.machines.honeywell import Honeywell
from legacy_port.programs.core.batch import Batch
from legacy_port.programs.core.context import Context, fix_name
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.core.parameters import Parameter
from legacy_port.programs.core.program import Option, Program, Reading
from legacy_port.programs.core.result import Output, Result
from legacy_port.programs.scimp import cards, printout, readback, saved, tables
from legacy_port.programs.scimp.charts import charts
from legacy_port.programs.scimp.coefficients import RATES
from legacy_port.programs.scimp.faults import FAULTS
from legacy_port.programs.scimp.history import History
from legacy_port.programs.scimp.inputs import Inputs
from legacy_port.programs.scimp.kernel import Fix
from legacy_port.programs.scimp.menu import Menu
from legacy_port.programs.scimp.variables import FIELDS

_NOME_BASE_YEAR = 1980


class Scimp(Program[Inputs]):
    """The Small Community Impact Model."""

    name = "scimp"
    title = "Population and jobs in a small Alaska community during an offshore oil boom"
    report = "Huskey and Kerr (1980)"
    study = "scimp/nome.deck"
    study_note = (
        "Nome, 1980-2000. The report prints no deck: this one is rebuilt from its tables and printout, "
        "with REV assumed to be 0 and the project's starting values inferred."
    )
    dims = ("year", "age", "sex", "race")
    variables = tuple(FIELDS.values())
    layouts = (cards.N_CARD, cards.V_CARD)
    tables = tables.TABLES
    faults = FAULTS
    options = (
        Option("menu", "input", "obey the original's commands L, S, C, P, D and Q; '-' to type them", "FILE"),
        Option("save_history", "output", "save every year's variables; give FILE as the deck to reopen", "FILE"),
        Option("base_year", "year", "the date of year 0, for plots (1980 for the bundled deck)", "YEAR"),
    )
    scenarios = {"table10": "scimp/table10.csv"}  # noqa: RUF012

    def original_machine(self) -> Machine:
        return Honeywell()

    def read(self, reader: CardReader) -> Inputs:
        return saved.reopen(reader) if reader.peek().startswith(saved.MARK) else cards.read_deck(reader)

    def punch(self, inputs: Inputs, keypunch: Keypunch) -> None:
        cards.punch_deck(inputs, keypunch)

    def from_tables(self, book: Workbook) -> Inputs:
        return tables.from_tables(book)

    def to_tables(self, inputs: Inputs) -> Contents:
        return tables.to_tables(inputs)

    def mend(self, inputs: Inputs, context: Context) -> None:
        already = inputs.saved_fixes or frozenset()  # a saved history holds the mended coefficients
        if context.mends(Fix.FERTILITY_AGES) and fix_name(Fix.FERTILITY_AGES) not in already:
            rates = RATES.view(inputs.rates, "FR")
            rates[...] = np.roll(rates, 1, axis=0)
        if context.mends(Fix.CONSTRUCTION_CONSTANT) and fix_name(Fix.CONSTRUCTION_CONSTANT) not in already:
            RATES.view(inputs.rates, "M20")[...] = 0

    def parameters(self, inputs: Inputs) -> Mapping[str, Parameter]:
        return inputs.parameters()

    def check(self, inputs: Inputs, log: Log) -> None:
        inputs.check(log)

    def execute(self, inputs: Inputs, context: Context) -> Output:
        history, out = History(inputs, context), context.writer()
        menu = context.options.get("menu")
        terminal = context.terminal if menu == STANDARD else None
        if terminal:
            Menu(history, out).converse(terminal)
        elif isinstance(menu, str | os.PathLike):
            Menu(history, out).replay(read_lines(menu, context.log), display_name(menu))
        elif menu is not None:
            Menu(history, out).replay(menu, "menu")
        else:
            as_saved = inputs.saved_vector is not None and history.fixes == inputs.saved_fixes
            if not (as_saved and np.array_equal(inputs.vector, np.asarray(inputs.saved_vector), equal_nan=True)):
                history.simulate(1, inputs.horizon)
            printout.print_reports(out, history.words)

        output = Output(history.variables(), line_printer(out.records), shown=terminal is not None)
        output.charts = charts(output.variables, _calendar(inputs, context))
        if context.from_tables:
            _check_first_year(output.variables, context.log)
        if "save_history" in context.options:
            output.files = {"save_history": saved.save(inputs.rates, history.words, history.fixes)}
        output.unfinished = context.unfinished(history.failures, "What depends on it is NaN")
        return output

    def headline(self, result: Result) -> Mapping[str, float]:
        year = len(result["TOTPOP"]) - 1
        return {
            f"TOTPOP in year {year}": float(result["TOTPOP"][year]),
            f"sum of TOTPP in year {year}": float(result["TOTPP"][year].sum()),
        }

    def read_results(self, lines: Sequence[str]) -> Iterable[Reading]:
        return readback.read_printout(lines)

    def batch(self, inputs: Inputs, context: Context) -> Batch:
        if "menu" in context.options:
            raise InputError("a sweep simulates every year, and takes no --menu")
        return History(inputs, context).batch(_calendar(inputs, context))


def _check_first_year(variables: Mapping[str, LabelledArray], log: Log) -> None:
    """Warn when a user's own jobs and people do not belong together, which the model settles in one year."""
    before, after = variables["BPOPP"][:2]
    if abs(after - before) > before / 10:
        log.warn(
            f"the baseline goes from {before:,.0f} to {after:,.0f} people in year 1, since {variables['TE'][1]:,.0f} "
            f"jobs meet a labour force of {variables['LF'][1]:,.0f}; check the basic jobs, M11-M24 and LFPR"
        )


def _calendar(inputs: Inputs, context: Context) -> range | None:
    base = context.options.get("base_year", _NOME_BASE_YEAR if context.bundled else None)
    return None if base is None else range(base, base + inputs.horizon + 1)
