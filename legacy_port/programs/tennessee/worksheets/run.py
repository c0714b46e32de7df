"""From tables to a result: what ``legacy-port worksheets`` does."""

import functools
import math
from fractions import Fraction
from pathlib import Path

from legacy_port.cardio.diagnostics import Log, suggestion
from legacy_port.cardio.files import Content, FilePath
from legacy_port.cardio.tables import Workbook, are_tables, table_files
from legacy_port.errors import InputError
from legacy_port.programs.core.result import Output, Result
from legacy_port.programs.core.runner import Request, open_tables
from legacy_port.programs.tennessee.employment.rule import EMPLOYMENT_RULE, ORIGINAL, takes_equal_steps
from legacy_port.programs.tennessee.industry.occupation_projection import BROAD_INDUSTRIES
from legacy_port.programs.tennessee.worksheets import ratios
from legacy_port.programs.tennessee.worksheets.charts import charts
from legacy_port.programs.tennessee.worksheets.filled import fill_in
from legacy_port.programs.tennessee.worksheets.industry import RULES
from legacy_port.programs.tennessee.worksheets.inputs import TABLES, Inputs, contents, read_inputs
from legacy_port.programs.tennessee.worksheets.printout import printout
from legacy_port.programs.tennessee.worksheets.summary import summarise
from legacy_port.programs.tennessee.worksheets.variables import DIMS, variables
from legacy_port.resources import CARDS

BUNDLED = CARDS / "worksheets"
LARGEST_FACTOR = 100
_TITLE = "The Tennessee report's hand method"
_COUNTY_NOTE = (
    "Loudon County's figures are model-labelled from a scan of the report. Three cohorts of 1950 are inferred from "
    "their printed discount ratios: girls of 0-4 and 5-9, and men of 50-54."
)
_STATE_NOTE = (
    "Tennessee's occupations are model-labelled from an upside-down scan, read with the help of the worksheet's own "
    "sums and trends. Four of them are illegible, and are inferred from those alone."
)


@functools.cache
def bundled_inputs() -> Inputs:
    """The report's example: Loudon County for Worksheets I to IV, and the State for V to VII."""
    return read_inputs(Workbook(BUNDLED, Log()))


def _read(tables: FilePath | None, request: Request, log: Log) -> Inputs:
    """The inputs, with a note for each bundled part that is among them."""
    inputs = bundled = bundled_inputs()
    if tables is not None:
        if not are_tables(tables):
            cause = "is neither a folder of tables nor an .xlsx workbook" if Path(tables).exists() else "is not there"
            raise InputError(f"{tables}: {cause}; 'legacy-port worksheets --export FOLDER' writes a set to edit")
        inputs = read_inputs(open_tables(tables, request, log, TABLES))
    if inputs.county == bundled.county:
        log.note(_COUNTY_NOTE)
    if inputs.occupations == bundled.occupations:
        log.note(_STATE_NOTE)
    if inputs.projected == bundled.projected and inputs.industries not in ({}, bundled.industries):
        log.warn("the table projected_employment still holds Tennessee's totals; delete it to use Worksheet I's")
    return inputs


def run_worksheets(
    tables: FilePath | None = None,
    *,
    factor: float | None = None,
    employment_rule: str = ORIGINAL,
    industry_rule: str = "ratio",
    punch: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    log: Log | None = None,
) -> Result:
    """Work the Tennessee report's Worksheets I to VII, or those of them that ``tables`` has the figures for.

    ``tables`` is a folder or workbook; None is the report's example. ``factor`` is a migration factor to use in
    place of the search. ``industry_rule`` projects Worksheet V: ``ratio``, as it was worked, or ``stated``, as its
    instructions say. With ``punch`` the result's ``punched`` holds the 30 occupation ratio cards.
    An ``employment_rule`` of ``arithmetic`` always takes method 1 of Worksheet I.

    A search that finds no factor is still returned, with its reason in ``Output.unfinished``.
    """
    if industry_rule not in RULES:
        raise InputError(f"there is no industry rule {industry_rule!r}{suggestion(industry_rule, RULES)}")
    if factor is not None and not (math.isfinite(factor) and abs(factor) <= LARGEST_FACTOR):
        raise InputError(f"the migration factor is a multiple such as .75, at most {LARGEST_FACTOR} in size")
    equal_steps = takes_equal_steps({EMPLOYMENT_RULE.name: employment_rule})
    log = log or Log()
    inputs = _read(tables, Request(encoding=encoding, decimal=decimal), log)
    if factor is not None and not inputs.county:
        raise InputError("a migration factor needs the table population")
    if equal_steps and not inputs.jobs:
        raise InputError("an employment rule needs the table employment")
    exact_factor = None if factor is None else Fraction(repr(float(factor)))  # the decimal that was typed
    filled = fill_in(inputs, exact_factor, RULES[industry_rule], log, equal_steps=equal_steps)
    if punch and (reason := ratios.lacking(filled.occupations)):
        raise InputError(f"{tables}: {reason}")
    cards = ratios.ratio_cards(filled.occupations, log) if punch else []
    unfinished = [filled.unfinished] if filled.unfinished else []
    output = Output(variables(filled), printout(filled), cards, list(charts(filled)), unfinished)
    return Result("worksheets", _TITLE, DIMS, output, log, [] if tables is None else [tables], summarise)


def template(path: FilePath) -> dict[FilePath, Content]:
    """The files that hold the bundled tables at ``path``, for a user to type over."""
    heading = (
        "Inputs of legacy-port worksheets. Delete a table that you have no figures for, and the worksheets that need "
        f"it are left out. {_COUNTY_NOTE} {_STATE_NOTE} The ratio cards' industries are {', '.join(BROAD_INDUSTRIES)}."
    )
    return table_files(path, contents(Workbook(BUNDLED, Log())), heading)
