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
from legacy_port.programs.core.result import Output, Result
from legacy_port.programs.core.summary import Part
from legacy_port.programs.tennessee.common import charts, summaries, tables
from legacy_port.programs.tennessee.common.cards import PRINT_CARD, REGION_CARD, punch_region
from legacy_port.programs.tennessee.common.checks import check_no_total
from legacy_port.programs.tennessee.common.hopper import Card, Hopper, Packet
from legacy_port.programs.tennessee.common.printout import Pages, line, two_line_rows
from legacy_port.programs.tennessee.common.program import TennesseeProgram
from legacy_port.programs.tennessee.common.run import Run
from legacy_port.programs.tennessee.common.study import (
    STATE_COUNTIES,
    Study,
    county_setting,
    stack,
)
from legacy_port.programs.tennessee.common.variables import (
    INDUSTRIES,
    SEXES,
    YEARS,
    variable,
)
from legacy_port.programs.tennessee.industry import faults, industries, kernel
from legacy_port.programs.tennessee.industry.checks import check_jobs
from legacy_port.programs.tennessee.industry.industries import INDUSTRY_99_CARD, INDUSTRY_NAMES, JOBS
from legacy_port.programs.tennessee.industry.inputs import Jobs
from legacy_port.programs.tennessee.industry.kernel import Fix, Site

_V = industries.industry_results(regional=True)
EMPT = variable("EMPT", "employment of both sexes", "persons", year=YEARS, industry=INDUSTRIES).of_region()
TEMPT = variable("TEMPT", "all employment", "persons", year=YEARS).of_region()
_CODES = [(industry, half) for industry in range(1, 18) for half in (1, 2)]
_PACKET = Packet([Card(INDUSTRY_99_CARD, f"card {n} of industry {i}", f"{i:02}{n}") for i, n in _CODES], named=False)


class IndustryAccumulation(TennesseeProgram[Jobs]):
    """The counties' jobs are added up, and the region's shares are found from the sums."""

    name = "tn-industry-accumulation"
    title = "Employment of a Tennessee region by industry and sex, 1950-80"
    study = "tennessee/synthetic/industry_accumulation.deck"
    study_note = industries.SYNTHETIC
    results = (*_V.values(), EMPT, TEMPT)
    settings = (
        county_setting(
            Field("EMP", "jobs by industry, sex, year and county", "persons", low=0),
            lambda inputs: inputs.jobs,
            industry=INDUSTRIES,
            sex=SEXES,
            year=YEARS,
        ),
    )
    headlines = industries.HEADLINES
    layouts = (INDUSTRY_NAMES.card, REGION_CARD, INDUSTRY_99_CARD)
    punches = (PRINT_CARD,)
    faults = (faults.ZERO_DIVISORS, faults.NO_END_TEST, faults.STATE_HEADING)
    tables = (JOBS, tables.REGION, INDUSTRY_NAMES.table)

    def load(self, hopper: Hopper) -> Jobs:
        INDUSTRY_NAMES.read(hopper)
        hopper.region(state_in_list=True)
        counties = [[record.reals("EMP") for record in records] for records in hopper.members(_PACKET)]
        by_industry = stack(counties, len(INDUSTRIES), len(YEARS), 2)
        inputs = Jobs(hopper.study, np.moveaxis(by_industry, 1, -1).copy())
        check_no_total(inputs.study, hopper.log, inputs.jobs)
        return inputs

    def punch(self, inputs: Jobs, keypunch: Keypunch) -> None:
        INDUSTRY_NAMES.punch(inputs.study, keypunch)
        punch_region(inputs.study, keypunch)
        for index, number in enumerate(inputs.study.numbers):
            for industry, half in _CODES:
                jobs = inputs.jobs[index, 2 * half - 2 : 2 * half, :, industry - 1]
                keypunch.punch(INDUSTRY_99_CARD, number, industry, half, jobs, subject=inputs.study.subject(index))

    def from_tables(self, book: Workbook) -> Jobs:
        study = tables.begin(book, JOBS, YEARS)
        jobs = tables.gather(book, JOBS, study, YEARS, tables.BY_SEX).values
        study.titles = INDUSTRY_NAMES.from_table(book)
        tables.read_region(book, study)
        return Jobs(study, jobs, end_test=True)  # tables cannot run out

    def to_tables(self, inputs: Jobs) -> Contents:
        rows = list(tables.spread(inputs.study, inputs.jobs, YEARS, tables.BY_SEX))
        return {JOBS: rows, **tables.region_table(inputs.study), **INDUSTRY_NAMES.to_table(inputs.study)}

    def mend(self, inputs: Jobs, context: Context) -> None:
        super().mend(inputs, context)
        if context.mends(Fix.NO_END_TEST):
            inputs.end_test = True

    def check(self, inputs: Jobs, log: Log) -> None:
        study = inputs.study
        found = len(study.members())
        wanted = STATE_COUNTIES if study.region is None else len(study.region)
        if found < wanted:
            cause = f"the cards run out after {found} of the region's {wanted} counties"
            if absent := set(study.region or ()) - set(study.numbers):
                cause += f"; county {min(absent)} has none"
            if not inputs.end_test:
                cause += f". The original then punches nothing; --fix {faults.NO_END_TEST.name} sums what is there"
                raise refusal(cause, study.source)
            log.warn(cause, study.source)
        check_jobs(study, log, inputs.jobs, YEARS)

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

    def execute(self, inputs: Jobs, context: Context) -> Output:
        run = Run(self, inputs.study, context, Fix, Site)
        jobs = run.reals(inputs.jobs[inputs.study.members()])
        arrays = industries.industry_arrays(run)
        both_sexes = run.zeros(*EMPT.shape)
        everyone = run.zeros(*TEMPT.shape)
        context.kernel(kernel.accumulate_industries)(jobs, arrays, both_sexes, everyone, run.rules)
        run.region({**arrays._asdict(), "EMPT": both_sexes, "TEMPT": everyone})
        return run.output()

    def summary(self, result: Result) -> Sequence[Part]:
        return summaries.industries(result["EMP"])

    def charts(self, variables: Mapping[str, LabelledArray]) -> Sequence[Chart]:
        return charts.industries(variables["EMP"])
