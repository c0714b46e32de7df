"""Several files' figures, joined by area and year, with a record of which file gave what."""

import re
from collections.abc import Iterable, Sequence, Set
from typing import NamedTuple

from legacy_port.cardio.diagnostics import Log, Place, refusal
from legacy_port.errors import InputError
from legacy_port.phrases import some_of
from legacy_port.places.published import areas
from legacy_port.places.published.figures import BASIS_WORDS, Basis, Cells, Download, Measure, Measured, persons_in

_MOST_NAMED = 6


class Offer(NamedTuple):
    """Figures, and the file that has them."""

    download: Download
    figures: Measured

    @property
    def rank(self) -> tuple[Basis, int]:
        """Lowest for the one to prefer."""
        return self.figures.date.basis, -self.download.vintage


def named(areas: Iterable[object]) -> str:
    """The first few of some areas, and how many more there are."""
    return some_of(areas, _MOST_NAMED)


def span_of(years: Iterable[int]) -> str:
    """Years as a list, or as a range if there are many in a row."""
    ordered = sorted(set(years))
    if len(ordered) > 2 and ordered[-1] - ordered[0] == len(ordered) - 1:
        return f"{ordered[0]}-{ordered[-1]}"
    return ", ".join(map(str, ordered))


class Collection:
    """What some files hold between them."""

    def __init__(self, downloads: Sequence[Download], log: Log, asked: Sequence[str]) -> None:
        self.downloads = downloads
        self.log = log
        self.taken: dict[Download, dict[tuple[Measure, int, Basis], set[str]]] = {}
        """The areas that each file has given, by measure, year and basis."""
        self._names: dict[str, str] = {}
        self._offers: dict[Measure, dict[str, dict[int, list[Offer]]]] = {measure: {} for measure in Measure}
        self._old_codes: dict[str, str] = {}
        for download in sorted(downloads, key=_counts_people, reverse=True):  # a census's names are preferred
            for code, name in download.names.items():
                self._names.setdefault(areas.RENAMED.get(code, code), name)
        self._by_name: dict[str, list[str]] = {}
        for code in filter(areas.digits_of, self._names):
            self._by_name.setdefault(areas.name_key(self._names[code]), []).append(code)
        for download in downloads:
            own = {figures.area for figures in download.figures}
            codes = {code: self._joined(code, own, asked) for code in own}
            for figures in download.figures:
                by_year = self._offers[figures.measure].setdefault(codes[figures.area], {})
                by_year.setdefault(figures.date.year, []).append(Offer(download, figures))

    def _joined(self, code: str, own: Set[str], asked: Sequence[str]) -> str:
        """The code under which one of a file's ``own`` areas is kept."""
        if code in areas.RENAMED:
            self._old_codes[areas.RENAMED[code]] = code
            return areas.RENAMED[code]
        if re.fullmatch("000[0-9]{2}", code):
            state = code.removeprefix("000") + "000"
            if any(areas.is_within(other, state) for other in own):
                return state  # 47, among 47001 and 47003
        if areas.digits_of(code):
            return code
        if code == areas.UNNAMED:
            return _as_asked(asked[0]) if len(asked) == 1 else code
        # Washington is a county among Warren and Wayne, and a state among Virginia and Wyoming.
        among_counties = any(not (areas.state_named(other) or areas.digits_of(other) or "," in other) for other in own)
        matches = self._counties_named(code) if among_counties else []
        if not matches:
            matches = self._codes_named(code)
        return matches[0] if len(matches) == 1 else code

    def _codes_named(self, name: str) -> list[str]:
        """The codes of the areas that have this name. A state's name alone means the state."""
        if state := areas.state_named(name):
            return [state]
        return self._counties_named(name)

    def _counties_named(self, name: str) -> list[str]:
        state = areas.without_state(name)[1]
        return [code for code in self._by_name.get(areas.name_key(name), []) if areas.digits_of(code).startswith(state)]

    def name(self, area: str) -> str:
        """An area's name without its state, if any file gives one."""
        if areas.is_state(area):
            return areas.STATES[area[:2]][1]
        return areas.without_state(self._names.get(area, "" if areas.digits_of(area) else area))[0]

    def subject(self, area: str) -> str:
        """What messages call an area."""
        digits = areas.digits_of(area)
        name = self.name(area)
        return f"{digits} ({name})" if digits and name else digits or name

    def areas_with(self, measure: Measure) -> list[str]:
        """The areas that have a measure in any year."""
        return sorted(self._offers[measure])

    def years(self, measure: Measure, area: str) -> set[int]:
        """The years in which an area has a measure."""
        return set(self._offers[measure].get(area, ()))

    def has(self, measure: Measure, area: str, year: int) -> bool:
        """Whether any file has these figures."""
        return year in self._offers[measure].get(area, ())

    def best(self, measure: Measure, area: str, year: int) -> Offer:
        """A census before an estimate, and a later vintage before an earlier.

        Equals must have the same total, as a vintage's alldata and agesex do. The one with more races is then taken.
        """
        offers = self._offers[measure][area][year]
        rank = min(offer.rank for offer in offers)
        first, *others = [offer for offer in offers if offer.rank == rank]
        if not others:
            return first
        for other in others:
            if persons_in(other.figures.read()) != persons_in(first.figures.read()):
                what = f"{measure.value} of {self.subject(area)} in {year}"
                if other.download is first.download:
                    raise refusal(f"gives the {what} twice, and differently", Place(first.download.file))
                both = f"{first.download.file} and {other.download.file}"
                raise InputError(f"{both} disagree on the {what}; give only one")
        return max(first, *others, key=lambda offer: len(offer.figures.read()))

    def cells(self, measure: Measure, area: str, year: int) -> Cells:
        """Take the best figures, and record it."""
        download, figures = self.best(measure, area, year)
        for other, _ in self._offers[measure][area][year]:
            if other is not download:
                self.log.note(
                    f"{other.file} has the {measure.value} of {year} too; that of {download.file} "
                    f"({BASIS_WORDS[figures.date.basis]}) is preferred."
                )
        if figures.area != area and area in self._old_codes:
            self.log.note(
                f"{self.subject(area)} was {self._old_codes[area]} before it was renamed, and is joined to it."
            )
        self.taken.setdefault(download, {}).setdefault((measure, year, figures.date.basis), set()).add(area)
        return figures.read()

    def total(self, measure: Measure, area: str, year: int) -> float:
        """Take the best figures, added up."""
        return persons_in(self.cells(measure, area, year))

    def choose(self, measures: Sequence[Measure], asked: Sequence[str], *, by_county: bool) -> list[str]:
        """The areas that were ``asked`` for, or all that have some measures, less any total of the others.

        A state's code stands for its counties if the program works ``by_county``, and otherwise for its own row.
        """
        there = sorted({area for measure in measures for area in self._offers[measure]})
        chosen = [] if asked else there
        for text in asked:
            chosen = [*chosen, *self._asked_for(text, there, measures[0], by_county=by_county)]
        chosen = list(dict.fromkeys(chosen))
        wholes = [area for area in chosen if area == areas.NATION or areas.is_state(area)]
        totals = [whole for whole in wholes if any(areas.is_within(area, whole) for area in chosen)]
        if totals and asked and not by_county:  # the areas are to be added up, and the whole has its parts in it
            parts = [area for area in chosen if any(areas.is_within(area, whole) for whole in totals)]
            self.log.warn(f"--area names {self.subject(totals[0])}, which holds {named(map(self.subject, parts))} too")
            chosen = [area for area in chosen if area not in parts]
        elif totals:
            self.log.note(f"Left out, as totals of other areas: {named(map(self.subject, totals))}.")
            chosen = [area for area in chosen if area not in totals]
        if len(set(map(_summary_level, chosen))) > 1:
            cause = (
                "the files have areas of different kinds, such as counties and places, which may lie within each other"
            )
            if not asked:
                raise InputError(f"{cause}; choose with --area among {named(map(self.subject, chosen))}")
            self.log.warn(cause)
        return chosen

    def _asked_for(self, text: str, there: Sequence[str], measure: Measure, *, by_county: bool) -> list[str]:
        """The areas among those that are ``there`` that one ``--area`` means, by their code or their name."""
        code = _as_asked(text)
        found = [area for area in there if area in (code, areas.area_code(text))]
        found = found or [area for area in there if areas.digits_of(area) == text]
        if not found and not areas.digits_of(code):
            found = [
                area
                for area in there
                if area in self._codes_named(text) or areas.name_key(area) == areas.name_key(text)
            ]
        parts = [area for area in there if areas.is_within(area, code)]
        if parts and by_county:
            return [*found, *parts]
        if len(found) > 1:
            raise InputError(f"--area {text} may be any of {named(map(self.subject, found))}; give its code")
        if not found:
            have = named(map(self.subject, parts or there))
            raise InputError(f"--area {text}: no file has the {measure.value} of that area; they have {have}")
        return found

    def check_states(self, counties: Sequence[str], year: int) -> None:
        """Hold counties against their state's own row, where the same file has one."""
        for state in sorted({county[:2] + "000" for county in counties} - set(counties)):
            if not self.has(Measure.PEOPLE, state, year):
                continue
            whole = self.best(Measure.PEOPLE, state, year)
            parts = [self.best(Measure.PEOPLE, county, year) for county in counties if areas.is_within(county, state)]
            if not parts or any(part.download is not whole.download for part in parts):
                continue
            stated = persons_in(whole.figures.read())
            found = sum(persons_in(part.figures.read()) for part in parts)
            rounding = len(parts)
            if found > stated + rounding:
                what = f"the counties of {self.name(state)} in {year}"
                whole.download.check_sum(what, found, stated, Place(whole.download.file))
            elif found < stated - rounding:
                self.log.note(
                    f"The counties taken have {found:,.0f} of {self.name(state)}'s {stated:,.0f} people in {year}."
                )
            else:
                self.log.note(f"In {year} the counties add up to {self.name(state)}'s own row, {stated:,.0f}.")


def _counts_people(download: Download) -> bool:
    """Whether a file's first figures are of people, and not of jobs or workers."""
    return bool(download.figures) and download.figures[0].measure is Measure.PEOPLE


def _summary_level(area: str) -> str:
    """The three digits with which a GEO_ID says what kind of area it is. A county or a state has none here."""
    return area[:3] if "US" in area and areas.digits_of(area) else ""


def _as_asked(text: str) -> str:
    """The code that ``--area`` means: 47 is Tennessee."""
    if text in areas.STATES:
        return text + "000"
    code = areas.state_named(text) or areas.area_code(text)
    return areas.RENAMED.get(code, code)
