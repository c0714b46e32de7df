"""SCIMP's jobs for a town, solved so that they add up to its employment (equations 1.7-1.10)."""

import numpy as np

from legacy_port.cardio.diagnostics import Log
from legacy_port.phrases import in_words
from legacy_port.places.calibration.namelists import ASSUMED
from legacy_port.places.calibration.town import Town

_PROJECT = ("DDL", "DIMPT", "ODL", "OIMPT", "XREV")
_BASIC = ("EMA", "EMG", "EMX")
_MULTIPLIERS = ("M11", "M12", "M13", "M14", "M21", "M22", "M23", "M24")
_MOST_MULTIPLIED = 2
"""Beyond twice Nome's multipliers, it is likelier that some basic jobs are missing from the tables."""
_NOME_JOBS = 2000
"""About Nome's employment in year 1."""
_NOME_LOCAL = 0.18
"""About the share of it that is in local government."""


def clear_what_is_nomes(town: Town, log: Log) -> None:
    """Tables that began as Nome's may still hold its oil project and its garrison."""
    for names, what in ((_PROJECT, "oil project"), (("EMM",), "military")):
        left = [name for name in names if town.is_left_from_nome(name)]
        for name in left:
            town.settle(name, 0, f"none, since the tables still held Nome's {what}.", ASSUMED)
        if left:
            log.note(
                f"The tables still hold Nome's {what} ({in_words(left)}), which the namelist sets to 0. "
                "If you put the place's own in the table series, calibrate again."
            )


def estimate_unemployment(town: Town, employed: float, labour_force: float, log: Log) -> None:
    """At the observed rate of unemployment nobody moves for work (equation 1.12)."""
    rate = 1 - employed / labour_force
    if not town.free["U0"] and abs(town["U0"] - rate) > 5e-4:
        log.warn(f"U0 is given as {town['U0']:g}, but {rate:.4f} is used, which the employed and labour force imply")
    town.free["U0"][...] = True
    town.settle("U0", rate, f"1 - {employed:,.0f} employed / {labour_force:,.0f} in the labour force (eq 1.12).")


def estimate_jobs(town: Town, employed: float, log: Log) -> None:
    """Make TE the number employed: by the basic jobs if they are Nome's, and by the multipliers if they are not."""
    if town.first_year("EML") >= employed / 2:  # so few people work that local government would have most jobs
        rate = _NOME_LOCAL * employed / town["BPOPP"]
        town.settle("L1", rate, f"local government has {_NOME_LOCAL:.0%} of the jobs, as in Nome (eq 1.7).")

    left = [name for name in _BASIC if town.is_left_from_nome(name)]
    own = [name for name in _BASIC if name not in left and town[name][1] > 0]
    for name in left:
        how = "Nome's jobs of year 1, in proportion to employment, held level."
        town.settle(name, town.nome[name][1] * employed / _NOME_JOBS, how)
    if left and not own:
        if not _scale_basic_jobs(town, left, employed, "Nome's mix of basic jobs, held level"):
            _scale_multipliers(town, employed)  # the military alone would support more jobs than there are
    elif not _scale_multipliers(town, employed):
        jobs = sum(float(town[name][1]) for name in _BASIC) + float(town.first_year("EML"))
        if _scale_basic_jobs(town, left + own, employed, "the tables' basic jobs"):
            log.warn(
                f"the basic jobs and local government come to {jobs:,.0f}, which leaves no room for other jobs among "
                f"{employed:,.0f} employed residents, so the basic jobs are scaled down. Are many held by commuters?"
            )
    if left:
        log.note(
            f"The tables still hold Nome's basic jobs ({in_words(left)}), which the namelist scales to this place."
        )

    missing = employed - float(town.first_year("TE"))
    if missing > 1e-4 * employed:
        how = f"the jobs that nothing else accounts for, so that TE is {employed:,.0f} in year 1 (eqs 1.8, 1.10)."
        town.settle("M10", town["M10"] + missing, how)


def _scale_basic_jobs(town: Town, names: list[str], employed: float, what: str) -> bool:
    """Scale some basic jobs so that TE is the number employed. Returns whether it could be done."""
    patterns = town.present(names)
    factor = town.factor_for(patterns, "TE", employed)
    if factor is None or factor <= 0:
        return False
    how = f"{what}, scaled so that with the jobs that they support TE is {employed:,.0f} in year 1 (eqs 1.7-1.10)."
    for name, pattern in patterns.items():
        town.settle(name, factor * pattern, how)
    return True


def _scale_multipliers(town: Town, employed: float) -> bool:
    """Scale the multipliers towards the number employed. Returns whether the basic jobs leave room for any others."""
    patterns = town.present(_MULTIPLIERS)
    factor = town.factor_for(patterns, "TE", employed)
    if factor is None:  # there are no basic jobs, or the user gave the multipliers
        return bool(np.round(town.first_year("TE")) <= employed)
    if factor < 0:
        return False
    factor = min(factor, _MOST_MULTIPLIED)
    how = f"Nome's times {factor:.4f}, to bring TE to {employed:,.0f} in year 1 (eqs 1.8-1.10)."
    for name, pattern in patterns.items():
        town.settle(name, factor * pattern, how)
    return True
