"""What the names in a kernel's function mean, and the new names that its recording form needs."""

import ast
import builtins
import inspect
import sys
from collections.abc import Callable
from types import FunctionType
from typing import Any

from legacy_port.explanation.formulas import divide, power
from legacy_port.explanation.numbers import SKIPPED, Case, value_of
from legacy_port.explanation.statements import kernel_text

_BUILT_IN = {"_value": value_of, "_Case": Case, "_SKIPPED": SKIPPED, "_divide": divide, "_power": power}
"""What the new source calls, under names that no kernel uses."""
RECORDER = "_recorder"
CASE = "_case"
"""The two keywords that a recording function takes besides its own."""

Function = Callable[..., Any]


class Scope:
    """The names of one function. ``recording`` gives the recording form of any other that it calls."""

    def __init__(self, function: Function, recording: Callable[[Function], Function]) -> None:
        self.recording = recording
        self.source = kernel_text(sys.modules[function.__module__])
        self.purpose = (inspect.getdoc(function) or "").partition("\n")[0]
        self.names: dict[str, Any] = function.__globals__ | _BUILT_IN
        self._locals = set(function.__code__.co_varnames)
        self._count = 0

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
        is_ours = str(getattr(called, "__module__", "")).startswith("legacy_port.")
        return is_ours and not self.is_rounding(called)
