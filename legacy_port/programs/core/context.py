"""How one run is to be made."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from legacy_port.arrays import Flags, Floats, Numbers
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.files import FilePath
from legacy_port.cardio.tables import Row, Table, read_table
from legacy_port.cardio.writer import Writer
from legacy_port.machines.base import Machine
from legacy_port.programs.core.jit import Kernel, jitted


@dataclass(frozen=True)
class Fault:
    """A fault of the original. It is reproduced unless ``--fix`` names it.

    A program's kernel lists its faults in one enumeration, ``Fix``, and tests them as ``fixes[Fix.COHORT_TOTAL]``.
    """

    fix: IntEnum | str
    """It is text only in the rows "as it ran" and "all" of a table of faults."""
    where: str
    what: str
    """What goes wrong, and what the fix does instead."""
    in_all: bool = True
    """False for an alternative that is no plain improvement, such as another reading of the scan."""

    @property
    def name(self) -> str:
        """What ``--fix`` calls it."""
        return self.fix if isinstance(self.fix, str) else fix_name(self.fix)


def fix_name(fix: IntEnum) -> str:
    """The name for ``--fix``: ``Fix.COHORT_TOTAL`` is ``cohort-total``."""
    return fix.name.lower().replace("_", "-")


Progress: TypeAlias = Callable[[str, int, int], None]
"""Hears what is being counted, how many are done, and of how many."""


class Terminal(Protocol):
    """A person at a keyboard."""

    def show(self, text: str) -> None:
        """Print results at once."""

    def ask(self, prompt: str) -> str | None:
        """A typed line, or None at the end of input."""


class Recorder(Protocol):
    """What lets ``explain`` follow a run. The run's inputs are then numbers that record where they came from."""

    def kernel(self, function: Kernel) -> Kernel:
        """A kernel that notes each step."""

    def array(self, values: ArrayLike) -> Numbers:
        """A new array of the machine's reals, in which numbers keep their histories."""

    def with_defaults(self, values: Numbers, defaults: Floats) -> Numbers:
        """Inputs, with a default in each that is NaN."""

    def choice(self, value: Any, name: str, citation: str, why: str, because: Sequence[Any]) -> Any:
        """A number that the program chose outside its kernel, going by the numbers ``because``."""


@dataclass(frozen=True)
class Context:
    """Everything about a run but its inputs."""

    machine: Machine
    log: Log
    fixes: frozenset[str] = frozenset()
    jit: bool = False
    options: Mapping[str, Any] = field(default_factory=dict)
    """Those of the program's own options that were given."""
    terminal: Terminal | None = None
    from_tables: bool = False
    """The inputs came from tables, and need not fit any card."""
    bundled: bool = False
    """The deck is the bundled study."""
    decimal: str | None = None
    encoding: str | None = None
    recorder: Recorder | None = None
    progress: Progress | None = None

    @property
    def keep_going(self) -> bool:
        """Whether to go on past bad input as the original machine did."""
        return self.log.errors == "warn"

    def unfinished(self, failures: Iterable[str], aftermath: str = "") -> list[str]:
        """Failures as ``Output.unfinished`` takes them, each with its aftermath; or, when keeping going, warnings."""
        if not self.keep_going:
            return [f"{failure}. {aftermath}" if aftermath else failure for failure in failures]
        for failure in failures:
            self.log.warn(failure)
        return []

    def mends(self, fix: IntEnum) -> bool:
        """Whether this run mends a fault."""
        return fix_name(fix) in self.fixes

    def flags(self, fixes: type[IntEnum]) -> Flags:
        """For a kernel: whether each member of its ``Fix`` is to be mended, at the place that the member names."""
        flags = np.zeros(max(fixes) + 1, dtype=np.bool_)
        for fix in fixes:
            flags[fix] = self.mends(fix)
        return flags

    def kernel(self, function: Kernel) -> Kernel:
        """A kernel: plain, jitted or recording, as this run asks."""
        return jitted(function) if self.jit else self.plain_kernel(function)

    def plain_kernel(self, function: Kernel) -> Kernel:
        """A kernel that is too small to be worth compiling. It still records."""
        return self.recorder.kernel(function) if self.recorder else function

    def array(self, values: ArrayLike) -> Numbers:
        """A new array of this run's kind of number."""
        return (self.recorder or self.machine).array(values)

    def zeros(self, *shape: int) -> Numbers:
        """A new working array of this run's kind of number."""
        if self.recorder is None and self.machine.binary:
            return np.zeros(shape)
        zero = self.array(0.0)
        return np.full_like(zero, zero[()], shape=shape)

    def read_table(self, path: FilePath, table: Table) -> list[Row]:
        """The rows of a table that one of the program's options names."""
        return read_table(path, table, self.log, self.decimal, self.encoding)

    def writer(self) -> Writer:
        """A fresh punch or printer on this run's machine."""
        return Writer(self.machine, self.log)
