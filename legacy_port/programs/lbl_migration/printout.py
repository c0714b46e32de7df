"""A page like Appendix B for each group and interval and a summary like Table 8.

A page is laid out as one template and not through FORMATs: the original's are not known, columns widen to hold
any area, and a national run has millions of cells.
"""

import functools
from collections.abc import Iterator, Mapping

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.lbl_migration import patterns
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
SUMMARY = "POPULATION AFTER NET MIGRATION"
PAGE_COLUMNS = {False: tuple(COLUMNS), True: ("M67", "SP", "TNMR", "TNM", "NMR", "NM")}
STEPS = {
    False: (
        ("TOTP", "TOTNM", "TOTNMR", "IMR", "OMR", "SI", "SO", "HL", "A"),
        ("ISCALE", "OSCALE", "ERR", "F"),
    ),
    True: (("TOTP", "TOTNM", "TOTNMR", "ERR", "FPLUS", "FMINUS"),),
}
DECIMALS = {name: 0 if field.unit in ("persons", "cohorts") else 4 for name, field in FIELDS.items()}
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
    digits = np.where(sizes < 1, DECIMALS[name] == 0, np.floor(np.log10(np.fmax(sizes, 1))) + 1)
    widths: Floats = (digits + (values < 0)).max(axis=-1) + 1 + (DECIMALS[name] and DECIMALS[name] + 1)
    return np.fmax(widths, 7 if DECIMALS[name] == 4 else 6)


@functools.lru_cache(maxsize=256)
def _template(plus_minus: bool, widths: tuple[int, ...]) -> str:
    """A page from its headings down, for the ``%`` operator. The last width is that of POP."""
    columns = list(zip(PAGE_COLUMNS[plus_minus], widths, strict=False))
    numbers = "".join(f"({n})".rjust(width) for n, (_, width) in enumerate(columns, 2))
    lines = [] if plus_minus else ["(1)".ljust(_STUB) + numbers]
    lines += ["AGE".ljust(_STUB) + "".join(name.rjust(width) for name, width in columns)]
    cells = "".join(f"%{width}.{DECIMALS[name]}f" for name, width in columns)
    lines += [label.ljust(_STUB) + cells for label in (*AGE_NAMES, "TOTAL")]
    lines += ["", " " * _STUB + "".join(label.rjust(widths[-1]) for label in AGE_NAMES)]
    lines += ["POP".ljust(_STUB) + f"%{widths[-1]}.0f" * len(AGES), ""]
    lines += ["   ".join(f"{name} = %.{DECIMALS[name]}f" for name in line) for line in STEPS[plus_minus]]
    return "\n".join(lines) + "\n"


def _cells(run: Projection) -> tuple[Floats, Floats]:
    """For each (interval, group), the numbers of its page in order, and the widths of its template."""
    nothing = np.full(run.solved.shape, np.nan)
    columns = {}
    for name in PAGE_COLUMNS[run.plus_minus]:
        total = run[TOTALS[name]] if name in TOTALS else nothing
        columns[name] = _rounded(np.dstack([run[name], total]), name)
    people = _rounded(run["POP"], "POP")
    grid = np.stack(list(columns.values()), axis=-1).reshape(*nothing.shape, -1)
    steps = [_rounded(run[name], name) for line in STEPS[run.plus_minus] for name in line]
    widths = [_widths(values, name) for name, values in (*columns.items(), ("POP", people))]
    return np.dstack([grid, people, *steps]), np.dstack(widths)


def _pages(run: Projection, desk: bool) -> Iterator[str]:
    cells, widths = _cells(run)
    solved, inputs = run.solved.tolist(), run.inputs
    chosen = np.dstack([run[name] for name in ("IPAT", "OPAT", "LOST")]).tolist()
    for n, group in enumerate(inputs.groups):
        military = inputs.military[n] and not (group.sex or run.plus_minus)
        for t, year in enumerate(inputs.years):
            page = f"{TITLES[run.plus_minus]}, {year - STEP}-{year}{', WITH DESK ROUNDING' * desk}\n"
            page += f"{group.race.upper()} {SEXES[group.sex].upper()}S\nIN {group.area}\n\n"
            if not solved[t][n]:
                yield page + "NO RESULT\n"
                continue
            body = _template(run.plus_minus, tuple(widths[t, n].astype(int).tolist())) % tuple(cells[t, n].tolist())
            body = body.replace("= 0.", "= .").replace("= -0.", "= -.").replace("= nan", "= NONE")
            body = body.replace("nan", "   ").replace(" 0.", "  .").replace("-0.", " -.")
            page += "\n".join(map(str.rstrip, body.split("\n")))
            if not run.plus_minus:
                inward, outward, lost = map(int, chosen[t][n])
                page += f"PATTERNS {patterns.NAMES[inward - 1]} IN AND {patterns.NAMES[outward - 1]} OUT"
                page += ", CHOSEN BY THE FEMALES' PAST RATES" * bool(military)
                page += f"; CELLS LOST OR DOUBTFUL IN THE SCAN OF TABLE 1: {lost}\n" if lost else "\n"
            yield page


def _summary(variables: Mapping[str, LabelledArray]) -> str:
    names = [name for name in PER_AREA if name in variables]
    lines = [SUMMARY]
    if len(names) > 1:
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
    return "\n\f".join([*_pages(run, desk), _summary(variables)])
