"""The cards that the population programs share: the header, and the data cards that pass between them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from legacy_port.arrays import Flags, Floats
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.reader import Record
from legacy_port.programs.tennessee.common.cards import COUNTY, Card, Hopper
from legacy_port.programs.tennessee.common.printout import Key, Line, age_label, data_line, line
from legacy_port.programs.tennessee.common.study import Study, constant_setting
from legacy_port.programs.tennessee.common.variables import AGES, RACES, SEXES, WORKING_AGES, YEARS, Variable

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

HEADER_SETTINGS = (
    constant_setting(XMAXM, "XMAXM"),
    constant_setting(SPRM, "SPRM"),
    *(
        constant_setting(Field(f"RM{n}", f"ten-year survival of {name}", RM.unit, RM.low, RM.high), "RM", *group)
        for n, (name, group) in enumerate(zip(GROUP_NAMES, GROUPS, strict=True), 1)
    ),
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


def check_sprague(study: Study, log: Log) -> None:
    """Warn unless each age's five multipliers take a fifth of a level five-year group, as interpolation must."""
    for age, total in zip((14, 18, 19), study.constants["SPRM"].reshape(3, 5).sum(axis=1), strict=True):
        if abs(total - 0.2) > 0.005:
            log.warn(f"the Sprague multipliers for age {age} sum to {total:.4g}, where 0.2 is expected", study.source)


def read_header(hopper: Hopper, *, factors: bool) -> None:
    """Read the header of the 1970 deck or, without the ``factors``, of the 1980 deck."""
    read_ages(hopper)
    constants = hopper.study.constants
    constants["XMAXM"] = np.array(hopper.reader.read(CAP_CARD).real("XMAXM"))
    if factors:
        constants["change"] = np.reshape(hopper.reader.read(FACTOR_CARD).values, (2, 6))
    first, second, *survival = hopper.header(_CODED_HEADER)
    constants["SPRM"] = np.array(first.reals("SPRM") + second.reals("SPRM"))
    constants["RM"] = by_race_and_sex([record.reals("RM") for record in survival])


def punch_header(study: Study, keypunch: Keypunch, *, factors: bool) -> None:
    """Make the cards that ``read_header`` reads."""
    keypunch.punch(AGE_CARDS, study.ages)
    keypunch.punch(CAP_CARD, study.constants["XMAXM"])
    if factors:
        keypunch.punch(FACTOR_CARD, study.constants["change"])
    sprague = study.constants["SPRM"]
    rows = [sprague[:11], sprague[11:], *(study.constants["RM"][group] for group in GROUPS)]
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

    def to_read(self, *, line_known: bool = True) -> Card:
        """The card as a reader expects it."""
        code = "{}{:02}{}{}".format(*self.codes)[: 4 + line_known]
        if self.category == LABOUR_FORCE:
            return Card(DATA_CARD, f"card of the {SEXES[self.group - 1]} labour force in {self.year}", code)
        ages = AGES[self.part[-1]]
        what = f"card of {GROUP_NAMES[self.group - 1]} from age {ages[0]} in {self.year}"
        return Card(DATA_CARD, what, code, None if len(ages) == 6 else 6 + len(ages))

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


def read_data(cards: Sequence[DataCard], records: Sequence[Record], years: Sequence[int]) -> dict[str, Floats]:
    """One county's ``people`` in ``years``, and its ``labour`` force from 1960 to the last of them."""
    people, labour = np.zeros((len(years), 2, 2, 16)), np.zeros((YEARS.index(years[-1]), 2, 6))
    for card, record in zip(cards, records, strict=False):
        target = people[years.index(card.year)] if card.category == POPULATION else labour[YEARS.index(card.year) - 1]
        target[card.part] = record.reals("count")
    return {"people": people, "labour": labour}


def punch_data(
    study: Study, index: int, cards: Sequence[DataCard], years: Sequence[int], mark: str, keypunch: Keypunch
) -> None:
    """Make the cards that ``read_data`` reads."""
    people, labour = study.data["people"][index], study.data["labour"][index]
    for card in cards:
        source = people[years.index(card.year)] if card.category == POPULATION else labour[YEARS.index(card.year) - 1]
        keypunch.punch(
            DATA_CARD, mark, study.numbers[index], card.codes, source[card.part], subject=study.subject(index)
        )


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
