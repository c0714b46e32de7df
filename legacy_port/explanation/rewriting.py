"""Making a kernel record, from its own source. There is no second copy of any equation.

Each statement is compiled again so that it notes its operands as it reads them. This one::

    now.UDM = now.UMG * c.UDEP

becomes, in effect::

    now.UDM = recorder.step(STATEMENT, value_of(a := now.UMG) * value_of(b := c.UDEP), (a, b), case)

The arithmetic is untouched, and is done on the machine's own numbers. An ``if`` notes its test in the same way, and
the statements under it carry that note as their ``case``.
"""

import ast
import builtins
import functools
import inspect
import operator
import sys
from collections.abc import Callable
from types import FunctionType
from typing import Any

from legacy_port.explanation.formulas import NEGATIVE, ROUNDED, Constant, Formula, Operation, Slot, divide, power, slots
from legacy_port.explanation.numbers import SKIPPED, Case, value_of
from legacy_port.explanation.statements import Statement, source_of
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
_PLACES = (ast.Name, ast.Attribute, ast.Subscript)
_LEAVING = (ast.Return, ast.Continue, ast.Break, ast.Raise)
_HELPERS = {"_value": value_of, "_Case": Case, "_SKIPPED": SKIPPED, "_divide": divide, "_power": power}
_RECORDER, _CASE = "_recorder", "_case"


@functools.cache
def recording(function: Callable[..., Any]) -> Callable[..., Any]:
    """A kernel's function, made to record. It takes the keywords ``_recorder`` and ``_case`` as well."""
    return _Function(function).compiled()


def _code(text: str) -> ast.expr:
    return ast.parse(text, mode="eval").body


def _short_name(node: ast.expr) -> str:
    """``now.BPOP[i]`` is BPOP."""
    while isinstance(node, ast.Subscript):
        node = node.value
    if isinstance(node, ast.Attribute):
        return node.attr
    return ast.unparse(node)


class _Function:
    """Rewrites one function. The new source is built as text, an expression at a time."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._source = source_of(sys.modules[function.__module__])
        self._tree = self._source.definition(function)
        self._purpose = (inspect.getdoc(function) or "").partition("\n")[0]
        self._locals = set(function.__code__.co_varnames)
        self.names: dict[str, Any] = function.__globals__ | _HELPERS
        self._count = 0

    def compiled(self) -> Callable[..., Any]:
        tree = self._tree
        tree.body = self._block(tree.body, _CASE)
        tree.returns = None
        for argument in [*tree.args.args, *tree.args.kwonlyargs]:
            argument.annotation = None
        tree.args.kwonlyargs += [ast.arg(_RECORDER), ast.arg(_CASE)]
        tree.args.kw_defaults += [None, None]
        text = ast.unparse(ast.fix_missing_locations(tree))
        exec(compile(text, f"<{self._source.file}: {tree.name}, recording>", "exec"), self.names)
        function: Callable[..., Any] = self.names[tree.name]
        return function

    def fresh_name(self, kind: str, meaning: Any = None) -> str:
        """A name that the kernel does not use, bound to ``meaning`` if there is one."""
        self._count += 1
        name = f"_{kind}{self._count}"
        if meaning is not None:
            self.names[name] = meaning
        return name

    def look_up(self, node: ast.expr) -> Any:
        """What a name such as ``abs``, ``math.exp`` or ``Fix.TIES`` means in the module. None for a local one."""
        if isinstance(node, ast.Name) and node.id not in self._locals:
            return self.names.get(node.id, getattr(builtins, node.id, None))
        if isinstance(node, ast.Attribute) and (owner := self.look_up(node.value)) is not None:
            return getattr(owner, node.attr, None)
        return None

    def is_rounding(self, function: Any) -> bool:
        """Whether a kernel lists a function as mere rounding, which is shown as one operation."""
        return isinstance(function, FunctionType) and function in function.__globals__.get("ROUNDINGS", ())

    def hands_on(self, node: ast.expr) -> bool:
        """Whether an expression takes numbers with their histories: a tuple, or a call of a kernel's function."""
        if not isinstance(node, ast.Call):
            return isinstance(node, ast.Tuple | ast.List)
        called = self.look_up(node.func)
        return str(getattr(called, "__module__", "")).startswith("legacy_port.") and not self.is_rounding(called)

    # Statements

    def _block(self, body: list[ast.stmt], case: str) -> list[ast.stmt]:
        """``case`` is the local name that holds the innermost case."""
        rewritten = []
        for node in body:
            if isinstance(node, ast.If | ast.While):
                inner = self._branch(node, case)
                if isinstance(node, ast.If) and not node.orelse and isinstance(node.body[-1], _LEAVING):
                    case = inner  # what follows is reached only if the test failed
            else:
                node = self._simple(node, case)
            rewritten.append(node)
        return rewritten

    def _branch(self, node: ast.If | ast.While, case: str) -> str:
        test, inner = _Expression(self, node, case), self.fresh_name("case")
        value, formula = test.read(node.test)
        statement = self._statement(node, test, formula, cases=self._source.cases(node))
        node.test = _code(f"({inner} := _Case({statement}, {test.guarded(value)}, {test.operands()}, {case})).holds")
        node.body = self._block(node.body, inner)
        node.orelse = self._block(node.orelse, inner)
        return inner

    def _simple(self, node: ast.stmt, case: str) -> ast.stmt:
        if isinstance(node, ast.For):
            node.iter = _code(self.unrecorded(node.iter, node, case))
            node.body = self._block(node.body, case)
        elif isinstance(node, ast.Assign):
            return self._assignment(node, node.targets, node.value, case)
        elif isinstance(node, ast.AnnAssign) and node.value:
            return self._assignment(node, [node.target], node.value, case)
        elif isinstance(node, ast.AugAssign):
            whole = ast.BinOp(_code(ast.unparse(node.target)), node.op, node.value)
            return self._assignment(node, [node.target], whole, case)
        elif isinstance(node, ast.Return) and node.value:
            node.value = _code(self.recorded(node.value, node, case, is_return=True))
        elif isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
            node.value = _code(self.unrecorded(node.value, node, case))
        return node

    def _assignment(self, node: ast.stmt, targets: list[ast.expr], value: ast.expr, case: str) -> ast.stmt:
        if isinstance(targets[0], _PLACES):
            text = self.recorded(value, node, case, target=targets[0])
        else:
            text = self.recorded(value, node, case)
        places = [self.place(target, node, case) for target in targets]
        return ast.parse(" = ".join([*places, text])).body[0]

    def _statement(
        self,
        node: ast.stmt,
        expression: "_Expression",
        formula: Formula,
        target: ast.expr | None = None,
        cases: tuple[str, str] = ("", ""),
    ) -> str:
        """Describe a statement, and give the name under which the new source finds the description."""
        citation, remark = ("", "") if isinstance(node, ast.If | ast.While) else self._source.citation(node)
        total = None
        if target and isinstance(formula, Operation) and formula.symbol == "+":
            for part in formula.parts:
                if isinstance(part, Slot) and expression.texts[part.index] == ast.unparse(target):
                    total = part.index
        statement = Statement(
            formula=formula,
            operands=tuple(expression.short_names),
            target=_short_name(target) if target else "",
            is_stored=isinstance(target, ast.Attribute | ast.Subscript),
            running_total=total,
            faults=tuple(expression.faults),
            citation=citation,
            remark=remark,
            purpose=self._purpose,
            file=self._source.file,
            line=node.lineno,
            if_true=cases[0],
            if_false=cases[1],
        )
        return self.fresh_name("statement", statement)

    # Expressions

    def recorded(
        self, value: ast.expr, node: ast.stmt, case: str, target: ast.expr | None = None, *, is_return: bool = False
    ) -> str:
        """Source for an expression whose value keeps its history."""
        if isinstance(value, ast.Tuple | ast.List):
            items = [self.recorded(item, node, case, is_return=is_return) for item in value.elts]
            return f"({', '.join(items)},)" if isinstance(value, ast.Tuple) else f"[{', '.join(items)}]"
        if isinstance(value, ast.Starred):
            return "*" + self.recorded(value.value, node, case)
        expression = _Expression(self, node, case)
        text, formula = expression.read(value)
        is_one_number = (isinstance(value, _PLACES) or self.hands_on(value)) and not expression.faults
        if is_one_number and target is None and not is_return:  # such an argument needs no step of its own
            return self.place(value, node, case)
        statement = self._statement(node, expression, formula, target)
        method = "answer" if is_return else "step"
        return f"{_RECORDER}.{method}({statement}, {expression.guarded(text)}, {expression.operands()}, {case})"

    def place(self, value: ast.expr, node: ast.stmt, case: str) -> str:
        """Source for a name, an element or a call, which may give a number with a history."""
        if isinstance(value, ast.Attribute):
            return f"{self.place(value.value, node, case)}.{value.attr}"
        if isinstance(value, ast.Subscript):
            subscripts = value.slice.elts if isinstance(value.slice, ast.Tuple) else [value.slice]
            inside = ", ".join(self.unrecorded(subscript, node, case) for subscript in subscripts)
            return f"{self.place(value.value, node, case)}[{inside}]"
        if isinstance(value, ast.Tuple):
            return f"({', '.join(self.place(item, node, case) for item in value.elts)},)"
        if isinstance(value, ast.Call) and self.hands_on(value):
            called = self.look_up(value.func)
            arguments = [self.recorded(argument, node, case) for argument in value.args]
            arguments += [f"{word.arg}={self.recorded(word.value, node, case)}" for word in value.keywords]
            if isinstance(called, FunctionType):
                called = recording(called)
                arguments += [f"{_RECORDER}={_RECORDER}", f"{_CASE}={case}"]
            return f"{self.fresh_name('function', called)}({', '.join(arguments)})"
        if isinstance(value, ast.Name):
            return value.id
        return self.unrecorded(value, node, case)

    def unrecorded(self, value: ast.expr, node: ast.stmt, case: str) -> str:
        """Source for an expression that gives a bare value, such as a subscript or the range of a loop."""
        function = self

        class Bare(ast.NodeTransformer):
            def visit(self, part: ast.AST) -> Any:
                is_number = isinstance(part, _PLACES) and isinstance(part.ctx, ast.Load)
                if isinstance(part, ast.expr) and (
                    is_number or (isinstance(part, ast.Call) and function.hands_on(part))
                ):
                    if not isinstance(part, ast.Subscript | ast.Call) and function.look_up(part) is not None:
                        return part
                    return _code(f"_value({function.place(part, node, case)})")
                return self.generic_visit(part)

        copy = ast.parse(f"_[{ast.unparse(value)}]", mode="eval").body
        assert isinstance(copy, ast.Subscript)
        return ast.unparse(Bare().visit(copy.slice))


class _Expression:
    """Reads one expression: its formula, and source that works it out while keeping each operand."""

    def __init__(self, function: _Function, node: ast.stmt, case: str) -> None:
        self._function, self._node, self._case = function, node, case
        self._holders: list[str] = []
        self._may_skip: set[int] = set()
        self.texts: list[str] = []
        self.short_names: list[str] = []
        self.faults: list[str] = []

    def operands(self) -> str:
        """Source for the tuple of operands."""
        return f"({''.join(f'{holder}, ' for holder in self._holders)})"

    def guarded(self, text: str) -> str:
        """``text``, after marking as skipped the operands that it may not reach."""
        marks = [f"({self._holders[index]} := _SKIPPED)" for index in sorted(self._may_skip)]
        return f"({', '.join(marks)}, {text})[-1]" if marks else text

    def read(self, node: ast.expr) -> tuple[str, Formula]:
        """The new source of an expression, and its formula."""
        if isinstance(node, ast.Constant):
            return repr(node.value), Constant(node.value)
        if (meaning := self._function.look_up(node)) is not None:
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
            tests: list[ast.expr] = [ast.Compare(sides[i], [op], [sides[i + 1]]) for i, op in enumerate(node.ops)]
            return self._operation(ast.And(), tests)
        if isinstance(node, ast.Call) and self._is_arithmetic(node):
            called = self._function.look_up(node.func)
            texts, parts = zip(*map(self.read, node.args), strict=True)
            symbol = ROUNDED if self._function.is_rounding(called) else _short_name(node.func)
            return f"{ast.unparse(node.func)}({', '.join(texts)})", Operation(symbol, called, parts)
        if isinstance(node, ast.IfExp):
            raise SyntaxError(f"a kernel's cases are if statements; see line {self._node.lineno}")
        return self._operand(node)

    def _is_arithmetic(self, call: ast.Call) -> bool:
        """Whether a call is one such as ``abs(x)`` or ``math.exp(x)``."""
        is_known = self._function.look_up(call.func) is not None
        return is_known and bool(call.args) and not (call.keywords or self._function.hands_on(call))

    def _operation(self, op: ast.AST, nodes: list[ast.expr]) -> tuple[str, Formula]:
        symbol, function = _OPERATORS[type(op)]
        texts, parts = zip(*map(self.read, nodes), strict=True)
        if symbol in ("and", "or"):
            self._may_skip.update(index for part in parts[1:] for index in slots(part))
        if len(texts) == 1:
            text = f"({'-' if symbol == NEGATIVE else 'not '}{texts[0]})"
        elif function in (divide, power):
            text = f"_{function.__name__}({texts[0]}, {texts[1]})"
        else:
            text = f"({f' {symbol} '.join(texts)})"
        return text, Operation(symbol, function, parts)

    def _operand(self, node: ast.expr) -> tuple[str, Formula]:
        name = _short_name(node)
        if isinstance(node, ast.Subscript) and type(fix := self._function.look_up(node.slice)).__name__ == "Fix":
            self.faults.append(fix_name(fix))
            name = f"--fix {fix_name(fix)}"
        if isinstance(node, _PLACES) or (isinstance(node, ast.Call) and self._function.hands_on(node)):
            source = self._function.place(node, self._node, self._case)
        else:
            source = self._function.unrecorded(node, self._node, self._case)
        holder = self._function.fresh_name("operand")
        self._holders.append(holder)
        self.texts.append(ast.unparse(node))
        self.short_names.append(name)
        return f"_value({holder} := {source})", Slot(len(self._holders) - 1)
