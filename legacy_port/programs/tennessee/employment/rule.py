"""The choice between the employment program's own estimate and rules that are not the listing's."""

from collections.abc import Mapping
from dataclasses import replace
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
LABOUR_FORCE_RULE = "labour-force"
JOB_RULE = replace(
    EMPLOYMENT_RULE,
    help="original mostly carries non-farm jobs on by the same ratio, and arithmetic by the same number; "
    f"{LABOUR_FORCE_RULE} carries the labour force on by the same number, so that a slump does not last (original)",
    metavar=f"{EMPLOYMENT_RULE.metavar}|{LABOUR_FORCE_RULE}",
)
"""A job has the labour force to go by, as the employment program has not."""


def rule_of(options: Mapping[str, Any]) -> str:
    """The rule that some options name, or the original."""
    rule = options.get(EMPLOYMENT_RULE.name)
    if rule is None:
        return ORIGINAL
    if rule not in (ORIGINAL, ARITHMETIC, LABOUR_FORCE_RULE):
        raise InputError(
            f"--employment-rule is {ORIGINAL} or {ARITHMETIC}, or in a job {LABOUR_FORCE_RULE}; not {rule!r}"
        )
    return str(rule)


def takes_equal_steps(options: Mapping[str, Any]) -> bool:
    """Whether the employment program is always to take its arithmetic estimate."""
    rule = rule_of(options)
    if rule == LABOUR_FORCE_RULE:
        raise InputError(
            f"the employment program has no labour force to go by; --employment-rule {rule} is for a job or back-test "
            "that has only --population, as tables"
        )
    return rule == ARITHMETIC
