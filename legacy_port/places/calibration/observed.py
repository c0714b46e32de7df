"""The figures that a run is fitted to, from a table or from Python."""

import math
import os
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from legacy_port.arguments import is_number, is_whole
from legacy_port.cardio.body import read_rows
from legacy_port.cardio.diagnostics import Log, Place, refusal, suggestion
from legacy_port.cardio.files import FilePath, display_name
from legacy_port.cardio.headers import has_header
from legacy_port.cardio.layout import Field
from legacy_port.cardio.rows import Row, Table
from legacy_port.cardio.sheets import read_sheet
from legacy_port.phrases import in_words
from legacy_port.programs.core.runner import decimal_mark
from legacy_port.sweeps.subject import Subject

POPULATION = "population"
"""It may stand for the program's own name for its total population."""

_VARIABLE = Field("variable")
_YEAR = Field("year")
_VALUE = Field("value")
_HOW_TO_DATE = {"scimp": "give --base-year", "task9aa": "give --set BASEYR=YEAR"}


class Observation(NamedTuple):
    """A figure, under the program's own name and count of years."""

    variable: str
    year: int
    value: float


class _GivenFigure(NamedTuple):
    """A figure as it was given."""

    variable: str
    year: int
    value: float
    place: Place


def source_name(source: Any) -> str:
    """What to call the observations."""
    if isinstance(source, str | os.PathLike):
        return display_name(source)
    return "the figures given in Python"


def read_observed(source: Any, subject: Subject, keep: Sequence[str], log: Log) -> list[Observation]:
    """The observations that a run can be held to, by variable and year. Any that cannot be used are named."""
    names = _Names(subject, keep)
    if isinstance(source, str | os.PathLike):
        figures = list(_from_file(source, subject, names, log))
    else:
        figures = list(_from_python(source, names))
    whole = Place(source_name(source))

    batch = subject.batch
    # A year may be given by its date, or as the program counts it.
    years = dict(zip(batch.calendar or (), batch.years, strict=False)) | {year: year for year in batch.years}
    found: dict[tuple[str, int], _GivenFigure] = {}
    outside = set()
    for figure in figures:
        if figure.year not in years:
            outside.add(figure.year)
            continue
        earlier = found.setdefault((figure.variable, years[figure.year]), figure)
        if earlier is not figure:
            cause = f"{figure.variable} in {figure.year} is given already, at {earlier.place}; keep one"
            raise refusal(cause, figure.place)

    unused = []
    if names.unusable:
        listed = in_words(list(names.unusable))
        unused.append(f"not used, since only variables that 'sweep --keep' takes can be fitted: {listed}")
    if outside:
        listed = in_words([str(year) for year in sorted(outside)])
        unused.append(f"years that are not used: {listed}; {_years_of(subject, max(outside))}")
    if not found:
        raise refusal("; ".join(["has no figure that can be fitted", *unused]), whole)
    for cause in unused:
        log.warn(cause, whole)
    for name in names.kept:
        if not any(variable == name for variable, _ in found):
            raise refusal(f"has no figure for {name} in the run's years, although --keep names it", whole)
    order = [batch.default, *dict.fromkeys(variable for variable, _ in found)]
    observations = [Observation(variable, year, figure.value) for (variable, year), figure in found.items()]
    return sorted(observations, key=lambda observation: (order.index(observation.variable), observation.year))


def _years_of(subject: Subject, latest: int) -> str:
    """Which years a run has, for one who gave others."""
    years, calendar = subject.batch.years, subject.batch.calendar
    text = f"after its start, which is an input, the run has the years {years[0]} to {years[-1]}"
    if calendar and calendar[0] != years[0]:
        text += f", or by the calendar {calendar[0]} to {calendar[-1]}"
        if calendar[-1] - calendar[0] >= len(calendar):
            text += f" in steps of {calendar[1] - calendar[0]}"
    elif not calendar and latest > 999:
        text += f", and no dates: {_HOW_TO_DATE.get(subject.program.name, 'count them so')}"
    return text


class _Names:
    """The names that a table may give its variables."""

    def __init__(self, subject: Subject, keep: Sequence[str]) -> None:
        self._outputs = subject.batch.outputs
        self.spellings = {field.name.casefold(): field.name for field in subject.program.variables}
        self.spellings |= {name.casefold(): name for name in self._outputs} | {POPULATION: subject.batch.default}
        self.kept = subject.kept(keep) if keep else []
        self.unusable: dict[str, None] = {}
        """The variables met so far that have cohorts, or are worked out after the run."""

    def wanted(self, text: str, place: Place, *, has_labels: bool = False) -> str | None:
        """The program's name for a variable, if it is to be fitted."""
        name = self.spellings.get(text.strip().casefold())
        if name is None:
            raise refusal(f"the program has no variable {text[:40]!r}{suggestion(text, self._outputs)}", place)
        if self.kept and name not in self.kept:
            return None
        if name not in self._outputs:
            self.unusable[name] = None
            return None
        if has_labels:
            raise refusal(f"{name} is fitted by year alone, so this row's other labels must be empty", place)
        return name


def _from_file(path: FilePath, subject: Subject, names: _Names, log: Log) -> Iterator[_GivenFigure]:
    """The figures of a tidy table, of one with a row for each year, or of one with a row for each variable."""
    batch = subject.batch
    request = subject.request
    labels = [dim for dim in subject.program.dims if dim != "year"]
    tidy = Table("observed", "", (_VARIABLE, _YEAR, _VALUE), extras=tuple(map(Field, labels)))
    headings = [*batch.outputs, POPULATION]
    years_down = Table("observed", "", (_YEAR,), extras=tuple(map(Field, headings)))
    years = sorted({*batch.years, *(batch.calendar or ())})
    years_across = Table("observed", "", (_VARIABLE,), extras=tuple(Field(str(year)) for year in years))

    sheet = read_sheet(path, log, request.encoding, title="observed")
    strict = Log(listener=lambda message: log.warn(message.cause, message.place))  # a bad cell is never taken as 0

    def rows(table: Table) -> list[Row]:
        return read_rows(sheet, table, strict, decimal_mark(request))

    has_years = has_header(Table("observed", "", (_YEAR,)), sheet)
    has_variables = has_header(Table("observed", "", (_VARIABLE,)), sheet)
    if has_years and has_variables:
        for row in rows(tidy):
            has_labels = not all(map(row.blank, labels))
            name = names.wanted(row.text("variable"), row.place("variable"), has_labels=has_labels)
            if name and row.blank("value"):
                log.warn("the value is empty, so the row is not used", row.place(), kind="empty value")
            elif name:
                yield _GivenFigure(name, row.integer("year"), row.real("value"), row.place())
    elif has_years:
        for row in rows(years_down):
            for heading in headings:
                if not row.blank(heading) and (name := names.wanted(heading, row.place(heading))):
                    yield _GivenFigure(name, row.integer("year"), row.real(heading), row.place(heading))
    elif has_variables:
        for row in rows(years_across):
            name = names.wanted(row.text("variable"), row.place("variable"))
            for year in years:
                if name and not row.blank(str(year)):
                    yield _GivenFigure(name, year, row.real(str(year)), row.place(str(year)))
    else:
        cause = f"expected the header variable,year,value, or year and a column for each variable: year,{batch.default}"
        raise refusal(cause, Place(sheet.name))


def _from_python(source: Any, names: _Names) -> Iterator[_GivenFigure]:
    """The figures of ``{variable: {year: value}}``, or of a DataFrame indexed by year. NaN and None are gaps."""
    for text, by_year in source.items():
        place = Place(f"to[{text!r:.40}]")
        if not hasattr(by_year, "items"):
            raise refusal("expected a dict of values by year", place)
        name = names.wanted(str(text), place)
        for year, value in by_year.items():
            if value is None or (is_number(value) and math.isnan(value)):
                continue
            if not (is_whole(year) and is_number(value) and math.isfinite(value)):
                raise refusal(f"expected a whole year and a number, not {year!r:.20} and {value!r:.20}", place)
            if name:
                yield _GivenFigure(name, int(year), float(value), place)
