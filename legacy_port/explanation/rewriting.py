"""Making a kernel record, from its own source. There is no second copy of any equation.

Each statement is compiled again so that it notes its operands as it reads them. This one::

    now.UDM = now.UMG * c.UDEP

becomes, in effect::

    now.UDM = recorder.step(STATEMENT, value_of(a := now.UMG) * value_of(b := c.UDEP), (a, b), case)

The arithmetic is untouched, and is done on the machine's own numbers. An ``if`` notes its test in the same way, and
the statements under it carry that note as their ``case``.

This file goes through the statements. ``expressions.py`` writes the new source of each expression, as text, and
``scope.py`` knows what its names mean.
"""

import ast
import functools

from legacy_port.explanation.expressions import PLACES, Reader, Rewriter, code
from legacy_port.explanation.scope import CASE, RECORDER, Function, Scope

_LEAVING = (ast.Return, ast.Continue, ast.Break, ast.Raise)


@functools.cache
def recording(function: Function) -> Function:
    """A kernel's function, made to record. It takes the keywords ``_recorder`` and ``_case`` as well."""
    scope = Scope(function, recording)
    tree = scope.source.definition(function)
    tree.body = _block(scope, tree.body, CASE)
    tree.returns = None
    for argument in [*tree.args.args, *tree.args.kwonlyargs]:
        argument.annotation = None
    tree.args.kwonlyargs += [ast.arg(RECORDER), ast.arg(CASE)]
    tree.args.kw_defaults += [None, None]
    text = ast.unparse(ast.fix_missing_locations(tree))
    exec(compile(text, f"<{scope.source.file}: {tree.name}, recording>", "exec"), scope.names)
    rewritten: Function = scope.names[tree.name]
    return rewritten


def _block(scope: Scope, body: list[ast.stmt], case: str) -> list[ast.stmt]:
    """Some statements in a row, rewritten. ``case`` is the local name that holds the innermost case."""
    rewritten = []
    for node in body:
        if isinstance(node, ast.If | ast.While):
            inner = _branch(scope, node, case)
            if isinstance(node, ast.If) and not node.orelse and isinstance(node.body[-1], _LEAVING):
                case = inner  # what follows is reached only if the test failed
        else:
            node = _statement(scope, node, case)
        rewritten.append(node)
    return rewritten


def _branch(scope: Scope, node: ast.If | ast.While, case: str) -> str:
    """Rewrite an ``if`` or a ``while`` in place, and give the local name that holds how its test came out."""
    rewriter = Rewriter(scope, node, case)
    inner = scope.fresh_name("case")
    test = Reader(rewriter)
    text, formula = test.read(node.test)
    statement = rewriter.describe(test, formula, cases=scope.source.cases(node))
    node.test = code(f"({inner} := _Case({statement}, {test.guarded(text)}, {test.operands()}, {case})).holds")
    node.body = _block(scope, node.body, inner)
    node.orelse = _block(scope, node.orelse, inner)
    return inner


def _statement(scope: Scope, node: ast.stmt, case: str) -> ast.stmt:
    """Any other statement, rewritten. One that has no expression, such as ``break``, stays as it is."""
    rewriter = Rewriter(scope, node, case)
    if isinstance(node, ast.Assign):
        return _assignment(rewriter, node.targets, node.value)
    if isinstance(node, ast.AnnAssign) and node.value:
        return _assignment(rewriter, [node.target], node.value)
    if isinstance(node, ast.AugAssign):  # X += Y is X = X + Y
        whole = ast.BinOp(code(ast.unparse(node.target)), node.op, node.value)
        return _assignment(rewriter, [node.target], whole)
    if isinstance(node, ast.For):
        node.iter = code(rewriter.unrecorded(node.iter))
        node.body = _block(scope, node.body, case)
    elif isinstance(node, ast.Return) and node.value:
        node.value = code(rewriter.recorded(node.value, is_return=True))
    elif isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
        node.value = code(rewriter.unrecorded(node.value))
    return node


def _assignment(rewriter: Rewriter, targets: list[ast.expr], value: ast.expr) -> ast.stmt:
    """An assignment that notes a step."""
    if isinstance(targets[0], PLACES):
        text = rewriter.recorded(value, target=targets[0])
    else:  # a tuple is unpacked, and no one name is the target
        text = rewriter.recorded(value)
    places = [rewriter.place(target) for target in targets]
    return ast.parse(" = ".join([*places, text])).body[0]
