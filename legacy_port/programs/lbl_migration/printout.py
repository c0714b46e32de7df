"""A page like Appendix B for each group and interval, and a summary like Table 8.

A page is not laid out through FORMATs: the original's are not known, columns widen to hold any area, and a national
run has millions of cells.
"""

import functools
from collections.abc import Iterator, Mapping

import numpy as np

from legacy_port.arrays import Floats, Integers
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.lbl_migration import columns, patterns
from legacy_port.programs.lbl_migration.inputs import Group
from legacy_port.programs.lbl_migration.kernel import MALE
from legacy_port.programs.lbl_migration.projection import Projection
from legacy_port.programs.lbl_migration.variables import (
    AGE_NAMES,
    AGES,
    COLUMNS,
    FIELDS,
    GROUP,
    PER_AREA,
    SEXES,
    STEP,
    TOTALS,
)

TITLES = {False: "CALIBRATION OF THE MIGRATION SUBMODEL", True: "MIGRATION BY THE PLUS-MINUS TECHNIQUE"}
FORCING = "FORCING TO THE CONTROL TOTAL"
"""The title of a group's page for a year after the last interval."""
SUMMARY = "POPULATION AFTER NET MIGRATION"
PAGE_COLUMNS = {False: tuple(COLUMNS), True: ("M67", "SP", "TNMR", "TNM", "NMR", "NM")}
STEPS = {
    False: (
        ("TOTP", "TOTNM", "TOTNMR", "IMR", "OMR", "SI", "SO", "HL", "A"),
        ("ISCALE", "OSCALE", "ERR", "F"),
    ),
    True: (("TOTP", "TOTNM", "TOTNMR", "ERR", "FPLUS", "FMINUS"),),
}
DECIMALS = dict.fromkeys(FIELDS, 4)
DECIMALS |= {name: 0 for name, field in FIELDS.items() if field.unit in ("persons", "cohorts")}
DECIMALS |= {"RRF": 3, "A": 3, "SI": 2, "SO": 2, "HL": 0, "MAPE1": 1, "MAPE2": 1, "MAPE3": 1}
_STUB = 5
_ROWS = (*AGE_NAMES, "TOTAL")
_PAGE_BREAK = "\n\f"
_PAGES_AT_ONCE = 1000


def _rounded(values: Floats, name: str) -> Floats:
    """As printed: halves away from zero, and no minus sign on a zero."""
    scale = 10.0 ** DECIMALS[name]
    rounded: Floats = np.copysign(np.floor(np.abs(values) * scale + 0.5000001), values) / scale + 0.0
    return rounded


def _widths(values: Floats, name: str) -> Integers:
    """For each page, the width that holds its values of a variable, with a blank ahead of them."""
    sizes = np.nan_to_num(np.abs(values), posinf=999)
    whole_digits = np.floor(np.log10(np.fmax(sizes, 1))) + 1
    fraction = 0
    if DECIMALS[name]:  # there is a point, and no zero ahead of it
        whole_digits[sizes < 1] = 0
        fraction = 1 + DECIMALS[name]
    before_the_point = np.where(values < 0, whole_digits + 1, whole_digits)  # with room for a minus sign
    widths = 1 + before_the_point.max(axis=-1) + fraction
    return np.asarray(np.fmax(widths, max(6, fraction + 2)), dtype=np.int64)


@functools.lru_cache(maxsize=256)
def _column_headings(plus_minus: bool, widths: tuple[int, ...]) -> str:
    names = "AGE".ljust(_STUB) + "".join(map(str.rjust, PAGE_COLUMNS[plus_minus], widths))
    if plus_minus:
        return names
    numbers = "".join(f"({n})".rjust(width) for n, width in enumerate(widths, 2))  # as in Appendix B
    return "(1)".ljust(_STUB) + numbers + "\n" + names


def _grids(rows: Floats, plus_minus: bool) -> list[str]:
    """For each row of ``GROUP``, the columns of its page under their headings."""
    texts = [columns.labels(_ROWS, _STUB, len(rows))]
    widths = []
    for name in PAGE_COLUMNS[plus_minus]:
        total = np.full(len(rows), np.nan)
        if name in TOTALS:
            total = GROUP.view(rows, TOTALS[name])
        values = _rounded(np.column_stack([GROUP.view(rows, name), total]), name)
        widths.append(_widths(values, name))
        texts.append(columns.numbers(values, DECIMALS[name], widths[-1]))
    lines = columns.as_lines(texts)
    grids = []
    for page, its_widths in enumerate(np.column_stack(widths).tolist()):
        its_lines = lines[page * len(_ROWS) : (page + 1) * len(_ROWS)]
        grids.append("\n".join([_column_headings(plus_minus, tuple(its_widths)), *its_lines]))
    return grids


def _populations(people: Floats) -> list[str]:
    """For each page of people (page, age), the ages and POP under them."""
    people = _rounded(people, "POP")
    widths = _widths(people, "POP")
    cohorts = np.split(columns.numbers(people, DECIMALS["POP"], widths), len(AGES), axis=-1)
    lines = columns.as_lines([columns.labels(["POP"], _STUB, len(people)), *cohorts])
    ages = {width: " " * _STUB + "".join(name.rjust(width) for name in AGE_NAMES) for width in set(widths.tolist())}
    return [f"{ages[width]}\n{line}" for width, line in zip(widths.tolist(), lines, strict=True)]


def _steps(rows: Floats, plus_minus: bool) -> list[str]:
    """For each row of ``GROUP``, the single figures at the foot of its page, with no zero ahead of a point."""
    lines = STEPS[plus_minus]
    template = "\n".join("   ".join(f"{name} = %.{DECIMALS[name]}f" for name in line) for line in lines)
    values = np.column_stack([_rounded(GROUP.view(rows, name), name) for line in lines for name in line])
    texts = [template % tuple(figures) for figures in values.tolist()]
    return [text.replace("= 0.", "= .").replace("= -0.", "= -.").replace("= nan", "= NONE") for text in texts]


@np.errstate(all="ignore")
def _bodies(rows: Floats, plus_minus: bool) -> list[str]:
    """For each row of ``GROUP``, its page from the columns' headings to the single figures."""
    parts = _grids(rows, plus_minus), _populations(GROUP.view(rows, "POP")), _steps(rows, plus_minus)
    return [f"{grid}\n\n{people}\n\n{steps}\n" for grid, people, steps in zip(*parts, strict=True)]


def _heading(title: str, group: Group) -> str:
    return f"{title}\n{group.race.upper()} {SEXES[group.sex].upper()}S\nIN {group.area}\n\n"


def _patterns_line(inward: float, outward: float, lost: float, *, by_females: bool) -> str:
    line = f"PATTERNS {patterns.NAMES[int(inward) - 1]} IN AND {patterns.NAMES[int(outward) - 1]} OUT"
    if by_females:
        line += ", CHOSEN BY THE FEMALES' PAST RATES"
    if lost:
        line += f"; CELLS LOST OR DOUBTFUL IN THE SCAN OF TABLE 1: {lost:.0f}"
    return line + "\n"


def _pages(run: Projection, some: slice, desk: bool) -> Iterator[str]:
    """The page of each interval, for some of the groups. The arrays here are (group, interval)."""
    inputs = run.inputs
    rows = run.rows[:, some].swapaxes(0, 1)
    solved = np.isfinite(GROUP.view(rows, "SUMNM")).tolist()
    forced = np.isfinite(run.of_areas("FORCE")[1:, inputs.index[0][some]]).T.tolist()
    military = inputs.military[some].tolist()
    chosen = np.dstack([GROUP.view(rows, name) for name in ("IPAT", "OPAT", "LOST")]).tolist()
    bodies = _bodies(rows.reshape(-1, GROUP.size), run.plus_minus)
    for n, group in enumerate(list(inputs.groups)[some]):
        for t, year in enumerate(inputs.years):
            title = f"{TITLES[run.plus_minus]}, {year - STEP}-{year}"
            if desk:
                title += ", WITH DESK ROUNDING"
            page = _heading(title, group)
            if not solved[n][t]:
                yield page + "NO RESULT\n"
                continue
            page += bodies[n * len(inputs.years) + t]
            if not run.plus_minus:
                page += _patterns_line(*chosen[n][t], by_females=military[n] and group.sex == MALE)
            if forced[n][t]:
                page += "THE ROW POP IS FORCED TO THE AREA'S CONTROL TOTAL; THE LAST PAGE HAS THE FACTOR\n"
            yield page


@np.errstate(all="ignore")
def _later_pages(run: Projection, date: int) -> list[str]:
    """Each group's population in a year after the last interval, if its area has a control total for it."""
    inputs = run.inputs
    title = f"{FORCING}, {inputs.years[-1]}-{inputs.all_dates[date]}"
    people = run.population[date]
    pages = []
    for group, text, is_forced in zip(
        inputs.groups, _populations(people), np.isfinite(people).all(axis=-1), strict=True
    ):
        if is_forced:
            pages.append(f"{_heading(title, group)}{text}\n")
    return pages


@np.errstate(all="ignore")
def _summary(variables: Mapping[str, LabelledArray]) -> str:
    names = [name for name in PER_AREA if name in variables]
    lines = [SUMMARY]
    if "FORCE" in names:
        lines += ["FORCE IS THE FACTOR THAT BRINGS EVERY COHORT TO THE AREA'S CONTROL TOTAL"]
    if "COMPARED" in names:
        lines += ["MEAN ABSOLUTE PERCENT ERROR: MAPE1 OF THE BASE, MAPE2 BY PLUS-MINUS, MAPE3 BY THE SUBMODEL"]
    lines += ["", "YEAR" + "".join(f" {name:>10}" for name in names) + "  AREA"]
    values = np.dstack([_rounded(np.asarray(variables[name]), name) for name in names]).tolist()
    row = "%d" + "".join(f" %10.{DECIMALS[name]}f" for name in names)
    coords = variables["TOTPOP"].coords
    for area, by_year in zip(coords["area"], values, strict=True):
        for year, cells in zip(coords["year"], by_year, strict=True):
            lines.append((row % (year, *cells)).replace("nan", "  -") + f"  {area}")
    return "\n".join(lines) + "\n"


def print_run(run: Projection, variables: Mapping[str, LabelledArray], *, desk: bool) -> Iterator[str]:
    """The whole printout, many pages at a time, with a form feed between pages."""
    inputs = run.inputs
    groups_at_once = _PAGES_AT_ONCE // len(inputs.years)
    for first in range(0, len(inputs.groups), groups_at_once):
        yield "".join([page + _PAGE_BREAK for page in _pages(run, slice(first, first + groups_at_once), desk)])
    for date in range(len(inputs.dates), len(inputs.all_dates)):
        yield "".join([page + _PAGE_BREAK for page in _later_pages(run, date)])
    yield _summary(variables)
