"""The population accumulation: a region's population and labour force, summed from its counties' 9-cards."""

from collections.abc import Mapping, Sequence

import numpy as np

from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.layout import Field
from legacy_port.cardio.tables import Contents, Workbook
from legacy_port.programs.core.charts import Chart
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.tennessee.common import charts, faults, tables
from legacy_port.programs.tennessee.common.cards import END, PRINT_CARD, REGION_CARD, Hopper, Packet, punch_region
from legacy_port.programs.tennessee.common.printout import Line, Pages, age_label, line
from legacy_port.programs.tennessee.common.program import Headline, Run, TennesseeProgram
from legacy_port.programs.tennessee.common.study import Study, county_setting
from legacy_port.programs.tennessee.common.variables import AGES, SEXES, WORKING_AGES, YEARS, variable
from legacy_port.programs.tennessee.population import cards as shared
from legacy_port.programs.tennessee.population import tables as sheets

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


class PopulationAccumulation(TennesseeProgram):
    """Its study holds ``people`` in all four years and ``labour`` in the last three."""

    name = "tn-population-accumulation"
    title = "Population and labour force of a Tennessee region, 1950-80"
    study = "tennessee/loudon/population_accumulation.deck"
    study_note = (
        "Loudon County alone: the cards that the 1970 and 1980 programs punch from their bundled decks, which are "
        "rebuilt from the report's worksheets with everyone entered as white."
    )
    results = (TPOP, POP, TPOPS, XLF, TLF)
    settings = (
        county_setting(Field("POP", "people by age, sex, race, year and county", "persons", low=0), "people"),
        county_setting(Field("XLF", "the labour force by age, sex, year and county", "persons", low=0), "labour"),
    )
    headlines = (Headline("population", "TPOP", 1), Headline("population", "TPOP"))
    layouts = (shared.AGE_CARDS, REGION_CARD, shared.DATA_CARD)
    punches = (PRINT_CARD,)
    faults = (faults.NONWHITES_TWICE,)
    tables = (sheets.POPULATION, sheets.LABOUR_FORCE, tables.REGION)

    def load(self, hopper: Hopper) -> None:
        shared.read_ages(hopper)
        hopper.region()
        packets = hopper.members(_PACKET, stop_within=len(_PEOPLE))
        counties = [shared.read_data(_DATA, records, YEARS) for records in packets]
        hopper.end_region(column=1, end_cards=1)
        hopper.study.fill(counties, people=(4, 2, 2, 16), labour=(3, 2, 6))

    def punch(self, inputs: Study, keypunch: Keypunch) -> None:
        keypunch.punch(shared.AGE_CARDS, inputs.ages)
        punch_region(inputs, keypunch)
        for index in range(len(inputs.numbers)):
            shared.punch_data(inputs, index, _DATA, YEARS, "9", keypunch)
        keypunch.punch(shared.DATA_CARD, " ", END)

    def from_tables(self, book: Workbook) -> Study:
        study = sheets.read_people(book, YEARS)
        study.data["labour"] = tables.gather(book, sheets.LABOUR_FORCE, study, YEARS[1:], tables.BY_SEX).values
        tables.read_region(book, study)
        return study

    def to_tables(self, inputs: Study) -> Contents:
        return {**sheets.people_tables(inputs, YEARS, YEARS[1:]), **tables.region_table(inputs)}

    def mend(self, inputs: Study, context: Context) -> None:
        super().mend(inputs, context)
        if faults.NONWHITES_TWICE.name in context.fixes:
            shared.drop_counted_twice(inputs.data["people"], YEARS.index(1970))

    def pages(self, study: Study, fixes: frozenset[str]) -> Pages:
        labour = [
            line("('0'/'0')"),
            line("(32X,'LABOR FORCE')"),
            *shared.labour_table(study, XLF),
            line("('0TOTAL',4X,6F10.0)", TLF(sex=SEXES)),
        ]
        return Pages(tail=[*_two_years(study, YEARS[:2]), *_two_years(study, YEARS[2:]), *labour])

    def compute(self, run: Run) -> None:
        members = run.study.members()
        given = run.study.data["people"][members]
        if twice := np.count_nonzero(shared.merged(given, YEARS.index(1970)) & given[:, :2, 1].any(axis=(1, 2, 3))):
            run.context.log.note(
                f"As in the original, the nonwhites of {twice} of the {len(members)} counties are counted twice at the "
                f"two censuses; --fix {faults.NONWHITES_TWICE.name} counts them once."
            )
        groups = run.data["people"][members]
        people, labour = run.sum_rows(groups[:, :, 0] + groups[:, :, 1]), run.sum_rows(run.data["labour"][members])
        sexes, workers = (run.sum_rows(np.moveaxis(by_age, -1, 0)) for by_age in (people, labour))
        run.region({"TPOP": run.sum_rows(sexes.T), "POP": people, "TPOPS": sexes, "XLF": labour, "TLF": workers})

    def charts(self, variables: Mapping[str, LabelledArray]) -> Sequence[Chart]:
        people = variables["POP"]
        return [
            charts.over_time("Population", people),
            charts.over_time("Labour force", variables["XLF"]),
            charts.pyramid(people, 1, people, 0),
            charts.pyramid(people, 3, people, 1),
        ]
