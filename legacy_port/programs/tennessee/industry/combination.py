"""The industry combination: the censuses' forty-odd industries, summed into seventeen and "not reported"."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from legacy_port.arrays import Floats, Integers
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.tables import Contents, Table, Workbook
from legacy_port.programs.core.charts import Chart
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.core.result import Output, Result
from legacy_port.programs.core.summary import Part
from legacy_port.programs.tennessee.common import charts, checks, summaries, tables
from legacy_port.programs.tennessee.common.cards import COUNTY, EMPLOYMENT_CARD, END, NAME_CARD
from legacy_port.programs.tennessee.common.hopper import Card, Hopper, Packet
from legacy_port.programs.tennessee.common.printout import Key, Pages, data_line
from legacy_port.programs.tennessee.common.program import Headline, TennesseeProgram
from legacy_port.programs.tennessee.common.run import Run
from legacy_port.programs.tennessee.common.study import (
    Study,
    county_setting,
    employment_settings,
    stack,
)
from legacy_port.programs.tennessee.common.variables import (
    EE1,
    EE2,
    SEXES,
    YEARS,
    variable,
)
from legacy_port.programs.tennessee.industry import classes, faults, kernel
from legacy_port.programs.tennessee.industry.checks import check_censuses
from legacy_port.programs.tennessee.industry.industries import (
    CENSUS_GROUPS,
    COMBINED_CARD,
    PROJECTED_CARD,
    SYNTHETIC,
)
from legacy_port.programs.tennessee.industry.inputs import Censuses
from legacy_port.programs.tennessee.industry.kernel import Fix, Site


class _CardRun(NamedTuple):
    """One of the four runs of census cards."""

    what: str
    code: int
    industries: Sequence[str]
    groups: Mapping[str, Sequence[str]]
    has_total: bool = True
    """The cards end with the industries' total."""


_RUNS = (
    _CardRun("men in 1950", 1, classes.CENSUS_1950, classes.GROUPS_1950),
    _CardRun("women in 1950", 2, classes.CENSUS_1950, classes.GROUPS_1950),
    _CardRun("both sexes in 1960", 4, classes.CENSUS_1960, classes.GROUPS_1960),
    _CardRun("women in 1960", 2, classes.WOMEN_1960, classes.GROUPS_WOMEN_1960, has_total=False),
)
_MEN_1950, _WOMEN_1950, _BOTH_1960, _WOMEN_1960 = range(4)
_LONGEST_RUN = 42
_ON_A_CARD = 12
CENSUS_CARD = Layout(
    "industry census",
    "(I2,I2,12F6.0)",
    (
        COUNTY,
        Field("ICODE", "1 men, 2 women, 4 both"),
        Field("A", "jobs in twelve industries", "persons", low=0, count=12),
    ),
    "Fourteen: men in 1950 (41 industries and their total, on 4 cards), women in 1950 (the same), both sexes in 1960 "
    "(40 and their total, on 4) and women in 1960 (24, on 2). The totals are not used.",
)


def _parts() -> Iterator[tuple[int, slice]]:
    """The run of each census card, and which of that run's figures it holds."""
    for n, run in enumerate(_RUNS):
        figures = len(run.industries) + int(run.has_total)
        for first in range(0, figures, _ON_A_CARD):
            yield n, slice(first, min(first + _ON_A_CARD, figures))


def _card(n: int, part: slice) -> Card:
    what = f"card {part.start // _ON_A_CARD + 1} of {_RUNS[n].what}"
    return Card(CENSUS_CARD, what, f"0{_RUNS[n].code}", items=CENSUS_CARD.spans["A"].start + part.stop - part.start)


def _members() -> Integers:
    """For the kernel: the year, sex, place and group of each census industry, in the order in which they are added."""
    rows = []
    for n, run in enumerate(_RUNS):
        year, sex = divmod(n, 2)
        for group, members in run.groups.items():
            rows += [(year, sex, run.industries.index(member), CENSUS_GROUPS.index(group)) for member in members]
    return np.array(rows)


_PARTS = list(_parts())
_PACKET = Packet([_card(n, part) for n, part in _PARTS], keyed=True, more=1)


def _table(name: str, title: str, industries: Sequence[str], *keys: Field) -> Table:
    jobs = Field("jobs", "residents at work", "persons", low=0, labels=industries)
    return Table(name, title, (tables.COUNTY, tables.YEAR, *keys, jobs), keys=2 + len(keys), extras=(tables.NAME,))


FIRST = _table(
    "first_census", "each sex's jobs in the 41 industries of the 1950 census", classes.CENSUS_1950, tables.SEX
)
SECOND = _table("second_census", "both sexes' jobs in the 40 industries of the 1960 census", classes.CENSUS_1960)
SECOND_WOMEN = _table("second_census_women", "women's jobs in the 24 industries of the 1960 census", classes.WOMEN_1960)

EMP1 = variable("EMP1", "employment at the first census", "persons", year=1950, sex=SEXES, industry=CENSUS_GROUPS)
EMP2 = variable(
    "EMP2",
    "employment at the second, of both sexes and of women",
    "persons",
    year=1960,
    sex=("both", "female"),
    industry=CENSUS_GROUPS,
)


class IndustryCombination(TennesseeProgram[Censuses]):
    """The two censuses class industries differently, and are brought to the same groups."""

    name = "tn-industry-combination"
    title = "Census employment of Tennessee counties, combined into 17 industries"
    study = "tennessee/synthetic/industry_combination.deck"
    study_note = SYNTHETIC
    results = (EMP1, EMP2, EE1, EE2)
    settings = (
        county_setting(
            Field("A", "jobs by census industry, run of cards (1 to 4) and county", "persons", low=0),
            lambda inputs: inputs.A,
            place=range(1, _LONGEST_RUN + 1),
            run=range(1, len(_RUNS) + 1),
        ),
        *employment_settings(YEARS[2:]),
    )
    headlines = (
        Headline("jobs", "EMP2", labels=[("sex", "both")]),
        Headline("women in mining", "EMP2", labels=[("sex", "female"), ("industry", "mining")]),
    )
    layouts = (NAME_CARD, CENSUS_CARD, PROJECTED_CARD)
    punches = (NAME_CARD, COMBINED_CARD, PROJECTED_CARD)
    faults = (faults.MINING_WOMEN,)
    carriage_control = False  # it punches only data cards, which are listed whole
    tables = (tables.COUNTIES, FIRST, SECOND, SECOND_WOMEN, tables.EMPLOYMENT)

    def load(self, hopper: Hopper) -> Censuses:
        counties, employment, card_numbers = [], [], []
        for number, name in hopper.counties():
            if (records := hopper.packet(_PACKET, number)) and (last := hopper.employment_card(number, PROJECTED_CARD)):
                jobs = np.zeros((len(_RUNS), _LONGEST_RUN))
                for place, record in zip(_PARTS, records, strict=True):
                    jobs[place] = record.reals("A")
                hopper.add(last.integer(COUNTY.name), name)
                counties.append(jobs)
                employment.append([0, 0, last.real("EE1"), last.real("EE2")])
                card_numbers.append(records[-1].integer(COUNTY.name))
        inputs = Censuses(hopper.study, stack(employment, 4), stack(counties, len(_RUNS), _LONGEST_RUN), card_numbers)
        checks.check_no_total(inputs.study, hopper.log, inputs.A)
        return inputs

    def punch(self, inputs: Censuses, keypunch: Keypunch) -> None:
        for index, number in enumerate(inputs.study.numbers):
            subject = inputs.study.subject(index)
            keypunch.punch(NAME_CARD, number, inputs.study.names[index], subject=subject)
            for n, part in _PARTS:
                keypunch.punch(CENSUS_CARD, number, _RUNS[n].code, inputs.A[index, n, part], subject=subject)
            keypunch.punch(EMPLOYMENT_CARD, number, None, None, inputs.employment[index, 2:], subject=subject)
        keypunch.punch(NAME_CARD, END)

    def census_from_tables(self, book: Workbook) -> Censuses:
        study = tables.begin(book, FIRST, YEARS)
        jobs = np.zeros((len(study.numbers), len(_RUNS), _LONGEST_RUN))
        first = tables.gather(book, FIRST, study, [1950], tables.BY_SEX).values[:, 0]
        _industries(jobs, _MEN_1950)[:] = first[:, kernel.MALE]
        _industries(jobs, _WOMEN_1950)[:] = first[:, kernel.FEMALE]
        _industries(jobs, _BOTH_1960)[:] = tables.gather(book, SECOND, study, [1960]).values[:, 0]
        _industries(jobs, _WOMEN_1960)[:] = tables.gather(book, SECOND_WOMEN, study, [1960]).values[:, 0]
        return Censuses(study, np.zeros((len(jobs), len(YEARS))), jobs, study.numbers)

    def from_tables(self, book: Workbook) -> Censuses:
        inputs = self.census_from_tables(book)
        inputs.employment = tables.read_employment(book, inputs.study, YEARS[2:])
        return inputs

    def to_tables(self, inputs: Censuses) -> Contents:
        study = inputs.study
        first = np.stack([_industries(inputs.A, _MEN_1950), _industries(inputs.A, _WOMEN_1950)], axis=1)
        return {
            **tables.county_tables(study),
            **tables.employment_table(inputs, YEARS[2:]),
            FIRST: list(tables.spread(study, first, [1950], tables.BY_SEX)),
            SECOND: list(tables.spread(study, _industries(inputs.A, _BOTH_1960), [1960])),
            SECOND_WOMEN: list(tables.spread(study, _industries(inputs.A, _WOMEN_1960), [1960])),
        }

    def check(self, inputs: Censuses, log: Log) -> None:
        without_totals = np.zeros_like(inputs.A)
        for n, run in enumerate(_RUNS):
            _industries(without_totals, n)[:] = _industries(inputs.A, n)
            sums = without_totals[:, n].sum(axis=1)
            totals = inputs.A[:, n, len(run.industries)]
            for index in np.flatnonzero((totals != 0) & (abs(sums - totals) > 0.5)):
                cause = f"the jobs of {run.what} sum to {sums[index]:g} persons, but their total is {totals[index]:g}"
                checks.warn(inputs.study, log, index, cause, "census total")
        # The cards of women in 1960 have no total to be held to.
        women = _industries(inputs.A, _WOMEN_1960)
        halves = ("in the first 12 industries", "in the last 12 industries")
        checks.check_pair(inputs.study, log, f"women at work in {inputs.study.year(1960)}", women, _ON_A_CARD, halves)
        check_censuses(inputs, log, without_totals.reshape(-1, 2, 2, _LONGEST_RUN))

    def pages(self, study: Study, fixes: frozenset[str]) -> Pages:
        cells = EMP1() + EMP2()
        # The 72 figures go on eight numbered cards, nine to a card.
        combined = [
            data_line(COMBINED_CARD, Key.CARD_COUNTY, k + 1, cells[9 * k : 9 * k + 9], printed=True) for k in range(8)
        ]
        employment = data_line(PROJECTED_CARD, Key.COUNTY, EE1(), EE2(), printed=True)
        return Pages((), [data_line(NAME_CARD, Key.COUNTY, Key.NAME, printed=True), *combined, employment])

    def execute(self, inputs: Censuses, context: Context) -> Output:
        run = Run(self, inputs.study, context, Fix, Site)
        members = _members()
        employment = run.reals(inputs.employment)
        for index, census in enumerate(run.reals(inputs.A.reshape(-1, 2, 2, _LONGEST_RUN))):
            jobs = run.zeros(2, 2, len(CENSUS_GROUPS))
            context.kernel(kernel.combine_census)(census, members, jobs, run.rules)
            values = {
                "EMP1": jobs[kernel.Y1950],
                "EMP2": jobs[kernel.Y1960],
                "EE1": employment[index, kernel.Y1970],
                "EE2": employment[index, kernel.Y1980],
            }
            run.county(index, values, card_number=inputs.ICTY[index])
        return run.output()

    def summary(self, result: Result) -> Sequence[Part]:
        return [*summaries.industries(_by_sex(result)), "Both years are censuses: this program projects nothing."]

    def charts(self, variables: Mapping[str, LabelledArray]) -> Sequence[Chart]:
        return charts.industries(_by_sex(variables))


def _industries(A: Floats, n: int) -> Floats:
    """A view of one run's jobs by county and industry, without its total."""
    return A[:, n, : len(_RUNS[n].industries)]


def _by_sex(variables: Mapping[str, LabelledArray]) -> LabelledArray:
    """Men's and women's jobs at both censuses."""
    first, second = variables["EMP1"], variables["EMP2"]
    both, women = second[:, :, kernel.BOTH], second[:, :, kernel.FEMALE]
    jobs = np.concatenate([first[...], np.stack([both - women, women], axis=2)], axis=1)
    years = (*first.coords["year"], *second.coords["year"])
    return LabelledArray(jobs, first.coords | {"year": years})
