"""A run in plain words, for ``run --summary``."""

import numpy as np

from legacy_port.programs.core.result import Result
from legacy_port.programs.core.summary import Figures, Part, amount
from legacy_port.programs.lbl_migration.variables import AGE_NAMES, STEP

_LAST_INTERVALS = 4
_BANDS = {"0-14": (0, 3), "15-19": (3, 4), "20-24": (4, 5), "25-34": (5, 7), "35-64": (7, 13), "65+": (13, 16)}
"""The first cohort of each, and the one after its last."""


def _subject(result: Result) -> str:
    coords = result["TOTP"].coords
    groups = int(result["TOTP"].present.any(axis=-1).sum())
    if groups == 1:
        return f"{coords['race'][0]} {coords['sex'][0]}s in {coords['area'][0]}"
    if len(coords["area"]) == 1:
        return f"{groups} race-sex groups in {coords['area'][0]}"
    return f"{groups:,} race-sex groups in {len(coords['area']):,} areas"


def _last_interval(result: Result) -> str:
    """The last interval's net migration, and the ages that gain and lose most."""
    year = int(result["NM"].coords["year"][-1])
    solved = result["SUMNM"].present[..., -1]
    if not solved.any():
        return f"No group has a result for {year - STEP}-{year}."
    survivors = result["TOTSP"][..., -1][solved].sum()
    target = result["TOTP"][..., -1][solved].sum()
    by_age = result["NM"][..., -1, :][solved].sum(axis=0)
    text = (
        f"Without migration there would be {amount(survivors)} people in {year}. The target is {amount(target)}, so "
        f"net migration in {year - STEP}-{year} is {amount(by_age.sum())}."
    )
    if by_age.max() > 0:
        text += f" The largest gain is {amount(by_age.max())}, at ages {AGE_NAMES[by_age.argmax()]}."
    if by_age.min() < 0:
        text += f" The largest loss is {amount(-by_age.min())}, at ages {AGE_NAMES[by_age.argmin()]}."
    return text


def _by_age(result: Result) -> Figures:
    years = result["NM"].coords["year"][-_LAST_INTERVALS:]
    migrants = np.nansum(result["NM"][...], axis=(0, 1, 2))[-_LAST_INTERVALS:]
    rows = [[band, *migrants[:, first:stop].sum(axis=1)] for band, (first, stop) in _BANDS.items()]
    rows.append(["all ages", *migrants.sum(axis=1)])
    return Figures(["age at the end", *(f"{int(year) - STEP}-{year}" for year in years)], rows)


def summary(result: Result) -> list[Part]:
    """How many migrants the targets need, and their ages."""
    method = "the migration submodel"
    if "FPLUS" in result:
        method = "the Plus-Minus technique"
    parts: list[Part] = [f"These are the net migrants of {_subject(result)}, by {method}. {_last_interval(result)}"]
    if result["SUMNM"].present.any():
        parts.append(_by_age(result))
    unsolved = result["TOTP"].present & ~result["SUMNM"].present
    if unsolved.any():
        parts.append(f"Groups that have no result for an interval are left out of it: {unsolved.any(axis=-1).sum():,}.")
    if "FORCE" in result and result["FORCE"].present.any():
        factors = result["FORCE"][...][result["FORCE"].present]
        parts.append(
            f"The population is then forced to its control totals, by factors of {factors.min():.3f} to "
            f"{factors.max():.3f}."
        )
    return parts
