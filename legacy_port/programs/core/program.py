"""What a program must provide. The commands, the Python interface and the manual are driven from this."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, Literal, NamedTuple, TypeVar

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.reader import CardReader
from legacy_port.cardio.tables import Contents, Table, Workbook
from legacy_port.errors import InputError
from legacy_port.machines.base import Machine
from legacy_port.machines.modern import Modern
from legacy_port.programs.core.batch import Batch
from legacy_port.programs.core.context import Context, Fault
from legacy_port.programs.core.labelled import Label, LabelledArray
from legacy_port.programs.core.parameters import Axes, Parameter
from legacy_port.programs.core.result import Output, Result
from legacy_port.programs.core.summary import Figures, Part

Inputs = TypeVar("Inputs")


@dataclass(frozen=True)
class Option:
    """An option of one program: ``--save-history`` on the command line, ``save_history=`` in Python.

    ``input`` and ``output`` name files, which are guarded. ``list`` may be given more than once.
    """

    name: str
    kind: Literal["flag", "text", "year", "list", "input", "output"]
    help: str
    metavar: str | None = None


class Guess(NamedTuple):
    """Some inputs that were not simply read from a report."""

    inputs: str
    """As ``--set`` spells them: ``REV``, or ``AGE7(1:2,1)``."""
    kind: str
    """Inferred, assumed or synthetic."""
    why: str


class Reading(NamedTuple):
    """A number found in a printout or on a punched card, under the labels that ``--csv`` gives it."""

    variable: str
    labels: Mapping[str, Label]
    text: str
    """Whatever stands where the number belongs. It is empty if nothing does, or if the whole line is missing."""
    line: int
    """From 1."""
    decimals: int = 0
    """How many decimals the program prints here. A figure that has lost some is still held to these."""
    rounded: bool = False
    """The figure is rounded even by a machine that cuts the others off."""
    flaw: str = ""
    """What is wrong with the line. Such a reading stands for the line, and has no variable."""


class Program(ABC, Generic[Inputs]):
    """A ported program. It keeps no state.

    ``Inputs`` holds doubles and integers, whatever the machine. Cards and tables both become inputs, and
    inputs become either again. A run is ``read`` or ``from_tables``, then ``mend``, then any ``--set``
    through ``parameters``, then ``check``, then ``execute``.
    """

    name: str
    title: str
    report: str
    """Author and year."""
    study: str
    """The bundled deck, within ``cards/``."""
    study_note: str
    """What that deck is, and what in it is inferred, estimated or synthetic."""
    defaults_from = "the listing"
    """Where an input comes from that no deck or table gives."""
    dims: tuple[str, ...]
    """The columns of ``--csv`` between ``variable`` and ``value``."""
    printed_for_every: tuple[str, ...] = ("county", "area")
    """The dimensions that a printout shows in full: what it has for one county, it must have for each."""
    variables: Sequence[Field]
    """The results, for the glossary."""
    layouts: Sequence[Layout]
    """The cards that it reads."""
    punches: Sequence[Layout] = ()
    """The data cards that it punches."""
    tables: Sequence[Table]
    faults: Sequence[Fault] = ()
    options: Sequence[Option] = ()
    scenarios: Mapping[str, str] = {}
    """Bundled tables of scenarios for ``sweep``: name, and file within ``cards/``."""

    def original_machine(self) -> Machine:
        """The machine of ``--machine original``."""
        return Modern()

    def check_size(self, data: bytes, name: str) -> None:
        """Refuse a deck's file if its bytes already show it to be over a limit. ``read`` must still check."""

    @abstractmethod
    def read(self, reader: CardReader) -> Inputs:
        """Read a deck. Report through ``reader.log.error`` wherever reading can go on."""

    def copy_of(self, inputs: Inputs) -> Inputs | None:
        """Inputs that can be changed apart from these, so that the bundled deck is read only once. None if not."""
        return None

    @abstractmethod
    def punch(self, inputs: Inputs, keypunch: Keypunch) -> None:
        """Make a deck that reads back as ``inputs``."""

    @abstractmethod
    def from_tables(self, book: Workbook) -> Inputs:
        """Read the inputs from tables, without the limits of any card."""

    @abstractmethod
    def to_tables(self, inputs: Inputs) -> Contents:
        """Make tables that read back as ``inputs``."""

    def mend(self, inputs: Inputs, context: Context) -> None:
        """Apply the fixes, and any options, that change inputs and not code."""

    def parameters(self, inputs: Inputs) -> Mapping[str, Parameter]:
        """What ``--set`` can change, by name in capitals."""
        return {}

    def parameter_axes(self, inputs: Inputs, parameter: Parameter) -> Axes:
        """The name and labels of each of a parameter's axes. Where there are none, a labelled value is refused."""
        return {}

    def guesses(self, inputs: Inputs) -> Iterable[Guess]:
        """Those that the inputs themselves tell of. ``cards/*/guesses.csv`` lists the guesses of bundled decks."""
        return ()

    def check(self, inputs: Inputs, log: Log) -> None:
        """Report what is wrong or doubtful in the inputs as a whole, such as shares that do not sum to one."""

    @abstractmethod
    def execute(self, inputs: Inputs, context: Context) -> Output:
        """Run the kernel, and print and punch what it gives."""

    @abstractmethod
    def headline(self, result: Result) -> Mapping[str, float]:
        """The one to three figures by which a run is known, each under its description."""

    def summary(self, result: Result) -> Sequence[Part]:
        """What the run found, for ``--summary``: some 15 lines of plain words and figures, with calendar years.

        The title, the fixes and the count of warnings are added to it. An unfinished run has one too.
        """
        return [Figures(["", ""], [[what, value] for what, value in self.headline(result).items()])]

    @abstractmethod
    def read_results(self, lines: Sequence[str]) -> Iterable[Reading]:
        """The numbers in a printout or punched deck of this program, ours or another implementation's.

        It gives whatever stands where a number belongs, and a flaw for a line that is out of place; see
        ``core/readback.py``. It gives nothing for text that is not this program's, and never raises.
        """

    def calculate(self, name: str, run: Callable[[], Result]) -> Mapping[str, LabelledArray]:
        """Published figures that are not simply a run's variables, for a golden case's ``calculation``.

        ``run`` makes the case's run, if the calculation needs it.
        """
        raise InputError(f"{self.name} has no calculation called {name!r}")

    def derived_from(self, variable: str, labels: Mapping[str, str]) -> Sequence[tuple[str, Mapping[str, Label]]]:
        """The results from which ``calculate`` derives a figure, with their labels, if they are few."""
        return ()

    def batch(self, inputs: Inputs, context: Context) -> Batch:
        """Get ready for a sweep."""
        raise InputError(f"{self.name} cannot be swept; scimp, task9aa and pnw-demographic can")
