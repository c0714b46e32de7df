"""The 1970 program: population and labour force ten years on, from the censuses of 1950 and 1960."""

from typing import Any

import numpy as np

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.reader import Record
from legacy_port.cardio.tables import Contents, Workbook
from legacy_port.programs.tennessee.common import faults, tables
from legacy_port.programs.tennessee.common.cards import (
    COUNTY,
    EMPLOYED,
    EMPLOYMENT_CARD,
    END,
    NAME_CARD,
    Card,
    Hopper,
    Packet,
    open_bundled,
)
from legacy_port.programs.tennessee.common.printout import Key, Pages, data_line, line
from legacy_port.programs.tennessee.common.program import Run
from legacy_port.programs.tennessee.common.study import Study, constant_setting, county_setting
from legacy_port.programs.tennessee.common.variables import AGES, EMPLOYMENT_CELLS, SEXES, WORKING_AGES, YEARS, variable
from legacy_port.programs.tennessee.population import cards as shared
from legacy_port.programs.tennessee.population import tables as sheets
from legacy_port.programs.tennessee.population.cards import GROUP_NAMES, GROUPS, labour_cards, population_cards
from legacy_port.programs.tennessee.population.projection import SHARED_FAULTS, Projection, results_for

_CODES = (COUNTY, Field("IRS", "1 to 4 for 1960 and 5 to 8 for 1950, as for survival"), Field("ICODE", "1 or 2"))
YOUNGER_CARD = Layout(
    "first census",
    "(I2,I1,I1,13F5.0)",
    (*_CODES, Field("AGE", "people aged 0-4 ... 60-64", "persons", low=0, count=13)),
)
OLDER_CARD = Layout(
    "second census",
    "(I2,I1,I1,3F5.0,F6.0)",
    (
        *_CODES,
        Field("AGE", "people aged 65-69, 70-74 and 75 or over", "persons", low=0, count=3),
        Field("TOTAL", "all ages; those of 1960 decide whether the races are kept apart", "persons", low=0),
    ),
)
WORKING_CARD = Layout(
    "working ages",
    "(I2,I1,6F5.0,F7.0)",
    (
        COUNTY,
        Field("IS", "1 men, 2 women"),
        Field("count", "aged 14-17, 18-24, 25-34, 35-44, 45-64 and 65 or over, in 1960", "persons", low=0, count=6),
        Field("total", "their sum, which is not used", "persons", low=0),
    ),
    "Four: men, women, the male labour force and the female labour force.",
)
_CENSUSES = [(year, name, group) for year in (1960, 1950) for name, group in zip(GROUP_NAMES, GROUPS, strict=True)]
_CENSUS_PACKET = Packet(
    [
        card
        for n, (year, name, _) in enumerate(_CENSUSES, 1)
        for card in (
            Card(YOUNGER_CARD, f"first card of {name} in {year}", f"{n}1"),
            Card(OLDER_CARD, f"second card of {name} in {year}", f"{n}2", None if n < 7 else 6),
        )
    ],
    keyed=True,
    more=5,
)
_WORKING_PACKET = Packet(
    [
        Card(WORKING_CARD, f"card of the {sex} {what}", str(n))
        for what in ("population of working age", "labour force")
        for n, sex in enumerate(SEXES, 1)
    ],
    keyed=True,
    more=1,
)

_V = results_for(1970)
TPP = variable("TPP", "all counties' population (TPPM, TPPF)", "persons", year=1970, sex=SEXES, age=AGES).of_region()
TPLFS = variable(
    "TPLFS", "all counties' labour force (TPLFM, TPLFF)", "persons", year=1970, sex=SEXES, age=WORKING_AGES
).of_region()


def _county(census: list[Record], working: list[Record], employment: Record) -> dict[str, Any]:
    groups = [
        younger.reals("AGE") + older.reals("AGE") for younger, older in zip(census[::2], census[1::2], strict=True)
    ]
    return {
        "people": [shared.by_race_and_sex(groups[4:]), shared.by_race_and_sex(groups[:4])],
        "TOTAL": shared.by_race_and_sex([record.real("TOTAL") for record in census[1:8:2]]),
        "LP": [record.reals("count") for record in working[:2]],
        "labour": [record.reals("count") for record in working[2:]],
        "employment": employment.values[1:],
    }


class Population1970(Projection):
    """Its study also holds the punched ``TOTAL`` of each group in 1960, and ``LP``."""

    name = "tn-population-1970"
    title = "Population and labour force of Tennessee counties in 1970"
    study = sheets.LOUDON
    study_note = (
        "Loudon County, from the report's Worksheets II to IV. The report prints no deck: the county number and code "
        "digits are inferred, everyone is entered as white, and two cohorts of girls are inferred from their ratios."
    )
    year = 1970
    results = (*_V.values(), TPP, TPLFS)
    settings = (
        *shared.HEADER_SETTINGS,
        constant_setting(shared.XMPF, "change", 0),
        constant_setting(shared.FPF, "change", 1),
        *(county_setting(field, "employment", index) for index, field in enumerate(EMPLOYED)),
        *(
            county_setting(Field(f"AGE{n}", f"{name} in {year}", "persons", low=0), "people", YEARS.index(year), *group)
            for n, (year, name, group) in enumerate(_CENSUSES, 1)
        ),
        *(
            county_setting(Field(f"TOTAL{n}", f"all {name} in 1960", "persons", low=0), "TOTAL", *group)
            for n, (_, name, group) in enumerate(_CENSUSES[:4], 1)
        ),
        county_setting(Field("XMLP1", "men of working age in 1960", "persons", low=0), "LP", 0),
        county_setting(Field("FLP1", "women of working age in 1960", "persons", low=0), "LP", 1),
        county_setting(Field("XMLF1", "the male labour force in 1960", "persons", low=0), "labour", 0, 0),
        county_setting(Field("FLF1", "the female labour force in 1960", "persons", low=0), "labour", 0, 1),
    )
    layouts = (
        *(shared.AGE_CARDS, shared.CAP_CARD, shared.FACTOR_CARD, shared.SPRAGUE_CARD, shared.SURVIVAL_CARD),
        *(NAME_CARD, YOUNGER_CARD, OLDER_CARD, WORKING_CARD, EMPLOYMENT_CARD),
    )
    punches = (shared.DATA_CARD, shared.RATE_CARD)
    faults = (*SHARED_FAULTS, faults.TWO_DECIMAL_RATES)
    tables = (
        *(tables.COUNTIES, sheets.POPULATION, sheets.LABOUR_FORCE, sheets.LABOUR_TOTALS, sheets.WORKING_POPULATION),
        *(tables.EMPLOYMENT, sheets.SURVIVAL, sheets.CHANGE, sheets.CAP, sheets.SPRAGUE),
    )

    def load(self, hopper: Hopper) -> None:
        shared.read_header(hopper, factors=True)
        counties = []
        for number, name in hopper.counties():
            if (
                (census := hopper.packet(_CENSUS_PACKET, number))
                and (working := hopper.packet(_WORKING_PACKET, number))
                and (employment := hopper.employment_card(number, EMPLOYMENT_CARD))
            ):
                hopper.add(number, name)
                counties.append(_county(census, working, employment))
        hopper.study.fill(counties, people=(2, 2, 2, 16), TOTAL=(2, 2), LP=(2, 6), labour=(1, 2, 6), employment=(4,))

    def punch(self, inputs: Study, keypunch: Keypunch) -> None:
        shared.punch_header(inputs, keypunch, factors=True)
        for index, number in enumerate(inputs.numbers):
            subject, data = inputs.subject(index), {key: values[index] for key, values in inputs.data.items()}
            keypunch.punch(NAME_CARD, number, inputs.names[index], subject=subject)
            for n, (year, _, group) in enumerate(_CENSUSES, 1):
                people = data["people"][YEARS.index(year)][group]
                total = data["TOTAL"][group] if year == 1960 else people.sum()
                keypunch.punch(YOUNGER_CARD, number, n, 1, people[:13], subject=subject)
                keypunch.punch(OLDER_CARD, number, n, 2, people[13:], total, subject=subject)
            for row, counts in enumerate([*data["LP"], *data["labour"][0]]):
                keypunch.punch(WORKING_CARD, number, row % 2 + 1, counts, round(counts.sum()), subject=subject)
            keypunch.punch(EMPLOYMENT_CARD, number, data["employment"], subject=subject)
        keypunch.punch(NAME_CARD, END)

    def census_from_tables(self, book: Workbook) -> Study:
        study = sheets.read_people(book, YEARS[:2])
        sheets.read_constants(book, study, factors=True)
        working = sheets.read_working_population(book, study)
        if book.has(sheets.LABOUR_TOTALS) and not book.has(sheets.LABOUR_FORCE):
            loudon = open_bundled(self.study)
            self.load(loudon)
            rates = loudon.study.data["labour"][0, 0] / loudon.study.data["LP"][0]
            study.data["labour"] = sheets.spread_labour_force(book, study, working, rates)[:, None].copy()
        else:
            study.data["labour"] = tables.gather(book, sheets.LABOUR_FORCE, study, [1960], tables.BY_SEX).values
        study.data |= {"TOTAL": study.data["people"][:, 1].sum(axis=-1), "LP": working}
        return study

    def from_tables(self, book: Workbook) -> Study:
        study = self.census_from_tables(book)
        study.data["employment"] = tables.read_employment(book, study, YEARS)
        return study

    def to_tables(self, inputs: Study) -> Contents:
        working = {sheets.WORKING_POPULATION: list(tables.spread(inputs, inputs.data["LP"], [1960], tables.BY_SEX))}
        return {**tables.county_tables(inputs, YEARS), **sheets.people_tables(inputs, YEARS[:2], [1960]), **working}

    def check(self, inputs: Study, log: Log) -> None:
        shared.check_sprague(inputs, log)
        sums, totals = inputs.data["people"][:, 1].sum(axis=-1), inputs.data["TOTAL"]
        for index, race, sex in np.argwhere(abs(sums - totals) > 0.5):
            group = GROUP_NAMES[GROUPS.index((race, sex))]
            log.warn(
                f"{inputs.subject(index)}: the {group} of {inputs.year(1960)} sum to {sums[index, race, sex]:g} "
                f"persons, but their TOTAL is {totals[index, race, sex]:g}",
                inputs.source,
                kind="census total",
            )
        for index in np.flatnonzero(inputs.data["labour"].sum(axis=(1, 2, 3)) > inputs.data["LP"].sum(axis=(1, 2))):
            cause = "the labour force is larger than the population of working age; the unit of both is persons"
            log.warn(f"{inputs.subject(index)}: {cause}", inputs.source, kind="labour force")

    def pages(self, study: Study, fixes: frozenset[str]) -> Pages:
        county = [line("('1',I2,A10)", Key.COUNTY, Key.NAME)]
        for source, year in ((_V["POP"], 1970), (_V["AGE"], 1960), (_V["AGE"], 1950)):
            cards, marks = population_cards(year), "9" if year == 1950 else " 9"
            county += [card.to_punch(source, mark) for n in (0, 4, 8) for mark in marks for card in cards[n : n + 4]]
        county += [card.to_punch(_V["XLF"], mark) for mark in " 9" for card in labour_cards(1960, 1970)]
        county.append(
            data_line(shared.DATA_CARD, " ", Key.COUNTY, shared.EMPLOYMENT, 0, 0, 0, EMPLOYMENT_CELLS, printed=True)
        )
        finer = faults.TWO_DECIMAL_RATES.name in fixes
        rates = shared.RATE_CARD.format.replace("5.2", "5.3") if finer else shared.RATE_CARD.format
        for code, year in ((2, 1960), (3, 1970)):
            county.append(line(rates, Key.COUNTY, shared.PARTICIPATION, code, _V["PR"](year=year), rounded=finer))
        county.append(line(shared.RATE_CARD.format, Key.COUNTY, shared.EMPLOYMENT_RATE, 3, _V["RATE"]()))
        totals = [TPP(sex=sex, age=AGES[n : n + 6]) for n in (0, 6, 12) for sex in SEXES] + [
            TPLFS(sex=s) for s in SEXES
        ]
        return Pages((), county, [line("(6F12.0,6X,'99')", cells) for cells in totals])

    def given(self, run: Run, index: int) -> dict[str, Any]:
        working = np.stack([run.data["LP"][index], run.zeros(2, 6)])
        return {
            "TOTAL": run.data["TOTAL"][index],
            "change": run.constants["change"],
            "LP": working,
            "PR": run.zeros(2, 2, 6),
        }

    def compute(self, run: Run) -> None:
        counties = self.project(run)
        people = np.array([run.zeros(2, 16), *(county.POPS for county in counties)])
        workers = np.array([run.zeros(2, 6), *(county.XLF[-1] for county in counties)])
        run.region({"TPP": run.sum_rows(people), "TPLFS": run.sum_rows(workers)})
