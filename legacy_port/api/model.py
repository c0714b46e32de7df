"""A program as a function of some of its parameters: what ``legacy_port.prepare`` gives."""

import threading
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from legacy_port.api.requests import issue_warnings
from legacy_port.arguments import listed, real_array
from legacy_port.arrays import Floats, Integers
from legacy_port.cardio.diagnostics import Log, Place, refusal
from legacy_port.errors import InputError
from legacy_port.programs.core.batch import DIVIDED, NEGATIVE, RESIDUE, Driver
from legacy_port.programs.core.display import as_html, as_text, axis_line
from legacy_port.sweeps.design import BLOCK
from legacy_port.sweeps.subject import Subject
from legacy_port.sweeps.targets import Targets

# The texts are the same for every call, so that Python shows each once and not at every step of a search.
_TROUBLES = {
    DIVIDED: "divided by zero or overflowed, and gives NaN",
    NEGATIVE: "had a negative cohort",
    RESIDUE: "can turn on rounding residue",
}


class Model:
    """A program as a function of some of its parameters. ``legacy_port.prepare`` makes one.

    Attributes
    ----------
    program
        The program's name.
    vary, keep
        The names of the function's arguments, and of the variables that it gives.
    start
        The study's own value of each argument: 1 for a scale, and NaN where a name's elements differ.
    years, calendar
        The years of what it gives, as the program counts them, and as dates if they are known.
    warnings, notes
        On the inputs, as for a ``Result``.

    Examples
    --------
    >>> model = legacy_port.prepare("scimp", vary=["E1", "DDL=scale"])
    >>> model.start.tolist(), model.years[-1], model.calendar[-1]
    ([0.5, 1.0], 20, 2000)
    >>> round(model(model.start)[-1])
    15099
    """

    def __init__(
        self, subject: Subject, vary: Sequence[str], keep: str | Iterable[str] | None, log: Log, *, jit: bool
    ) -> None:
        if not vary:
            raise InputError("vary must name at least one parameter")
        batch = subject.batch
        self.program = subject.program.name
        self.vary = tuple(vary)
        self.keep = tuple(subject.kept(listed(keep)))
        self.years = tuple(batch.years)
        self.calendar = tuple(batch.calendar) if batch.calendar else None
        self.warnings = log.texts("warning")
        self.notes = log.texts("note")
        if keep is not None and not isinstance(keep, str) and len(self.keep) < len(listed(keep)):
            raise InputError("keep names a variable twice")
        self._one_variable = len(self.keep) == 1 and (keep is None or isinstance(keep, str))
        self._batch = batch
        self._jit = jit
        self._threads = threading.local()
        self._lay_out(subject.targets)

    def _lay_out(self, targets: Targets) -> None:
        """For each place of the inputs that varies: its argument, what that multiplies, and its plausible range."""
        places: list[int] = []
        arguments: list[int] = []
        factors: list[float] = []
        self.start = np.empty(len(self.vary))
        for index, text in enumerate(self.vary):
            where = Place(f"vary {text[:80]}")
            name, equals, how = text.partition("=")
            if equals and how.strip().lower() != "scale":
                raise refusal("expected NAME or NAME=scale; the values are given when the model is called", where)
            own = targets.places(name, where).tolist()
            if not set(own).isdisjoint(places):
                raise refusal("an earlier name in vary sets some of the same elements", where)
            values = self._batch.vector[own]
            places += own
            arguments += [index] * len(own)
            if equals:  # a scale
                if not values.any():
                    raise refusal("every value that it would multiply is 0", where)
                factors += values.tolist()
                self.start[index] = 1
            else:
                factors += [1.0] * len(own)
                self.start[index] = values[0] if (values == values[0]).all() else np.nan
        self._places = np.array(places, dtype=np.int64)
        self._arguments = np.array(arguments)
        self._factors = np.array([factors])
        self._fields = [targets.elements[place][0].field for place in places]
        largest = np.finfo(np.float64).max
        self._low = np.array([[-largest if field.low is None else field.low for field in self._fields]], dtype=float)
        self._high = np.array([[largest if field.high is None else field.high for field in self._fields]], dtype=float)

    def __call__(self, values: Any) -> Floats:
        """Make a run, or a run for each of some rows. Each gives the same bits as ``legacy_port.run`` would.

        A run that divides by zero gives NaN in every year. That, a negative cohort, a result that can turn on
        rounding residue and an implausible value each issue a ``LegacyPortWarning``.

        Parameters
        ----------
        values
            A number for each name in ``vary``, or rows of them. A dict, a pandas Series and a DataFrame's columns
            are taken by name.

        Returns
        -------
        numpy.ndarray
            The kept variable in each of ``years``, with a row for each row of ``values``.

        Examples
        --------
        >>> model = legacy_port.prepare("scimp", vary=["E1", "P7"], keep=["TOTPOP", "TOCSP"])
        >>> model([0.3, 0.4]).shape
        (2, 20)
        >>> bool((model({"P7": 0.4, "E1": 0.3}) == model([0.3, 0.4])).all())
        True
        """
        given = self._numbers(values)
        rows = given.reshape(-1, len(self.vary))
        if len(rows) <= BLOCK:
            out = self._run(rows)
        else:  # in blocks, between which Ctrl-C is heard
            out = np.empty((len(rows), len(self.keep), len(self.years)))
            for first in range(0, len(rows), BLOCK):
                out[first : first + BLOCK] = self._run(rows[first : first + BLOCK])
        if self._one_variable:
            out = out[:, 0]
        if given.ndim < 2:
            return np.asarray(out[0])
        return out

    def _numbers(self, values: Any) -> Floats:
        if not isinstance(values, (list, tuple, np.ndarray)):
            values = self._in_order(values)
        given = real_array(values)
        if given is None:
            raise InputError(f"values must be numbers, not {values!r:.60}")
        if given.ndim > 2 or (given.shape or (1,))[-1] != len(self.vary):
            names = ", ".join(self.vary)
            raise InputError(f"values must be one number for each of {names}, or rows of them; not shape {given.shape}")
        return given

    def _in_order(self, values: Any) -> Any:
        """Values that carry names, put in the order of ``vary``."""
        if hasattr(values, "dims") and hasattr(values, "to_pandas") and values.ndim in (1, 2):  # xarray
            values = values.to_pandas()
        if not hasattr(values, "keys"):
            return values
        names = list(values.keys())
        if not isinstance(values, Mapping) and names == list(range(len(names))):  # pandas, with no labels
            return values
        if len(names) != len(self.vary) or set(names) != set(self.vary):
            raise InputError(f"values must have the names {', '.join(self.vary)}, not {', '.join(map(str, names)):.80}")
        columns = real_array([values[name] for name in self.vary])
        if columns is None:
            raise InputError("values must have a number for each name, or as many for one name as for another")
        return columns.T

    def _run(self, rows: Floats) -> Floats:
        values = rows.take(self._arguments, axis=1) * self._factors
        if np.count_nonzero((values >= self._low) & (values <= self._high)) < values.size:
            self._report_implausible(values)
        # A driver's working arrays cannot be shared, so each thread has its own.
        driver = getattr(self._threads, "driver", None)
        if driver is None:
            driver = self._threads.driver = Driver(self._batch, self._places, self.keep, jit=self._jit)
        out, troubles = driver.run(values)
        if np.count_nonzero(troubles):
            self._report_troubles(out, troubles)
        return out

    def _report_implausible(self, values: Floats) -> None:
        if not np.isfinite(values).all():
            raise InputError("values must be finite numbers")
        outside = ((values < self._low) | (values > self._high)).any(axis=0)
        names = dict.fromkeys(self._fields[column].name for column in np.flatnonzero(outside))
        issue_warnings(f"a run of the prepared model has {name} outside its plausible range" for name in names)

    def _report_troubles(self, out: Floats, troubles: Integers) -> None:
        divided = troubles & DIVIDED != 0
        out[divided] = np.nan
        troubles[divided] = DIVIDED
        for trouble, what in _TROUBLES.items():
            if (troubles & trouble).any():
                issue_warnings([f"a run of the prepared model {what}; legacy_port.run with its values says where"])

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_threads"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _threads=threading.local())

    def __repr__(self) -> str:
        return as_text(self._heading(), [axis_line("year", self.years)])

    def _repr_html_(self) -> str:
        return as_html(self._heading(), [axis_line("year", self.years)])

    def _heading(self) -> str:
        return f"Model of {self.program}: {', '.join(self.keep)} from {', '.join(self.vary)}"
