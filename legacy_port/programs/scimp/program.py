"""SCIMP as the rest of the package sees it."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.files import STANDARD, display_name
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.reader import CardReader
from legacy_port.cardio.tables import Contents, Workbook
from legacy_port.cardio.text import read_lines
from legacy_port.cardio.writer import Writer, line_printer
from legacy_port.errors import InputError
from legacy_port.machines.base import Machine
from legacy_port.machines.honeywell import Honeywell
from legacy_port.programs.core.batch import Batch
from legacy_port.programs.core.cohorts import AGES, RACES, SEXES
from legacy_port.programs.core.context import Context, fix_name
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.core.parameters import Axes, Parameter
from legacy_port.programs.core.program import Option, Program, Reading
from legacy_port.programs.core.result import Output, Result
from legacy_port.programs.core.summary import Part
from legacy_port.programs.scimp import cards, checks, printout, saved, tables
from legacy_port.programs.scimp.charts import charts
from legacy_port.programs.scimp.coefficients import RATES
from legacy_port.programs.scimp.faults import FAULTS
from legacy_port.programs.scimp.history import History
from legacy_port.programs.scimp.inputs import NOME_BASE_YEAR, Inputs
from legacy_port.programs.scimp.kernel import Fix
from legacy_port.programs.scimp.variables import FIELDS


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
        Option("base_year", "year", "the date of year 0, for plots and --summary (Nome's is 1980)", "YEAR"),
    )
    scenarios = {"table10": "scimp/table10.csv"}  # noqa: RUF012

    def original_machine(self) -> Machine:
        return Honeywell()

    def read(self, reader: CardReader) -> Inputs:
        if saved.is_history(reader):
            return saved.reopen(reader)
        return cards.read_deck(reader)

    def copy_of(self, inputs: Inputs) -> Inputs:
        return replace(
            inputs, vector=inputs.vector.copy(), last_cards=dict(inputs.last_cards), aliases=dict(inputs.aliases)
        )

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
        inputs.before_settings = inputs.vector.copy()

    def parameters(self, inputs: Inputs) -> Mapping[str, Parameter]:
        return inputs.parameters()

    def parameter_axes(self, inputs: Inputs, parameter: Parameter) -> Axes:
        shape = parameter.values.shape
        if parameter.first == 0:  # a series
            return {"year": range(shape[0])}
        if len(shape) == 1:
            return {"age": AGES}
        if shape:
            return {"age": AGES[: shape[0]], "sex": SEXES, "race": RACES}
        return {}

    def check(self, inputs: Inputs, log: Log) -> None:
        checks.check(inputs, log)

    def execute(self, inputs: Inputs, context: Context) -> Output:
        history = History(inputs, context)
        if history.is_as_saved:
            history.review()
            if context.recorder:
                history.retrace()
        printed: str | Callable[[], list[str]]
        typed = False
        if "menu" in context.options:
            out = context.writer()
            typed = _obey_menu(history, out, context)
            history.warn_if_out_of_date()
            printed = line_printer(out.records)
        else:
            if not history.is_as_saved:
                history.simulate(1, inputs.horizon)
            printed = printout.reports(history.words, context.machine, context.log)

        calendar = _calendar(inputs, context)
        output = Output(history.variables(), printed, shown=typed)
        output.calendar = dict(enumerate(calendar or ()))
        output.charts = charts(output.variables, calendar)
        if "save_history" in context.options:
            output.files = {"save_history": saved.save(inputs.rates, history.words, history.fixes)}
        output.unfinished = context.unfinished(history.failures, "What depends on it is NaN")
        return output

    def summary(self, result: Result) -> list[Part]:
        from legacy_port.programs.scimp.summary import summary

        return summary(result)

    def calculate(self, name: str, run: Callable[[], Result]) -> Mapping[str, LabelledArray]:
        from legacy_port.programs.scimp import prose

        if name != "prose":
            return super().calculate(name, run)
        return prose.figures(run())

    def headline(self, result: Result) -> Mapping[str, float]:
        year = len(result["TOTPOP"]) - 1
        return {
            f"TOTPOP in year {year}": float(result["TOTPOP"][year]),
            f"sum of TOTPP in year {year}": float(result["TOTPP"][year].sum()),
        }

    def read_results(self, lines: Sequence[str]) -> Iterable[Reading]:
        from legacy_port.programs.scimp import readback

        return readback.read_printout(lines)

    def batch(self, inputs: Inputs, context: Context) -> Batch:
        if "menu" in context.options:
            raise InputError("a sweep simulates every year, and takes no --menu")
        return History(inputs, context).batch(_calendar(inputs, context))


def _obey_menu(history: History, out: Writer, context: Context) -> bool:
    """Obey the commands of a terminal, a file or a list. Returns whether they were typed."""
    from legacy_port.programs.scimp.menu import Menu

    menu = Menu(history, out)
    commands = context.options["menu"]
    if commands == STANDARD and context.terminal:
        menu.converse(context.terminal)
        return True
    if isinstance(commands, str | os.PathLike):
        menu.replay(read_lines(commands, context.log), display_name(commands))
    else:
        menu.replay(commands, "menu")
    return False


def _calendar(inputs: Inputs, context: Context) -> range | None:
    """The date of each year from 0, if it is known."""
    if "base_year" in context.options:
        base = context.options["base_year"]
    elif inputs.base_year is not None:
        base = inputs.base_year
    elif context.bundled:
        base = NOME_BASE_YEAR
    else:
        return None
    return range(base, base + inputs.horizon + 1)
