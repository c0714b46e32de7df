"""The calculations that ``golden/tn-*/worksheets.toml`` name: the hand method, and the programs in its terms."""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction

from legacy_port.cardio.diagnostics import suggestion
from legacy_port.errors import InputError
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.core.result import Result
from legacy_port.programs.tennessee.worksheets.arithmetic import total
from legacy_port.programs.tennessee.worksheets.employment import Censuses, Jobs, geometric, project_employment
from legacy_port.programs.tennessee.worksheets.population import cohorts
from legacy_port.programs.tennessee.worksheets.run import bundled_inputs, run_worksheets
from legacy_port.programs.tennessee.worksheets.variables import Cell, arrays, employment_cells


def _hand() -> Mapping[str, LabelledArray]:
    """The hand method on the report's example, with three figures that the report works out in passing."""
    result, inputs = run_worksheets(), bundled_inputs()
    passing: list[Cell] = [
        ("population_1960_from_65", {"sex": "male"}, cohorts(inputs.county["male"].in_1960)[-1]),
        ("unemployment_percent", {"trial": 1}, 100 * result["unemployment_rate"].sel(trial=1)),
        ("state_employment", {}, total(inputs.projected or ())),
    ]
    return dict(result) | arrays(passing)


def _example() -> Mapping[str, LabelledArray]:
    """The text's example of why farming is projected apart."""
    jobs = Jobs(Censuses(Fraction(100), Fraction(50)), Censuses(Fraction(200), Fraction(250)))
    together = geometric(Censuses(*map(total, zip(jobs.agricultural, jobs.non_agricultural, strict=True))))
    cells = [*employment_cells(project_employment(jobs)), ("projected_together", {"industry": "total"}, together)]
    return arrays(cells)


_BY_HAND = {"hand": _hand, "hand-example": _example}
_BY_PROGRAM: dict[str, Callable[[Result], Iterator[Cell]]] = {}


def calculate(name: str, run: Callable[[], Result]) -> Mapping[str, LabelledArray]:
    """A calculation by its name. Only those that restate a program's results make the ``run``."""
    if name in _BY_HAND:
        return _BY_HAND[name]()
    if name in _BY_PROGRAM:
        return arrays(_BY_PROGRAM[name](run()))
    raise InputError(f"there is no calculation called {name!r}{suggestion(name, [*_BY_HAND, *_BY_PROGRAM])}")
