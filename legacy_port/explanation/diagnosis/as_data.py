"""A diagnosis as ``--json`` writes it."""

from typing import Any

from legacy_port.explanation.as_data import equation_text, finite_or_none
from legacy_port.explanation.diagnosis.diagnose import Candidate, Findings
from legacy_port.explanation.diagnosis.first_difference import Beside, FirstDifference


def _beside(pair: Beside) -> dict[str, Any]:
    return {
        "variable": pair.ours.variable,
        "at": dict(pair.ours.at),
        "ours": finite_or_none(pair.ours.value),
        "theirs": finite_or_none(pair.theirs.value) if pair.theirs else None,
    }


def _first(first: FirstDifference) -> dict[str, Any]:
    theirs = first.theirs
    entry: dict[str, Any] = {"variable": theirs.variable, "at": theirs.labels, "ours": None}
    if first.ours:
        entry |= _beside(Beside(first.ours, theirs))
    return entry | {
        "theirs": finite_or_none(theirs.value),
        "text": theirs.text,
        "line": theirs.line or None,
        "equation": equation_text(first.ours) if first.ours else None,
        "operands": list(map(_beside, first.operands)),
    }


def _candidate(candidate: Candidate) -> dict[str, Any]:
    """A cause or a near miss: its options, its switches, and its change of input if it has one."""
    entry: dict[str, Any] = {"options": candidate.options, "differing": candidate.differing}
    entry["switched_on"] = [switch.name for switch in candidate.switched_on]
    entry["switched_off"] = [switch.name for switch in candidate.switched_off]
    entry["change"] = None
    if change := candidate.change:
        on_a_card = change.place if change.place and change.place.unit == "card" else None
        entry["change"] = {
            "kind": change.kind,
            "description": change.words,
            "card": on_a_card.number if on_a_card else None,
            "columns": list(on_a_card.columns) if on_a_card and on_a_card.columns else None,
            "punched": change.punched,
            "bounds": list(change.bounds) if change.bounds else None,
        }
    return entry


def as_data(findings: Findings) -> dict[str, Any]:
    """The counts, the first difference, the ``causes``, and the ``near_misses``, which are no causes."""
    return {
        "program": findings.program.name,
        "theirs": findings.theirs,
        "agrees": findings.agrees,
        "figures": findings.figures,
        "not_shown": findings.not_shown,
        "differing": findings.differing + findings.spoilt_lines,
        "first_difference": _first(findings.first) if findings.first else None,
        "causes": list(map(_candidate, findings.causes)),
        "more_may_fit": findings.more_may_fit,
        "near_misses": list(map(_candidate, findings.near_misses)),
        "runs": findings.runs,
    }
