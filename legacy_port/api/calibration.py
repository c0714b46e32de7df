"""Estimating a program's parameters for a place."""

from collections.abc import Iterable, Mapping
from typing import Any

from legacy_port.api.requests import DeckLike, Namelists, Settings, issue_warnings, make_request, program_with
from legacy_port.arguments import NUMBER, ArgumentKind, checked, is_number, is_path, listed, require
from legacy_port.cardio.files import FilePath, write_files
from legacy_port.errors import InputError
from legacy_port.places.calibration import choice
from legacy_port.places.calibration.fit import FitRequest
from legacy_port.places.calibration.outcome import Calibration


def _are_observations(value: Any) -> bool:
    if value is None or is_path(value):
        return True
    return hasattr(value, "items") and all(hasattr(by_year, "items") for _, by_year in value.items())


_OBSERVED = ArgumentKind("a file name, or a dict such as {'TOTPOP': {1990: 8288}}", _are_observations)


@checked
def calibrate(
    program: str,
    deck: DeckLike = None,
    *,
    employed: float | None = None,
    labour_force: float | None = None,
    to: FilePath | Mapping[str, Mapping[int, float]] | None = None,
    vary: Mapping[str, str | tuple[float, float]] | Iterable[str] = (),
    keep: str | Iterable[str] = (),
    seed: int = 0,
    out: FilePath | None = None,
    set: Settings = None,
    params: Namelists = None,
    fix: str | Iterable[str] = (),
    machine: str | None = None,
    jit: bool = True,
    keep_going: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    **options: Any,
) -> Calibration:
    """Estimate parameters from a census or from observed figures, as ``legacy-port calibrate`` does.

    Parameters
    ----------
    program, deck
        As for ``run``. The program is scimp or, with ``to``, task9aa or pnw-demographic.
    employed, labour_force
        To start SCIMP from the census in ``deck``: the area's civilian figures, unless its tables hold them.
    to
        Observed figures to fit: a table's file, ``{variable: {year: value}}``, or a DataFrame indexed by year.
        It needs the ``fit`` extra.
    vary
        The range of each parameter to fit: ``{"E1": (0, 1), "DDL": "scale:.5:2"}``. Or the texts that ``--vary`` takes.
    keep
        The observed variables to fit. The default is all of them.
    seed
        It decides the search, which then gives the same values every time.
    out
        The file to write the namelist to.
    jit
        Compile the kernel for a fit, which makes thousands of runs.
    set, params, fix, machine, keep_going, encoding, decimal, options
        As for ``run``. The namelist takes in ``set`` and ``params``. From a census, no ``fix`` means all.

    Returns
    -------
    Calibration
        The estimates, the namelist, and the observed figures beside the run's.

    Examples
    --------
    >>> fitted = legacy_port.calibrate("scimp", to={"TOTPOP": {1990: 14000, 2000: 14500}}, vary={"E1": (0, 1)})
    >>> round(fitted.values["E1"], 1)
    0.7
    """
    ported = program_with(program, options)
    require("to", to, _OBSERVED)
    for name, figure in (("employed", employed), ("labour_force", labour_force)):
        if figure is not None:
            require(name, figure, NUMBER)
    if isinstance(vary, Mapping):
        vary = [f"{name}={_range(name, bounds)}" for name, bounds in vary.items()]
    reading = {"encoding": encoding, "decimal": decimal, "keep_going": bool(keep_going)}
    request = make_request(deck, set, params, fix, machine=machine, options=options, **reading)
    asked = FitRequest(to, listed(vary), listed(keep), seed, bool(jit))
    calibration = choice.calibrate(ported, request, asked, employed, labour_force, out, request.new_log())
    if out is not None:
        write_files({out: calibration.namelist})
    issue_warnings(calibration.warnings)
    return calibration


def _range(name: str, bounds: Any) -> str:
    """An entry of ``vary`` as the command line spells it."""
    if isinstance(bounds, str):
        return bounds
    ends = listed(bounds)
    if len(ends) != 2 or not all(map(is_number, ends)):
        raise InputError(f"vary: {name} takes a range such as (0, 1) or 'scale:.5:2', not {bounds!r:.60}")
    return f"{float(ends[0])!r}:{float(ends[1])!r}"
