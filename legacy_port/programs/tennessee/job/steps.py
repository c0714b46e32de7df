"""The steps of a job: how one request's fixes, settings and options are dealt out among the nine programs."""

from collections.abc import Callable, Iterable, Mapping
from copy import deepcopy
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeAlias

from legacy_port.cardio.deck import Deck
from legacy_port.cardio.diagnostics import Log, Message, refusal, suggestion
from legacy_port.cardio.files import Content, FilePath
from legacy_port.cardio.namelist import Assignment
from legacy_port.cardio.reader import CardReader
from legacy_port.cardio.tables import Contents, table_files
from legacy_port.errors import InputError
from legacy_port.phrases import flag_of
from legacy_port.programs.core.context import Progress, Terminal
from legacy_port.programs.core.program import Option
from legacy_port.programs.core.result import Result, output_of, tidy_csv
from legacy_port.programs.core.runner import (
    Request,
    adjust,
    check_options,
    choose_machine,
    finish,
    fix_names,
    make_context,
)
from legacy_port.programs.tennessee.common.hopper import Hopper, open_bundled
from legacy_port.programs.tennessee.common.program import TennesseeProgram
from legacy_port.programs.tennessee.common.study import Own, Study
from legacy_port.programs.tennessee.employment.program import Employment
from legacy_port.programs.tennessee.employment.rule import EMPLOYMENT_RULE, JOB_RULE, rule_of
from legacy_port.programs.tennessee.industry.accumulation import IndustryAccumulation
from legacy_port.programs.tennessee.industry.combination import IndustryCombination
from legacy_port.programs.tennessee.industry.occupation_accumulation import OccupationAccumulation
from legacy_port.programs.tennessee.industry.occupation_projection import OccupationProjection
from legacy_port.programs.tennessee.industry.projection import IndustryProjection
from legacy_port.programs.tennessee.job.decades import Launch
from legacy_port.programs.tennessee.population import projection
from legacy_port.programs.tennessee.population.accumulation import PopulationAccumulation
from legacy_port.programs.tennessee.population.band import EMPLOYMENT_BAND, band_of
from legacy_port.programs.tennessee.population.inputs import Inputs1970
from legacy_port.programs.tennessee.population.participation import PARTICIPATION, choice_of
from legacy_port.programs.tennessee.population.search import FACTOR, Typed, typed_factors
from legacy_port.programs.tennessee.population.to_1970 import Population1970
from legacy_port.programs.tennessee.population.to_1980 import Population1980

EMPLOYMENT = Employment()
TO_1970 = Population1970()
TO_1980 = Population1980()
POPULATION_SUMS = PopulationAccumulation()
COMBINATION = IndustryCombination()
INDUSTRIES = IndustryProjection()
INDUSTRY_SUMS = IndustryAccumulation()
OCCUPATIONS = OccupationProjection()
OCCUPATION_SUMS = OccupationAccumulation()

Step: TypeAlias = TennesseeProgram[Any]
POPULATION_CHAIN: tuple[Step, ...] = (TO_1970, TO_1980, POPULATION_SUMS)
INDUSTRY_CHAIN: tuple[Step, ...] = (COMBINATION, INDUSTRIES, INDUSTRY_SUMS, OCCUPATIONS, OCCUPATION_SUMS)
PROGRAMS: tuple[Step, ...] = (EMPLOYMENT, *POPULATION_CHAIN, *INDUSTRY_CHAIN)
_FIRST: tuple[Step, ...] = (EMPLOYMENT, TO_1970, COMBINATION)
_PROJECTED_YEARS = {TO_1970.name: 1970, TO_1980.name: 1980}
YEARS_AHEAD = Option("years", "text", "how far to project population: 10 leaves out the second decade (20)", "10|20")
OPTIONS = (JOB_RULE, PARTICIPATION, YEARS_AHEAD, *projection.OPTIONS)
SUFFIXES = ("deck", "punch", "txt", "csv")


def years_ahead(options: Mapping[str, Any]) -> int:
    """How far some options ask population to be projected."""
    years = options.get(YEARS_AHEAD.name)
    if years is None:
        return 20
    if str(years) not in ("10", "20"):
        raise InputError(f"--years is 10 or 20, and not {years!r}")
    return int(years)


class Job(dict[str, Result]):
    """The result of each step that ran, by program name and in order."""

    def __init__(self, inputs: Iterable[FilePath]) -> None:
        super().__init__()
        self.inputs = tuple(inputs)
        """The files that the job read."""
        self.decks: dict[str, Deck] = {}
        """The deck that each step read. A job from tables has none."""
        self.step_inputs: dict[str, Contents] | None = None
        """Each step's inputs as tables, after any settings, if they are to be kept."""
        self.census: Inputs1970 | None = None
        """What the population chain started from, if it ran."""
        self.region: list[int] = []
        """The counties that the population chain was to add up."""
        self.launch: Launch | None = None
        """The years of its tables."""
        self.tables: dict[str, str] = {}
        """Where each table that it used lies, by name."""
        self.follows_labour_force = False
        """Whether its employment came from the labour force, and not from the employment program or a table."""
        self.left_out: dict[str, list[int]] = {}
        """By step, the counties that its totals lack because a search never ended."""

    @property
    def projects_employment(self) -> bool:
        """Whether it did, or took employment as it was given."""
        return self.follows_labour_force or EMPLOYMENT.name in self

    @property
    def unfinished(self) -> list[str]:
        """Why some counties have no result, and how to go on."""
        return [reason for result in self.values() for reason in output_of(result).unfinished]

    def files(self, folder: FilePath) -> dict[FilePath, Content]:
        """Each step's deck, punched cards, printout and results, as files in a folder."""
        files: dict[FilePath, Content] = {}
        for name, result in self.items():
            if name in self.decks:
                files[Path(folder, f"{name}.deck")] = str(self.decks[name])
                files[Path(folder, f"{name}.punch")] = "".join(card + "\n" for card in result.punched)
            files[Path(folder, f"{name}.txt")] = result.printout
            files[Path(folder, f"{name}.csv")] = tidy_csv(result)
        return files

    def exported(self, folder: FilePath) -> dict[FilePath, Content]:
        """Each step's inputs as tables, in a folder under its name."""
        notes = dict.fromkeys(note for result in self.values() for note in result.notes)
        files: dict[FilePath, Content] = {}
        for name, contents in (self.step_inputs or {}).items():
            heading = [f"The inputs of {name} in a job. Run them with the job's fixes and options.", *notes]
            files |= table_files(Path(folder, name), contents, "\n".join(heading))
        return files


@dataclass
class Steps:
    """Runs the steps of a job. ``request.source`` is tables if any of the job's inputs is, and otherwise None."""

    request: Request
    job: Job
    listener: Callable[[Message], None] | None
    terminal: Terminal | None
    progress: Progress | None = None
    _logs: dict[str, Log] = field(default_factory=dict)
    _settings: list[Assignment] = field(default_factory=list)
    _taken: dict[str, list[Step]] = field(default_factory=dict)
    _told: set[str] = field(default_factory=set)

    def __post_init__(self) -> None:
        """Refuse at once a name that no program knows."""
        request = self.request
        fixes = fix_names(request.fix)
        faults = dict.fromkeys(fault.name for program in PROGRAMS for fault in program.faults)
        for kind, names, known in (
            ("fault", fixes, [*faults, "all"]),
            ("option", request.options, [o.name for o in OPTIONS]),
        ):
            for name in names:
                if name not in known:
                    raise InputError(f"the job has no {kind} called {name!r}{suggestion(name, known)}")
        check_options("the job", OPTIONS, request.options)
        for read_option in (rule_of, choice_of, years_ahead, band_of):
            read_option(request.options)
        self._settings = request.assignments(self.log(EMPLOYMENT))
        self.request = replace(request, fix=fixes, params=(), settings=())
        settable = {setting.field.name for program in PROGRAMS for setting in program.settings}
        for one in self._settings:
            if one.name.upper() not in settable:
                raise refusal(
                    f"no program has a parameter called {one.name}{suggestion(one.name, settable)}", one.place
                )
        choose_machine(EMPLOYMENT, request)

    def log(self, program: Step) -> Log:
        """A step's own log."""
        return self._logs.setdefault(program.name, Log(self.request.new_log().errors, self._tell))

    def hopper(self, program: Step, deck: Deck, employment: Mapping[int, str] | None = None) -> Hopper:
        """A deck, ready to be read on a program's machine."""
        return Hopper(CardReader(deck, choose_machine(program, self.request), self.log(program)), employment)

    def read(self, program: TennesseeProgram[Own], deck: Deck, employment: Mapping[int, str] | None = None) -> Own:
        """Read a step's deck, collating fresh ``employment`` cards into it."""
        if program in _FIRST and deck.cards == open_bundled(program.study).reader.deck.cards:
            self.log(program).note(program.study_note)
        hopper = self.hopper(program, deck, employment)
        inputs = program.load(hopper)
        hopper.reader.finish()
        if not self.request.from_tables:
            self.job.decks[program.name] = hopper.collated
        return inputs

    def run(self, program: TennesseeProgram[Own], inputs: Own) -> Result:
        """Run a step, with its share of the request."""
        faults = {"all", *(fault.name for fault in program.faults)}
        options = {o.name: self.request.options[o.name] for o in program.options if o.name in self.request.options}
        fixes = [name for name in self.request.fix if name in faults]
        request = replace(self.request, fix=fixes, options=options, settings=self._settings_of(program))
        context = make_context(program, request, self.log(program), self.terminal)
        context = replace(context, progress=self.progress)
        adjust(program, inputs, request, context)
        if self.job.step_inputs is not None:
            self.job.step_inputs[program.name] = program.to_tables(deepcopy(inputs))
        if program.name in _PROJECTED_YEARS:
            factors = self._factors_of(_PROJECTED_YEARS[program.name], inputs.study)
            context = replace(context, options={**context.options, FACTOR.name: factors})
        self.job[program.name] = finish(program, inputs, context, self.job.inputs)
        return self.job[program.name]

    def note(self, text: str) -> None:
        """Say something of the whole job. It is kept among the notes of the last step."""
        name, result = list(self.job.items())[-1]
        self._logs[name].note(text)
        result.notes += (text,)

    def close(self) -> None:
        """Refuse what was asked of a step that is no part of this job."""
        if not self.job.unfinished:
            for one in self._settings:
                if one.name.upper() not in self._taken:
                    raise refusal(f"{one.name} belongs to a program that this job does not run", one.place)
        options = self.request.options
        for option in (FACTOR, EMPLOYMENT_BAND, PARTICIPATION, YEARS_AHEAD):
            if options.get(option.name) and TO_1970.name not in self.job:
                flag = flag_of(option.name)
                raise InputError(f"{flag} belongs to the population programs; give --population")
        if options.get(EMPLOYMENT_RULE.name) and not self.job.projects_employment:
            raise InputError(
                "--employment-rule has nothing to act on, since the projected employment is given; to project it "
                "anew, name a deck or tables with --employment"
            )

    def _tell(self, message: Message) -> None:
        """Pass a message on. A doubtful figure is handed from step to step, and its warning is told only once."""
        if message.severity == "warning" and message.place is not None:
            text = message.cause if message.cause.startswith("county ") else str(message)
            if text in self._told:
                return
            self._told.add(text)
        if self.listener:
            self.listener(message)

    def _settings_of(self, program: Step) -> list[Assignment]:
        """A constant is set wherever it is read. Anything else is set where it enters a chain, and passed on."""
        chain = POPULATION_CHAIN if program in POPULATION_CHAIN else INDUSTRY_CHAIN
        mine = set()
        for setting in program.settings:
            earlier = self._taken.setdefault(setting.field.name, [])
            if setting.constant or not any(step is EMPLOYMENT or step in chain for step in earlier):
                mine.add(setting.field.name)
                earlier.append(program)
        return [one for one in self._settings if one.name.upper() in mine]

    def _factors_of(self, projected: int, study: Study) -> list[Typed]:
        """The typed factors for one year, less those of counties that an earlier step had to leave out."""
        years = (study.year(1970), study.year(1980))
        chosen = []
        for year, county, factors in typed_factors(self.request.options.get(FACTOR.name) or ()):
            if year not in years:
                raise InputError(
                    f"in a job --factor starts with its year, {years[0]} or {years[1]}: {years[0]}:{county}=.6"
                )
            if year == years[1] and years_ahead(self.request.options) == 10:
                raise InputError(f"--factor names {year}, but this job ends in {years[0]}")
            if year == study.year(projected) and (county in study.numbers or not self.job.unfinished):
                chosen.append(Typed(year, county, factors))
        return chosen
