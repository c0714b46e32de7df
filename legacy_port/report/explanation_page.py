"""An explanation as one offline page, on which each operand opens into its own equation."""

import json
from typing import Any

from legacy_port.explanation.accounts import Account, NamedExpression
from legacy_port.explanation.explain import Explained
from legacy_port.explanation.formulas import figure, written
from legacy_port.report import explanation as words
from legacy_port.report.templating import template

MOST_EQUATIONS = 6_000
"""A page holds the equations nearest to its result, up to this many, or more if a greater depth is asked for."""
_MOST_INPUTS = 200


class _Page:
    """The page's data. Texts recur so often that each is stored once, and numbers refer to each other by position."""

    def __init__(self, explained: Explained) -> None:
        self._explained = explained
        self._texts: dict[str, int] = {}
        self._accounts: list[Account] = []
        self._positions: dict[Account, int] = {}

    def _text(self, text: str) -> int:
        """The position of a text among the page's texts, to which it is added if it is new."""
        return self._texts.setdefault(text, len(self._texts))

    def _position(self, account: Account) -> int:
        """The position of a number among the page's numbers, to which it is added if it is new."""
        if account not in self._positions:
            self._positions[account] = len(self._accounts)
            self._accounts.append(account)
        return self._positions[account]

    def _line(self, line: NamedExpression) -> list[Any]:
        """A formula with {0}, {1} and so on for its operands, in names and in values, and those operands."""
        places = [f"{{{index}}}" for index in range(len(line.operands))]
        forms = [written(line.expression.formula, places, names=names) for names in (True, False)]
        return [*map(self._text, forms), list(map(self._position, line.operands))]

    def _entry(self, account: Account, *, in_full: bool) -> dict[str, Any]:
        """What the page holds of one number. Unless it is ``in_full``, it cannot be opened."""
        entry: dict[str, Any] = {
            "name": self._text(account.variable),
            "at": self._text(json.dumps({dim: str(label) for dim, label in account.at.items()})),
            "value": figure(account.value),
            "about": self._text(words.described(account)),
        }
        if not in_full:
            return entry
        entry["head"] = self._text(words.heading(account))
        if account.terms:
            entry["sum"] = self._text(account.in_names())
            entry["terms"] = [[*self._line(term), figure(term.value)] for term in account.terms]
        elif account.right_side:
            entry["side"] = self._line(account.right_side)
        if account.cases:
            entry["cases"] = [
                [self._text(why.in_words(account.at)), list(map(self._position, why.line.operands))]
                for why in account.cases
            ]
        if remarks := list(words.remarks(self._explained, account)):
            entry["remarks"] = [[self._text(label), self._text(remark)] for label, remark in remarks]
        if account.guess:
            entry["guess"] = self._text(account.guess.kind)
        return entry

    def data(self) -> dict[str, Any]:
        """Every number that the page holds, the explained one first."""
        asked_for = {account for level in self._explained.levels() for account in level}
        self._position(self._explained.account)
        entries = []
        equations = 0
        for account in self._accounts:  # it grows as operands are met
            is_input = bool(account.source)
            in_full = is_input or equations < MOST_EQUATIONS or account in asked_for
            if in_full and not is_input:
                equations += 1
            entries.append(self._entry(account, in_full=in_full))
        return {"texts": list(self._texts), "numbers": entries}


def render(explained: Explained) -> str:
    """The page."""
    return template("explanation.html").render(
        explained=explained,
        program=explained.trace.program,
        data=_Page(explained).data(),
        inputs=explained.influences[:_MOST_INPUTS],
        words=words,
        figure=figure,
    )
