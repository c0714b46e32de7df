"""The ten-year projection of population and labour force, which the 1970 and 1980 programs share."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from legacy_port.errors import InputError
from legacy_port.programs.core.charts import Chart
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.tennessee.common import charts, faults, kernel
from legacy_port.programs.tennessee.common.program import BASE_YEAR, Headline, Run, TennesseeProgram
from legacy_port.programs.tennessee.common.variables import (
    AGES,
    EMPLOYMENT,
    RACES,
    SEXES,
    WORKING_AGES,
    YEARS,
    Variable,
    variable,
)
from legacy_port.programs.tennessee.population.search import (
    FACTOR,
    SWITCHES,
    Search,
    Trial,
    sense_switches,
    typed_factors,
)

SHARED_FAULTS = (
    *(faults.ENDLESS_SEARCH, faults.NONWHITES_TWICE, faults.NONWHITE_CHILDREN, faults.ZERO_TOTALS),
    *(faults.UNCAPPED_RATES, faults.REVERSAL_STEP, faults.UNWEIGHTED_DIRECTION, faults.ZERO_DIVISORS),
    faults.SWITCH_SKIPS,
)
_FRACTION = "a fraction of 1"


def results_for(year: int) -> dict[str, Variable]:
    """The variables of the projection to ``year``. A listing's numbered arrays are one variable here."""
    group: dict[str, Any] = {"race": RACES, "sex": SEXES}
    working: dict[str, Any] = {"sex": SEXES, "age": WORKING_AGES}
    since_1960 = YEARS[1 : YEARS.index(year) + 1]
    counted = since_1960 if year == 1970 else year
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
        variable(
            "DR", "discount ratio of the cohort that had this age (DR1 to DR4)", "a ratio", **group, age=AGES[:14]
        ),
        variable("RMIG", "its migration rate: DR less survival (RMIG1 to RMIG4)", "a ratio", **group, age=AGES[:14]),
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


class Projection(TennesseeProgram):
    """Its study holds ``people`` in the two base years, ``labour``, ``employment`` and the header's constants."""

    year: int
    headlines = (Headline("population", "TPOP"), Headline("labour force", "TPLF"))
    options = (SWITCHES, FACTOR, BASE_YEAR)

    @abstractmethod
    def given(self, run: Run, index: int) -> dict[str, Any]:
        """TOTAL, change, LP and PR for one county, which the two programs come by differently."""

    def project(self, run: Run) -> list[kernel.County]:
        """Project and punch each county. One whose search would never end is left out, and reported."""
        factors, finished = self._factors(run), []
        for index, number in enumerate(run.study.numbers):
            county, subject = self._county(run, index), run.study.subject(index)
            races, inward = run.context.kernel(kernel.measure_migration)(county, run.rules)
            trial = partial(_trial, run, county, races, inward)
            search = Search(run, subject, run.study.year(self.year), trial, inward, factors.get(number, ()))
            accepted = search.find()
            divided = run.report(subject)
            if search.unused:
                run.context.log.warn(f"{subject}: the search never asked for the factor {search.unused[0]:g}")
            if accepted := accepted or self._rescue(run, index, search, divided):
                values = self._values(run, index, county, races, accepted)
                run.county(index, values | {"INDIC": races - 1, "JT": inward, "NG": accepted.reverse})
                finished.append(county)
                if min(map(float, county.POP.flat)) < 0:
                    cause = f"{subject}: with the factor {accepted.factor:g}, POP is negative for some cohorts"
                    run.context.log.warn(f"{cause} in {run.study.year(self.year)}", kind="negative cohort")
        return finished

    def charts(self, variables: Mapping[str, LabelledArray]) -> Sequence[Chart]:
        base, rates = variables["AGE"], variables["RMIG"]
        # Each county's rates are weighted by its cohorts. Where the races are merged, the nonwhites' are not used.
        used = np.stack([np.ones(len(base)), variables["INDIC"][:]], axis=1)[:, :, None, None]
        people = base[:, 0] * used
        cohorts = np.concatenate([people[..., :13], people[..., 13:].sum(axis=-1, keepdims=True)], axis=-1)
        schedule = 100 * np.nansum(rates[...] * cohorts, axis=(0, 1)) / cohorts.sum(axis=(0, 1))
        first, second = base.coords["year"]
        title = f"Net migration, {first}-{second}, {charts.whose(base)}"
        series = dict(zip(SEXES, schedule, strict=True))
        outline = LabelledArray(base[...] * used[:, None], base.coords)
        return [
            charts.pyramid(variables["POP"], 0, outline, 1),
            Chart("lines", title, AGES[:14], series, f"first age of the cohort in {first}", "percent of the cohort"),
            charts.over_time("Labour force", variables["XLF"]),
            charts.by_year("Labour force by age", variables["XLF"], "age", "persons"),
        ]

    def _factors(self, run: Run) -> dict[int, list[float]]:
        sense_switches(run.context)
        factors: dict[int, list[float]] = {}
        for year, county, typed in typed_factors(run.context.options.get(FACTOR.name, ())):
            if year not in (None, run.study.year(self.year)):
                raise InputError(f"--factor names {year}, but this program projects {run.study.year(self.year)}")
            if county not in run.study.numbers:
                raise InputError(f"--factor names county {county}, which is not in {run.study.source}")
            factors.setdefault(county, []).extend(typed)
        return factors

    def _county(self, run: Run, index: int) -> kernel.County:
        labour = np.concatenate([run.data["labour"][index], run.zeros(1, 2, 6)])
        shapes = {"DR": (2, 2, 14), "RMIG": (2, 2, 14), "POP": (2, 2, 16), "POPS": (2, 16), "TPOPG": (2, 2)}
        shapes |= {"TPOPS": (2,), "TLF": (len(labour), 2), "single": (2, 3)}
        return kernel.County(
            AGE=run.data["people"][index],
            RM=run.constants["RM"],
            SPRM=run.constants["SPRM"],
            XMAXM=run.constants["XMAXM"][()],
            employed=run.data["employment"][index, YEARS.index(self.year)],
            first_decade=self.year == 1970,
            XLF=labour,
            inward=np.zeros((2, 2, 14), dtype=bool),
            **self.given(run, index),
            **{name: run.zeros(*shape) for name, shape in shapes.items()},
        )

    def _values(self, run: Run, index: int, county: kernel.County, races: int, trial: Trial) -> dict[str, Any]:
        values = {"TPOP": run.context.kernel(kernel.total_people)(county, races, run.rules), "X": trial.x}
        values |= {field.name: getattr(county, field.name) for field in self.variables if field.name in county._fields}
        values |= {one.field.name: x for one, x in zip(EMPLOYMENT, run.data["employment"][index], strict=True)}
        earlier = run.data["RATE0"][index].tolist() if "RATE0" in run.data else []
        rates = np.array([*earlier, trial.rate])
        return values | {"TPLF": county.TLF[-1, 0] + county.TLF[-1, 1], "RATE": rates, "PS": county.single}

    def _rescue(self, run: Run, index: int, search: Search, divided: Sequence[str]) -> Trial | None:
        """After an endless search: the solved trial if that is asked for. Otherwise say what happened."""
        solved = search.solve()
        run.alarms.clear()
        run.rules.zeros[:] = 0
        year, subject = run.study.year(self.year), run.study.subject(index)
        if solved and faults.ENDLESS_SEARCH.name in run.context.fixes:
            cause = f"{subject}: the search for {year} would never end; the factor {solved.factor:g} is solved for"
            run.context.log.warn(cause, kind="solved factor")
            return solved
        if solved:
            advice = f"--factor {year}:{run.study.numbers[index]}={solved.factor:.10g} or --fix endless-search"
        elif divided and faults.ZERO_DIVISORS.name not in run.context.fixes:
            advice = "--fix zero-divisors, since no factor can mend a division by zero"
        else:
            employed = run.study.data["employment"][index, YEARS.index(self.year)]
            advice = f"other figures for it, since no factor will do (its employment in {year} is {employed:.6g})"
        skipped = f"Switch 1 made it skip the other factors (see --fix {faults.SWITCH_SKIPS.name}). " * search.cut_short
        run.unfinished.append(
            f"{subject}: the search for a migration factor for {year} never ends, so the county is left out. "
            f"The employment rate must be .90 to .96, but the factor {'; '.join(map(str, search.trials))}. "
            f"{skipped}To go on, give {advice}"
        )
        return None


def _trial(run: Run, county: kernel.County, races: int, inward: bool, factor: float, reverse: bool) -> Trial:
    x, rate = run.context.kernel(kernel.trial)(county, races, inward, run.real(factor), reverse, run.rules)
    return Trial(factor, x, reverse, rate)
