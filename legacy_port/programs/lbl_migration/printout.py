"""A page like Appendix B for each group and interval, and a summary like Table 8.

A page is laid out as one template and not through FORMATs: the original's are not known, columns widen to hold
any area, and a national run has millions of cells.
"""

import functools
from collections.abc import Iterator, Mapping

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.lbl_migration import patterns
from legacy_port.programs.lbl_migration.inputs import Group
from legacy_port.programs.lbl_migration.kernel import MALE
from legacy_port.programs.lbl_migration.projection import Projection
from legacy_port.programs.lbl_migration.variables import (
    AGE_NAMES,
    AGES,
    COLUMNS,
    FIELDS,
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


def _rounded(values: Floats, name: str) -> Floats:
    """As printed: halves away from zero, and no minus sign on a zero."""
    scale = 10.0 ** DECIMALS[name]
    rounded: Floats = np.copysign(np.floor(np.abs(values) * scale + 0.5000001), values) / scale + 0.0
    return rounded


def _widths(values: Floats, name: str) -> Floats:
    """For each (interval, group), the width that holds its values of a variable, with a blank ahead of them."""
    sizes = np.nan_to_num(np.abs(values), posinf=999)
    whole_digits = np.floor(np.log10(np.fmax(sizes, 1))) + 1
    fraction = 0
    if DECIMALS[name]:  # there is a point, and no zero ahead of it
        whole_digits[sizes < 1] = 0
        fraction = 1 + DECIMALS[name]
    widths: Floats = 1 + (whole_digits + (values < 0)).max(axis=-1) + fraction
    return np.fmax(widths, max(6, fraction + 2))


def _population_template(width: int) -> str:
    """The ages, and POP under them."""
    ages = " " * _STUB + "".join(label.rjust(width) for label in AGE_NAMES)
    return ages + "\n" + "POP".ljust(_STUB) + f"%{width}.0f" * len(AGES)


@functools.lru_cache(maxsize=256)
def _template(plus_minus: bool, widths: tuple[int, ...]) -> str:
    """A page from its headings down, for the ``%`` operator. The last width is that of POP."""
    columns = list(zip(PAGE_COLUMNS[plus_minus], widths, strict=False))
    numbers = "".join(f"({n})".rjust(width) for n, (_, width) in enumerate(columns, 2))
    lines = []
    if not plus_minus:  # the columns have Appendix B's numbers
        lines += ["(1)".ljust(_STUB) + numbers]
    lines += ["AGE".ljust(_STUB) + "".join(name.rjust(width) for name, width in columns)]
    cells = "".join(f"%{width}.{DECIMALS[name]}f" for name, width in columns)
    lines += [label.ljust(_STUB) + cells for label in (*AGE_NAMES, "TOTAL")]
    lines += ["", _population_template(widths[-1]), ""]
    lines += ["   ".join(f"{name} = %.{DECIMALS[name]}f" for name in line) for line in STEPS[plus_minus]]
    return "\n".join(lines) + "\n"


def _cells(run: Projection) -> tuple[Floats, Floats]:
    """For each (interval, group), the numbers of its page in order, and the widths of its template."""
    nothing = np.full(run.solved.shape, np.nan)
    columns = {}
    for name in PAGE_COLUMNS[run.plus_minus]:
        total = nothing
        if name in TOTALS:
            total = run[TOTALS[name]]
        columns[name] = _rounded(np.dstack([run[name], total]), name)
    people = _rounded(run["POP"], "POP")
    grid = np.stack(list(columns.values()), axis=-1).reshape(*nothing.shape, -1)
    steps = [_rounded(run[name], name) for line in STEPS[run.plus_minus] for name in line]
    widths = [_widths(values, name) for name, values in (*columns.items(), ("POP", people))]
    return np.dstack([grid, people, *steps]), np.dstack(widths)


def _heading(title: str, group: Group) -> str:
    return f"{title}\n{group.race.upper()} {SEXES[group.sex].upper()}S\nIN {group.area}\n\n"


def _tidied(body: str) -> str:
    """As the report prints numbers: no zero ahead of a point, and a blank where there is no value."""
    body = body.replace("= 0.", "= .").replace("= -0.", "= -.").replace("= nan", "= NONE")
    body = body.replace("nan", "   ").replace(" 0.", "  .").replace("-0.", " -.")
    return "\n".join(map(str.rstrip, body.split("\n")))


def _patterns_line(inward: float, outward: float, lost: float, *, by_females: bool) -> str:
    line = f"PATTERNS {patterns.NAMES[int(inward) - 1]} IN AND {patterns.NAMES[int(outward) - 1]} OUT"
    if by_females:
        line += ", CHOSEN BY THE FEMALES' PAST RATES"
    if lost:
        line += f"; CELLS LOST OR DOUBTFUL IN THE SCAN OF TABLE 1: {lost:.0f}"
    return line + "\n"


def _pages(run: Projection, desk: bool) -> Iterator[str]:
    inputs = run.inputs
    cells, widths = _cells(run)
    solved = run.solved.tolist()
    forced = np.isfinite(run.of_areas("FORCE"))[1:, inputs.index[0]].tolist()
    chosen = np.dstack([run[name] for name in ("IPAT", "OPAT", "LOST")]).tolist()
    for n, group in enumerate(inputs.groups):
        for t, year in enumerate(inputs.years):
            title = f"{TITLES[run.plus_minus]}, {year - STEP}-{year}"
            if desk:
                title += ", WITH DESK ROUNDING"
            page = _heading(title, group)
            if not solved[t][n]:
                yield page + "NO RESULT\n"
                continue
            template = _template(run.plus_minus, tuple(widths[t, n].astype(int).tolist()))
            page += _tidied(template % tuple(cells[t, n].tolist()))
            if not run.plus_minus:
                page += _patterns_line(*chosen[t][n], by_females=inputs.military[n] and group.sex == MALE)
            if forced[t][n]:
                page += "THE ROW POP IS FORCED TO THE AREA'S CONTROL TOTAL; THE LAST PAGE HAS THE FACTOR\n"
            yield page


def _later_pages(run: Projection) -> Iterator[str]:
    """Each group's population in a year after the last interval, if its area has a control total for it."""
    inputs = run.inputs
    for date, year in enumerate(inputs.later_years, len(inputs.dates)):
        people = _rounded(run.population[date], "POP")
        for group, cohorts, width in zip(inputs.groups, people, _widths(people, "POP"), strict=True):
            if np.isfinite(cohorts).all():
                heading = _heading(f"{FORCING}, {inputs.years[-1]}-{year}", group)
                yield heading + _population_template(int(width)) % tuple(cohorts) + "\n"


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


def print_run(run: Projection, variables: Mapping[str, LabelledArray], *, desk: bool) -> str:
    """The whole printout, with a form feed between pages."""
    return "\n\f".join([*_pages(run, desk), *_later_pages(run), _summary(variables)])
