"""The ported programs. Each is imported only when it is asked for."""

import importlib
from typing import Any

from legacy_port.cardio.diagnostics import suggestion
from legacy_port.errors import InputError
from legacy_port.programs.core.program import Program

REGISTRY = {
    "scimp": "scimp.program:Scimp",
}


def get_program(name: str) -> Program[Any]:
    """The program that has this name on the command line."""
    if name not in REGISTRY:
        raise InputError(f"there is no program called {name!r}{suggestion(name, REGISTRY)}")
    module, _, attribute = REGISTRY[name].partition(":")
    program: Program[Any] = getattr(importlib.import_module(f"{__name__}.{module}"), attribute)()
    return program
