"""The tables of SCIMP and TASK9AA, which have the same cohorts: 14 ages, two sexes, and non-Natives and Natives."""

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.tables import Contents
from legacy_port.places.importing import regrouping
from legacy_port.places.importing.account import OURS, ImportAccount
from legacy_port.places.importing.collection import Collection
from legacy_port.places.importing.mortality import has_life_tables, life_table
from legacy_port.places.importing.one_area import Region, bundled, choose_region
from legacy_port.places.published import advice
from legacy_port.places.published.figures import ALL, SEXES, Hints
from legacy_port.programs import get_program
from legacy_port.programs.core.cohorts import AGES, COHORTS, RACES
from legacy_port.programs.scimp import tables as scimp_tables

_NON_NATIVE, _NATIVE = range(len(RACES))
_CYCLE = 5
NAMELIST = "rates.nml"


def _cohorts(region: Region) -> Floats:
    """People by age, sex and race."""
    cohorts = np.zeros(COHORTS)
    by_area = region.people(AGES)
    has_natives = all("native" in races for races in by_area)
    for races in by_area:
        natives = {"native"} if has_natives else set()
        cohorts[..., _NATIVE] += regrouping.of_races(races, natives).T
        cohorts[..., _NON_NATIVE] += regrouping.of_races(races, set(races) - natives).T
    if has_natives:
        region.files.log.note(
            "Natives are American Indians and Alaska Natives alone; those of two races are non-Native."
        )
    else:
        region.files.log.note("The files do not have Natives apart, so everyone is entered as non-Native.")
    return cohorts


def _participation(region: Region, cohorts: Floats) -> Floats | None:
    """The labour force over the people, by age and sex, if the files have it by age."""
    workers = region.workers(AGES, AGES)
    if workers is None:
        return None
    people = cohorts.sum(axis=-1)
    rates = workers.T / np.where(people == 0, np.inf, people)
    if rates.max() > 1:
        region.files.log.warn("at some ages the labour force is larger than the population; those rates are held to 1")
    return np.asarray(np.minimum(rates, 1).round(6))


def for_scimp(files: Collection, hints: Hints, account: ImportAccount) -> Contents:
    """The area's people, with Nome's jobs. SCIMP has no table of rates, so any that are given are a namelist."""
    region = choose_region(files, hints, account)
    cohorts = _cohorts(region)
    program = get_program("scimp")
    tables = dict(program.to_tables(bundled(program)))
    tables[scimp_tables.POPULATION] = [[age, cohorts[index].T] for index, age in enumerate(AGES)]
    tables[scimp_tables.STARTING] = []
    tables[scimp_tables.AREA] = [[region.year, region.employed(), region.labour_force(), region.name]]

    rates = {}
    unchanged = ["fertility (FR)", "migration (MR)"]
    if has_life_tables(files):
        by_sex = [life_table(files, account, sex, ALL, region.year, AGES[-1]).yearly(AGES[-1]) for sex in SEXES]
        rates["SR"] = "survival for one year, from the life table", np.array(by_sex).round(6)
    else:
        unchanged.append("survival (SR)")
    if (participation := _participation(region, cohorts)) is not None:
        rates["LFPR"] = "the labour force over the population", participation.T
    else:
        unchanged.append("participation (LFPR)")
    account.namelist = _namelist(region, rates)

    account.defaults += [
        "The jobs and the oil project in series.csv are Nome's of 1980-2000, and people come or go until they suit "
        "those jobs. Put in your own, or let 'legacy-port calibrate scimp' fit the basic jobs to the area.",
        f"Nome's of 1980 too are {', '.join(unchanged)}, the job multipliers and every other coefficient.",
    ]
    if region.employed() is None or region.labour_force() is None:
        download = advice.for_employment_in(region.year)
        files.log.note(f"To calibrate, the area's employment and labour force will be needed, as in {download}.")
        account.command = "legacy-port run scimp {tables} --fix all --summary"
        if not cohorts[..., _NATIVE].any():
            account.command += " --params cards:scimp/one_race.nml"
        if rates:
            account.command += " --params {namelist}"
    else:
        account.command = (
            "legacy-port calibrate scimp {tables} --out calibrated.nml && "
            "legacy-port run scimp {tables} --params calibrated.nml --fix all --summary"
        )
    return tables


def _namelist(region: Region, rates: dict[str, tuple[str, Floats]]) -> str:
    """Rates by sex and age, for both races alike."""
    if not rates:
        return ""
    lines = [f"! Rates of {region.year}, for both races alike. {OURS}", "&imported"]
    for name, (meaning, by_sex) in rates.items():
        lines += [f" ! {meaning}, at ages 0-4 ... 65+", f" {name} ="]
        for race in RACES:
            for sex, by_age in zip(SEXES, by_sex.tolist(), strict=True):
                lines.append(f"  {', '.join(map(str, by_age))},  ! {race} {sex}s")
    return "\n".join([*lines, "/", ""])


def for_task9aa(files: Collection, hints: Hints, account: ImportAccount) -> Contents:
    """The area's people, and its survival and participation if they are given. The rest is Kenai's."""
    region = choose_region(files, hints, account)
    program = get_program("task9aa")
    inputs = bundled(program)
    inputs["POP"][...] = _cohorts(region)
    inputs["BASEYR"][...] = region.year

    unchanged = ["fertility", "unemployment"]
    if has_life_tables(files):
        for index, sex in enumerate(SEXES):
            ratios = life_table(files, account, sex, ALL, region.year, AGES[-1] + _CYCLE).ratios(_CYCLE, AGES[-1])
            inputs["SR"][:, index] = np.round(ratios, 6)[:, None]
    else:
        unchanged.append("survival")
    if (participation := _participation(region, inputs["POP"])) is not None:
        inputs["LFPR"][...] = participation[..., None]
    else:
        unchanged.append("participation")

    account.defaults += [
        "Migration without the project (migration.csv) is Kenai's of the 1960s, when Kenai was growing fast; "
        "put in your own, or 1 for none.",
        "The project's jobs (cycles.csv) are Kenai's of 1960-75.",
        f"Kenai's too are {', '.join(unchanged)} and every other table.",
    ]
    account.command = "legacy-port run task9aa {tables} --fix all --summary"
    return program.to_tables(inputs)
