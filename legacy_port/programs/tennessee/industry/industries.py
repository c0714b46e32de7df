"""What the five industry and occupation programs share: their cards, tables, results and pages."""

from collections.abc import Mapping, Sequence
from typing import Any

from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.tables import Contents, Table, Workbook
from legacy_port.programs.tennessee.common.cards import COUNTY, EMPLOYED
from legacy_port.programs.tennessee.common.hopper import Hopper, open_bundled
from legacy_port.programs.tennessee.common.printout import Line, line, two_line_rows
from legacy_port.programs.tennessee.common.program import Headline
from legacy_port.programs.tennessee.common.run import Run
from legacy_port.programs.tennessee.common.study import Study
from legacy_port.programs.tennessee.common.tables import COUNTY as COUNTY_COLUMN
from legacy_port.programs.tennessee.common.tables import NAME, SEX, YEAR
from legacy_port.programs.tennessee.common.variables import (
    INDUSTRIES,
    NOT_REPORTED,
    OCCUPATIONS,
    SEXES,
    YEARS,
    Variable,
    variable,
)
from legacy_port.programs.tennessee.industry import faults, kernel

SYNTHETIC = "Twelve synthetic counties, drawn at random: the report prints no census deck, and no figure here is real."
HEADLINES = tuple(Headline(f"{sex} workers", "TEMP", labels=[("sex", sex)]) for sex in SEXES)
CENSUS_GROUPS = (*INDUSTRIES, NOT_REPORTED)
INDUSTRY = Field("IND", "industry, 1 to 17")

COMBINED_CARD = Layout(
    "combined industries",
    "(I2,I1,9F7.0)",
    (
        COUNTY,
        Field("K", "1 to 8"),
        Field("EMP", "nine of the 17 industries and 'not reported'", "persons", low=0, count=9),
    ),
    "Two each of men in 1950, women in 1950, both sexes in 1960 and women in 1960.",
)
PROJECTED_CARD = Layout(
    "projected employment",
    "(I2,16X,2F8.0)",
    (COUNTY, *EMPLOYED[2:]),
    "The employment card, of which only this is read.",
)
INDUSTRY_9_CARD = Layout(
    "industry 9",
    "(I2,I2,4F10.0,35X,1H9)",
    (COUNTY, INDUSTRY, Field("EMP", "men and women in 1970, then in 1980", "persons", low=0, count=4)),
    "Seventeen follow a name card that also has 9 in column 80.",
)
INDUSTRY_99_CARD = Layout(
    "industry 99",
    "(I2,I2,I1,4F10.0,33X,2H99)",
    (
        COUNTY,
        INDUSTRY,
        Field("N", "1 for 1950 and 1960, 2 for 1970 and 1980"),
        Field("EMP", "men and women in one year, then in the next", "persons", low=0, count=4),
    ),
)
OCCUPATION_CARD = Layout(
    "occupation 9",
    "(I2,I1,4F12.0,28X,1H9)",
    (
        COUNTY,
        Field("I", "occupation, 1 to 9"),
        Field("OCC", "men in 1970 and 1980, then women in 1970 and 1980", "persons", low=0, count=4),
    ),
)

JOBS = Table(
    "industry_employment",
    "employment in the 17 industries",
    (COUNTY_COLUMN, YEAR, SEX, Field("jobs", "residents at work", "persons", low=0, labels=INDUSTRIES)),
    keys=3,
    extras=(NAME,),
)


class Titles:
    """The names that are printed for the industries, or for the occupations: their cards, table and bundled deck."""

    def __init__(self, kind: str, labels: Sequence[str], format: str, half: int) -> None:
        self.kind = kind
        self.labels = labels
        self.half = half
        self.deck = f"tennessee/{kind}_names.deck"
        fields = (
            Field("number", f"1 to {len(labels)}"),
            Field("name", "each half prints on a line of its own", count=half),
        )
        self.card = Layout(f"{kind} name", format, fields)
        lines = (Field("line_1", f"up to {half} letters"), Field("line_2", "as many again"))
        columns = (Field(kind, f"{labels[0]} ... {labels[-1]}"), *lines)
        self.table = Table(f"{kind}_names", "the names to print, if not the report's", columns, keys=1, optional=True)

    def read(self, hopper: Hopper, complaint: str = "") -> list[str]:
        """Read the cards into the hopper's study."""
        hopper.titles(self.card, len(self.labels), complaint=complaint)
        return hopper.study.titles

    def punch(self, study: Study, keypunch: Keypunch) -> None:
        """Make the cards."""
        for number, title in enumerate(study.titles, 1):
            keypunch.punch(self.card, number, title)

    def from_table(self, book: Workbook) -> list[str]:
        """The bundled names, with any that the table gives in their place."""
        titles = self.read(open_bundled(self.deck))
        for row in book.rows(self.table):
            halves = [row.text(column) for column in ("line_1", "line_2")]
            if max(map(len, halves)) > self.half:
                book.log.warn(f"a line of a name is cut to {self.half} letters", row.place())
            # A cell cannot begin with a blank, so an underscore stands for one.
            text = "".join(half.replace("_", " ")[: self.half].ljust(self.half) for half in halves)
            titles[row.choice(self.kind, self.labels)] = text.rstrip()
        return titles

    def to_table(self, study: Study) -> Contents:
        """The table."""
        rows = []
        for label, title in zip(self.labels, study.titles, strict=True):
            halves = [title[: self.half].rstrip(), title[self.half :]]
            rows.append([label, *(half.lstrip().rjust(len(half), "_") for half in halves)])
        return {self.table: rows}


INDUSTRY_NAMES = Titles("industry", INDUSTRIES, "(I2,16A2)", 16)
OCCUPATION_NAMES = Titles("occupation", OCCUPATIONS, "(I1,18A2)", 18)


def industry_results(*, regional: bool) -> dict[str, Variable]:
    """The variables of the industry projection, or of the accumulation."""
    axes: dict[str, Any] = {"year": YEARS, "sex": SEXES, "industry": INDUSTRIES}
    declared = (
        variable("EMP", "employment, with 'not reported' shared out (EMP1 to EMP8)", "persons", **axes),
        variable("TEMP", "each sex's employment (XEMP, FEMP)", "persons", year=YEARS, sex=SEXES),
        variable("RD", "an industry's share of one sex's jobs (RD1 to RD8)", "a fraction of 1", **axes),
        variable("PI", "a sex's share of one industry's jobs (PI1 to PI8)", "a fraction of 1", **axes),
        variable("PL", "a sex's share of all jobs (PML, PFL)", "a fraction of 1", year=YEARS, sex=SEXES),
    )
    return {one.field.name: one.of_region() if regional else one for one in declared}


def industry_arrays(run: Run) -> kernel.Industries:
    """Fresh arrays for the kernel."""
    return kernel.Industries(
        EMP=run.zeros(4, 2, 17),
        TEMP=run.zeros(4, 2),
        RD=run.zeros(4, 2, 17),
        PI=run.zeros(4, 2, 17),
        PL=run.zeros(4, 2),
    )


def occupation_arrays(run: Run) -> kernel.Occupations:
    """Fresh arrays for the kernel."""
    return kernel.Occupations(OCC=run.zeros(2, 2, 9), OCCT=run.zeros(2, 9))


def region_heading(study: Study, fixes: frozenset[str]) -> str:
    """Six columns that say what an accumulation covers."""
    if faults.STATE_HEADING.name in fixes and study.region is not None:
        return "REGION"
    return "STATE "


def share_pages(study: Study, v: Mapping[str, Variable], area: str, *name: Any) -> list[Line]:
    """The two pages of shares. ``area`` is the part of a FORMAT, ten columns wide, that writes ``name`` or a region."""
    years = "3X,'1950',3X,'1960',3X,'1970',3X,'1980'"
    return [
        line(f"('1',{area},5X,'RELATIVE DISTRIBUTION OF EMPLOYED WORKERS AMONG INDUSTRIES')", *name),
        line("(34X,'BY MALE AND FEMALE'/27X,'MALE',24X,'FEMALE')"),
        line(f"('0',16X,2({years}))"),
        *two_line_rows(study, 16, "0", "8F7.3", [v["RD"](industry=i, sex=SEXES) for i in INDUSTRIES]),
        line(f"('1',{area},9X,'RELATIVE DISTRIBUTION OF MALES AND FEMALES'/36X,'WITHIN INDUSTRIES')", *name),
        line("(23X,'1950',10X,'1960',10X,'1970',10X,'1980')"),
        line("(18X,4(2X,'MALE',2X,'FEMALE'))"),
        *two_line_rows(study, 16, "0", "8F7.3", [v["PI"](industry=i) for i in INDUSTRIES]),
        line("('0WEIGHTED AGGREGATE RELATIVE DISTRIBUTION OF EMPLOYED MALES AND FEMALES'/23X,'MALES',22X,'FEMALES')"),
        line(f"(10X,2({years}))"),
        line("(10X,8F7.3)", v["PL"](sex=SEXES)),
    ]


def occupation_results(name: str, *, regional: bool) -> tuple[Variable, Variable]:
    """Workers by occupation: for each sex, and for both."""
    by_sex = variable(name, "workers by occupation", "persons", year=YEARS[2:], sex=SEXES, occupation=OCCUPATIONS)
    both = variable(name + "T", "the same for both sexes", "persons", year=YEARS[2:], occupation=OCCUPATIONS)
    return (by_sex.of_region(), both.of_region()) if regional else (by_sex, both)


def occupation_rows(study: Study, by_sex: Variable, both: Variable) -> list[Line]:
    """The body of a table of occupations."""
    rows = [by_sex(occupation=one, sex=SEXES) + both(occupation=one) for one in OCCUPATIONS]
    return two_line_rows(study, 18, " ", "6F10.0", rows)
