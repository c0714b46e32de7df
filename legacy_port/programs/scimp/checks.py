"""Inputs that are missing or cannot be right, whether they came from cards, tables or ``--set``."""

from typing import Any

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.diagnostics import Log
from legacy_port.programs.scimp import kernel
from legacy_port.programs.scimp.coefficients import COEFFICIENTS, RATES
from legacy_port.programs.scimp.inputs import Inputs, runs, years_in_words
from legacy_port.programs.scimp.variables import EXOGENOUS, FIELDS, LAGGED, NAMES, XMISS, YEAR

_MALE, _NATIVE = 0, 1
_UNDER_10 = slice(0, 2)
_UNDER_60 = slice(0, 12)
_OLDEST = 13

# Year 0 gives these totals as well as their parts, and the listing never compares them.
_TOTALS = {"BPOPP": ("BPOP",), "TOEM": ("OEM",), "OPOPP": ("OEM", "ODM"), "SPOPP": ("SEM", "SDM")}
# And these groups as well as the larger ones that they belong to.
_PARTS = {"DEME": ("DPOPP",), "OEME": ("TOEM", "OENR"), "OIMPT": ("TOEM", "OENR")}

# The elements of coefficients that no equation reads.
_UNREAD: dict[str, tuple[Any, str]] = {
    "B3": (np.s_[...], "no equation uses B3"),
    "FR": (np.s_[:, _MALE], "only women's rates are used, and women are sex 2"),
    "MR": (np.s_[_OLDEST], "equation 1.5 applies no migration to ages 65 and over"),
}


def check(inputs: Inputs, log: Log) -> None:
    """Refuse a starting population or a series with holes in it, and warn of what cannot be right."""
    _check_for_holes(inputs, log)
    _check_starting_people(inputs, log)
    _check_starting_totals(inputs, log)
    _check_distributions(inputs, log)
    _check_rates(inputs, log)
    _check_multipliers(inputs, log)
    _check_unread_starting_values(inputs, log)
    _check_unread_settings(inputs, log)


def _start(inputs: Inputs, name: str) -> Floats:
    """A variable in year 0, as the first year reads it: 0 where it is not given."""
    values = YEAR.view(inputs.words[0], name)
    return np.where(values == XMISS, 0.0, values)


def _check_for_holes(inputs: Inputs, log: Log) -> None:
    def missing(name: str, when: str) -> None:
        cause = f"{name} (variable {NAMES.index(name) + 1}, {FIELDS[name].meaning}) is missing for {when}"
        if name in inputs.last_cards:
            cause += "; this is where it is last given"
        log.error(cause, inputs.place_of(name))

    if locations := (np.flatnonzero(inputs.words[0, YEAR.locations("BPOP")] == XMISS) + 1).tolist():
        missing("BPOP", f"year 0, locations {runs(locations)}")
    if YEAR.view(inputs.words[0], "BPOPP") == XMISS:
        missing("BPOPP", "year 0")
    for name in EXOGENOUS:
        if years := (np.flatnonzero(YEAR.view(inputs.words[1:], name) == XMISS) + 1).tolist():
            missing(name, years_in_words(years))


def _check_starting_people(inputs: Inputs, log: Log) -> None:
    people = _start(inputs, "BPOP")
    total = people.sum()
    filled = people[people != 0]
    mostly_fractions = np.count_nonzero(filled % 1) > len(filled) / 2
    if total < kernel.CELLS or (total < 500 and mostly_fractions):
        cause = f"the starting population is {total:g} in all; the unit is persons, and not thousands or percent"
        log.warn(cause, inputs.place_of("BPOP"))
    elif not (people[:, 0].any() and people[:, 1].any()):
        log.warn("the starting population is all of one sex", inputs.place_of("BPOP"))

    if not people[..., _NATIVE].any() and RATES.view(inputs.rates, "C1")[..., _NATIVE].any():
        log.warn(
            "there are no Natives in year 0, but C1 makes half of those who leave Native; "
            "--params cards:scimp/one_race.nml keeps all migrants in the first race"
        )


def _check_starting_totals(inputs: Inputs, log: Log) -> None:
    """Warn where a total of year 0 is over 5% from its cohorts' sum, or a part exceeds its whole."""
    for name, parts in _TOTALS.items():
        stated = float(_start(inputs, name))
        added = sum(_start(inputs, part).sum() for part in parts)
        if abs(added - stated) > max(0.05 * abs(stated), kernel.RESIDUE):
            cause = f"{name} is {stated:g} in year 0, but the cohorts of {' and '.join(parts)} sum to {added:g} persons"
            log.warn(cause, inputs.place_of(name))
    for name, wholes in _PARTS.items():
        part = float(_start(inputs, name))
        whole = sum(float(_start(inputs, other)) for other in wholes)
        if part > 1.05 * whole + kernel.RESIDUE:
            log.warn(
                f"{name} ({FIELDS[name].meaning}) is {part:g} in year 0, but they are part of {' + '.join(wholes)}, "
                f"which is {whole:g}; give the project's people in year 0 too",
                inputs.place_of(name),
            )


def _check_distributions(inputs: Inputs, log: Log) -> None:
    """Shares of a whole must add up to it. The listing's own are within .007 of 1."""
    wholes = {name: RATES.view(inputs.rates, name) for name in ("DE", "OE", "SE")}
    wholes |= {f"SXR(1,:,{race + 1})": RATES.view(inputs.rates, "SXR")[..., race] for race in range(2)}
    for name, shares in wholes.items():
        if abs(shares.sum() - 1) > 0.02:
            field = COEFFICIENTS[name.partition("(")[0]].field
            log.warn(f"{name} sums to {shares.sum():g}, where 1 is expected ({field.meaning})")
    for name in ("C1", "C2", "C3", "X2"):
        total = RATES.view(inputs.rates, name).sum()
        if total < 0.98:
            meaning = COEFFICIENTS[name].field.meaning
            log.warn(f"{name} sums to {total:g}, but it counts the worker too, so 1 or more is expected ({meaning})")


def _check_rates(inputs: Inputs, log: Log) -> None:
    """Rates that lie between 0 and 1, but look like another measure than the one that the equations take."""

    def rate(name: str) -> Floats:
        return RATES.view(inputs.rates, name)

    def lowest(name: str) -> float:
        """The lowest rate below age 60, in the groups that have people."""
        peopled = _start(inputs, "BPOP")[_UNDER_60] > 0
        return float(rate(name)[_UNDER_60].min(where=peopled, initial=1))

    if lowest("SR") < 0.5:
        log.warn(f"SR is {lowest('SR'):g} below age 60; it is the share who survive a year, and not the death rate")
    if lowest("MR") < 0.5:
        log.warn(f"MR is {lowest('MR'):g} below age 60; it is 1 plus the rate of net migration, so 1 means none")
    if rate("F").min() < 0.5:
        log.warn(
            f"F is {rate('F').min():g}; the equations take it as the share who stay in their age group, .8 for "
            "five-year groups, although the report's words call it the share who advance"
        )
    for name in ("TO", "TD"):
        if 0 < rate(name).max() < 0.3:
            log.warn(f"{name} is at most {rate(name).max():g}; it is the share who stay on, not the share who leave")
    for name in ("DD", "OD", "SD"):
        if rate(name).sum() > 10:
            log.warn(f"{name} gives a worker {rate(name).sum():g} dependents; it is persons per worker, not percent")
    children = 5 * rate("FR")[:, 1 - _MALE].sum(axis=0).max()
    if children > 10:
        log.warn(f"FR gives a woman {children:.3g} children in her life; the unit is births per woman per year")
    if rate("LFPR")[_UNDER_10].any():
        log.warn("LFPR puts children under 10 in the labour force; its first subscript is 1 for ages 0-4")


def _check_multipliers(inputs: Inputs, log: Log) -> None:
    """People make government jobs, which bring people. If each brings one or more, growth never stops."""
    rate = {name: RATES.view(inputs.rates, name).sum() for name in ("L1", "C2", "N14", "SE", "SD", "N13")}
    brought = {"L1": rate["L1"] * rate["C2"], "N14": rate["N14"] * (rate["SE"] + rate["SD"])}
    for name, people in brought.items():
        if people >= 1:
            log.warn(
                f"{name} is {rate[name]:g}, so each person makes jobs that bring {people:.3g} more, and the population "
                "may grow without limit"
            )
    revenue = YEAR.view(inputs.words, "XREV").max()
    if rate["N13"] * revenue > _start(inputs, "BPOP").sum() > 0:
        log.warn(
            f"XREV reaches {revenue:g}, which N13 turns into more government jobs than the town has people; "
            "check its unit, which N13 must suit (Nome's XREV is 1000)"
        )


def _check_unread_starting_values(inputs: Inputs, log: Log) -> None:
    for name in NAMES:
        if name not in LAGGED + EXOGENOUS and _start(inputs, name).any():
            log.warn(f"{name} is given for year 0, but no equation reads it there", inputs.place_of(name))


def _check_unread_settings(inputs: Inputs, log: Log) -> None:
    """Warn of a setting that changes only what is never read."""
    if inputs.before_settings is None:
        return
    before = Inputs(inputs.before_settings, inputs.source)
    for name, (unread, reason) in _UNREAD.items():
        changed = RATES.view(inputs.rates, name) != RATES.view(before.rates, name)
        if changed.any() and np.asarray(changed)[unread].sum() == changed.sum():
            log.warn(f"the change to {name} has no effect: {reason}")
    for name in EXOGENOUS:
        changed = YEAR.view(inputs.words, name) != YEAR.view(before.words, name)
        if changed[0] and not changed[1:].any() and name not in ("OIMPT", "XREV"):
            log.warn(f"the change to {name} has no effect: it is to year 0 alone, and the first year simulated is 1")


def check_first_year(year_0: Floats, year_1: Floats, log: Log) -> None:
    """Warn when the jobs and the people do not belong together, which the model settles by migration in one year."""
    before = float(YEAR.view(year_0, "BPOPP"))
    after = float(YEAR.view(year_1, "BPOPP"))
    jobs, workers = float(YEAR.view(year_1, "TE")), float(YEAR.view(year_1, "LF"))
    if abs(after - before) > before / 10:
        log.warn(
            f"the baseline goes from {before:,.0f} to {after:,.0f} people in year 1, since {jobs:,.0f} jobs meet a "
            f"labour force of {workers:,.0f}; check the basic jobs, M11-M24 and LFPR, or see 'calibrate'"
        )
    elif jobs > 1.1 * workers or jobs < workers / 2:
        log.warn(f"year 1 has {jobs:,.0f} jobs for a labour force of {workers:,.0f}; check the basic jobs and LFPR")
