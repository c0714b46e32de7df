"""The industry accumulation: a region's employment by industry and sex, summed from its counties' 99-cards."""

from collections.abc import Mapping, Sequence

import numpy as np

from legacy_port.cardio.diagnostics import Log, refusal
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.layout import Field
from legacy_port.cardio.tables import Contents, Workbook
from legacy_port.programs.core.charts import Chart
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.tennessee.common import charts, faults, kernel, tables
from legacy_port.programs.tennessee.common.cards import PRINT_CARD, REGION_CARD, Card, Hopper, Packet, punch_region
from legacy_port.programs.tennessee.common.printout import Pages, line, two_line_rows
from legacy_port.programs.tennessee.common.program import Run, TennesseeProgram
from legacy_port.programs.tennessee.common.study import STATE_COUNTIES, Study, county_setting
from legacy_port.programs.tennessee.common.variables import INDUSTRIES, YEARS, variable
from legacy_port.programs.tennessee.industry import industries
from legacy_port.programs.tennessee.industry.industries import INDUSTRY_99_CARD, INDUSTRY_NAMES, JOBS

_V = industries.industry_results(regional=True)
EMPT = variable("EMPT", "employment of both sexes", "persons", year=YEARS, industry=INDUSTRIES).of_region()
TEMPT = variable("TEMPT", "all employment", "persons", year=YEARS).of_region()
_CODES = [(industry, half) for industry in range(1, 18) for half in (1, 2)]
_PACKET = Packet([Card(INDUSTRY_99_CARD, f"card {n} of industry {i}", f"{i:02}{n}") for i, n in _CODES], named=False)


class IndustryAccumulation(TennesseeProgram):
    """Its study holds ``jobs`` by year, sex and industry."""

    name = "tn-industry-accumulation"
    title = "Employment of a Tennessee region by industry and sex, 1950-80"
    study = "tennessee/synthetic/industry_accumulation.deck"
    study_note = industries.SYNTHETIC
    results = (*_V.values(), EMPT, TEMPT)
    settings = (county_setting(Field("EMP", "jobs by industry, sex, year and county", "persons", low=0), "jobs"),)
    headlines = industries.HEADLINES
    layouts = (INDUSTRY_NAMES.card, REGION_CARD, INDUSTRY_99_CARD)
    punches = (PRINT_CARD,)
    faults = (faults.ZERO_DIVISORS, faults.NO_END_TEST, faults.STATE_HEADING)
    tables = (JOBS, tables.REGION, INDUSTRY_NAMES.table)

    def load(self, hopper: Hopper) -> None:
        INDUSTRY_NAMES.read(hopper)
        hopper.region(state_in_list=True)
        counties = [
            {"jobs": np.reshape([record.reals("EMP") for record in records], (17, 8)).T}
            for records in hopper.members(_PACKET)
        ]
        hopper.study.fill(counties, jobs=(4, 2, 17))

    def punch(self, inputs: Study, keypunch: Keypunch) -> None:
        INDUSTRY_NAMES.punch(inputs, keypunch)
        punch_region(inputs, keypunch)
        for index, number in enumerate(inputs.numbers):
            for industry, half in _CODES:
                jobs = inputs.data["jobs"][index, 2 * half - 2 : 2 * half, :, industry - 1]
                keypunch.punch(INDUSTRY_99_CARD, number, industry, half, jobs, subject=inputs.subject(index))

    def from_tables(self, book: Workbook) -> Study:
        study = tables.begin(book, JOBS, YEARS)
        study.data["jobs"] = tables.gather(book, JOBS, study, YEARS, tables.BY_SEX).values
        study.titles = INDUSTRY_NAMES.from_table(book)
        tables.read_region(book, study)
        study.end_test = True  # tables cannot run out
        return study

    def to_tables(self, inputs: Study) -> Contents:
        rows = list(tables.spread(inputs, inputs.data["jobs"], YEARS, tables.BY_SEX))
        return {JOBS: rows, **tables.region_table(inputs), **INDUSTRY_NAMES.to_table(inputs)}

    def mend(self, inputs: Study, context: Context) -> None:
        super().mend(inputs, context)
        inputs.end_test |= faults.NO_END_TEST.name in context.fixes

    def check(self, inputs: Study, log: Log) -> None:
        found, wanted = len(inputs.members()), STATE_COUNTIES if inputs.region is None else len(inputs.region)
        if found < wanted:
            absent = "".join(
                f"; county {n} has none" for n in sorted(set(inputs.region or ()) - set(inputs.numbers))[:1]
            )
            cause = f"the cards run out after {found} of the region's {wanted} counties{absent}"
            if not inputs.end_test:
                cause += f". The original then punches nothing; --fix {faults.NO_END_TEST.name} sums what is there"
                raise refusal(cause, inputs.source)
            log.warn(cause, inputs.source)

    def pages(self, study: Study, fixes: frozenset[str]) -> Pages:
        heading = industries.region_heading(study, fixes)
        lines = industries.share_pages(study, _V, f"'{heading}',4X")
        for title, jobs, total, sex in (
            ("EMPLOYED MALES", _V["EMP"], _V["TEMP"], {"sex": "male"}),
            ("EMPLOYED FEMALES", _V["EMP"], _V["TEMP"], {"sex": "female"}),
            ("TOTAL EMPLOYED", EMPT, TEMPT, {}),
        ):
            lines += [
                line(f"('1{heading}',17X,'INDUSTRY DISTRIBUTION OF {title}')"),
                line("(26X,'1950',6X,'1960',6X,'1970',6X,'1980')"),
                *two_line_rows(study, 16, "0", "5X,4F10.0", [jobs(industry=one, **sex) for one in INDUSTRIES]),
                line("(' TOTAL',16X,4F10.0)", total(**sex)),
            ]
        return Pages(tail=lines)

    def compute(self, run: Run) -> None:
        arrays = industries.industry_arrays(run)._replace(EMP=run.sum_rows(run.data["jobs"][run.study.members()]))
        run.context.kernel(kernel.describe_region)(arrays, run.rules)
        both = {"EMPT": arrays.EMP[:, 0] + arrays.EMP[:, 1], "TEMPT": arrays.TEMP[:, 0] + arrays.TEMP[:, 1]}
        run.region(industries.industry_values(arrays) | both)

    def charts(self, variables: Mapping[str, LabelledArray]) -> Sequence[Chart]:
        return charts.industries(variables["EMP"])
