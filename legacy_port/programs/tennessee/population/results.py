"""The results of the 1970 and 1980 programs: their variables, charts and summary."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.programs.core.charts import Chart
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.core.result import Result, output_of
from legacy_port.programs.core.summary import Part
from legacy_port.programs.tennessee.common import charts, summaries
from legacy_port.programs.tennessee.common.variables import (
    AGES,
    COHORTS,
    EMPLOYMENT,
    RACES,
    SEXES,
    WORKING_AGES,
    YEARS,
    Variable,
    variable,
)
from legacy_port.programs.tennessee.population import kernel
from legacy_port.programs.tennessee.population.band import band_of
from legacy_port.programs.tennessee.population.kernel import EARLIER, LATER, NONWHITE

_FRACTION = "a fraction of 1"


def results_for(year: int) -> dict[str, Variable]:
    """The variables of the projection to ``year``. A listing's numbered arrays are one variable here."""
    group: dict[str, Any] = {"race": RACES, "sex": SEXES}
    working: dict[str, Any] = {"sex": SEXES, "age": WORKING_AGES}
    since_1960 = YEARS[1 : YEARS.index(year) + 1]
    counted = since_1960 if year == 1970 else year  # the 1980 program is not given people of working age
    declared = (
        variable("TPOP", "projected population", "persons", year=year),
        variable("TPLF", "projected labour force", "persons", year=year),
        variable("RATE", "employment over the labour force (and RATE0)", _FRACTION, year=since_1960[1:]),
        variable("X", "the accepted migration factor; negative if NG and JT are 1", "a ratio", year=year),
        variable("POP", "projected population (POP1 to POP4)", "persons", year=year, **group, age=AGES),
        variable("POPS", "the same for both races (POPM, POPF)", "persons", year=year, sex=SEXES, age=AGES),
        variable("TPOPG", "each group's total (TPOP1 to TPOP4)", "persons", year=year, **group),
        variable("TPOPS", "each sex's total (TPOPM, TPOPF); see zero-totals", "persons", year=year, sex=SEXES),
        variable(
            "AGE",
            "base population (AGE1 to AGE8); if INDIC is 0, whites include nonwhites",
            "persons",
            year=(year - 20, year - 10),
            **group,
            age=AGES,
        ),
        variable("DR", "discount ratio of the cohort that had this age (DR1 to DR4)", "a ratio", **group, age=COHORTS),
        variable("RMIG", "its migration rate: DR less survival (RMIG1 to RMIG4)", "a ratio", **group, age=COHORTS),
        variable("PS", "people of one age (PM14 to PF19)", "persons", year=year, sex=SEXES, age=(14, 18, 19)),
        variable("LP", "population in the ages of the labour force (XMLP, FLP)", "persons", year=counted, **working),
        variable("PR", "participation rate (XMPR, FPR, XMPRP, FPRP)", _FRACTION, year=since_1960, **working),
        variable("XLF", "labour force (XMLF, FLF)", "persons", year=since_1960, **working),
        variable("TLF", "each sex's labour force (TMLF, TFLF)", "persons", year=since_1960, sex=SEXES),
        *EMPLOYMENT,
        variable("INDIC", "1 if the races are projected apart", "0 or 1"),
        variable("JT", "1 if the county counts as gaining migrants", "0 or 1"),
        variable("NG", "1 if the accepted trial reverses migration", "0 or 1"),
    )
    return {one.field.name: one for one in declared}


def cohorts(people: Floats) -> Floats:
    """People by age, with those over 65 as one cohort."""
    younger, older = np.split(people, [kernel.AGE_65], axis=-1)
    return np.concatenate([younger, older.sum(axis=-1, keepdims=True)], axis=-1)


def _counted_once(variables: Mapping[str, LabelledArray]) -> LabelledArray:
    """The base population, less the nonwhites of counties where they have been added to the whites."""
    people = np.array(variables["AGE"])
    people[variables["INDIC"][:] == 0, :, NONWHITE] = 0
    return LabelledArray(people, variables["AGE"].coords)


def projection_charts(variables: Mapping[str, LabelledArray]) -> Sequence[Chart]:
    """The figures of either projection. Each county's migration rates are weighted by its cohorts."""
    base = _counted_once(variables)
    sizes = cohorts(base[:, EARLIER])
    schedule = 100 * np.nansum(variables["RMIG"][...] * sizes, axis=(0, 1)) / sizes.sum(axis=(0, 1))
    first, second = base.coords["year"]
    title = f"Net migration, {first}-{second}, {charts.whose(base)}"
    series = dict(zip(SEXES, schedule, strict=True))
    return [
        charts.pyramid(variables["POP"], 0, base, LATER),
        Chart("lines", title, COHORTS, series, f"first age of the cohort in {first}", "percent of the cohort"),
        charts.over_time("Labour force", variables["XLF"]),
        charts.by_year("Labour force by age", variables["XLF"], "age", "persons"),
    ]


def projection_summary(result: Result, year: int) -> Sequence[Part]:
    """The text of either projection's ``--summary``."""
    if not result["POP"].size:
        return ["No county was projected."]
    base = _counted_once(result)
    years = [base.coords["year"][LATER], *result["POP"].coords["year"]]
    people = np.array([charts.summed(base, "year", "age")[LATER], charts.summed(result["POP"], "age")])
    rows = summaries.ages(people)
    rows["labour force"] = charts.summed(result["XLF"], "year")[-2:]
    position = YEARS.index(year)
    rows["at work"] = np.array(
        [charts.summed(result[one.field.name]) for one in EMPLOYMENT[position - 1 : position + 1]]
    )
    band = band_of(output_of(result).options)
    out_of_work = f"{100 * (1 - band.highest):.6g}% to {100 * (1 - band.lowest):.6g}%"
    return [
        summaries.trend("Population", charts.whose(base), years, rows["population"]),
        summaries.table(years, rows),
        f"Employment is given, and migration is scaled until {out_of_work} of the labour force is out of work. "
        f"{_scaling(result)}",
    ]


def _scaling(result: Result) -> str:
    """What the search did to migration, in words."""
    factors = result["X"][:, 0]
    reversals = (result["NG"][:] == 1) | (factors < 0)
    if len(factors) > 1:
        kept = factors[~reversals]
        return (
            f"Against the decade before, it is weaker in {np.sum(kept < 1)} counties, the same in {np.sum(kept == 1)}, "
            f"stronger in {np.sum(kept > 1)} and reversed in {np.sum(reversals)}."
        )
    direction = "inward" if result["JT"].item() else "outward"
    if reversals[0]:
        return f"It was {direction} in the decade before, and is reversed."
    return f"It was {direction} in the decade before, and goes on at {factors[0]:g} times those rates."
