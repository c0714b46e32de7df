"""Thirteen population and employment projection programs from US government reports, ported and verified.

The names in ``__all__`` and the command line are the public interface. Everything else may change.
"""

from legacy_port.release import VERSION

__version__ = VERSION

TYPE_CHECKING = False
if TYPE_CHECKING:
    from legacy_port.api.backtests import Backtest, backtest
    from legacy_port.api.calibration import calibrate
    from legacy_port.api.checks import compare, verify
    from legacy_port.api.diagnoses import Diagnosis, diagnose
    from legacy_port.api.explanations import Explanation, explain
    from legacy_port.api.importing import import_tables
    from legacy_port.api.many_runs import prepare, sweep
    from legacy_port.api.model import Model
    from legacy_port.api.plots import plot
    from legacy_port.api.runs import job, read_deck, run, worksheets
    from legacy_port.cardio.deck import Deck
    from legacy_port.errors import InputError, LegacyPortError, LegacyPortWarning, UnfinishedError
    from legacy_port.places.calibration.outcome import Calibration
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
    "Backtest",
    "Calibration",
    "Deck",
    "Diagnosis",
    "Explanation",
    "InputError",
    "LabelledArray",
    "LegacyPortError",
    "LegacyPortWarning",
    "Model",
    "Report",
    "Result",
    "Sweep",
    "UnfinishedError",
    "backtest",
    "calibrate",
    "compare",
    "diagnose",
    "employed_response",
    "explain",
    "import_tables",
    "inactive_response_to_earnings",
    "inactive_response_to_wages",
    "job",
    "plot",
    "prepare",
    "read_deck",
    "run",
    "sweep",
    "verify",
    "worksheets",
]

# A name is imported when it is first used, so that a command loads only what it needs.
_MODULES = {
    "Backtest": "api.backtests",
    "Calibration": "places.calibration.outcome",
    "Deck": "cardio.deck",
    "Diagnosis": "api.diagnoses",
    "Explanation": "api.explanations",
    "InputError": "errors",
    "LabelledArray": "programs.core.labelled",
    "LegacyPortError": "errors",
    "LegacyPortWarning": "errors",
    "Model": "api.model",
    "Report": "verification.findings",
    "Result": "programs.core.result",
    "Sweep": "sweeps.outcome",
    "UnfinishedError": "errors",
    "backtest": "api.backtests",
    "calibrate": "api.calibration",
    "compare": "api.checks",
    "diagnose": "api.diagnoses",
    "employed_response": "programs.scimp.response",
    "explain": "api.explanations",
    "import_tables": "api.importing",
    "inactive_response_to_earnings": "programs.scimp.response",
    "inactive_response_to_wages": "programs.scimp.response",
    "job": "api.runs",
    "plot": "api.plots",
    "prepare": "api.many_runs",
    "read_deck": "api.runs",
    "run": "api.runs",
    "sweep": "api.many_runs",
    "verify": "api.checks",
    "worksheets": "api.runs",
}


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


if not TYPE_CHECKING:  # a type checker that saw this would let any misspelt name pass

    def __getattr__(name: str) -> object:
        import importlib

        if name not in __all__:
            raise AttributeError(f"module 'legacy_port' has no attribute {name!r}")
        module = importlib.import_module(f"legacy_port.{_MODULES[name]}")
        globals()[name] = getattr(module, name)
        return globals()[name]
