"""The 1980 program: population and labour force a further ten years on, from the 1970 program's cards."""

from typing import Any

import numpy as np

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.tables import Contents, Workbook
from legacy_port.programs.core.context import Context
from legacy_port.programs.tennessee.common import faults, tables
from legacy_port.programs.tennessee.common.cards import COUNTY, EMPLOYED, END, NAME, PRINT_CARD, Card, Hopper, Packet
from legacy_port.programs.tennessee.common.printout import Key, Line, Pages, age_label, line
from legacy_port.programs.tennessee.common.program import Run
from legacy_port.programs.tennessee.common.study import Study, county_setting
from legacy_port.programs.tennessee.common.variables import AGES, EE2, EMPLOYMENT_CELLS, SEXES, WORKING_AGES, YEARS
from legacy_port.programs.tennessee.population import cards as shared
from legacy_port.programs.tennessee.population import tables as sheets
from legacy_port.programs.tennessee.population.cards import DATA_CARD, RATE_CARD, labour_cards, population_cards
from legacy_port.programs.tennessee.population.projection import SHARED_FAULTS, Projection, results_for

_BASE = (1960, 1970)
_V = results_for(1980)
_DATA = [*population_cards(1970), *population_cards(1960), *labour_cards(*_BASE)]
_PACKET = Packet(
    [
        *(card.to_read() for card in _DATA),
        Card(DATA_CARD, "employment card", "30000", items=10),
        Card(RATE_CARD, "card of participation in 1960", "402"),
        Card(RATE_CARD, "card of participation in 1970", "403"),
        Card(RATE_CARD, "employment rate card", "503", items=4),
    ],
    column=1,
)
HEADING_CARD = Layout(
    "county heading", "(A1,I2,5A2)", (Field("control", "1, for a new page"), COUNTY, NAME), "County 99 ends the deck."
)
_NEW_PAGE = line("('1',I2,A10)", Key.COUNTY, Key.NAME)
_LOWER_HALF = line("('0'/'0',I2,A10)", Key.COUNTY, Key.NAME)
_GROUP_HEADS = "' GROUP',5X,'MALE',3X,'FEMALE',3X,'MALE',3X,'FEMALE'"


def _migration(study: Study) -> list[Line]:
    return [
        _NEW_PAGE,
        line("('0',10X,'1960-1970 DISCOUNT RATIOS',16X,'1960-1970 MIGRATION RATES')"),
        line("(2X,'AGE',9X,'WHITE',9X,'NON-WHITE',17X,'WHITE',9X,'NON-WHITE')"),
        line(f"({_GROUP_HEADS},11X,'MALE',3X,'FEMALE',3X,'MALE',3X,'FEMALE'/)"),
        *(
            line("(I3,'-',I2,2X,4F8.3,8X,4F8.3)", age_label(study, n), _V["DR"](age=age), _V["RMIG"](age=age))
            for n, age in enumerate(AGES[:14])
        ),
        line("(' AND OVER')"),
    ]


def _population(study: Study) -> list[Line]:
    summary = "(' 1980 PROJECTED POPULATION=',F8.0,'  LABOR FORCE=',F8.0,'  EMPLOYMENT=',F8.0)"
    return [
        _LOWER_HALF,
        line(summary, _V["TPOP"](), _V["TPLF"](), EE2()),
        line("(6X,'MIGRATION RATE ADJUSTMENT FACTOR=',F5.2)", _V["X"]()),
        line("('0',24X,'ESTIMATED POPULATION FOR 1980')"),
        line("('  AGE',9X,'WHITE',9X,'NON-WHITE',12X,'TOTAL')"),
        line(f"({_GROUP_HEADS},5X,'MALE',5X,'FEMALE'/)"),
        *(
            line("(I3,'-',I2,2X,4F8.0,2F10.0)", age_label(study, n), _V["POP"](age=age), _V["POPS"](age=age))
            for n, age in enumerate(AGES)
        ),
        line("('0TOTAL',2X,4F8.0,2F10.0)", _V["TPOPG"](), _V["TPOPS"]()),
    ]


def _labour_force(study: Study, fixes: frozenset[str]) -> list[Line]:
    gap = "" if faults.FEMALE_TOTALS.name in fixes else "10X,"
    return [
        _NEW_PAGE,
        line("('0',32X,'LABOR FORCE')"),
        *shared.labour_table(study, _V["XLF"]),
        line(f"('0TOTAL',4X,3F10.0,{gap}3F10.0)", _V["TLF"](sex=SEXES)),
        line("('0',7X,'EMPLOYMENT',8X,'EST. EMPLOYMENT',4X,'EMPLOYMENT RATE')"),
        line("(6X,'1950',6X,'1960',6X,'1970',6X,'1980',6X,'1970',6X,'1980')"),
        line("(2X,4(2X,F8.0),2X,2(F5.2,5X))", EMPLOYMENT_CELLS, _V["RATE"]()),
        _LOWER_HALF,
        line("('0',17X,'PARTICIPATION RATES')"),
        line("(2X,'AGE',10X,'MALE',15X,'FEMALE')"),
        line("(' GROUP',1X,2(2X,'1960',2X,'1970',2X,'1980',2X))"),
        *(
            line("(I3,'-',I2,1X,6F6.2)", age_label(study, n), _V["PR"](age=age, sex=SEXES))
            for n, age in enumerate(WORKING_AGES, len(AGES))
        ),
    ]


class Population1980(Projection):
    """Its study also holds ``PR`` in 1960 and 1970, and ``RATE0``."""

    name = "tn-population-1980"
    title = "Population and labour force of Tennessee counties in 1980"
    study = "tennessee/loudon/population_1980.deck"
    study_note = (
        "Loudon County: the cards that the 1970 program punches from its bundled deck, which is rebuilt from the "
        "report's worksheets with everyone entered as white."
    )
    year = 1980
    results = tuple(_V.values())
    settings = (
        *shared.HEADER_SETTINGS,
        *(county_setting(field, "employment", index) for index, field in enumerate(EMPLOYED)),
        *(
            county_setting(
                Field(f"{name}{n + 1}", f"{who} participation in {year}", "a fraction of 1", 0, 1.5), "PR", n, sex
            )
            for sex, (name, who) in enumerate((("XMPR", "men's"), ("FPR", "women's")))
            for n, year in enumerate(_BASE)
        ),
    )
    layouts = (
        *(shared.AGE_CARDS, shared.CAP_CARD, shared.SPRAGUE_CARD, shared.SURVIVAL_CARD),
        *(HEADING_CARD, DATA_CARD, RATE_CARD),
    )
    punches = (PRINT_CARD, DATA_CARD)
    faults = (*SHARED_FAULTS, faults.GEOMETRIC_RATES, faults.LINE_NUMBERS, faults.FEMALE_TOTALS)
    tables = (
        *(tables.COUNTIES, sheets.POPULATION, sheets.LABOUR_FORCE, sheets.PARTICIPATION, tables.EMPLOYMENT),
        *(sheets.EMPLOYMENT_RATE, sheets.SURVIVAL, sheets.CAP, sheets.SPRAGUE),
    )

    def load(self, hopper: Hopper) -> None:
        shared.read_header(hopper, factors=False)
        counties = []
        for number, name in hopper.counties(HEADING_CARD):
            if records := hopper.packet(_PACKET, number):
                employment, *rates, rate = records[len(_DATA) :]
                hopper.add(number, name)
                counties.append(
                    {
                        **shared.read_data(_DATA, records, _BASE),
                        "employment": employment.reals("count"),
                        "PR": [record.reals("PR") for record in rates],
                        "RATE0": rate.reals("PR"),
                    }
                )
        hopper.study.fill(counties, people=(2, 2, 2, 16), labour=(2, 2, 6), employment=(4,), PR=(2, 2, 6), RATE0=(1,))

    def punch(self, inputs: Study, keypunch: Keypunch) -> None:
        shared.punch_header(inputs, keypunch, factors=False)
        for index, number in enumerate(inputs.numbers):
            subject, data = inputs.subject(index), inputs.data
            keypunch.punch(HEADING_CARD, "1", number, inputs.names[index], subject=subject)
            shared.punch_data(inputs, index, _DATA, _BASE, " ", keypunch)
            keypunch.punch(
                DATA_CARD, " ", number, shared.EMPLOYMENT, 0, 0, 0, data["employment"][index], subject=subject
            )
            for code, rates in enumerate(data["PR"][index], 2):
                keypunch.punch(RATE_CARD, number, shared.PARTICIPATION, code, rates, subject=subject)
            keypunch.punch(RATE_CARD, number, shared.EMPLOYMENT_RATE, 3, data["RATE0"][index], subject=subject)
        keypunch.punch(HEADING_CARD, " ", END)

    def from_tables(self, book: Workbook) -> Study:
        study = sheets.read_people(book, _BASE)
        sheets.read_constants(book, study, factors=False)
        for key, table in (("labour", sheets.LABOUR_FORCE), ("PR", sheets.PARTICIPATION)):
            study.data[key] = tables.gather(book, table, study, _BASE, tables.BY_SEX).values
        study.data["employment"] = tables.read_employment(book, study, YEARS)
        rates, given = tables.gather(book, sheets.EMPLOYMENT_RATE, study, [1970], required=False)
        workers = study.data["labour"][:, 1].sum(axis=(1, 2))
        implied = study.data["employment"][:, 2] / np.where(workers == 0, np.inf, workers)
        study.data["RATE0"] = np.where(given, rates[..., 0], implied[:, None])
        return study

    def to_tables(self, inputs: Study) -> Contents:
        return {
            **tables.county_tables(inputs, YEARS),
            **sheets.people_tables(inputs, _BASE, _BASE),
            sheets.PARTICIPATION: list(tables.spread(inputs, inputs.data["PR"], _BASE, tables.BY_SEX)),
            sheets.EMPLOYMENT_RATE: list(tables.spread(inputs, inputs.data["RATE0"], [1970])),
        }

    def mend(self, inputs: Study, context: Context) -> None:
        super().mend(inputs, context)
        if faults.NONWHITES_TWICE.name in context.fixes:
            shared.drop_counted_twice(inputs.data["people"], _BASE.index(1970))

    def check(self, inputs: Study, log: Log) -> None:
        shared.check_sprague(inputs, log)

    def pages(self, study: Study, fixes: frozenset[str]) -> Pages:
        numbered = faults.LINE_NUMBERS.name in fixes
        people = [
            (card if numbered else card._replace(line=1)).to_punch(_V["POP"], "9") for card in population_cards(1980)
        ]
        workers = [card.to_punch(_V["XLF"], "9") for card in labour_cards(1980)]
        return Pages((), [*_migration(study), *_population(study), *_labour_force(study, fixes), *people, *workers])

    def given(self, run: Run, index: int) -> dict[str, Any]:
        totals = run.sum_rows(np.moveaxis(run.data["people"][index, 1], -1, 0))
        rates = np.concatenate([run.data["PR"][index], run.zeros(1, 2, 6)])
        return {"TOTAL": totals, "change": run.zeros(2, 6), "LP": run.zeros(1, 2, 6), "PR": rates}

    def compute(self, run: Run) -> None:
        self.project(run)
