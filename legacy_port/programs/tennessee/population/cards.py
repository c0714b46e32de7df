"""The cards that the population programs share: the header, and the data cards that pass between them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from legacy_port.arrays import Flags, Floats
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.reader import Record
from legacy_port.programs.tennessee.common.cards import COUNTY
from legacy_port.programs.tennessee.common.hopper import Card, Hopper
from legacy_port.programs.tennessee.common.printout import Key, Line, age_label, data_line, line
from legacy_port.programs.tennessee.common.study import Setting, Study, constant_setting, county_setting
from legacy_port.programs.tennessee.common.variables import (
    AGES,
    COHORTS,
    RACES,
    SEXES,
    WORKING_AGES,
    YEARS,
    Variable,
)
from legacy_port.programs.tennessee.population.inputs import Counts, Header, Projected

GROUPS = ((0, 0), (1, 0), (0, 1), (1, 1))
"""Race and sex in the order of the cards, which the listings number 1 to 4."""
GROUP_NAMES = tuple(f"{RACES[race]} {SEXES[sex]}s" for race, sex in GROUPS)
POPULATION, LABOUR_FORCE, EMPLOYMENT, PARTICIPATION, EMPLOYMENT_RATE = range(1, 6)

XMAXM = Field("XMAXM", "the most that men aged 25-34 can participate", "a fraction of 1", low=0.5, high=1)
XMPF = Field("XMPF", "men's participation in 1970 over that in 1960, by age", "a ratio", low=0.2, high=2, count=6)
FPF = Field("FPF", "women's participation in 1970 less that in 1960, by age", "a fraction of 1", -0.5, 0.5, count=6)
SPRM = Field("SPRM", "Sprague multipliers: five each for ages 14, 18 and 19", "a fraction of 1", -1, 1, count=11)
RM = Field("RM", "ten-year survival from ages 0-4 ... 60-64 and 65+", "a fraction of 1", low=0.1, high=1.1, count=14)
_ORDER = Field("ICODE", "the card's place among its kind")

AGE_CARDS = Layout("age label", "(40I2)", (Field("IXAGE", "first and last age of 16 and then 6 groups", count=44),))
CAP_CARD = Layout("cap", "(7F2.2)", (XMAXM,))
FACTOR_CARD = Layout("participation factor", "(12F5.4)", (XMPF, FPF), "The 1980 deck leaves it out.")
SPRAGUE_CARD = Layout("Sprague", "(I1,11F6.4)", (_ORDER, SPRM), "Two: eleven multipliers, then four.")
SURVIVAL_CARD = Layout("survival", "(I1,14F3.3)", (_ORDER, RM), f"Four: {', '.join(GROUP_NAMES)}.")
MARK = Field("mark", "9 on a card for the accumulation")
CODES = (
    COUNTY,
    Field("ICATG", "1 population, 2 labour force, 3 employment, 4 participation, 5 employment rate"),
    Field("IYR", "1 to 4 for 1950 to 1980"),
)
DATA_CARD = Layout(
    "population data",
    "(A1,I2,I1,I2,I1,I1,6F12.0)",
    (
        MARK,
        *CODES,
        Field("group", "1 to 4 as for survival; for the labour force 1 men, 2 women"),
        Field("LND", "1 for ages 0-29, 2 for 30-59, 3 for 60 and over"),
        Field("count", "six age groups; four on line 3, and the four years of employment", "persons", low=0, count=6),
    ),
)
RATE_CARD = Layout(
    "participation",
    "(I3,I1,I2,12F5.2)",
    (*CODES, Field("PR", "six ages of men, then of women; or RATE alone", "a fraction of 1", 0, 1.5, count=12)),
)

_CODED_HEADER = (
    Card(SPRAGUE_CARD, "first Sprague card", "1"),
    Card(SPRAGUE_CARD, "second Sprague card", "2", items=5),
    *(Card(SURVIVAL_CARD, f"survival card of {name}", str(n)) for n, name in enumerate(GROUP_NAMES, 1)),
)


def by_race_and_sex(groups: Any) -> Floats:
    """Four rows in the order of the cards, as an array by race and sex."""
    return np.reshape(groups, (2, 2, -1)).swapaxes(0, 1).copy()


def read_ages(hopper: Hopper) -> None:
    """Read the two cards of age labels."""
    hopper.study.ages = hopper.reader.read(AGE_CARDS).integers("IXAGE")


def header_settings() -> list[Setting[Any]]:
    """The header's constants, for ``--set``."""
    settings: list[Setting[Projected]] = [
        constant_setting(XMAXM, lambda inputs: inputs.header.XMAXM),
        constant_setting(SPRM, lambda inputs: inputs.header.SPRM),
    ]
    for n, (name, group) in enumerate(zip(GROUP_NAMES, GROUPS, strict=True), 1):
        about = Field(f"RM{n}", f"ten-year survival of {name}", RM.unit, RM.low, RM.high)
        settings.append(constant_setting(about, lambda inputs: inputs.header.RM, *group, age=COHORTS))
    return settings


def people_settings(earlier: int, later: int) -> list[Setting[Any]]:
    """AGE1 to AGE4, the four groups in the later base year, and AGE5 to AGE8, in the earlier."""
    settings: list[Setting[Projected]] = []
    for position, year in ((1, later), (0, earlier)):
        for name, group in zip(GROUP_NAMES, GROUPS, strict=True):
            about = Field(f"AGE{len(settings) + 1}", f"{name} in {year}", "persons", low=0)
            settings.append(county_setting(about, lambda inputs: inputs.people, position, *group, age=AGES))
    return settings


def read_header_1970(hopper: Hopper) -> tuple[Header, Floats]:
    """Read the ten cards at the head of the 1970 deck. Gives the factor card's XMPF and FPF too."""
    cap = _read_ages_and_cap(hopper)
    change = np.reshape(hopper.reader.read(FACTOR_CARD).values, (2, 6))
    return _read_coded_cards(hopper, cap), change


def read_header_1980(hopper: Hopper) -> Header:
    """Read the same without the factor card."""
    return _read_coded_cards(hopper, _read_ages_and_cap(hopper))


def _read_ages_and_cap(hopper: Hopper) -> float:
    read_ages(hopper)
    return hopper.reader.read(CAP_CARD).real("XMAXM")


def _read_coded_cards(hopper: Hopper, cap: float) -> Header:
    first, second, *survival = hopper.header(_CODED_HEADER)
    return Header(
        XMAXM=np.array(cap),
        SPRM=np.array(first.reals("SPRM") + second.reals("SPRM")),
        RM=by_race_and_sex([record.reals("RM") for record in survival]),
    )


def punch_header(inputs: Projected, keypunch: Keypunch, change: Floats | None = None) -> None:
    """Make the cards at the head of a deck, with a factor card if ``change`` is given."""
    header = inputs.header
    keypunch.punch(AGE_CARDS, inputs.study.ages)
    keypunch.punch(CAP_CARD, header.XMAXM)
    if change is not None:
        keypunch.punch(FACTOR_CARD, change)
    rows = [*np.split(header.SPRM, [SPRM.count]), *(header.RM[group] for group in GROUPS)]
    for card, values in zip(_CODED_HEADER, rows, strict=True):
        keypunch.punch(card.layout, int(card.code), values)


class DataCard(NamedTuple):
    """A card of population or labour force. It drives punching, checking, reading and keypunching alike."""

    category: int
    year: int
    group: int
    line: int
    part: tuple[Any, ...]
    """Its figures' place in one year's array."""

    @property
    def codes(self) -> list[int]:
        """Columns 4-8."""
        return [self.category, YEARS.index(self.year) + 1, self.group, self.line]

    def figures(self, people: Floats, labour: Floats, years: Sequence[int]) -> Floats:
        """Its part of one county's ``people`` in ``years``, or of its ``labour`` force from 1960 on."""
        if self.category == POPULATION:
            return np.asarray(people[years.index(self.year)][self.part])
        return np.asarray(labour[YEARS.index(self.year) - 1][self.part])

    def to_read(self, *, line_known: bool = True) -> Card:
        """The card as a reader expects it."""
        code = "{}{:02}{}{}".format(*self.codes)
        if not line_known:
            code = code[:-1]
        if self.category == LABOUR_FORCE:
            return Card(DATA_CARD, f"card of the {SEXES[self.group - 1]} labour force in {self.year}", code)
        ages = AGES[self.part[-1]]
        what = f"card of {GROUP_NAMES[self.group - 1]} from age {ages[0]} in {self.year}"
        return Card(DATA_CARD, what, code, items=DATA_CARD.spans["count"].start + len(ages))

    def to_punch(self, variable: Variable, mark: str) -> Line:
        """The line that punches it from a variable, with ``mark`` in column 1."""
        axes = [(dim, labels) for dim, labels in variable.axes.items() if dim != "year"]
        chosen = {dim: labels[index] for (dim, labels), index in zip(axes, self.part, strict=False)}
        cells = variable(year=self.year, **chosen)
        return data_line(DATA_CARD, mark, Key.COUNTY, self.codes, cells, printed=mark != "9")


def population_cards(year: int) -> list[DataCard]:
    """The twelve cards of a year's population: four groups, three times over."""
    return [
        DataCard(POPULATION, year, n, third + 1, (*group, slice(6 * third, 6 * third + 6)))
        for third in range(3)
        for n, group in enumerate(GROUPS, 1)
    ]


def labour_cards(*years: int) -> list[DataCard]:
    """The two cards of each year's labour force."""
    return [DataCard(LABOUR_FORCE, year, sex + 1, 0, (sex,)) for year in years for sex in range(2)]


def read_data(
    cards: Sequence[DataCard], counties: Sequence[Sequence[Record]], years: Sequence[int]
) -> tuple[Floats, Floats]:
    """The counties' people in ``years``, and their labour force from 1960 to the last of those."""
    people = np.zeros((len(counties), len(years), 2, 2, 16))
    labour = np.zeros((len(counties), YEARS.index(years[-1]), 2, 6))
    for index, records in enumerate(counties):
        for card, record in zip(cards, records, strict=False):
            card.figures(people[index], labour[index], years)[:] = record.reals("count")
    return people, labour


def punch_data(
    inputs: Projected | Counts,
    index: int,
    cards: Sequence[DataCard],
    years: Sequence[int],
    mark: str,
    keypunch: Keypunch,
) -> None:
    """Make one county's cards, as ``read_data`` reads them."""
    study = inputs.study
    for card in cards:
        figures = card.figures(inputs.people[index], inputs.labour[index], years)
        keypunch.punch(DATA_CARD, mark, study.numbers[index], card.codes, figures, subject=study.subject(index))


def merged(people: Floats, projected: int) -> Flags:
    """The counties whose races the 1970 program merged. They have no nonwhites in 1970, whose position is given."""
    return ~np.asarray(people[:, projected, 1].any(axis=(1, 2)))


def drop_counted_twice(people: Floats, projected: int) -> None:
    """Clear the nonwhites that the 1970 program has already added to the whites."""
    people[merged(people, projected), :projected, 1] = 0


def labour_table(study: Study, labour: Variable) -> list[Line]:
    """The labour force of 1960 to 1980 by age, as the 1980 program and the accumulation both print it."""
    return [
        line("(2X,'AGE',21X,'MALE',26X,'FEMALE')"),
        line("(' GROUP',4X,2(6X,'1960',6X,'1970',6X,'1980'))"),
        *(
            line("(I3,'-',I2,4X,6F10.0)", age_label(study, n), labour(age=age, sex=SEXES))
            for n, age in enumerate(WORKING_AGES, len(AGES))
        ),
    ]
