"""The whole Tennessee job: the employment program, then the population chain, the industry chain or both."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar, cast

from legacy_port.cardio.deck import Deck
from legacy_port.cardio.diagnostics import Message, refusal
from legacy_port.cardio.tables import Workbook
from legacy_port.errors import InputError
from legacy_port.programs.core.context import Progress, Terminal
from legacy_port.programs.core.result import Result
from legacy_port.programs.core.runner import Request, Source, decimal_mark, open_deck
from legacy_port.programs.tennessee.common import tables
from legacy_port.programs.tennessee.common.cards import END, WHOLE_STATE
from legacy_port.programs.tennessee.common.hopper import Hopper
from legacy_port.programs.tennessee.common.program import BASE_YEAR, TennesseeProgram
from legacy_port.programs.tennessee.common.study import STATE_COUNTIES, Employed, Own, Study
from legacy_port.programs.tennessee.common.variables import YEARS
from legacy_port.programs.tennessee.employment.rule import LABOUR_FORCE_RULE, rule_of
from legacy_port.programs.tennessee.industry.combination import FIRST
from legacy_port.programs.tennessee.industry.industries import INDUSTRY_NAMES, OCCUPATION_NAMES
from legacy_port.programs.tennessee.industry.occupation_projection import BUNDLED_RATIOS, ratios_from_table, read_ratios
from legacy_port.programs.tennessee.job import by_cards, by_values, choices, decades, labour_trend
from legacy_port.programs.tennessee.job.gaps import lacking, named
from legacy_port.programs.tennessee.job.steps import (
    COMBINATION,
    EMPLOYMENT,
    INDUSTRIES,
    INDUSTRY_SUMS,
    OCCUPATION_SUMS,
    OCCUPATIONS,
    POPULATION_CHAIN,
    POPULATION_SUMS,
    PROGRAMS,
    TO_1970,
    TO_1980,
    Job,
    Step,
    Steps,
    years_ahead,
)
from legacy_port.programs.tennessee.population import participation
from legacy_port.programs.tennessee.population.band import band_of
from legacy_port.programs.tennessee.population.inputs import Inputs1970
from legacy_port.programs.tennessee.population.to_1970 import Population1970
from legacy_port.resources import CARDS

Contents = TypeVar("Contents")
First = TypeVar("First", bound=Employed)
"""The inputs of a program that starts a chain."""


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
    launch: decades.Launch | None = None,
    progress: Progress | None = None,
    export: bool = False,
) -> Job:
    """Run the chains whose decks are given, or all nine programs on the bundled studies if none is.

    If any of the three is tables, values pass between the steps in place of cards, on the modern machine.
    ``request`` holds the machine, fixes, settings and options of every step; its source is not used. Nothing is
    written: see ``Job.files``. Counties whose search never ends are left out, and listed in ``Job.unfinished``.
    ``launch`` says which years and counties of the tables to read, in place of ``--base-year``.
    ``export`` keeps each step's inputs, for ``Job.exported``.
    """
    request = request or Request()
    sources = [employment, population, industry]
    given = (*sources, industry_names, occupation_names, ratios, *request.params)
    job = Job(path for path in given if isinstance(path, str | os.PathLike))
    industry_employment = employment
    if all(source is None for source in sources):
        employment = CARDS / EMPLOYMENT.study
        population = CARDS / TO_1970.study
        industry = CARDS / COMBINATION.study
    if industry is None and (industry_names, occupation_names, ratios) != (None, None, None):
        raise InputError("the name and ratio cards belong to the industry chain; give --industry")
    if counties is not None and population is None and industry is None:
        raise InputError("--counties names the region of the accumulations; give --population or --industry")
    if export:
        if not any(map(_is_tables, sources)):
            raise InputError("--export is for a job from tables; from cards, --out writes the deck of each step")
        job.step_inputs = {}

    steps = Steps(replace(request, source=next(filter(_is_tables, sources), None)), job, listener, terminal, progress)
    operator = _Operator(steps, counties, launch)
    if employment is not None:
        operator.project_employment(employment)
    if population is not None:
        operator.population(population, fresh=employment is not None)
    if industry is not None:
        operator.industry(industry, industry_names, occupation_names, ratios, fresh=industry_employment is not None)
    operator.tell_unread_tables()
    steps.close()
    return job


def _is_tables(source: Source) -> bool:
    return Request(source).from_tables


def _projects_employment(book: Workbook, study: Study) -> bool:
    """Whether tables give any projected employment, which is then to be used as it stands."""
    projected = {study.year(1970), study.year(1980)}
    return any(row.integer("year") in projected for row in book.rows(tables.EMPLOYMENT))


class _Operator:
    """Takes each chain through its steps, with cards or with values."""

    def __init__(self, steps: Steps, counties: Sequence[int] | None, launch: decades.Launch | None) -> None:
        self._steps = steps
        self._job = steps.job
        self._counties = counties
        self._with_cards = not steps.request.from_tables
        self._employment_year = YEARS[0]
        self._books: dict[str, list[Workbook]] = {}
        """Each time that a source of tables has been opened, by its path."""
        self._opened: dict[tuple[str, str], Workbook] = {}
        self._launch = launch
        self._launches: dict[str, decades.Launch | None] = {}

    def project_employment(self, source: Source) -> None:
        if book := self._book(EMPLOYMENT, source):
            inputs = EMPLOYMENT.from_tables(book)
            book.release()
        else:
            inputs = self._steps.read(EMPLOYMENT, self._deck(EMPLOYMENT, source))
        self._steps.run(EMPLOYMENT, inputs)
        self._employment_year = inputs.study.first_year

    def population(self, source: Source, *, fresh: bool) -> None:
        """Run the population chain: to 1970, on to 1980, and the region's sums. It stops where no county is left."""
        book = self._book(TO_1970, source)
        inputs = self._begin(TO_1970, source, fresh, book)
        if book and not fresh and EMPLOYMENT.name in self._job:
            labour_trend.warn_of_a_swing(book, inputs)
        choices.choose_participation(inputs, book, self._steps.request.options, self._steps.log(TO_1970))
        region = self._region(inputs.study, source)
        self._release_tables()
        earlier = self._steps.run(TO_1970, inputs)
        self._job.census = inputs
        self._job.region = region
        if book and isinstance(source, str | os.PathLike):
            self._job.launch = self._launches[os.fspath(source)]
            self._job.tables = choices.tables_used(book, inputs.study)
        self._mark_totals(TO_1970, inputs.study.numbers, earlier)
        if not by_values.counties_of(earlier) or years_ahead(self._steps.request.options) == 10:
            return
        header = self._job.decks.get(TO_1970.name, Deck([])).cards
        later = self._next(
            TO_1980, partial(by_cards.population_1980, header), partial(by_values.population_1980, inputs), earlier
        )
        self._mark_totals(TO_1980, inputs.study.numbers, later)
        region = self._finished(region, later)
        if region:
            self._next(
                POPULATION_SUMS,
                partial(by_cards.population_accumulation, header, region),
                partial(by_values.population_accumulation, inputs.study, region),
                earlier,
                later,
            )
            self._mark_totals(POPULATION_SUMS, self._job.region, later)

    def industry(
        self, source: Source, industry_names: Source, occupation_names: Source, ratios: Source, *, fresh: bool
    ) -> None:
        """Run the industry and occupation chain. Names and ratios come from their own cards, or from the tables."""
        book = self._book(COMBINATION, source)
        industry_cards, industry_titles = self._insert(
            INDUSTRIES, industry_names, INDUSTRY_NAMES.deck, INDUSTRY_NAMES.read
        )
        occupation_cards, occupation_titles = self._insert(
            OCCUPATIONS, occupation_names, OCCUPATION_NAMES.deck, OCCUPATION_NAMES.read
        )
        ratio_cards, shares = self._insert(OCCUPATIONS, ratios, BUNDLED_RATIOS, read_ratios)
        if book and industry_names is None:
            industry_titles = INDUSTRY_NAMES.from_table(book)
        if book and occupation_names is None:
            occupation_titles = OCCUPATION_NAMES.from_table(book)
        if book and ratios is None:
            shares = ratios_from_table(book)

        first: Step = COMBINATION
        if book and not book.has(FIRST):  # the tables are combined already
            first = INDUSTRIES
        inputs = self._begin(first, source, fresh, self._book(first, source))
        inputs.study.titles = industry_titles
        region = self._region(inputs.study, source)
        self._release_tables()
        jobs = self._steps.run(first, inputs)
        if first is COMBINATION:
            jobs = self._next(
                INDUSTRIES,
                partial(by_cards.industry_projection, industry_cards),
                partial(by_values.industry_projection, inputs),
                jobs,
            )
        self._next(
            INDUSTRY_SUMS,
            partial(by_cards.industry_accumulation, industry_cards, region),
            partial(by_values.industry_accumulation, inputs.study, region),
            jobs,
        )
        study = replace(inputs.study, titles=occupation_titles)
        workers = self._next(
            OCCUPATIONS,
            partial(by_cards.occupation_projection, occupation_cards, ratio_cards),
            partial(by_values.occupation_projection, study, shares),
            jobs,
        )
        self._next(
            OCCUPATION_SUMS,
            partial(by_cards.occupation_accumulation, occupation_cards, region),
            partial(by_values.occupation_accumulation, study, region),
            workers,
        )

    def tell_unread_tables(self) -> None:
        """Name the tables that are some program's, but that no step of this job had a use for."""
        known = {table.name: table for step in PROGRAMS for table in step.tables}
        for path, books in self._books.items():
            if unread := [name for name, table in known.items() if all(book.is_unread(table) for book in books)]:
                self._steps.note(f"This job has no use for these tables in {path}: {', '.join(unread)}.")

    def _finished(self, region: list[int], projected: Result) -> list[int]:
        """The counties of a region whose searches ended. The others draw a warning."""
        finished = set(by_values.counties_of(projected))
        if lost := [number for number in region if number not in finished]:
            cause = f"the region's sums leave out county {named(lost)}, where the search never ends"
            self._steps.log(POPULATION_SUMS).warn(cause)
        return [number for number in region if number in finished]

    def _mark_totals(self, program: Step, wanted: Sequence[int], projected: Result) -> None:
        """Record the counties that a step's totals lack. Its printout says so too, unless it is the machine's own."""
        finished = set(by_values.counties_of(projected))
        if lost := [number for number in wanted if number not in finished]:
            self._job.left_out[program.name] = lost
            if not self._with_cards and program is not TO_1980:  # which prints no total
                self._job[program.name].printout += f"\nThese totals are {lacking(lost)}.\n"

    def _book(self, program: Step, source: Source) -> Workbook | None:
        """The tables as a step is to see them, if the source is tables."""
        if not (isinstance(source, str | os.PathLike) and _is_tables(source)):
            return None
        path = os.fspath(source)
        book = self._open(program, path)
        book.expect(table for step in PROGRAMS for table in step.tables)
        self._books.setdefault(path, []).append(book)
        if path not in self._launches:
            base_year = self._steps.request.options.get(BASE_YEAR.name)
            self._launches[path] = self._launch or decades.find_launch(self._open(TO_1970, path), base_year)
            if launch := self._launches[path]:
                for note in decades.describe(book, launch):
                    book.log.note(note)
        if launch := self._launches[path]:
            return decades.narrow(book, launch, program.tables)
        return book

    def _open(self, program: Step, path: str) -> Workbook:
        """A step's own view of some tables. It is kept, so that the step reads each table, and warns of it, once."""
        if (program.name, path) not in self._opened:
            request = self._steps.request
            log = self._steps.log(program)
            self._opened[program.name, path] = Workbook(path, log, decimal_mark(request), request.encoding)
        return self._opened[program.name, path]

    def _release_tables(self) -> None:
        """A chain has its inputs, and needs the cells that they came from no more."""
        for book in self._opened.values():
            book.release()

    def _deck(self, program: Step, source: Source) -> Deck:
        return open_deck(program, replace(self._steps.request, source=source), self._steps.log(program))

    def _insert(
        self, program: Step, source: Source, bundled: str, read: Callable[[Hopper], Contents]
    ) -> tuple[Sequence[str], Contents]:
        """Name or ratio cards, checked where they stand so that a message names their own file."""
        if _is_tables(source):
            raise InputError(f"{source}: name a deck; as tables, names and ratios go among the industry tables")
        hopper = self._steps.hopper(program, self._deck(program, CARDS / bundled if source is None else source))
        contents = read(hopper)
        hopper.reader.finish()
        return hopper.reader.deck.cards[: hopper.reader.position], contents

    def _begin(self, program: TennesseeProgram[First], source: Source, fresh: bool, book: Workbook | None) -> First:
        """A chain's first inputs. Their employment is their own, unless it is to be ``fresh`` or they project none."""
        if book:
            inputs = self._census(program, book)
            if not fresh and _projects_employment(book, inputs.study):
                inputs.employment = tables.read_employment(book, inputs.study, self._employed_years(program))
                return inputs
            options = self._steps.request.options
            if isinstance(inputs, Inputs1970) and rule_of(options) == LABOUR_FORCE_RULE:
                rates = TO_1970.usual_rates()
                band = band_of(options)
                inputs.employment = labour_trend.employment_by_labour_force(book, inputs, rates, band)
                self._job.follows_labour_force = True
                return inputs
            if EMPLOYMENT.name not in self._job:
                self.project_employment(source)
        elif not fresh:
            return self._steps.read(program, self._deck(program, source))
        elif self._with_cards:
            cards = by_cards.employment_cards(self._cards(self._job[EMPLOYMENT.name], program))
            return self._steps.read(program, self._deck(program, source), cards)
        else:  # a deck among tables: blank cards hold the place of the values that follow
            inputs = self._steps.read(program, self._deck(program, source), {n: f"{n:2}" for n in range(END)})
        study = inputs.study
        if study.first_year != self._employment_year and self._steps.request.options.get(BASE_YEAR.name) is None:
            cause = f"the first census is of {study.first_year}, but that of employment is of {self._employment_year}"
            raise refusal(cause, study.source)
        inputs.employment = by_values.employment(study, self._job[EMPLOYMENT.name])
        return inputs

    def _census(self, program: TennesseeProgram[First], book: Workbook) -> First:
        """A chain's tables, less employment, and less the change in participation if an option gives that."""
        if isinstance(program, Population1970) and participation.choice_of(self._steps.request.options):
            return cast(First, program.census_from_tables(book, with_change=False))
        return program.census_from_tables(book)

    def _employed_years(self, program: Step) -> Sequence[int]:
        """The years whose employment a chain needs."""
        if program not in POPULATION_CHAIN:
            return YEARS[2:]
        if years_ahead(self._steps.request.options) == 10:
            return YEARS[:3]
        return YEARS

    def _region(self, study: Study, source: Source) -> list[int]:
        """The counties to add up: those of ``--counties``, or of a region table in the ``source``, or all."""
        region = list(study.numbers)
        present = set(study.numbers)
        if self._counties is not None:
            region = list(self._counties)
        elif isinstance(source, str | os.PathLike) and _is_tables(source):
            listed = replace(study)
            tables.read_region(self._books[os.fspath(source)][-1], listed)
            region = [number for number in listed.region or () if number in present]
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
        self, program: TennesseeProgram[Own], stack: Callable[..., list[str]], hand: Callable[..., Own], *before: Result
    ) -> Result:
        """Run a step on the cards that the steps ``before`` it punched, or on their values."""
        if not self._with_cards:
            return self._steps.run(program, hand(*before))
        deck = Deck(stack(*(self._cards(result, program) for result in before)), f"{program.name}.deck")
        return self._steps.run(program, self._steps.read(program, deck))

    def _cards(self, result: Result, reader: Step) -> list[str]:
        cards = by_cards.legible(result.punched)
        if tuple(cards) != result.punched:
            cause = f"some fields that {result.program} punched hold no number; the steps after it read them as 0"
            if len(cards) < len(result.punched):
                cause += ", and are not given its ER F8 cards"
            self._steps.log(reader).warn(cause)
        return cards
