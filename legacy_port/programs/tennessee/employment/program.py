"""The employment program: total employment in 1970 and 1980, from two censuses and covered employment."""

from collections.abc import Mapping, Sequence

import numpy as np

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.tables import Contents, Table, Workbook
from legacy_port.machines.base import Machine
from legacy_port.machines.ibm1620 import IBM1620
from legacy_port.programs.core.charts import Chart
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.tennessee.common import faults, kernel, tables
from legacy_port.programs.tennessee.common.cards import (
    COUNTY,
    EMPLOYED,
    EMPLOYMENT_CARD,
    END,
    PRINT_CARD,
    Card,
    Hopper,
    Packet,
)
from legacy_port.programs.tennessee.common.charts import summed, whose
from legacy_port.programs.tennessee.common.printout import Key, Pages, data_line, line
from legacy_port.programs.tennessee.common.program import Headline, Run, TennesseeProgram
from legacy_port.programs.tennessee.common.study import Study, county_setting
from legacy_port.programs.tennessee.common.variables import EMPLOYMENT, EMPLOYMENT_CELLS, YEARS, variable

_COVERED_YEARS = range(1950, 1965)
_USED = slice(6, None)  # the definition of covered employment changed in 1956

_CODE = Field("ICODE", "1 or 2 for covered employment; for farms 1 men, 2 women, 4 both")
_COE = Field("COE", "covered (insured) employment in each year, 1950-64; used from 1956", "persons", low=0, count=11)
_AG = Field("AG", "farm employment", "persons", low=0)

NAME_CARD = Layout("employment name", "(I2,A14)", (COUNTY, Field("CNAME", "county name")), "County 99 ends the deck.")
CENSUS_CARD = Layout("census employment", "(I2,2F6.0)", (COUNTY, *EMPLOYED[:2]))
COVERED_CARD = Layout("covered employment", "(I2,I1,11F6.0)", (COUNTY, _CODE, _COE), "Two: 1950-60, then 1961-64.")
FARM_CARD = Layout(
    "farm employment", "(I2,I1,11F6.0)", (COUNTY, _CODE, _AG), "Three: men in 1950, women in 1950, both in 1960."
)
_PACKET = Packet(
    (
        Card(CENSUS_CARD, "census employment card"),
        Card(COVERED_CARD, "card of covered employment in 1950-60", "1"),
        Card(COVERED_CARD, "card of covered employment in 1961-64", "2", items=6),
        Card(FARM_CARD, "card of men on farms in 1950", "1"),
        Card(FARM_CARD, "card of women on farms in 1950", "2"),
        Card(FARM_CARD, "card of farm employment in 1960", "4"),
    ),
    keyed=True,
)

FARMS = Table(
    "farm_employment",
    "farm employment at the two censuses; without it all jobs are projected as one",
    (tables.COUNTY, tables.YEAR, Field("employed", "residents who work on farms", "persons", low=0)),
    keys=2,
    optional=True,
)
COVERED = Table(
    "covered_employment",
    "insured jobs in each year from four before the second census to four after; without it CTG is taken",
    (tables.COUNTY, tables.YEAR, Field("employed", "jobs covered by unemployment insurance", "persons", low=0)),
    keys=2,
    optional=True,
)


class Employment(TennesseeProgram):
    """Its study holds ``employment``, ``farm`` (AG1, AG2, AG4), ``COE``, and whether the last two were ``left_out``."""

    name = "tn-employment"
    title = "Total employment of Tennessee counties in 1970 and 1980"
    study = "tennessee/loudon/employment.deck"
    study_note = (
        "Loudon County, from the report's Worksheet I. The report prints no deck: the county number is inferred, all "
        "farm workers are entered as men, and covered employment is invented (it does not affect EE1 or EE2)."
    )
    results = (
        *EMPLOYMENT,
        variable("AG50", "farm employment at the first census", "persons", year=1950),
        variable("AG70", "farm employment ten years on, by its ratio of change", "persons", year=1970),
        variable("AG80", "farm employment twenty years on", "persons", year=1980),
        variable("XAG50", "non-farm employment at the first census", "persons", year=1950),
        variable("XAG60", "non-farm employment at the second census", "persons", year=1960),
        variable("CTA", "first estimate of EE1: non-farm jobs change by the same number", "persons", year=1970),
        variable("CTG", "second estimate: they change by the same ratio", "persons", year=1970),
        variable("ESTA", "third estimate, which decides between them: by covered employment", "persons", year=1970),
    )
    settings = (
        *(county_setting(field, "employment", index) for index, field in enumerate(EMPLOYED[:2])),
        county_setting(Field("AG1", "men on farms in 1950", "persons", low=0), "farm", 0),
        county_setting(Field("AG2", "women on farms in 1950", "persons", low=0), "farm", 1),
        county_setting(Field("AG4", "farm employment in 1960", "persons", low=0), "farm", 2),
        county_setting(_COE, "COE"),
    )
    headlines = (Headline("employment", "EE1"), Headline("employment", "EE2"))
    layouts = (NAME_CARD, CENSUS_CARD, COVERED_CARD, FARM_CARD)
    punches = (PRINT_CARD, EMPLOYMENT_CARD)
    faults = (faults.ZERO_DIVISORS,)
    name_width = 14
    tables = (tables.COUNTIES, tables.EMPLOYMENT, FARMS, COVERED)

    def original_machine(self) -> Machine:
        return IBM1620(28, 10)  # *FANDK2810, so that one real can hold a name of 14 letters

    def load(self, hopper: Hopper) -> None:
        counties = []
        for number, name in hopper.counties(NAME_CARD):
            first, second = hopper.reader.peek(), hopper.reader.peek(1)
            if first[63:69].strip().isdigit() and second[:14].strip() and not second[14:].strip():
                # The census card has no code, and is known only by being short.
                cause = f"county {number}'s census employment card should be here, but this is of covered employment"
                hopper.log.error(cause, hopper.reader.place())
            if records := hopper.packet(_PACKET, number):
                census, early, late, *farm = records
                hopper.add(number, name)
                counties.append(
                    {
                        "employment": [census.real("CE1"), census.real("CE2"), 0, 0],
                        "COE": early.reals("COE") + late.reals("COE"),
                        "farm": [record.real("AG") for record in farm],
                        "left_out": [0, 0],
                    }
                )
        hopper.study.fill(counties, employment=(4,), COE=(15,), farm=(3,), left_out=(2,))

    def punch(self, inputs: Study, keypunch: Keypunch) -> None:
        for index, number in enumerate(inputs.numbers):
            subject, covered = inputs.subject(index), inputs.data["COE"][index]
            keypunch.punch(NAME_CARD, number, inputs.names[index], subject=subject)
            keypunch.punch(CENSUS_CARD, number, inputs.data["employment"][index, :2], subject=subject)
            for card, values in zip(
                _PACKET.cards[1:], [covered[:11], covered[11:], *inputs.data["farm"][index]], strict=True
            ):
                keypunch.punch(card.layout, number, int(card.code), values, subject=subject)
        keypunch.punch(NAME_CARD, END)

    def from_tables(self, book: Workbook) -> Study:
        study = tables.begin(book, tables.EMPLOYMENT, YEARS)
        study.data["employment"] = tables.read_employment(book, study, YEARS[:2])
        farm = tables.gather(book, FARMS, study, YEARS[:2], required=False)
        covered = tables.gather(book, COVERED, study, _COVERED_YEARS, required=False)
        left_out = np.stack([~farm.given.any(axis=1), ~covered.given.any(axis=1)], axis=1)
        tables.require(book, FARMS, study, farm.given | left_out[:, :1], YEARS[:2])
        tables.require(book, COVERED, study, covered.given[:, _USED] | left_out[:, 1:], _COVERED_YEARS[_USED])
        outcomes = ("farm employment, so all jobs are projected as one", "covered employment, so CTG is taken")
        for count, outcome in zip(left_out.sum(axis=0), outcomes, strict=True):
            if count:
                book.log.note(f"For {count} of {len(left_out)} counties the tables give no {outcome}.")
        study.data["farm"] = np.insert(farm.values[..., 0], 1, 0, axis=1)
        study.data |= {"COE": covered.values[..., 0], "left_out": left_out.astype(float)}
        return study

    def to_tables(self, inputs: Study) -> Contents:
        men, women, later = inputs.data["farm"].T
        farms = tables.spread(inputs, np.stack([men + women, later], axis=1), YEARS[:2])
        covered = tables.spread(inputs, inputs.data["COE"], _COVERED_YEARS)
        return {**tables.county_tables(inputs, YEARS[:2]), FARMS: list(farms), COVERED: list(covered)}

    def check(self, inputs: Study, log: Log) -> None:
        for index, (men, women, later) in enumerate(inputs.data["farm"]):
            for year, farm, everyone in zip(
                YEARS, (men + women, later), inputs.data["employment"][index], strict=False
            ):
                if farm > everyone >= 0:
                    cause = f"farm employment in {inputs.year(year)}, {farm:g} persons, is more than all, {everyone:g}"
                    log.warn(f"{inputs.subject(index)}: {cause}", inputs.source, kind="farm employment")

    def pages(self, study: Study, fixes: frozenset[str]) -> Pages:
        head = [
            line("('1 CENSUS EMPLOYMENT PROJECTED EMPLOYMENT')"),
            line("(18X,'1950',6X,'1960',6X,'1970',6X,'1980')"),
        ]
        county = [
            line("(1X,A14)", Key.NAME),
            line("(15X,4(F8.0,2X))", EMPLOYMENT_CELLS),
            data_line(EMPLOYMENT_CARD, Key.COUNTY, EMPLOYMENT_CELLS),
        ]
        return Pages(head, county)

    def compute(self, run: Run) -> None:
        project, rules = run.context.kernel(kernel.project_employment), run.rules
        guarded = rules._replace(mend=np.ones_like(rules.mend))
        for index, (no_farms, no_covered) in enumerate(run.study.data["left_out"]):
            census, other = run.data["employment"][index], run.zeros(3)
            chosen = guarded if no_farms or no_covered else rules
            found = project(census, run.data["farm"][index], run.data["COE"][index], other, chosen)
            rules.zeros[[kernel.AG70, kernel.AG80]] *= not no_farms  # what was left out deserves no warning
            rules.zeros[kernel.ESTA] *= not no_covered
            values = dict(zip(("AG50", "AG70", "AG80", "CTA", "CTG", "ESTA", "EE1", "EE2"), found, strict=True))
            run.county(index, values | {"CE1": census[0], "CE2": census[1], "XAG50": other[0], "XAG60": other[1]})
            for name in ("EE1", "EE2"):
                if float(values[name]) < 0:
                    cause = f"{run.study.subject(index)}: {name}, projected employment, is negative"
                    run.context.log.warn(cause, kind="negative employment")

    def charts(self, variables: Mapping[str, LabelledArray]) -> Sequence[Chart]:
        sums = {name: float(summed(array)) for name, array in variables.items()}
        names, area = [one.field.name for one in EMPLOYMENT], whose(variables["CE1"])
        years = [int(variables[name].coords["year"][0]) for name in names]
        farm = np.array([sums["AG50"], sums["CE2"] - sums["XAG60"], sums["AG70"], sums["AG80"]])
        sectors = {"farm": farm, "non-farm": np.array([sums[name] for name in names]) - farm}
        ways = {"same number (CTA)": "CTA", "same ratio (CTG)": "CTG", "covered (ESTA)": "ESTA", "taken (EE1)": "EE1"}
        estimates = {str(years[2]): [sums[name] for name in ways.values()]}
        return [
            Chart("stack", f"Employment, {area}", years, sectors, "year", "persons"),
            Chart("bars", f"Estimates for {years[2]}", list(ways), estimates, "estimate", "persons"),
        ]
