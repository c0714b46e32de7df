"""Invented counties whose every cell is the same size, so that each method's forecast can be worked by hand.

With ``a`` in each cell at the first census and ``b`` at the second, every cohort changes by b/a. Jobs are in
proportion to people, and 93% of the labour force. Nobody dies in ``SURVIVAL``, but two thirds of the oldest.
"""

from pathlib import Path

AGES = ",".join(f"age_{age}" for age in range(0, 80, 5))
COHORTS = ",".join(f"age_{age}" for age in range(0, 70, 5))
SURVIVAL = [1] * 13 + [1 / 3]


def write(path, *lines):
    Path(path).parent.mkdir(exist_ok=True)
    Path(path).write_text("\n".join(lines) + "\n", encoding="utf-8")


def survival_rows(ratios, year=None):
    date = f"{year}," if year else ""
    figures = ",".join(map(str, ratios))
    return [f"{date}{race},{sex},{figures}" for race in ("white", "nonwhite") for sex in ("male", "female")]


def level(counties, first=1990, folder="t", names=None):
    """Write tables from the size of each county's cells at each census. None leaves a census out."""
    figures = [
        (number, first + 10 * decade, size)
        for number, sizes in counties.items()
        for decade, size in enumerate(sizes)
        if size is not None
    ]
    people = [f"{n},{year},all,{sex}{f',{size}' * 16}" for n, year, size in figures for sex in ("male", "female")]
    write(f"{folder}/population.csv", f"county,year,race,sex,{AGES}", *people)
    write(f"{folder}/employment.csv", "county,year,employed", *(f"{n},{y},{size * 9.3:.0f}" for n, y, size in figures))
    workers = (f"{n},{year},all,{size * 10}" for n, year, size in figures)
    write(f"{folder}/labour_force_totals.csv", "county,year,sex,workers", *workers)
    write(f"{folder}/survival.csv", f"year,race,sex,{COHORTS}", *survival_rows(SURVIVAL, first))
    names = names or {n: f"Place {n}" for n in counties}
    write(f"{folder}/counties.csv", "county,name", *(f"{n},{name}" for n, name in names.items()))
    return folder


def edit(path, old, new):
    text = Path(path).read_text(encoding="utf-8")
    assert old in text
    Path(path).write_text(text.replace(old, new), encoding="utf-8")


def drop(path, start):
    lines = Path(path).read_text(encoding="utf-8").splitlines()
    kept = [line for line in lines if not line.startswith(start)]
    assert len(kept) < len(lines)
    write(path, *kept)
