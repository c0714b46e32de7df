"""The original's menu: L, S, C, P, D and Q, from a file or typed at a terminal."""

import re
from collections.abc import Iterable

from legacy_port.cardio.diagnostics import Place, refusal, suggestion
from legacy_port.cardio.numerals import parse_number, spell
from legacy_port.cardio.writer import Writer, line_printer
from legacy_port.errors import InputError
from legacy_port.programs.core.context import Terminal
from legacy_port.programs.scimp import printout
from legacy_port.programs.scimp.history import History
from legacy_port.programs.scimp.kernel import Fix
from legacy_port.programs.scimp.variables import EXOGENOUS, FIELDS, NAMES, XMISS, YEAR

PROMPT = "L/S/C/Q/P"
HELP = """\
L                          load the years again, wiping results and changes
S,first,count              simulate
C,name,value,first[,last]  change one of the ten series
P,name,first[,count]       print a variable
D,first[,count]            dump every word
Q                          quit
"""
_FORMS = {line[0]: line.split()[0] for line in HELP.splitlines()}
_ITEMS = {"L": (0, 0), "Q": (0, 0), "S": (2, 2), "C": (3, 4), "P": (2, 3), "D": (1, 2)}
"""The fewest and the most items that may follow each command's letter."""


class _Command:
    """One line of the menu, split at commas and blanks."""

    def __init__(self, line: str, file: str, number: int) -> None:
        self._line = line
        self._file = file
        self._number = number
        self._words = list(re.finditer(r"[^\s,]+", line))
        self.letter = self.word(0) if self._words else ""
        self.count = len(self._words) - 1

    def word(self, index: int) -> str:
        return self._words[index][0].upper().strip("'\"")

    def place(self, index: int) -> Place:
        word = self._words[index]
        return Place(self._file, self._number, (word.start() + 1, word.end()), self._line, unit="line")

    def integer(self, index: int, low: int, high: int, what: str) -> int:
        text = self.word(index)
        if not (re.fullmatch("[0-9]{1,9}", text) and low <= int(text) <= high):
            raise refusal(f"UNABLE TO DECODE: {what} must be a whole number from {low} to {high}", self.place(index))
        return int(text)


class Menu:
    """Carries out commands on a history, printing to ``out``."""

    def __init__(self, history: History, out: Writer) -> None:
        self._history = history
        self._out = out
        self._log = history.context.log

    def replay(self, lines: Iterable[str], file: str) -> None:
        """Obey a file of commands. A bad one is an error of the log, and ends the menu as it did in 1980."""
        numbered = enumerate(lines, 1)
        for number, line in numbered:
            if line.strip():
                self._out.records.append(f" {PROMPT}")
            try:
                if not self._obey(_Command(line, file, number)):
                    self._warn_of_unread(numbered, file)
                    self._warn_if_nothing_is_simulated()
                    return
            except InputError as error:
                self._log.error(str(error))
                self._out.records.append(" INVALID COMMAND")
                return
        self._out.records.append(f" {PROMPT}")
        self._warn_if_nothing_is_simulated()

    def _warn_if_nothing_is_simulated(self) -> None:
        if (YEAR.view(self._history.words[1:], "TOTPOP") == XMISS).all():
            self._log.warn(f"no year was simulated; the command S,1,{self._history.inputs.horizon} simulates them all")

    def _warn_of_unread(self, numbered: Iterable[tuple[int, str]], file: str) -> None:
        for number, line in numbered:
            if line.strip():
                self._log.warn("the commands after Q are not obeyed", Place(file, number, unit="line"))
                return

    def converse(self, terminal: Terminal) -> None:
        """Obey typed commands. A bad one is explained, and the run goes on."""
        terminal.show(HELP)
        number = 0
        while (line := terminal.ask(f"{PROMPT} ")) is not None:
            number += 1
            start = len(self._out.records)
            failures = self._history.failures
            try:
                if line.strip().upper() in ("?", "H", "HELP"):
                    terminal.show(HELP)
                elif not self._obey(_Command(line, "terminal", number)):
                    return
            except InputError as error:
                terminal.show(f"{error}\n")
            terminal.show(line_printer(self._out.records[start:]))
            terminal.show("".join(f"{cause}\n" for cause in self._history.failures if cause not in failures))

    def _obey(self, command: _Command) -> bool:
        """Carry out one command. False means quit."""
        if not command.letter:
            return True
        if command.letter not in _ITEMS:
            raise refusal(f"INVALID COMMAND; the commands are {', '.join(_FORMS)}", command.place(0))
        least, most = _ITEMS[command.letter]
        if not least <= command.count <= most:
            raise refusal(f"UNABLE TO DECODE: the form is {_FORMS[command.letter]}", command.place(command.count))
        if command.letter == "L":
            self._out.records.append(" LOADING HISTORY FILES$$$PLEASE WAIT")
            self._history.load()
        elif command.letter == "S":
            years = self._years(command, 1, earliest=1)
            self._history.simulate(years.start, len(years))
        elif command.letter == "C":
            self._change(command)
        elif command.letter == "P":
            if name := self._name(command, NAMES):
                for year in self._years(command, 2):
                    printout.print_variable(self._out, self._history.words, name, year)
        elif command.letter == "D":
            for year in self._years(command, 1):
                printout.dump(self._out, self._history.words, year)
        return command.letter != "Q"

    def _years(self, command: _Command, index: int, earliest: int = 0) -> range:
        """A first year and, if one follows, a count."""
        horizon = self._history.inputs.horizon
        first = command.integer(index, earliest, horizon, "the first year")
        count = 1
        if command.count > index:
            count = command.integer(index + 1, 1, horizon - first + 1, "the count")
        return range(first, first + count)

    def _name(self, command: _Command, known: tuple[str, ...]) -> str | None:
        name = self._history.inputs.aliases.get(command.word(1), command.word(1))
        if name in known:
            return name
        self._out.records.append(f" {name:6.6} NOT FOUND")
        self._log.warn(f"{command.letter} does not know {name}{suggestion(name, known)}", command.place(1))
        return None

    def _change(self, command: _Command) -> None:
        """The command that changes an exogenous variable, in one year or in a run of them."""
        name = self._name(command, EXOGENOUS)
        if name is None:
            return
        value = parse_number(command.word(2), ".")
        horizon = self._history.inputs.horizon
        if value is None:
            raise refusal("UNABLE TO DECODE: the value is not a number", command.place(2))
        first = command.integer(3, 0, horizon, "the first year")
        last = first
        if command.count > 3:
            last = command.integer(4, first, horizon, "the last year")
        FIELDS[name].check(value, self._log, lambda: command.place(2))
        series = YEAR.view(self._history.words, name)
        for year in range(first, last + 1):
            shown = year + 1  # line 12700 shows the number of the record
            if self._history.mends(Fix.CHANGE_YEAR):
                shown = year
            old = "N/A" if series[year] == XMISS else spell(series[year])
            self._out.records += [f" {name:6} YEAR {shown} CHANGED {old}", f" CHANGED TO {spell(value)}"]
            self._history.change(name, year, value)
