"""What a kernel's source says about each of its statements: the formula, the citation and the case in words."""

import ast
import functools
import inspect
import io
import re
import tokenize
from collections.abc import Callable
from dataclasses import dataclass
from types import ModuleType
from typing import Any

from legacy_port.explanation.formulas import Formula, OperandSlot

_CITATION = re.compile(r"(?:eqs?|lines?|statements?|tables?|figures?|sections?|worksheet) [0-9A-Z]", re.IGNORECASE)
_IN_BRACKETS = re.compile(r"\(([^()]*(?:\([^()]*\)[^()]*)*)\)(?:\W*$|\. )")


@dataclass(frozen=True, slots=True, eq=False)
class Statement:
    """A statement of a kernel that gives a number, or the test of an ``if``."""

    formula: Formula
    operands: tuple[str, ...]
    """What the source calls each of them."""
    target: str = ""
    """The name that is assigned to. A test, an argument and a returned value have none."""
    is_stored: bool = False
    """The target is a place in an array, and not a local name."""
    running_total: int | None = None
    """For a statement that adds a term to its own target: which operand is the total so far."""
    faults: tuple[str, ...] = ()
    """The faults whose flags it tests."""
    citation: str = ""
    remark: str = ""
    purpose: str = ""
    """The first line of its function's docstring."""
    file: str = ""
    line: int = 0
    if_true: str = ""
    if_false: str = ""
    """For a test: each case in words."""

    @property
    def is_mere_copy(self) -> bool:
        """Whether it only moves a number, and is none of the report's equations."""
        return isinstance(self.formula, OperandSlot) and not (self.citation or self.faults)

    @property
    def function_citation(self) -> str:
        """The citation that ends a sentence in the first line of its function's docstring."""
        found = _IN_BRACKETS.search(self.purpose)
        return found[1] if found else ""


class KernelText:
    """The text of a kernel's module."""

    def __init__(self, module: ModuleType) -> None:
        text = inspect.getsource(module)
        self.file = module.__name__.replace(".", "/") + ".py"
        self._lines = text.splitlines()
        tokens = tokenize.generate_tokens(io.StringIO(text).readline)
        self._comments = {t.start[0]: t.string.lstrip("# ") for t in tokens if t.type == tokenize.COMMENT}

    def definition(self, function: Callable[..., Any]) -> ast.FunctionDef:
        """A fresh tree of one of its functions, with the lines numbered as in the file."""
        lines, first = inspect.getsourcelines(function)
        (tree,) = ast.parse("\n" * (first - 1) + "".join(lines)).body
        assert isinstance(tree, ast.FunctionDef)
        return tree

    def citation(self, node: ast.stmt) -> tuple[str, str]:
        """The citation and the remark in the comment that ends a statement, as in ``# eq 3.25, line 8120: why``."""
        comment = self._comments.get(node.end_lineno or node.lineno, "")
        if not _CITATION.match(comment):
            return "", comment
        citation, _, remark = comment.partition(": ")
        return re.sub(r"^eq(s?) ", r"equation\1 ", citation), remark

    def cases(self, node: ast.If | ast.While) -> tuple[str, str]:
        """The comments on an ``if`` and on its ``else``."""
        if_true = self._comment_before(node.body[0], node.lineno)
        if_false = ""
        if node.orelse:  # no line opens the block of an elif, so that gives none
            if_false = self._comment_before(node.orelse[0], (node.body[-1].end_lineno or 0) + 1)
        return if_true, if_false

    def _comment_before(self, first_of_block: ast.stmt, start: int) -> str:
        """The comment on the line that opens a block."""
        for line in range(start, first_of_block.lineno):
            if line in self._comments and not self._lines[line - 1].lstrip().startswith("#"):
                return self._comments[line]
        return ""


@functools.cache
def kernel_text(module: ModuleType) -> KernelText:
    """A module's source, read once."""
    return KernelText(module)
