"""The population accumulation: a region's population and labour force, summed from its counties' 9-cards."""

from collections.abc import Mapping, Sequence

import numpy as np

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.layout import Field
from legacy_port.cardio.tables import Contents, Workbook
from legacy_port.programs.core.charts import Chart
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.core.result import Output, Result
from legacy_port.programs.core.summary import Part
from legacy_port.programs.tennessee.common import charts, summaries, tables
from legacy_port.programs.tennessee.common.cards import END, PRINT_CARD, REGION_CARD, punch_region
from legacy_port.programs.tennessee.common.checks import check_no_total
from legacy_port.programs.tennessee.common.hopper import Hopper, Packet
from legacy_port.programs.tennessee.common.printout import Line, Pages, age_label, line
from legacy_port.programs.tennessee.common.program import Headline, TennesseeProgram
from legacy_port.programs.tennessee.common.run import Run
from legacy_port.programs.tennessee.common.study import (
    Study,
    county_setting,
)
from legacy_port.programs.tennessee.common.variables import (
    AGES,
    RACES,
    SEXES,
    WORKING_AGES,
    YEARS,
    variable,
)
from legacy_port.programs.tennessee.population import cards as shared
from legacy_port.programs.tennessee.population import faults, kernel
from legacy_port.programs.tennessee.population import tables as sheets
from legacy_port.programs.tennessee.population.checks import check_counts
from legacy_port.programs.tennessee.population.inputs import Counts
from legacy_port.programs.tennessee.population.kernel import Fix, Site

_PEOPLE = [card for year in reversed(YEARS) for card in shared.population_cards(year)]
_DATA = [*_PEOPLE, *shared.labour_cards(*YEARS[1:])]
_PACKET = Packet([card.to_read(line_known=card.year != 1980) for card in _DATA], column=1, named=False)

TPOP = variable("TPOP", "the region's population; it is not printed", "persons", year=YEARS).of_region()
POP = variable("POP", "its population by age", "persons", year=YEARS, sex=SEXES, age=AGES).of_region()
TPOPS = variable("TPOPS", "each sex's total", "persons", year=YEARS, sex=SEXES).of_region()
XLF = variable("XLF", "its labour force", "persons", year=YEARS[1:], sex=SEXES, age=WORKING_AGES).of_region()
TLF = variable("TLF", "each sex's labour force", "persons", year=YEARS[1:], sex=SEXES).of_region()


def _two_years(study: Study, years: Sequence[int]) -> list[Line]:
    return [
        line("('1'/'0')"),
        line(f"('  AGE',11X,'{years[0]}',16X,'{years[1]}')"),
        line("(' GROUP',8X,'MALE',4X,'FEMALE',6X,'MALE',4X,'FEMALE')"),
        *(line("(I3,'-',I2,2X,4F10.0)", age_label(study, n), POP(age=age, year=years)) for n, age in enumerate(AGES)),
        line("('0TOTAL',2X,4F10.0)", TPOPS(year=years)),
    ]


class PopulationAccumulation(TennesseeProgram[Counts]):
    """The races are added together, and so are the counties of the region."""

    name = "tn-population-accumulation"
    title = "Population and labour force of a Tennessee region, 1950-80"
    study = "tennessee/loudon/population_accumulation.deck"
    study_note = (
        "Loudon County alone: the cards that the 1970 and 1980 programs punch from their bundled decks, which are "
        "rebuilt from the report's worksheets with everyone entered as white."
    )
    results = (TPOP, POP, TPOPS, XLF, TLF)
    settings = (
        county_setting(
            Field("POP", "people by age, sex, race, year and county", "persons", low=0),
            lambda inputs: inputs.people,
            age=AGES,
            sex=SEXES,
            race=RACES,
            year=YEARS,
        ),
        county_setting(
            Field("XLF", "the labour force by age, sex, year and county", "persons", low=0),
            lambda inputs: inputs.labour,
            age=WORKING_AGES,
            sex=SEXES,
            year=YEARS[1:],
        ),
    )
    headlines = (Headline("population", "TPOP", 1), Headline("population", "TPOP"))
    layouts = (shared.AGE_CARDS, REGION_CARD, shared.DATA_CARD)
    punches = (PRINT_CARD,)
    faults = (faults.NONWHITES_TWICE,)
    tables = (sheets.POPULATION, sheets.LABOUR_FORCE, tables.REGION)

    def load(self, hopper: Hopper) -> Counts:
        shared.read_ages(hopper)
        hopper.region()
        people, labour = shared.read_data(_DATA, list(hopper.members(_PACKET, stop_within=len(_PEOPLE))), YEARS)
        hopper.end_region(column=1, end_cards=1)
        inputs = Counts(hopper.study, people, labour)
        check_no_total(inputs.study, hopper.log, inputs.people)
        return inputs

    def punch(self, inputs: Counts, keypunch: Keypunch) -> None:
        keypunch.punch(shared.AGE_CARDS, inputs.study.ages)
        punch_region(inputs.study, keypunch)
        for index in range(len(inputs.people)):
            shared.punch_data(inputs, index, _DATA, YEARS, "9", keypunch)
        keypunch.punch(shared.DATA_CARD, " ", END)

    def from_tables(self, book: Workbook) -> Counts:
        study, people = sheets.read_people(book, YEARS)
        labour = tables.gather(book, sheets.LABOUR_FORCE, study, YEARS[1:], tables.BY_SEX).values
        tables.read_region(book, study)
        return Counts(study, people, labour)

    def to_tables(self, inputs: Counts) -> Contents:
        return {**sheets.people_tables(inputs, YEARS, YEARS[1:]), **tables.region_table(inputs.study)}

    def mend(self, inputs: Counts, context: Context) -> None:
        super().mend(inputs, context)
        if context.mends(Fix.NONWHITES_TWICE):
            shared.drop_counted_twice(inputs.people, YEARS.index(1970))

    def check(self, inputs: Counts, log: Log) -> None:
        check_counts(inputs, log)

    def pages(self, study: Study, fixes: frozenset[str]) -> Pages:
        labour = [
            line("('0'/'0')"),
            line("(32X,'LABOR FORCE')"),
            *shared.labour_table(study, XLF),
            line("('0TOTAL',4X,6F10.0)", TLF(sex=SEXES)),
        ]
        return Pages(tail=[*_two_years(study, YEARS[:2]), *_two_years(study, YEARS[2:]), *labour])

    def execute(self, inputs: Counts, context: Context) -> Output:
        run = Run(self, inputs.study, context, Fix, Site)
        members = inputs.study.members()
        people = inputs.people[members]
        had_nonwhites = people[:, :2, kernel.NONWHITE].any(axis=(1, 2, 3))
        if twice := np.count_nonzero(shared.merged(people, YEARS.index(1970)) & had_nonwhites):
            context.log.note(
                f"As in the original, the nonwhites of {twice} of the {len(members)} counties are counted twice at the "
                f"two censuses; --fix {faults.NONWHITES_TWICE.name} counts them once."
            )
        region = kernel.Region(
            POP=run.zeros(*POP.shape),
            XLF=run.zeros(*XLF.shape),
            TPOPS=run.zeros(*TPOPS.shape),
            TLF=run.zeros(*TLF.shape),
            TPOP=run.zeros(*TPOP.shape),
        )
        context.kernel(kernel.accumulate)(run.reals(people), run.reals(inputs.labour[members]), region, run.rules.zero)
        run.region(region._asdict())
        return run.output()

    def summary(self, result: Result) -> Sequence[Part]:
        years = result["TPOP"].coords["year"]
        rows = summaries.ages(charts.summed(result["POP"], "year", "age"))
        return [
            summaries.trend("Population", "the region", years[1:], result["TPOP"][1:]),
            summaries.table(years, {**rows, "labour force": ["", *charts.summed(result["XLF"], "year")]}),
            f"{years[0]} and {years[1]} are censuses, and the later years are projections.",
            *summaries.overcounts(result),
        ]

    def charts(self, variables: Mapping[str, LabelledArray]) -> Sequence[Chart]:
        people = variables["POP"]
        return [
            charts.over_time("Population", people),
            charts.over_time("Labour force", variables["XLF"]),
            charts.pyramid(people, 1, people, 0),
            charts.pyramid(people, 3, people, 1),
        ]
