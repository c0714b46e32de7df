"""The 1970 program: population and labour force ten years on, from the censuses of 1950 and 1960."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.reader import Record
from legacy_port.cardio.tables import Contents, Workbook
from legacy_port.programs.core.charts import Chart
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.core.result import Output, Result
from legacy_port.programs.core.summary import Part
from legacy_port.programs.tennessee.common import tables
from legacy_port.programs.tennessee.common.cards import COUNTY, EMPLOYMENT_CARD, END, NAME_CARD
from legacy_port.programs.tennessee.common.checks import check_no_total
from legacy_port.programs.tennessee.common.hopper import Card, Hopper, Packet, open_bundled
from legacy_port.programs.tennessee.common.printout import Key, Pages, data_line, line
from legacy_port.programs.tennessee.common.program import TennesseeProgram
from legacy_port.programs.tennessee.common.run import Run
from legacy_port.programs.tennessee.common.study import (
    Setting,
    Study,
    constant_setting,
    county_setting,
    employment_settings,
    stack,
)
from legacy_port.programs.tennessee.common.variables import (
    AGES,
    EMPLOYMENT_CELLS,
    SEXES,
    WORKING_AGES,
    YEARS,
    variable,
)
from legacy_port.programs.tennessee.population import cards as shared
from legacy_port.programs.tennessee.population import faults, kernel, participation, projection
from legacy_port.programs.tennessee.population import tables as sheets
from legacy_port.programs.tennessee.population.cards import GROUP_NAMES, GROUPS, labour_cards, population_cards
from legacy_port.programs.tennessee.population.checks import check_1970
from legacy_port.programs.tennessee.population.inputs import Inputs1970
from legacy_port.programs.tennessee.population.kernel import FEMALE, MALE, Fix, Site
from legacy_port.programs.tennessee.population.results import projection_charts, projection_summary, results_for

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
_WITH_TOTALS = 6
"""The listing reads no TOTAL from the last two of those groups."""


def _census_cards() -> Iterator[Card]:
    for n, (year, name, _) in enumerate(_CENSUSES, 1):
        items = None if n <= _WITH_TOTALS else OLDER_CARD.spans["TOTAL"].start
        yield Card(YOUNGER_CARD, f"first card of {name} in {year}", f"{n}1")
        yield Card(OLDER_CARD, f"second card of {name} in {year}", f"{n}2", items)


_CENSUS_PACKET = Packet(list(_census_cards()), keyed=True, more=5)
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


def _settings() -> list[Setting[Inputs1970]]:
    """What ``--set`` can change, under the listing's names."""
    settings: list[Setting[Inputs1970]] = [
        *shared.header_settings(),
        constant_setting(shared.XMPF, lambda inputs: inputs.change, MALE, age=WORKING_AGES),
        constant_setting(shared.FPF, lambda inputs: inputs.change, FEMALE, age=WORKING_AGES),
        *employment_settings(YEARS),
        *shared.people_settings(1950, 1960),
    ]
    for n, (name, group) in enumerate(zip(GROUP_NAMES, GROUPS, strict=True), 1):
        about = Field(f"TOTAL{n}", f"all {name} in 1960", "persons", low=0)
        settings.append(county_setting(about, lambda inputs: inputs.TOTAL, *group))
    for name, who, sex in (("XMLP1", "men", MALE), ("FLP1", "women", FEMALE)):
        about = Field(name, f"{who} of working age in 1960", "persons", low=0)
        settings.append(county_setting(about, lambda inputs: inputs.LP, sex, age=WORKING_AGES))
    for name, sex in (("XMLF1", MALE), ("FLF1", FEMALE)):
        about = Field(name, f"the {SEXES[sex]} labour force in 1960", "persons", low=0)
        settings.append(county_setting(about, lambda inputs: inputs.labour, 0, sex, age=WORKING_AGES))
    return settings


def _read_counties(hopper: Hopper) -> Iterator[tuple[list[Record], list[Record], Record]]:
    """Each county's sixteen census cards, four cards of working ages, and employment card."""
    for number, name in hopper.counties():
        if (
            (census := hopper.packet(_CENSUS_PACKET, number))
            and (working := hopper.packet(_WORKING_PACKET, number))
            and (employment := hopper.employment_card(number, EMPLOYMENT_CARD))
        ):
            hopper.add(number, name)
            yield census, working, employment


class Population1970(TennesseeProgram[Inputs1970]):
    """Each cohort survives and migrates, with migration scaled until the labour force suits employment."""

    name = "tn-population-1970"
    title = "Population and labour force of Tennessee counties in 1970"
    study = sheets.LOUDON
    study_note = (
        "Loudon County, from the report's Worksheets II to IV. The report prints no deck: the county number and code "
        "digits are inferred, everyone is entered as white, and two cohorts of girls are inferred from their ratios."
    )
    results = (*_V.values(), TPP, TPLFS)
    settings = _settings()
    headlines = projection.HEADLINES
    options = projection.OPTIONS
    layouts = (
        *(shared.AGE_CARDS, shared.CAP_CARD, shared.FACTOR_CARD, shared.SPRAGUE_CARD, shared.SURVIVAL_CARD),
        *(NAME_CARD, YOUNGER_CARD, OLDER_CARD, WORKING_CARD, EMPLOYMENT_CARD),
    )
    punches = (shared.DATA_CARD, shared.RATE_CARD)
    faults = (*faults.OF_BOTH_PROJECTIONS, faults.NEGATIVE_RATES, faults.TWO_DECIMAL_RATES)
    tables = (
        *(tables.COUNTIES, sheets.POPULATION, sheets.LABOUR_FORCE, sheets.LABOUR_TOTALS, sheets.WORKING_POPULATION),
        *(tables.EMPLOYMENT, sheets.SURVIVAL, sheets.CHANGE, sheets.CAP, sheets.SPRAGUE),
    )

    def load(self, hopper: Hopper) -> Inputs1970:
        header, change = shared.read_header_1970(hopper)
        people = []
        totals = []
        working_ages = []
        labour = []
        employment = []
        for census, working, employment_card in _read_counties(hopper):
            younger, older = census[::2], census[1::2]  # each race and sex has two cards, for its 16 ages
            groups = [first.reals("AGE") + second.reals("AGE") for first, second in zip(younger, older, strict=True)]
            in_1960, in_1950 = groups[: len(GROUPS)], groups[len(GROUPS) :]
            people.append([shared.by_race_and_sex(in_1950), shared.by_race_and_sex(in_1960)])
            totals.append(shared.by_race_and_sex([record.real("TOTAL") for record in older[: len(GROUPS)]]))
            working_ages.append([record.reals("count") for record in working[: len(SEXES)]])
            labour.append([record.reals("count") for record in working[len(SEXES) :]])
            employment.append(employment_card.values[1:])
        inputs = Inputs1970(
            hopper.study,
            employment=stack(employment, 4),
            header=header,
            people=stack(people, 2, 2, 2, 16),
            labour=stack(labour, 1, 2, 6),
            change=change,
            TOTAL=stack(totals, 2, 2),
            LP=stack(working_ages, 2, 6),
        )
        check_no_total(inputs.study, hopper.log, inputs.people)
        return inputs

    def punch(self, inputs: Inputs1970, keypunch: Keypunch) -> None:
        shared.punch_header(inputs, keypunch, inputs.change)
        for index, number in enumerate(inputs.study.numbers):
            subject = inputs.study.subject(index)
            keypunch.punch(NAME_CARD, number, inputs.study.names[index], subject=subject)
            for n, (year, _, group) in enumerate(_CENSUSES, 1):
                people = inputs.people[index, YEARS.index(year), *group]
                total = inputs.TOTAL[index, *group] if year == 1960 else people.sum()
                keypunch.punch(YOUNGER_CARD, number, n, 1, people[: kernel.AGE_65], subject=subject)
                keypunch.punch(OLDER_CARD, number, n, 2, people[kernel.AGE_65 :], total, subject=subject)
            for by_sex in (inputs.LP[index], inputs.labour[index, 0]):
                for code, counts in enumerate(by_sex, 1):
                    keypunch.punch(WORKING_CARD, number, code, counts, round(counts.sum()), subject=subject)
            keypunch.punch(EMPLOYMENT_CARD, number, inputs.employment[index], subject=subject)
        keypunch.punch(NAME_CARD, END)

    def usual_rates(self) -> Floats:
        """Loudon County's participation in 1960, by sex and age, which spreads a labour force that is only a total."""
        loudon = self.load(open_bundled(self.study))
        return np.asarray(loudon.labour[0, 0] / loudon.LP[0])

    def census_from_tables(self, book: Workbook, *, with_change: bool = True) -> Inputs1970:
        """Without ``with_change``, participation stays as it is until the caller says otherwise."""
        study, people = sheets.read_people(book, YEARS[:2])
        header = sheets.read_header(book, study.year(1960))
        change = sheets.read_change(book, study.year(1960)) if with_change else participation.no_change()
        working = sheets.read_working_population(book, study, people[:, kernel.LATER], header.SPRM, 1960)
        labour, both_sexes = sheets.read_labour_force(book, study, working, self.usual_rates(), 1960)
        return Inputs1970(
            study,
            employment=np.zeros((len(people), len(YEARS))),
            header=header,
            people=people,
            labour=labour[:, None].copy(),
            change=change,
            TOTAL=people[:, kernel.LATER].sum(axis=-1),
            LP=working,
            estimated=both_sexes is not None,
            both_sexes=both_sexes,
        )

    def from_tables(self, book: Workbook) -> Inputs1970:
        inputs = self.census_from_tables(book)
        inputs.employment = tables.read_employment(book, inputs.study, YEARS)
        return inputs

    def to_tables(self, inputs: Inputs1970) -> Contents:
        return {
            **tables.county_tables(inputs.study),
            **tables.employment_table(inputs, YEARS),
            **sheets.people_tables(inputs, YEARS[:2], [1960]),
            **sheets.header_tables(inputs.header),
            sheets.CHANGE: tables.grid_rows(inputs.change, tables.BY_SEX),
            sheets.WORKING_POPULATION: list(tables.spread(inputs.study, inputs.LP, [1960], tables.BY_SEX)),
        }

    def mend(self, inputs: Inputs1970, context: Context) -> None:
        super().mend(inputs, context)
        if context.mends(Fix.UNCAPPED_RATES):
            participation.hold_estimate_to_cap(inputs, context.log)

    def check(self, inputs: Inputs1970, log: Log) -> None:
        check_1970(inputs, log)

    def pages(self, study: Study, fixes: frozenset[str]) -> Pages:
        county = [line("('1',I2,A10)", Key.COUNTY, Key.NAME)]
        # A card with 9 in column 1 is for the accumulation, and a blank one for the 1980 program.
        for source, year, marks in ((_V["POP"], 1970, " 9"), (_V["AGE"], 1960, " 9"), (_V["AGE"], 1950, "9")):
            cards = population_cards(year)
            for first in range(0, len(cards), len(GROUPS)):
                for mark in marks:
                    county += [card.to_punch(source, mark) for card in cards[first : first + len(GROUPS)]]
        county += [card.to_punch(_V["XLF"], mark) for mark in " 9" for card in labour_cards(1960, 1970)]
        county.append(
            data_line(shared.DATA_CARD, " ", Key.COUNTY, shared.EMPLOYMENT, 0, 0, 0, EMPLOYMENT_CELLS, printed=True)
        )
        finer = faults.TWO_DECIMAL_RATES.name in fixes
        rates = shared.RATE_CARD.format
        if finer:
            rates = rates.replace("F5.2", "F5.3")
        for code, year in ((2, 1960), (3, 1970)):
            county.append(line(rates, Key.COUNTY, shared.PARTICIPATION, code, _V["PR"](year=year), rounded=finer))
        county.append(line(shared.RATE_CARD.format, Key.COUNTY, shared.EMPLOYMENT_RATE, 3, _V["RATE"]()))
        totals = [TPP(sex=sex, age=AGES[first : first + 6]) for first in (0, 6, 12) for sex in SEXES]
        totals += [TPLFS(sex=sex) for sex in SEXES]
        return Pages((), county, [line("(6F12.0,6X,'99')", cells) for cells in totals])

    def execute(self, inputs: Inputs1970, context: Context) -> Output:
        run = Run(self, inputs.study, context, Fix, Site)
        people = run.zeros(2, 16)
        workers = run.zeros(2, 6)
        for county in projection.project(run, inputs, 1970):
            context.kernel(kernel.add_to_state)(county, people, workers)
        run.region({"TPP": people, "TPLFS": workers})
        return run.output()

    def summary(self, result: Result) -> Sequence[Part]:
        return projection_summary(result, 1970)

    def charts(self, variables: Mapping[str, LabelledArray]) -> Sequence[Chart]:
        return projection_charts(variables)
