"""The choice between the employment program's own estimate and equal steps."""

from collections.abc import Mapping
from typing import Any

from legacy_port.errors import InputError
from legacy_port.programs.core.program import Option

ORIGINAL, ARITHMETIC = "original", "arithmetic"
EMPLOYMENT_RULE = Option(
    "employment_rule",
    "text",
    "original mostly carries non-farm jobs on by the same ratio; arithmetic always by the same number (original)",
    f"{ORIGINAL}|{ARITHMETIC}",
)


def rule_of(options: Mapping[str, Any]) -> str:
    """The rule that some options name, or the original."""
    rule = options.get(EMPLOYMENT_RULE.name)
    if rule is None:
        return ORIGINAL
    if rule not in (ORIGINAL, ARITHMETIC):
        raise InputError(f"--employment-rule is {ORIGINAL} or {ARITHMETIC}, and not {rule!r}")
    return str(rule)
