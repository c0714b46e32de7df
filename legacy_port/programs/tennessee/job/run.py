"""The whole Tennessee job: the employment program, then the population chain, the industry chain or both."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar

from legacy_port.cardio.deck import Deck
from legacy_port.cardio.diagnostics import Message, refusal
from legacy_port.cardio.tables import Workbook
from legacy_port.errors import InputError
from legacy_port.programs.core.context import Terminal
from legacy_port.programs.core.result import Result
from legacy_port.programs.core.runner import Request, Source, open_deck, open_tables
from legacy_port.programs.tennessee.common import tables
from legacy_port.programs.tennessee.common.cards import END, WHOLE_STATE, Hopper
from legacy_port.programs.tennessee.common.program import BASE_YEAR, TennesseeProgram
from legacy_port.programs.tennessee.common.study import STATE_COUNTIES, Study
from legacy_port.programs.tennessee.common.variables import YEARS
from legacy_port.programs.tennessee.industry.combination import FIRST
from legacy_port.programs.tennessee.industry.industries import INDUSTRY_NAMES, OCCUPATION_NAMES
from legacy_port.programs.tennessee.industry.occupation_projection import BUNDLED_RATIOS, ratios_from_table, read_ratios
from legacy_port.programs.tennessee.job import handover, sorter
from legacy_port.programs.tennessee.job.steps import EMPLOYMENT, INDUSTRY_CHAIN, POPULATION_CHAIN, PROGRAMS, Job, Steps
from legacy_port.resources import CARDS

Contents = TypeVar("Contents")


def run_job(
    employment: Source = None,
    population: Source = None,
    industry: Source = None,
    *,
    counties: Sequence[int] | None = None,
    industry_names: Source = None,
    occupation_names: Source = None,
    ratios: Source = None,
    request: Request | None = None,
    listener: Callable[[Message], None] | None = None,
    terminal: Terminal | None = None,
) -> Job:
    """Run the chains whose decks are given, or all nine programs on the bundled studies if none is.

    If any of the three is tables, values pass between the steps in place of cards, on the modern machine.
    ``request`` holds the machine, fixes, settings and options of every step; its source is not used. Nothing is
    written: see ``Job.files``. Counties whose search never ends are left out, and listed in ``Job.unfinished``.
    """
    request = request or Request()
    sources = [employment, population, industry]
    given = (*sources, industry_names, occupation_names, ratios, *request.params)
    job = Job(path for path in given if isinstance(path, str | os.PathLike))
    industry_employment = employment
    if all(source is None for source in sources):
        employment, population, industry = (
            CARDS / p.study for p in (EMPLOYMENT, POPULATION_CHAIN[0], INDUSTRY_CHAIN[0])
        )
    if industry is None and (industry_names, occupation_names, ratios) != (None, None, None):
        raise InputError("the name and ratio cards belong to the industry chain; give --industry")
    if counties is not None and population is None and industry is None:
        raise InputError("--counties names the region of the accumulations; give --population or --industry")

    steps = Steps(replace(request, source=next(filter(_is_tables, sources), None)), job, listener, terminal)
    operator = _Operator(steps, counties)
    if employment is not None:
        operator.project_employment(employment)
    if population is not None:
        operator.population(population, fresh=employment is not None)
    if industry is not None:
        operator.industry(industry, industry_names, occupation_names, ratios, fresh=industry_employment is not None)
    steps.close()
    return job


def _is_tables(source: Source) -> bool:
    return Request(source).from_tables


class _Operator:
    """Takes each chain through its steps, with cards or with values."""

    def __init__(self, steps: Steps, counties: Sequence[int] | None) -> None:
        self._steps, self._job, self._counties = steps, steps.job, counties
        self._with_cards = not steps.request.from_tables
        self._employment_year = YEARS[0]

    def project_employment(self, source: Source) -> None:
        book = self._book(EMPLOYMENT, source)
        study = EMPLOYMENT.from_tables(book) if book else self._steps.read(EMPLOYMENT, self._deck(EMPLOYMENT, source))
        self._steps.run(EMPLOYMENT, study)
        self._employment_year = study.first_year

    def population(self, source: Source, *, fresh: bool) -> None:
        first, second, accumulation = POPULATION_CHAIN
        study = self._begin(first, source, fresh)
        region = self._region(study)
        earlier = self._steps.run(first, study)
        if not handover.counties_of(earlier):
            return
        header = self._job.decks.get(first.name, Deck([])).cards
        later = self._next(
            second, partial(sorter.population_1980, header), partial(handover.population_1980, study), earlier
        )
        finished = set(handover.counties_of(later))
        if lost := [str(number) for number in region if number not in finished]:
            more = f" and {len(lost) - 5} more" * (len(lost) > 5)
            cause = f"the region's sums leave out county {', '.join(lost[:5])}{more}, where the search never ends"
            self._steps.log(accumulation).warn(cause)
        if region := [number for number in region if number in finished]:
            stack = partial(sorter.population_accumulation, header, region)
            self._next(accumulation, stack, partial(handover.population_accumulation, study, region), earlier, later)

    def industry(self, source: Source, names: Source, jobs: Source, ratios: Source, *, fresh: bool) -> None:
        combination, projection, accumulation, occupations, last = INDUSTRY_CHAIN
        book = self._book(combination, source)
        industry_cards, industry_titles = self._insert(projection, names, INDUSTRY_NAMES.deck, INDUSTRY_NAMES.read)
        job_cards, job_titles = self._insert(occupations, jobs, OCCUPATION_NAMES.deck, OCCUPATION_NAMES.read)
        ratio_cards, shares = self._insert(occupations, ratios, BUNDLED_RATIOS, read_ratios)
        if book:
            industry_titles = INDUSTRY_NAMES.from_table(book) if names is None else industry_titles
            job_titles = OCCUPATION_NAMES.from_table(book) if jobs is None else job_titles
            shares = ratios_from_table(book) if ratios is None else shares

        first = projection if book and not book.has(FIRST) else combination  # tables may be combined already
        study = self._begin(first, source, fresh)
        study.titles, region = industry_titles, self._region(study)
        projected = self._steps.run(first, study)
        if first is combination:
            stack = partial(sorter.industry_projection, industry_cards)
            projected = self._next(projection, stack, partial(handover.industry_projection, study), projected)
        stack = partial(sorter.industry_accumulation, industry_cards, region)
        self._next(accumulation, stack, partial(handover.industry_accumulation, study, region), projected)
        stack = partial(sorter.occupation_projection, job_cards, ratio_cards)
        workers = self._next(
            occupations, stack, partial(handover.occupation_projection, study, job_titles, shares), projected
        )
        stack = partial(sorter.occupation_accumulation, job_cards, region)
        self._next(
            last, stack, partial(handover.occupation_accumulation, replace(study, titles=job_titles), region), workers
        )

    def _book(self, program: TennesseeProgram, source: Source) -> Workbook | None:
        if isinstance(source, str | os.PathLike) and _is_tables(source):
            known = (table for step in PROGRAMS for table in step.tables)
            return open_tables(source, self._steps.request, self._steps.log(program), known)
        return None

    def _deck(self, program: TennesseeProgram, source: Source) -> Deck:
        return open_deck(program, replace(self._steps.request, source=source), self._steps.log(program))

    def _insert(
        self, program: TennesseeProgram, source: Source, bundled: str, read: Callable[[Hopper], Contents]
    ) -> tuple[Sequence[str], Contents]:
        """Name or ratio cards, checked where they stand so that a message names their own file."""
        if _is_tables(source):
            raise InputError(f"{source}: name a deck; as tables, names and ratios go among the industry tables")
        hopper = self._steps.hopper(program, self._deck(program, CARDS / bundled if source is None else source))
        contents = read(hopper)
        hopper.reader.finish()
        return hopper.reader.deck.cards[: hopper.reader.position], contents

    def _begin(self, program: TennesseeProgram, source: Source, fresh: bool) -> Study:
        """A chain's first study. Its employment is its own, unless it is to be ``fresh`` or its tables project none."""
        if book := self._book(program, source):
            study = program.census_from_tables(book)
            years = {row.integer("year") for row in book.rows(tables.EMPLOYMENT)} if not fresh else set()
            if study.year(1970) in years:
                wanted = YEARS if program in POPULATION_CHAIN else YEARS[2:]
                study.data["employment"] = tables.read_employment(book, study, wanted)
                return study
            if EMPLOYMENT.name not in self._job:
                self.project_employment(source)
        elif not fresh:
            return self._steps.read(program, self._deck(program, source))
        elif self._with_cards:
            cards = sorter.employment_cards(self._cards(self._job[EMPLOYMENT.name], program))
            return self._steps.read(program, self._deck(program, source), cards)
        else:  # a deck among tables: blank cards hold the place of the values that follow
            study = self._steps.read(program, self._deck(program, source), {n: f"{n:2}" for n in range(END)})
        if study.first_year != self._employment_year and self._steps.request.options.get(BASE_YEAR.name) is None:
            cause = f"the first census is of {study.first_year}, but that of employment is of {self._employment_year}"
            raise refusal(cause, study.source)
        study.data["employment"] = handover.employment(study, self._job[EMPLOYMENT.name])
        return study

    def _region(self, study: Study) -> list[int]:
        region, present = list(study.numbers if self._counties is None else self._counties), set(study.numbers)
        if not region:
            raise refusal("there are no counties to project or to add up", study.source)
        if absent := [number for number in region if number not in present]:
            raise refusal(f"--counties names county {absent[0]}, which is not here", study.source)
        if self._counties is not None and len(set(region)) < len(region):
            raise InputError("--counties names a county twice")
        if not self._with_cards:
            return region
        if len(region) > STATE_COUNTIES or region == [WHOLE_STATE]:
            raise refusal(
                "a region card lists at most 95 counties, and not 96 alone; tables have no limit", study.source
            )
        return sorted(region, key=lambda number: number == WHOLE_STATE)  # a list that starts with 96 is the State

    def _next(
        self, program: TennesseeProgram, stack: Callable[..., list[str]], hand: Callable[..., Study], *before: Result
    ) -> Result:
        """Run a step on the cards that the steps ``before`` it punched, or on their values."""
        if not self._with_cards:
            return self._steps.run(program, hand(*before))
        deck = Deck(stack(*(self._cards(result, program) for result in before)), f"{program.name}.deck")
        return self._steps.run(program, self._steps.read(program, deck))

    def _cards(self, result: Result, reader: TennesseeProgram) -> list[str]:
        cards = sorter.legible(result.punched)
        if tuple(cards) != result.punched:
            cause = f"some fields that {result.program} punched hold no number; the steps after it read them as 0"
            self._steps.log(reader).warn(
                cause + ", and are not given its ER F8 cards" * (len(cards) < len(result.punched))
            )
        return cards
