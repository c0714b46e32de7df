"""What the YEAR codes of the Census Bureau's county estimates stand for. The files themselves do not say."""

import re
from collections.abc import Set
from pathlib import Path
from typing import NamedTuple

from legacy_port.cardio.diagnostics import Place, refusal
from legacy_port.errors import InputError
from legacy_port.places.published.figures import Basis, Dated

_IN_A_NAME = re.compile(r"c[co][-_]?est[-_]?(00int|20\d\d(?:int)?)(?![0-9])", re.IGNORECASE)
_FIRST, _LAST = 2003, 2029
"""The vintages whose codes are known. Each decade's have followed one rule, and that of the 2030s is not out."""


class Vintage(NamedTuple):
    """One release of the estimates."""

    name: str
    """As in the file's name: ``2019``, ``2020int`` or ``00int``."""
    rank: int
    """Higher for a later release: ten times the year, and five more for an intercensal one."""
    dates: dict[int, Dated]
    """By YEAR code."""


def _july(first_code: int, first_year: int, last_year: int) -> dict[int, Dated]:
    return {first_code + year - first_year: Dated(year, Basis.JULY) for year in range(first_year, last_year + 1)}


def _postcensal(vintage: int, highest_code: int) -> dict[int, Dated]:
    if vintage > 2020:  # the 2020 census has no code of its own
        return {1: Dated(2020, Basis.BASE)} | _july(2, 2020, vintage)
    census = (vintage - 1) // 10 * 10
    dates = {1: Dated(census, Basis.CENSUS), 2: Dated(census, Basis.BASE)} | _july(3, census, vintage)
    if vintage == census + 10 and highest_code == 14:  # some files of a census year put April before July
        dates |= {13: Dated(vintage, Basis.APRIL), 14: Dated(vintage, Basis.JULY)}
    return dates


def vintage_named(name: str, highest_code: int = 0) -> Vintage:
    """The vintage of this name."""
    name = name.lower()
    if name in ("00int", "2010int"):
        last = {12: Dated(2010, Basis.CENSUS), 13: Dated(2010, Basis.JULY)}
        return Vintage("00int", 20105, {1: Dated(2000, Basis.BASE)} | _july(2, 2000, 2009) | last)
    if name == "2020int":
        last = {12: Dated(2020, Basis.CENSUS)}
        return Vintage(name, 20205, {1: Dated(2010, Basis.BASE)} | _july(2, 2010, 2019) | last)
    if re.fullmatch(r"[0-9]{4}", name) and _FIRST <= int(name) <= _LAST:
        return Vintage(name, 10 * int(name), _postcensal(int(name), highest_code))
    raise InputError(
        f"the YEAR codes of the vintage {name!r} are not known; those of {_FIRST} to {_LAST}, 00int and 2020int are"
    )


def vintage_of(file: str, codes: Set[int], stated: str | None, *, has_total_99: bool) -> Vintage:
    """A file's vintage: from its age codes if they are co-est00int's, or its name, or as the user ``stated`` it."""
    in_name = _IN_A_NAME.search(Path(file).name)
    if has_total_99:
        name = "00int"
    elif in_name:
        name = in_name[1]
    elif stated:
        name = stated
    else:
        raise refusal(
            "its YEAR column holds codes, whose meaning differs between vintages (1 is 2000, 2010 or 2020), and "
            "nothing in the file tells which it is; give the file its published name again, such as "
            "cc-est2019-alldata-47.csv, or give --vintage, as in --vintage 2019",
            Place(file),
        )
    try:
        vintage = vintage_named(name, max(codes))
    except InputError as error:
        raise refusal(str(error), Place(file)) from None
    if has_total_99 and in_name and in_name[1].lower() != "00int":
        raise refusal(f"is named as vintage {in_name[1]}, but has the age codes of co-est00int", Place(file))
    if unknown := sorted(codes - set(vintage.dates)):
        cause = f"has YEAR {unknown[-1]}, but the codes of vintage {vintage.name} run from 1 to {max(vintage.dates)}"
        raise refusal(f"{cause}; is the vintage right?", Place(file))
    ends_early = 2 < len(codes) == max(codes) < max(vintage.dates)
    if ends_early and not has_total_99 and stated != vintage.name:
        cause = f"its YEAR codes end at {max(codes)}, but those of vintage {vintage.name} run to {max(vintage.dates)}"
        raise refusal(f"{cause}; if the vintage is right and rows were cut, give --vintage {vintage.name}", Place(file))
    return vintage
