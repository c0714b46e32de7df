"""The small wrong changes that can be made to a source file. Text, messages and annotations are left alone."""

import ast
import copy
from collections.abc import Iterator
from typing import NamedTuple

OPERATORS: dict[type[ast.AST], type[ast.operator]] = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Div,
    ast.Div: ast.Mult,
    ast.FloorDiv: ast.Mult,
    ast.Mod: ast.FloorDiv,
    ast.Pow: ast.Mult,
    ast.BitAnd: ast.BitOr,
    ast.BitOr: ast.BitAnd,
}
COMPARISONS: dict[type[ast.AST], list[type[ast.cmpop]]] = {
    ast.Lt: [ast.LtE, ast.Gt],
    ast.LtE: [ast.Lt, ast.Gt],
    ast.Gt: [ast.GtE, ast.Lt],
    ast.GtE: [ast.Gt, ast.Lt],
    ast.Eq: [ast.NotEq],
    ast.NotEq: [ast.Eq],
    ast.In: [ast.NotIn],
    ast.NotIn: [ast.In],
    ast.Is: [ast.IsNot],
    ast.IsNot: [ast.Is],
}
OPPOSITES = {"min": "max", "max": "min", "any": "all", "all": "any"}
ORDER_IS_NO_TEST = {"min", "max", "isinstance", "getattr", "hasattr", "cast"}
"""To swap the arguments of these changes nothing, or fails at once."""


class Mutation(NamedTuple):
    """One piece of a file, and what takes its place."""

    path: str
    old: ast.expr | ast.stmt
    new: ast.expr | ast.stmt

    def __str__(self) -> str:
        place = f"{self.path}:{self.old.lineno}:{self.old.col_offset + 1}"
        return f"{place}: {ast.unparse(self.old)[:90]}  ->  {ast.unparse(self.new)[:90]}"

    def applied_to(self, source: bytes) -> bytes:
        """The file with this change. Its comments and line numbers stay, since ``explain`` reads them."""
        lines = source.splitlines(keepends=True)
        first = self.old.lineno
        last = self.old.end_lineno or self.old.lineno
        before = b"".join(lines[: first - 1]) + lines[first - 1][: self.old.col_offset]
        after = lines[last - 1][self.old.end_col_offset :] + b"".join(lines[last:])
        text = ast.unparse(self.new) + "\n" * (last - first)
        if isinstance(self.new, ast.expr):
            text = f"({text})"
        return before + text.encode() + after


def mutations(path: str, source: bytes) -> list[Mutation]:
    """Every mutation of a file. Of a kernel, only those where a fix acts: golden values cover the rest."""
    tree = ast.parse(source)
    nodes = list(_code(tree))
    if path.endswith("kernel.py"):
        fixes = [node for node in nodes if isinstance(node, ast.If) and "Fix." in ast.unparse(node.test)]
        nodes = list(dict.fromkeys(node for fix in fixes for node in _code(fix)))
    return [Mutation(path, old, new) for node in nodes for old, new in _changes(node)]


def _code(node: ast.AST) -> Iterator[ast.AST]:
    """A node and all that is in it, but for messages, annotations and decorators."""
    if isinstance(node, ast.JoinedStr):
        return
    yield node
    if isinstance(node, ast.Raise):
        return
    for name, value in ast.iter_fields(node):
        if name not in ("annotation", "returns", "decorator_list"):
            for child in value if isinstance(value, list) else [value]:
                if isinstance(child, ast.AST):
                    yield from _code(child)


def _changes(node: ast.AST) -> Iterator[tuple[ast.expr | ast.stmt, ast.expr | ast.stmt]]:
    if isinstance(node, ast.If | ast.IfExp):
        yield node.test, ast.Constant(False)
    if isinstance(node, ast.comprehension):
        for condition in node.ifs:
            yield condition, ast.Constant(True)
    if isinstance(node, ast.expr):
        for expression in _wrong_expressions(node):
            yield node, expression
    if isinstance(node, ast.AugAssign) and type(node.op) in OPERATORS:
        yield node, ast.AugAssign(node.target, OPERATORS[type(node.op)](), node.value)
    if isinstance(node, ast.stmt) and _can_be_dropped(node):
        yield node, ast.Pass()


def _can_be_dropped(statement: ast.stmt) -> bool:
    """Not a statement that defines a name: any test at all would miss that one."""
    if isinstance(statement, ast.Assign):
        return isinstance(statement.targets[0], ast.Subscript)
    if isinstance(statement, ast.Expr):
        return isinstance(statement.value, ast.Call)
    return isinstance(statement, ast.AugAssign | ast.Raise | ast.Continue | ast.Break)


def _wrong_expressions(node: ast.expr) -> Iterator[ast.expr]:
    match node:
        case ast.Constant(bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(int(value)):
            yield ast.Constant(value + 1)
        case ast.Constant(float(value)):
            yield ast.Constant(2 * value or 1.0)
        case ast.BinOp(left, operator, right) if type(operator) in OPERATORS:
            yield ast.BinOp(left, OPERATORS[type(operator)](), right)
        case ast.UnaryOp(ast.Not() | ast.USub() | ast.Invert(), operand):
            yield operand
        case ast.BoolOp(operator, values):
            yield ast.BoolOp(ast.Or() if isinstance(operator, ast.And) else ast.And(), values)
            for dropped in values:
                yield ast.BoolOp(operator, [value for value in values if value is not dropped])
        case ast.Compare(left, comparisons, others):
            for at, comparison in enumerate(comparisons):
                for wrong in COMPARISONS[type(comparison)]:
                    yield ast.Compare(left, [*comparisons[:at], wrong(), *comparisons[at + 1 :]], others)
        case ast.Call():
            yield from _wrong_calls(node)


def _wrong_calls(call: ast.Call) -> Iterator[ast.expr]:
    name = ast.unparse(call.func)
    if name in OPPOSITES:
        yield ast.Call(ast.Name(OPPOSITES[name]), call.args, call.keywords)
    if name == "abs":
        yield call.args[0]
    if len(call.args) > 1 and name not in ORDER_IS_NO_TEST:
        swapped = copy.copy(call)
        swapped.args = [call.args[1], call.args[0], *call.args[2:]]
        if ast.dump(swapped) != ast.dump(call):
            yield swapped
