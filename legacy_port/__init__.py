"""Thirteen population and employment projection programs from US government reports, ported and verified.

The names in ``__all__`` and the command line are the public interface. Everything else may change.
"""

from legacy_port.api import compare, job, plot, read_deck, run, sweep, verify, worksheets
from legacy_port.cardio.deck import Deck
from legacy_port.errors import InputError, LegacyPortError, LegacyPortWarning, UnfinishedError
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.core.result import Result
from legacy_port.programs.scimp.response import (
    employed_response,
    inactive_response_to_earnings,
    inactive_response_to_wages,
)
from legacy_port.sweeps.outcome import Sweep
from legacy_port.verification.findings import Report

__all__ = [
    "Deck",
    "InputError",
    "LabelledArray",
    "LegacyPortError",
    "LegacyPortWarning",
    "Report",
    "Result",
    "Sweep",
    "UnfinishedError",
    "compare",
    "employed_response",
    "inactive_response_to_earnings",
    "inactive_response_to_wages",
    "job",
    "plot",
    "read_deck",
    "run",
    "sweep",
    "verify",
    "worksheets",
]
