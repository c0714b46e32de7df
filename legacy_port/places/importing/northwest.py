"""The tables of Battelle's model, which has youths (0-17) and five groups of adults, half of each of them women."""

from collections.abc import Sequence

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.tables import Contents
from legacy_port.errors import InputError
from legacy_port.places.importing.account import ImportAccount
from legacy_port.places.importing.collection import Collection
from legacy_port.places.importing.mortality import has_life_tables, life_table
from legacy_port.places.importing.one_area import Region, bundled, choose_region
from legacy_port.places.published import advice
from legacy_port.places.published.figures import ALL, SEXES, Hints, Measure
from legacy_port.programs import get_program
from legacy_port.programs.core.cohorts import AGES as FIVE_YEARS
from legacy_port.programs.pnw_demographic.inputs import ASSUMED, DERIVED, Entries, Entry, Inputs
from legacy_port.programs.pnw_demographic.variables import AGES

_HORIZON = 20
_MALE, _FEMALE = range(2)
_IMPORTED = "IMPORTED"


def _regrouped(by_five: Floats) -> Floats:
    """By sex and the model's ages. Three of the five years from 15 to 19 are youths'."""
    single_years = np.repeat(by_five / 5, 5, axis=-1)
    return np.add.reduceat(single_years, AGES, axis=-1)


def _entry(name: str, values: float | Sequence[float] | Floats, key: float = 0, mark: str = DERIVED) -> Entry:
    return Entry(name, key, np.round(np.ravel(values), 6).tolist(), mark, _IMPORTED)


def for_the_model(files: Collection, hints: Hints, account: ImportAccount) -> Contents:
    """The region's people and jobs, with its death rates and participation if they are given."""
    region = choose_region(files, hints, account)
    program = get_program("pnw-demographic")
    usual: Inputs = bundled(program)
    by_five = region.everyone(FIVE_YEARS)
    people = _regrouped(by_five)
    by_age = people.sum(axis=0)
    if not by_age.all():
        raise InputError(f"{region.name} has nobody in one of the model's age groups; it is a model of whole regions")
    files.log.note("Those aged 15-19 are shared between youths and adults as 3 to 2.")

    own = [
        _entry("START", region.year),
        _entry("END", region.year + _HORIZON, mark=ASSUMED),
        _entry("POP0", by_five.sum()),
        _entry("YSHARE", by_age[0] / by_age.sum()),
        _entry("ASHARE", by_age[1:] / by_age[1:].sum()),
        *_death_rates(region, by_five, account),
    ]
    participation, labour_force = _participation(region, people, usual, account)
    own += [*participation, *_jobs(region, labour_force, usual, account)]
    account.defaults.append(
        "Households by size, births, marriage and migration are those reconstructed for the Northwest of 1960-75."
    )
    account.command = "legacy-port run pnw-demographic {tables} --fix all --summary"

    replaced = {entry.name for entry in own}
    entries = Entries(usual.source, Log(), f"{region.name.upper()[:50]}, IMPORTED")
    for entry in (*own, *(entry for entry in usual.entries() if entry.name not in replaced)):
        entries.add(entry, lambda _: usual.source)
    return program.to_tables(entries.inputs())


def _death_rates(region: Region, by_five: Floats, account: ImportAccount) -> list[Entry]:
    """The life table's rates, weighted by the region's own people."""
    if not has_life_tables(region.files):
        account.defaults.append(f"Death rates are the report's. For your own, add {advice.LIFE_TABLE}.")
        return []
    tables = [life_table(region.files, account, sex, ALL, region.year, FIVE_YEARS[-1]) for sex in SEXES]
    deaths = by_five * (1 - np.array([table.yearly(FIVE_YEARS[-1]) for table in tables]))
    rates = _regrouped(deaths).sum(axis=0) / _regrouped(by_five).sum(axis=0)
    return [_entry("DCDM", rates[0]), _entry("DLHDM", rates[1:])]


def _participation(region: Region, people: Floats, usual: Inputs, account: ImportAccount) -> tuple[list[Entry], float]:
    """The rates, and the labour force that the model makes of them."""
    youths, *adults = people.sum(axis=0)
    old_enough = youths * usual.values("DCLFD").item()
    of_youths = usual.values("DCLFPR").item()
    men = usual.values("DLMLP")
    women = usual.values("DLFLP")[-1]  # at the last date that has them

    def labour_force() -> float:
        return float(old_enough * of_youths + np.dot(adults, (men + women) / 2))  # the kernel's equation for DTL

    entries = []
    mark = DERIVED
    if (workers := region.workers(AGES, FIVE_YEARS)) is not None:
        men, women = np.minimum(workers[:, 1:] / np.maximum(people[:, 1:], 1), 1)
        of_youths = min(workers[:, 0].sum() / old_enough, 1)
        entries += [_entry("DCLFPR", of_youths), _entry("DLMLP", men)]
    elif (stated := region.labour_force()) is not None:
        working_women = np.dot(adults, women / 2)
        women = np.clip(women * (1 + (stated - labour_force()) / working_women), 0, 1)
        account.defaults.append(
            "Participation is the reconstruction's, with women's rates scaled to the region's labour force. "
            f"For your own, add {advice.LABOUR_BY_AGE}."
        )
    else:
        mark = ASSUMED
        account.defaults.append(
            f"Participation is the reconstruction's of 1975. For your own, add {advice.LABOUR_BY_AGE}."
        )
    entries += [_entry("DLFLP", women, region.year, mark), _entry("DLFLP", women, region.year + _HORIZON, ASSUMED)]
    return entries, labour_force()


def _jobs(region: Region, labour_force: float, usual: Inputs, account: ImportAccount) -> list[Entry]:
    """Employed residents in each year that the files have, and level from then on."""
    end = region.year + _HORIZON
    first = region.employed()
    if first is None:
        first = round(labour_force * (1 - usual.values("SRUNE").item()))
        account.defaults.append(
            "Jobs are assumed: as many as leave unemployment at that of other regions (SRUNE). For the region's own, "
            f"add {advice.for_employment_in(region.year)}."
        )
        return [_entry("JOBS", first, year, ASSUMED) for year in (region.year, end)]

    measure = Measure.EMPLOYED if region.has(Measure.EMPLOYED) else Measure.JOBS
    jobs = {region.year: first}
    for year in range(region.year + 1, end + 1):
        later = region._replace(year=year)
        if later.has(measure) and (employed := later.employed()) is not None:
            jobs[year] = employed
    entries = [_entry("JOBS", number, year) for year, number in jobs.items()]
    if (last := max(jobs)) < end:
        account.defaults.append(f"Jobs are held level from {last} to {end}; put your own forecast in jobs.csv.")
        entries.append(_entry("JOBS", jobs[last], end, ASSUMED))
    return entries
