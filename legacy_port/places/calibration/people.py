"""SCIMP's rates for a town's people, solved from its census.

One census shows no change, so the rates are those under which it would last: births and migration keep each age group
at its size. Only those aged 65 and over grow or shrink, since equation 1.5 has no migration for them.
"""

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.diagnostics import Log
from legacy_port.errors import InputError
from legacy_port.places.calibration.town import Town

ADULTS = slice(3, None)
"""Ages 15 and over."""
OF_THE_LABOUR_FORCE = "so that LF in year 1 is the observed labour force"
"""What the namelist says of LFPR. It tells a start from a census from a fit."""
_YOUNGEST = 0
_SERVICE_AGES = slice(3, 11)  # 15 to 54
_UNDER_65 = slice(0, 13)
_FEMALE = 1
_MOST_CHILDREN = 9
"""In a woman's life."""
_LEAST_MR, _MOST_MR = 0.5, 1.2
"""Four fifths of a group stay in it, so with MR above 1.25 it would grow without limit."""
_MOST_DRIFT = 0.015
"""How far the population may move in year 1 before MR takes up the rest."""


def take_out_the_military(town: Town, log: Log) -> None:
    """A census counts the military, whom equation 1.15 adds to the civilians. So year 0 must be without them."""
    census = town["BPOP"].copy()
    jobs = float(town["EMM"][1])
    if jobs > 0 and town.free["BPOP"].all():
        if (jobs * town["C3"] > census / 2).any():  # Nome's are all young non-Native men, of whom there are too few
            of_age = np.zeros_like(census)
            of_age[_SERVICE_AGES] = census[_SERVICE_AGES]
            town.settle("C3", of_age / max(of_age.sum(), 1), "the military are spread like the census at ages 15-54.")
        military = jobs * town["C3"]
        if (military > census).any() or not military.any():
            raise InputError(f"EMM is {jobs:,.0f} in year 1, but the census has too few people of their ages (C3)")
        town.settle(
            "BPOP", census - military, f"the census less {military.sum():,.0f} military, by EMM and C3 (eq 1.15)."
        )
        log.note(f"The census is taken to count the {military.sum():,.0f} military, who are taken out of BPOP.")
    if abs(town["BPOPP"] - town["BPOP"].sum()) >= 0.5:
        town.settle("BPOPP", town["BPOP"].sum(), "the sum of BPOP.")


def estimate_fertility(town: Town) -> None:
    """Births replace the children who leave ages 0-4 (equations 1.1 and 1.3)."""
    pattern = town.present(["FR"])
    town.try_out("MR", 1)
    factor = town.factor_for(pattern, "BSPP", town["BPOP"][_YOUNGEST].sum(), cells=_YOUNGEST)
    if factor is None:  # there are no mothers, or the user gave the rates
        return
    children = 5 * pattern["FR"][:, _FEMALE].sum(axis=0).max()  # in a woman's life, five years at each age
    factor = min(max(factor, 0), _MOST_CHILDREN / children)
    how = f"Nome's rates times {factor:.3f}, so that births keep ages 0-4 at the census's number (eqs 1.1, 1.3)."
    town.settle("FR", factor * pattern["FR"], how)


def estimate_migration(town: Town) -> None:
    """Non-economic migration brings each age and sex, a year older, back to its size (equations 1.3 and 1.4)."""
    town.try_out("MR", 1)
    census = town["BPOP"].sum(axis=2, keepdims=True)
    aged = town.first_year("BSPP").sum(axis=2, keepdims=True)
    rates = np.ones_like(town["MR"])
    rates[_UNDER_65] = np.clip(_ratio(census, aged, otherwise=1), _LEAST_MR, _MOST_MR)[_UNDER_65]
    how = "the census over its survivors a year later, so that each age and sex under 65 keeps its size (eq 1.4)."

    town.try_out("MR", rates)
    total = float(census.sum())
    reached = float(town.first_year("BSPP").sum())
    allowed = min(max(reached, total * (1 - _MOST_DRIFT)), total * (1 + _MOST_DRIFT))
    if allowed != reached and (factor := town.factor_for({"MR": rates}, "BSPP", allowed)):
        rates[_UNDER_65] = np.clip(factor * rates[_UNDER_65], _LEAST_MR, _MOST_MR)
        how += f" All are then multiplied by {factor:.4f}, so that year 1 moves by no more than {_MOST_DRIFT:.1%}."
    town.settle("MR", rates, how)


def estimate_participation(town: Town, labour_force: float, log: Log) -> None:
    """Year 1's people give the labour force (equation 1.6). Odds are multiplied, so that no rate passes 1."""
    whose = "Nome's"
    if not town.free["LFPR"].all():
        whose = "the given"
        log.note("The given LFPR is taken as a pattern, and is raised or lowered to suit the labour force.")
    people = town.first_year("BSPP")
    pattern = np.clip(town["LFPR"], 0, 0.999)

    def rates(odds: float) -> Floats:
        return odds * pattern / (1 - pattern + odds * pattern)

    low, high = 1e-9, 1e9
    for _ in range(80):  # the labour force rises with the odds, so halving the interval finds them
        odds = (low * high) ** 0.5
        if (rates(odds) * people).sum() < labour_force:
            low = odds
        else:
            high = odds
    town.free["LFPR"][...] = True
    how = f"{whose} rates with their odds times {odds:.4g}, {OF_THE_LABOUR_FORCE} (eq 1.6)."
    town.settle("LFPR", rates(odds), how)


def estimate_movers(town: Town) -> None:
    """Those who come or go with a worker hold just one worker, so that migration clears the market (equation 1.13)."""
    nome = town.nome["BPOP"].sum(axis=2, keepdims=True)
    for name, moving in (("C1", "leaving"), ("C2", "arriving")):
        movers = town["BPOP"] * town.nome[name].sum(axis=2, keepdims=True) / nome
        if workers := (movers * town["LFPR"]).sum():
            how = f"Nome's rates of {moving} by age and sex, applied to the census and scaled to one worker (eq 1.13)."
            town.settle(name, movers / workers, how)


def _ratio(above: Floats, below: Floats, otherwise: float) -> Floats:
    return np.asarray(np.divide(above, below, out=np.full_like(above, otherwise), where=below > 0))
