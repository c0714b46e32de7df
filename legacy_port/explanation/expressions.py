"""Rewriting the expressions of a kernel's statement, so that they note their operands. See ``rewriting.py``."""

import ast
import operator
from collections.abc import Callable
from types import FunctionType
from typing import Any

from legacy_port.explanation.formulas import (
    NEGATIVE,
    ROUNDED,
    Constant,
    Formula,
    OperandSlot,
    Operation,
    divide,
    power,
    slots,
)
from legacy_port.explanation.scope import CASE, RECORDER, Scope
from legacy_port.explanation.statements import Statement
from legacy_port.programs.core.context import fix_name

_OPERATORS: dict[type[ast.AST], tuple[str, Callable[..., Any]]] = {
    ast.Add: ("+", operator.add),
    ast.Sub: ("-", operator.sub),
    ast.Mult: ("*", operator.mul),
    ast.Div: ("/", divide),
    ast.FloorDiv: ("//", operator.floordiv),
    ast.Mod: ("%", operator.mod),
    ast.Pow: ("**", power),
    ast.BitOr: ("|", operator.or_),
    ast.BitAnd: ("&", operator.and_),
    ast.LShift: ("<<", operator.lshift),
    ast.USub: (NEGATIVE, operator.neg),
    ast.Not: ("not", operator.not_),
    ast.Lt: ("<", operator.lt),
    ast.LtE: ("<=", operator.le),
    ast.Gt: (">", operator.gt),
    ast.GtE: (">=", operator.ge),
    ast.Eq: ("==", operator.eq),
    ast.NotEq: ("!=", operator.ne),
    ast.Is: ("is", operator.is_),
    ast.IsNot: ("is not", operator.is_not),
    ast.In: ("in", lambda item, items: item in items),
    ast.NotIn: ("not in", lambda item, items: item not in items),
    ast.And: ("and", lambda *tests: all(tests)),
    ast.Or: ("or", lambda *tests: any(tests)),
}
PLACES = (ast.Name, ast.Attribute, ast.Subscript)
"""A name, an attribute or an element: what a number can be read from or stored in."""


def code(text: str) -> ast.expr:
    """The tree of an expression's source."""
    return ast.parse(text, mode="eval").body


def _short_name(node: ast.expr) -> str:
    """``now.BPOP[i]`` is BPOP."""
    while isinstance(node, ast.Subscript):
        node = node.value
    if isinstance(node, ast.Attribute):
        return node.attr
    return ast.unparse(node)


class Rewriter:
    """Gives new source for the expressions of one statement, ``node``.

    ``case`` is the local name that holds the innermost case around it.
    """

    def __init__(self, scope: Scope, node: ast.stmt, case: str) -> None:
        self.scope = scope
        self.node = node
        self.case = case

    def recorded(self, value: ast.expr, target: ast.expr | None = None, *, is_return: bool = False) -> str:
        """Source for an expression whose value keeps its history."""
        if isinstance(value, ast.Tuple | ast.List):
            items = ", ".join(self.recorded(item, is_return=is_return) for item in value.elts)
            return f"({items},)" if isinstance(value, ast.Tuple) else f"[{items}]"
        if isinstance(value, ast.Starred):
            return "*" + self.recorded(value.value)
        reader = Reader(self)
        text, formula = reader.read(value)
        is_one_number = (isinstance(value, PLACES) or self.scope.hands_on(value)) and not reader.faults
        if is_one_number and target is None and not is_return:  # such an argument needs no step of its own
            return self.place(value)
        statement = self.describe(reader, formula, target)
        method = "answer" if is_return else "step"
        return f"{RECORDER}.{method}({statement}, {reader.guarded(text)}, {reader.operands()}, {self.case})"

    def place(self, value: ast.expr) -> str:
        """Source for a name, an element or a call, which may give a number with a history."""
        if isinstance(value, ast.Name):
            return value.id
        if isinstance(value, ast.Attribute):
            return f"{self.place(value.value)}.{value.attr}"
        if isinstance(value, ast.Subscript):
            subscripts = value.slice.elts if isinstance(value.slice, ast.Tuple) else [value.slice]
            inside = ", ".join(map(self.unrecorded, subscripts))
            return f"{self.place(value.value)}[{inside or '()'}]"
        if isinstance(value, ast.Tuple):
            return f"({', '.join(map(self.place, value.elts))},)"
        if isinstance(value, ast.Call) and self.scope.hands_on(value):
            return self._call(value)
        return self.unrecorded(value)

    def _call(self, call: ast.Call) -> str:
        """Source for a call of another of the kernel's functions, or of one of its named tuples."""
        called = self.scope.look_up(call.func)
        arguments = [self.recorded(argument) for argument in call.args]
        arguments += [f"{keyword.arg}={self.recorded(keyword.value)}" for keyword in call.keywords]
        if isinstance(called, FunctionType):
            called = self.scope.recording(called)
            arguments += [f"{RECORDER}={RECORDER}", f"{CASE}={self.case}"]
        return f"{self.scope.fresh_name('function', called)}({', '.join(arguments)})"

    def unrecorded(self, value: ast.expr) -> str:
        """Source for an expression that gives a bare value, such as a subscript or the range of a loop."""
        # The tree is changed in place, so it is copied. A slice such as 1:3 parses only within brackets.
        copy = code(f"_[{ast.unparse(value)}]")
        assert isinstance(copy, ast.Subscript)
        return ast.unparse(_Bare(self).visit(copy.slice))

    def describe(
        self, reader: "Reader", formula: Formula, target: ast.expr | None = None, cases: tuple[str, str] = ("", "")
    ) -> str:
        """Make the ``Statement`` for an expression that has been read, and give its name in the new source."""
        citation = remark = ""
        if not isinstance(self.node, ast.If | ast.While):
            citation, remark = self.scope.source.citation(self.node)
        running_total = None
        if target and isinstance(formula, Operation) and formula.symbol == "+":  # it may be X = X + ...
            for part in formula.parts:
                if isinstance(part, OperandSlot) and reader.texts[part.index] == ast.unparse(target):
                    running_total = part.index
        if_true, if_false = cases
        statement = Statement(
            formula=formula,
            operands=tuple(reader.short_names),
            target=_short_name(target) if target else "",
            is_stored=isinstance(target, ast.Attribute | ast.Subscript),
            running_total=running_total,
            faults=tuple(reader.faults),
            citation=citation,
            remark=remark,
            purpose=self.scope.purpose,
            file=self.scope.source.file,
            line=self.node.lineno,
            if_true=if_true,
            if_false=if_false,
        )
        return self.scope.fresh_name("statement", statement)


class _Bare(ast.NodeTransformer):
    """Puts ``_value(...)`` around each part of an expression that may give a number with a history."""

    def __init__(self, rewriter: Rewriter) -> None:
        self._rewriter = rewriter

    def visit(self, part: ast.AST) -> Any:
        scope = self._rewriter.scope
        if isinstance(part, PLACES) and isinstance(part.ctx, ast.Load):
            if scope.look_up(part) is not None:  # a constant or a function of the module
                return part
            return code(f"_value({self._rewriter.place(part)})")
        if isinstance(part, ast.Call) and scope.hands_on(part):
            return code(f"_value({self._rewriter.place(part)})")
        return self.generic_visit(part)


class Reader:
    """Reads one expression: its formula, and source that works it out while keeping each operand."""

    def __init__(self, rewriter: Rewriter) -> None:
        self._rewriter = rewriter
        self._scope = rewriter.scope
        self._holders: list[str] = []
        """The local name that keeps each operand."""
        self._may_skip: set[int] = set()
        """The operands that come after an ``and`` or an ``or``."""
        self.texts: list[str] = []
        """Each operand as the kernel spells it."""
        self.short_names: list[str] = []
        self.faults: list[str] = []

    def operands(self) -> str:
        """Source for the tuple of operands."""
        return f"({''.join(f'{holder}, ' for holder in self._holders)})"

    def guarded(self, text: str) -> str:
        """``text``, after marking as skipped the operands that it may not reach."""
        marks = [f"({self._holders[index]} := _SKIPPED)" for index in sorted(self._may_skip)]
        if not marks:
            return text
        return f"({', '.join(marks)}, {text})[-1]"  # a tuple is the one way to do several things in an expression

    def read(self, node: ast.expr) -> tuple[str, Formula]:
        """The new source of an expression, and its formula."""
        if isinstance(node, ast.Constant):
            return repr(node.value), Constant(node.value)
        if (meaning := self._scope.look_up(node)) is not None:
            return ast.unparse(node), Constant(meaning, _short_name(node))
        if isinstance(node, ast.BinOp):
            return self._operation(node.op, [node.left, node.right])
        if isinstance(node, ast.UnaryOp):
            return self._operation(node.op, [node.operand])
        if isinstance(node, ast.BoolOp):
            return self._operation(node.op, node.values)
        if isinstance(node, ast.Compare):
            sides = [node.left, *node.comparators]
            if len(node.ops) == 1:
                return self._operation(node.ops[0], sides)
            # a < b < c is a < b and b < c.
            tests: list[ast.expr] = [ast.Compare(sides[i], [op], [sides[i + 1]]) for i, op in enumerate(node.ops)]
            return self._operation(ast.And(), tests)
        if isinstance(node, ast.Call) and self._is_arithmetic(node):
            called = self._scope.look_up(node.func)
            texts, parts = zip(*map(self.read, node.args), strict=True)
            symbol = ROUNDED if self._scope.is_rounding(called) else _short_name(node.func)
            return f"{ast.unparse(node.func)}({', '.join(texts)})", Operation(symbol, called, parts)
        if isinstance(node, ast.IfExp):
            raise SyntaxError(f"a kernel's cases are if statements; see line {self._rewriter.node.lineno}")
        return self._operand(node)

    def _is_arithmetic(self, call: ast.Call) -> bool:
        """Whether a call is one such as ``abs(x)`` or ``math.exp(x)``."""
        is_known = self._scope.look_up(call.func) is not None
        return is_known and bool(call.args) and not (call.keywords or self._scope.hands_on(call))

    def _operation(self, op: ast.AST, nodes: list[ast.expr]) -> tuple[str, Formula]:
        """As ``read``, for an operator and its parts."""
        symbol, function = _OPERATORS[type(op)]
        texts, parts = zip(*map(self.read, nodes), strict=True)
        if symbol in ("and", "or"):
            self._may_skip.update(index for part in parts[1:] for index in slots(part))
        if symbol == NEGATIVE:
            text = f"(-{texts[0]})"
        elif symbol == "not":
            text = f"(not {texts[0]})"
        elif function in (divide, power):  # Python's own would raise where numpy's gives infinity or NaN
            text = f"_{function.__name__}({texts[0]}, {texts[1]})"
        else:
            text = f"({f' {symbol} '.join(texts)})"
        return text, Operation(symbol, function, parts)

    def _operand(self, node: ast.expr) -> tuple[str, Formula]:
        """As ``read``, for what is not taken apart. It becomes the next operand."""
        name = _short_name(node)
        if isinstance(node, ast.Subscript):
            fix = self._scope.look_up(node.slice)
            if type(fix).__name__ == "Fix":  # as in fixes[Fix.TIES]
                self.faults.append(fix_name(fix))
                name = f"--fix {fix_name(fix)}"
        if isinstance(node, PLACES) or (isinstance(node, ast.Call) and self._scope.hands_on(node)):
            source = self._rewriter.place(node)
        else:
            source = self._rewriter.unrecorded(node)
        holder = self._scope.fresh_name("operand")
        self._holders.append(holder)
        self.texts.append(ast.unparse(node))
        self.short_names.append(name)
        return f"_value({holder} := {source})", OperandSlot(len(self._holders) - 1)
