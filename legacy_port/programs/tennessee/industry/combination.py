"""The industry combination: the censuses' forty-odd industries, summed into seventeen and "not reported"."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.tables import Contents, Table, Workbook
from legacy_port.programs.core.charts import Chart
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.tennessee.common import charts, faults, kernel, tables
from legacy_port.programs.tennessee.common.cards import (
    COUNTY,
    EMPLOYED,
    EMPLOYMENT_CARD,
    END,
    NAME_CARD,
    Card,
    Hopper,
    Packet,
)
from legacy_port.programs.tennessee.common.printout import Key, Pages, data_line
from legacy_port.programs.tennessee.common.program import Headline, Run, TennesseeProgram
from legacy_port.programs.tennessee.common.study import Study, county_setting
from legacy_port.programs.tennessee.common.variables import EE1, EE2, SEXES, YEARS, variable
from legacy_port.programs.tennessee.industry.industries import (
    CENSUS_GROUPS,
    COMBINED_CARD,
    PROJECTED_CARD,
    SYNTHETIC,
    memberships,
)

# The census's industries in the order of the cards.
_DURABLES = "lumber primary_metals fabricated_metals machinery electrical motor_vehicles other_vehicles other_durables"
_1950 = f"""
    agriculture forestry_fisheries mining construction {_DURABLES}
    food textiles apparel printing chemicals other_nondurables unspecified_manufacturing
    railroads trucking other_transport telecommunications utilities
    wholesale food_stores eating_drinking other_retail finance business_services repair_services
    private_households hotels other_personal entertainment medical public_education private_education
    other_professional public_administration not_reported
""".split()
_1960 = f"""
    agriculture forestry_fisheries mining construction {_DURABLES}
    food textiles apparel printing chemicals other_nondurables
    railroads trucking communications utilities other_transport
    wholesale food_stores eating_drinking other_retail finance business_services repair_services
    private_households other_personal entertainment hospitals public_education private_education
    welfare_religious other_professional public_administration not_reported
""".split()
_1960_WOMEN = """
    agriculture construction_mining machinery vehicles other_durables food textiles apparel other_nondurables
    transport_utilities wholesale food_stores eating_drinking other_retail finance business_repair personal_services
    entertainment hospitals public_education private_education other_professional public_administration not_reported
""".split()  # noqa: SIM905


def _groups(text: str) -> list[list[int]]:
    """``1-2 3 - 4+6``: for each combined group, the census industries in it. A dash alone is none."""
    spans = [[part.split("-") for part in group.split("+") if part != "-"] for group in text.split()]
    return [[n for ends in parts for n in range(int(ends[0]), int(ends[-1]) + 1)] for parts in spans]


_GROUPS_1950 = "1-2 {} 5-12 13-19 20-24 25 26 27 28 29 30-31 32-34 35 37-38 36+39 40 41"
_GROUPS_1960 = "1-2 3 4 5-12 13-18 19-23 24 25 26 27 28 29-30 31-32 33 35-36 34+37-38 39 40"
_GROUPS_1960_WOMEN = "1 - 2 3-5 6-9 10 11 12 13 14 15 16 17 18 20-21 19+22 23 24"
_MINING, _CONSTRUCTION = 1, 2


class _Census(NamedTuple):
    """One of the four runs of census cards."""

    what: str
    code: int
    industries: int
    fields: int
    """One more than the industries, where the cards end with their total."""
    groups: str


_CENSUSES = (
    _Census("men in 1950", 1, 41, 42, _GROUPS_1950.format("3 4")),
    _Census("women in 1950", 2, 41, 42, _GROUPS_1950.format("- 3-4")),
    _Census("both sexes in 1960", 4, 40, 41, _GROUPS_1960),
    _Census("women in 1960", 2, 24, 24, _GROUPS_1960_WOMEN),
)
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
_PARTS = [
    (n, slice(start, min(start + 12, c.fields))) for n, c in enumerate(_CENSUSES) for start in range(0, c.fields, 12)
]
_PACKET = Packet(
    [
        Card(
            CENSUS_CARD,
            f"card {part.start // 12 + 1} of {_CENSUSES[n].what}",
            f"0{_CENSUSES[n].code}",
            2 + part.stop - part.start,
        )
        for n, part in _PARTS
    ],
    keyed=True,
    more=1,
)


def _table(name: str, title: str, industries: Sequence[str], *keys: Field) -> Table:
    jobs = Field("jobs", "residents at work", "persons", low=0, labels=industries)
    return Table(name, title, (tables.COUNTY, tables.YEAR, *keys, jobs), keys=2 + len(keys), extras=(tables.NAME,))


FIRST = _table("first_census", "each sex's jobs in the 41 industries of the 1950 census", _1950, tables.SEX)
SECOND = _table("second_census", "both sexes' jobs in the 40 industries of the 1960 census", _1960)
SECOND_WOMEN = _table("second_census_women", "women's jobs in the 24 industries of the 1960 census", _1960_WOMEN)

EMP1 = variable("EMP1", "employment at the first census", "persons", year=1950, sex=SEXES, industry=CENSUS_GROUPS)
EMP2 = variable(
    "EMP2",
    "employment at the second, of both sexes and of women",
    "persons",
    year=1960,
    sex=("both", "female"),
    industry=CENSUS_GROUPS,
)


class IndustryCombination(TennesseeProgram):
    """Its study holds ``A`` (the four censuses), ``employment``, and ``ICTY``, the county of the last census card."""

    name = "tn-industry-combination"
    title = "Census employment of Tennessee counties, combined into 17 industries"
    study = "tennessee/synthetic/industry_combination.deck"
    study_note = SYNTHETIC
    results = (EMP1, EMP2, EE1, EE2)
    settings = (
        county_setting(Field("A", "jobs by census industry, run of cards (1 to 4) and county", "persons", low=0), "A"),
        *(county_setting(EMPLOYED[index], "employment", index) for index in (2, 3)),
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

    def load(self, hopper: Hopper) -> None:
        counties = []
        for number, name in hopper.counties():
            if (records := hopper.packet(_PACKET, number)) and (last := hopper.employment_card(number, PROJECTED_CARD)):
                jobs = np.zeros((4, 42))
                for place, record in zip(_PARTS, records, strict=True):
                    jobs[place] = record.reals("A")
                hopper.add(last.integer(COUNTY.name), name)
                counties.append({"A": jobs, "employment": [0, 0, *last.values[1:]], "ICTY": records[-1].values[:1]})
        hopper.study.fill(counties, A=(4, 42), employment=(4,), ICTY=(1,))

    def punch(self, inputs: Study, keypunch: Keypunch) -> None:
        for index, number in enumerate(inputs.numbers):
            subject = inputs.subject(index)
            keypunch.punch(NAME_CARD, number, inputs.names[index], subject=subject)
            for n, part in _PARTS:
                keypunch.punch(
                    CENSUS_CARD, number, _CENSUSES[n].code, inputs.data["A"][index, n, part], subject=subject
                )
            keypunch.punch(EMPLOYMENT_CARD, number, None, None, inputs.data["employment"][index, 2:], subject=subject)
        keypunch.punch(NAME_CARD, END)

    def census_from_tables(self, book: Workbook) -> Study:
        study = tables.begin(book, FIRST, YEARS)
        jobs = np.zeros((len(study.numbers), 4, 42))
        jobs[:, :2, :41] = tables.gather(book, FIRST, study, [1950], tables.BY_SEX).values[:, 0]
        jobs[:, 2:3, :40] = tables.gather(book, SECOND, study, [1960]).values
        jobs[:, 3:, :24] = tables.gather(book, SECOND_WOMEN, study, [1960]).values
        study.data["A"] = jobs
        return study

    def from_tables(self, book: Workbook) -> Study:
        study = self.census_from_tables(book)
        study.data["employment"] = tables.read_employment(book, study, YEARS[2:])
        return study

    def to_tables(self, inputs: Study) -> Contents:
        jobs = inputs.data["A"]
        return {
            **tables.county_tables(inputs, YEARS[2:]),
            FIRST: list(tables.spread(inputs, jobs[:, :2, :41], [1950], tables.BY_SEX)),
            SECOND: list(tables.spread(inputs, jobs[:, 2, :40], [1960])),
            SECOND_WOMEN: list(tables.spread(inputs, jobs[:, 3, :24], [1960])),
        }

    def check(self, inputs: Study, log: Log) -> None:
        for n, census in enumerate(_CENSUSES):
            jobs = inputs.data["A"][:, n]
            sums, totals = jobs[:, : census.industries].sum(axis=1), jobs[:, census.industries]
            for index in np.flatnonzero((totals != 0) & (abs(sums - totals) > 0.5)):
                cause = (
                    f"the jobs of {census.what} sum to {sums[index]:g} persons, but their total is {totals[index]:g}"
                )
                log.warn(f"{inputs.subject(index)}: {cause}", inputs.source, kind="census total")

    def pages(self, study: Study, fixes: frozenset[str]) -> Pages:
        cells = EMP1() + EMP2()
        combined = [
            data_line(COMBINED_CARD, Key.CARD_COUNTY, k + 1, cells[9 * k : 9 * k + 9], printed=True) for k in range(8)
        ]
        employment = data_line(PROJECTED_CARD, Key.COUNTY, EE1(), EE2(), printed=True)
        return Pages((), [data_line(NAME_CARD, Key.COUNTY, Key.NAME, printed=True), *combined, employment])

    def compute(self, run: Run) -> None:
        mended = faults.MINING_WOMEN.name in run.context.fixes
        members = [memberships(_groups(census.groups)) for census in _CENSUSES]
        if mended:
            members[1] = members[0]
        for index, census in enumerate(run.data["A"]):
            jobs = run.zeros(4, 18)
            for n in range(4):
                run.context.kernel(kernel.combine)(census[n], members[n], jobs[n])
            both, women = jobs[2:]
            if mended and both[_MINING] > 0:
                share = both[_MINING] / (both[_MINING] + both[_CONSTRUCTION])
                women[_MINING] = run.real(np.rint(float(share * women[_CONSTRUCTION])))
                women[_CONSTRUCTION] -= women[_MINING]
            _, _, ee1, ee2 = run.data["employment"][index]
            on_cards = int(run.study.data["ICTY"][index, 0]) if "ICTY" in run.data else None
            run.county(index, {"EMP1": jobs[:2], "EMP2": jobs[2:], "EE1": ee1, "EE2": ee2}, card_number=on_cards)

    def charts(self, variables: Mapping[str, LabelledArray]) -> Sequence[Chart]:
        first, second = variables["EMP1"], variables["EMP2"]
        jobs = np.concatenate(
            [first[...], np.stack([second[:, :, 0] - second[:, :, 1], second[:, :, 1]], axis=2)], axis=1
        )
        years = (*first.coords["year"], *second.coords["year"])
        return charts.industries(LabelledArray(jobs, first.coords | {"year": years}))
