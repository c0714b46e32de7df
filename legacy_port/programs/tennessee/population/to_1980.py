"""The 1980 program: population and labour force a further ten years on, from the 1970 program's cards."""

from collections.abc import Mapping, Sequence

import numpy as np

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.tables import Contents, Workbook
from legacy_port.programs.core.charts import Chart
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.core.result import Output, Result
from legacy_port.programs.core.summary import Part
from legacy_port.programs.tennessee.common import tables
from legacy_port.programs.tennessee.common.cards import COUNTY, END, NAME, PRINT_CARD
from legacy_port.programs.tennessee.common.checks import check_no_total
from legacy_port.programs.tennessee.common.hopper import Card, Hopper, Packet
from legacy_port.programs.tennessee.common.printout import Key, Line, Pages, age_label, line
from legacy_port.programs.tennessee.common.program import TennesseeProgram
from legacy_port.programs.tennessee.common.run import Run
from legacy_port.programs.tennessee.common.study import (
    Setting,
    Study,
    county_setting,
    employment_settings,
    stack,
)
from legacy_port.programs.tennessee.common.variables import (
    AGES,
    COHORTS,
    EE2,
    EMPLOYMENT_CELLS,
    SEXES,
    WORKING_AGES,
    YEARS,
)
from legacy_port.programs.tennessee.population import cards as shared
from legacy_port.programs.tennessee.population import faults, projection
from legacy_port.programs.tennessee.population import tables as sheets
from legacy_port.programs.tennessee.population.cards import DATA_CARD, RATE_CARD, labour_cards, population_cards
from legacy_port.programs.tennessee.population.checks import check_1980
from legacy_port.programs.tennessee.population.inputs import Inputs1980
from legacy_port.programs.tennessee.population.kernel import FEMALE, LATER, MALE, Fix, Site
from legacy_port.programs.tennessee.population.results import projection_charts, projection_summary, results_for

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
            for n, age in enumerate(COHORTS)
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
    """The printout's page of labour force, employment and participation rates."""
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


def _settings() -> list[Setting[Inputs1980]]:
    settings: list[Setting[Inputs1980]] = [*shared.header_settings(), *employment_settings(YEARS)]
    for name, who, sex in (("XMPR", "men's", MALE), ("FPR", "women's", FEMALE)):
        for n, year in enumerate(_BASE):
            about = Field(f"{name}{n + 1}", f"{who} participation in {year}", "a fraction of 1", 0, 1.5)
            settings.append(county_setting(about, lambda inputs: inputs.PR, n, sex, age=WORKING_AGES))
    return [*settings, *shared.people_settings(*_BASE)]


class Population1980(TennesseeProgram[Inputs1980]):
    """The 1970 program's method, with 1960 and its projection for 1970 as the two base years."""

    name = "tn-population-1980"
    title = "Population and labour force of Tennessee counties in 1980"
    study = "tennessee/loudon/population_1980.deck"
    study_note = (
        "Loudon County: the cards that the 1970 program punches from its bundled deck, which is rebuilt from the "
        "report's worksheets with everyone entered as white."
    )
    results = tuple(_V.values())
    settings = _settings()
    headlines = projection.HEADLINES
    options = projection.OPTIONS
    layouts = (
        *(shared.AGE_CARDS, shared.CAP_CARD, shared.SPRAGUE_CARD, shared.SURVIVAL_CARD),
        *(HEADING_CARD, DATA_CARD, RATE_CARD),
    )
    punches = (PRINT_CARD, DATA_CARD)
    faults = (*faults.OF_BOTH_PROJECTIONS, faults.GEOMETRIC_RATES, faults.LINE_NUMBERS, faults.FEMALE_TOTALS)
    tables = (
        *(tables.COUNTIES, sheets.POPULATION, sheets.LABOUR_FORCE, sheets.PARTICIPATION, tables.EMPLOYMENT),
        *(sheets.EMPLOYMENT_RATE, sheets.SURVIVAL, sheets.CAP, sheets.SPRAGUE),
    )

    def load(self, hopper: Hopper) -> Inputs1980:
        header = shared.read_header_1980(hopper)
        counties = []
        employment = []
        participation = []
        rates = []
        for number, name in hopper.counties(HEADING_CARD):
            if records := hopper.packet(_PACKET, number):
                *data, employment_card, in_1960, in_1970, rate_card = records
                hopper.add(number, name)
                counties.append(data)
                employment.append(employment_card.reals("count"))
                participation.append([in_1960.reals("PR"), in_1970.reals("PR")])
                rates.append(rate_card.reals("PR"))
        people, labour = shared.read_data(_DATA, counties, _BASE)
        inputs = Inputs1980(
            hopper.study, stack(employment, 4), header, people, labour, stack(participation, 2, 2, 6), stack(rates)
        )
        check_no_total(inputs.study, hopper.log, inputs.people)
        return inputs

    def punch(self, inputs: Inputs1980, keypunch: Keypunch) -> None:
        shared.punch_header(inputs, keypunch)
        for index, number in enumerate(inputs.study.numbers):
            subject = inputs.study.subject(index)
            keypunch.punch(HEADING_CARD, "1", number, inputs.study.names[index], subject=subject)
            shared.punch_data(inputs, index, _DATA, _BASE, " ", keypunch)
            employment = inputs.employment[index]
            keypunch.punch(DATA_CARD, " ", number, shared.EMPLOYMENT, 0, 0, 0, employment, subject=subject)
            for code, rates in enumerate(inputs.PR[index], 2):
                keypunch.punch(RATE_CARD, number, shared.PARTICIPATION, code, rates, subject=subject)
            keypunch.punch(RATE_CARD, number, shared.EMPLOYMENT_RATE, 3, inputs.RATE0[index], subject=subject)
        keypunch.punch(HEADING_CARD, " ", END)

    def from_tables(self, book: Workbook) -> Inputs1980:
        study, people = sheets.read_people(book, _BASE)
        header = sheets.read_header(book, study.year(1960))
        labour = tables.gather(book, sheets.LABOUR_FORCE, study, _BASE, tables.BY_SEX).values
        participation = tables.gather(book, sheets.PARTICIPATION, study, _BASE, tables.BY_SEX).values
        employment = tables.read_employment(book, study, YEARS)
        stated = tables.gather(book, sheets.EMPLOYMENT_RATE, study, [1970], required=False)
        workers = labour[:, LATER].sum(axis=(1, 2))
        implied = employment[:, YEARS.index(1970)] / np.where(workers == 0, np.inf, workers)
        rates = np.where(stated.given.ravel(), stated.values.ravel(), implied)
        return Inputs1980(study, employment, header, people, labour, participation, rates)

    def to_tables(self, inputs: Inputs1980) -> Contents:
        return {
            **tables.county_tables(inputs.study),
            **tables.employment_table(inputs, YEARS),
            **sheets.people_tables(inputs, _BASE, _BASE),
            **sheets.header_tables(inputs.header),
            sheets.PARTICIPATION: list(tables.spread(inputs.study, inputs.PR, _BASE, tables.BY_SEX)),
            sheets.EMPLOYMENT_RATE: list(tables.spread(inputs.study, inputs.RATE0, [1970])),
        }

    def mend(self, inputs: Inputs1980, context: Context) -> None:
        super().mend(inputs, context)
        if context.mends(Fix.NONWHITES_TWICE):
            shared.drop_counted_twice(inputs.people, _BASE.index(1970))

    def check(self, inputs: Inputs1980, log: Log) -> None:
        check_1980(inputs, log)

    def pages(self, study: Study, fixes: frozenset[str]) -> Pages:
        cards = population_cards(1980)
        if faults.LINE_NUMBERS.name not in fixes:
            cards = [card._replace(line=1) for card in cards]
        people = [card.to_punch(_V["POP"], "9") for card in cards]
        workers = [card.to_punch(_V["XLF"], "9") for card in labour_cards(1980)]
        return Pages((), [*_migration(study), *_population(study), *_labour_force(study, fixes), *people, *workers])

    def execute(self, inputs: Inputs1980, context: Context) -> Output:
        run = Run(self, inputs.study, context, Fix, Site)
        projection.project(run, inputs, 1980)
        return run.output()

    def summary(self, result: Result) -> Sequence[Part]:
        return projection_summary(result, 1980)

    def charts(self, variables: Mapping[str, LabelledArray]) -> Sequence[Chart]:
        return projection_charts(variables)
