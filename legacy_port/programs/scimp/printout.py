"""SCIMP's printout."""

import functools
from collections.abc import Callable

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.records import write_list, write_statement
from legacy_port.cardio.writer import Writer, line_printer
from legacy_port.machines.base import Machine
from legacy_port.machines.honeywell import Honeywell
from legacy_port.programs.scimp.variables import NAMES, XMISS, YEAR

_BUFFER_WORDS = 1800
_SURELY_FITS = 999_999
"""F8.0 has room for six digits, a sign and the point."""
_RULE = " +----+" + "---------+" * 4
_BOX_HEAD = (
    "0+----+-------------------+-------------------+",
    " :    :     NON-NATIVE    :       NATIVE      :",
    " : AGE+---------+---------+---------+---------+",
    " :    :  MALES  : FEMALES :  MALES  : FEMALES :",
    _RULE,
)

# Table 1 of the report. The first is given for year 1 and every fifth year, the others for every year.
REPORTS = {
    "POPULATION BY SECTOR": "BASP BASPP DPOP DPOPP OPOP OPOPP SPOP SPOPP TOTPP TOTPOP",
    "BASELINE": "BBTH EML EMS EMC EMG EMA EMX EMM BPOPP BASPP TE U NLF BEMG",
    "IMPACT": "DEMP DDL DIMPT DEMG DEME DPOPP DEMR OEMP ODL OIMPT OPOPP TOEM OEME DLS XREV SEML SEMS SEMC SEMM "
    "UMG UM TOCSE ENCL TOCSP",
    "RESIDENTS EMPLOYED": "TLE DLE OLE SLE",
    "TOTALS": "TOTPOP TEML TEMS TEMC TEMX",
}


def print_variable(out: Writer, words: Floats, name: str, year: int) -> None:
    """The command P, for one year: a line for a single number, a box for cohorts. An unset word is asterisks."""
    values = YEAR.view(words[year], name)

    def write(format: str, head: list[int | str], numbers: list[float]) -> None:
        items = [*head, *numbers]
        if XMISS in numbers:
            out.records += write_list(format, items, Honeywell())
        else:
            out.write_items(write_statement(format, len(items)), items, f"{name}, year {year}")

    if not values.ndim:
        write("(' YEAR',I3,1X,A6,'=',F8.0)", [year, name.ljust(6)], [float(values)])
        return
    out.write("(//' YEAR',I3,1X,A6)", year, name.ljust(6))
    out.records += _BOX_HEAD
    for age, row in enumerate(values, 1):
        write("(' : ',I2,' :',4(F8.0,' :'))", [age], row.T.ravel().tolist())
    out.records.append(_RULE)


def reports(words: Floats, machine: Machine, log: Log) -> str | Callable[[], list[str]]:
    """Table 1's five reports, or a function that prints them if they are ever wanted.

    They are printed at once if a number may overflow its field, since the run must then warn of it.
    """
    if np.all((np.abs(words) < _SURELY_FITS) | (words == XMISS)):
        return functools.partial(_printed, words.copy(), machine, Log())
    return "".join(_printed(words, machine, log))


def _printed(words: Floats, machine: Machine, log: Log) -> list[str]:
    out = Writer(machine, log)
    print_reports(out, words)
    return [line_printer(out.records)]


def print_reports(out: Writer, words: Floats) -> None:
    """Table 1's five reports."""
    horizon = len(words) - 1
    for number, (title, names) in enumerate(REPORTS.items(), 1):
        if number == 1:
            out.records.append(f" REPORT {number}: {title}")
            for year in sorted({1, *range(5, horizon, 5), horizon}):
                for name in names.split():
                    print_variable(out, words, name, year)
            continue
        out.records.append(f"1REPORT {number}: {title}")  # the 1 starts a new page
        for name in names.split():
            out.records.append("")
            for year in range(1, horizon + 1):
                print_variable(out, words, name, year)


def dump(out: Writer, words: Floats, year: int) -> None:
    """The command D, for one year: all 1,800 words, in the listing's order of storage."""
    stored = np.concatenate([words[year, YEAR.locations(name)] for name in NAMES]).tolist()
    stored += [XMISS] * (_BUFFER_WORDS - len(stored))
    out.write("('1YEAR ',I5/' LOCATION',8X,10(I1,11X))", year, [*range(1, 10), 0])
    for start in range(0, _BUFFER_WORDS, 10):
        cells = [_word(word, out.machine) for word in stored[start : start + 10]]
        out.records.append(f" BUFF({start + 1:4}){''.join(cells)}")


def _word(value: float, machine: Machine) -> str:
    if value <= XMISS:
        return "N/A".rjust(12)
    return write_list("(F12.2)", [value], machine)[0]
