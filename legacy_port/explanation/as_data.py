"""An explanation as ``--json`` writes it. JSON has no NaN or infinity, so such a value is null."""

import math
from typing import Any

from legacy_port.explanation.accounts import Account
from legacy_port.explanation.explain import Explained, Influence


def finite_or_none(value: float | None) -> float | None:
    """A number as JSON can hold it."""
    return value if value is not None and math.isfinite(value) else None


def _mention(account: Account) -> dict[str, Any]:
    entry = {"variable": account.variable, "at": dict(account.at), "value": finite_or_none(account.value)}
    entry |= {"meaning": account.meaning, "unit": account.unit}
    if account.source:
        entry["source"] = account.source
    return entry


def equation_text(account: Account) -> str:
    """The equation in names, with its number and line."""
    if not account.equation:
        return f"{account.variable} is an input, from {account.source}" if account.source else account.without_equation
    text = f"{account.variable} = {account.in_names()}"
    return f"{text} ({account.equation.citation})" if account.equation.citation else text


def _step(account: Account) -> dict[str, Any]:
    entry = _mention(account) | {
        "equation": equation_text(account),
        "citation": account.equation.citation if account.equation else "",
        "in_values": account.right_side.in_values() if account.right_side else "",
        "operands": list(map(_mention, account.operands)),
        "cases": [why.in_words(account.at) for why in account.cases],
        "faults": [{"name": name, "mended": mended} for name, mended in account.faults.items()],
    }
    if account.truncation is not None:
        entry["truncation"] = account.truncation
    return entry


def _input(influence: Influence) -> dict[str, Any]:
    account = influence.account
    return {
        "name": influence.name,
        "value": finite_or_none(account.value),
        "source": account.source,
        "elasticity": influence.elasticity,
        "slope": finite_or_none(influence.slope),
        "guess": account.guess.kind if account.guess else None,
        "why": account.guess.why if account.guess else None,
    }


def as_data(explained: Explained) -> dict[str, Any]:
    """The result's own step, the ``steps`` behind it as deep as was asked, and its ``inputs``."""
    first, *deeper = (account for level in explained.levels() for account in level)
    data = {"program": explained.trace.program.name, "machine": explained.trace.machine.name, **_step(first)}
    data["steps"] = list(map(_step, deeper))
    data["inputs"] = list(map(_input, explained.influences))
    data["fault_effects"] = [
        {"name": effect.name, "mended": effect.is_mended, "value_otherwise": finite_or_none(effect.value)}
        for effect in explained.fault_effects
    ]
    if not explained.trace.machine.binary:
        data["in_doubles"] = finite_or_none(explained.in_doubles)
    return data
