"""The reference of the Python interface, as Markdown, from the public names' signatures and docstrings.

The docstrings' examples are left to ``help``; tests/api/test_docstrings.py runs them.
"""

import inspect
import re
import textwrap
from collections.abc import Iterator
from typing import Any

import legacy_port

_SECTION = re.compile(r"^(\w+)\n-{3,}\n", re.MULTILINE)
_ENTRY = re.compile(r"^(\S.*)\n((?: +.*\n?)+)", re.MULTILINE)
_FIRST = ("run", "job", "worksheets", "sweep", "prepare", "verify", "compare", "plot", "read_deck", "Result")
_WIDTH = 100
_AS_FOR_RUN = "As for `run`."  # the page says this once, for all such parameters


def documented() -> Iterator[tuple[str, Any]]:
    """Every public function and class, and after each class the methods that it adds."""
    for name in dict.fromkeys([*_FIRST, *legacy_port.__all__]):
        thing = getattr(legacy_port, name)
        yield name, thing
        if not inspect.isclass(thing):
            continue
        for method, function in vars(thing).items():
            inherited = any(method in dir(base) for base in thing.__bases__)
            if inspect.isfunction(function) and not inherited and (method == "__call__" or method[0] != "_"):
                yield f"{name}.{method}", function


def reference() -> str:
    """The whole reference."""
    blocks = []
    for name, thing in documented():
        description, *sections = _SECTION.split((inspect.getdoc(thing) or "").replace("``", "`"))
        if "." in name:
            blocks.append(f"**`{_signature(name, thing)}`** {description.strip()}")
        else:
            blocks.append(f"## `{name}`")
            if inspect.isfunction(thing) or "Parameters" in sections:
                blocks.append(f"```python\n{_signature(name, thing)}\n```")
            blocks.append(description.strip())
        for title, body in zip(sections[::2], sections[1::2], strict=True):
            if title != "Examples":
                blocks.append(_section(title, body.strip("\n")))
    return "\n\n".join(blocks) + "\n"


def _signature(name: str, thing: Any) -> str:
    """Names and defaults. The types are told in words below it."""
    parameters = [
        parameter.replace(annotation=parameter.empty)
        for parameter in inspect.signature(thing).parameters.values()
        if parameter.name != "self"
    ]
    return textwrap.fill(f"{name}{inspect.Signature(parameters)}", _WIDTH, subsequent_indent="    ")


def _section(title: str, body: str) -> str:
    entries = [(names.split(", "), " ".join(text.split())) for names, text in _ENTRY.findall(body)]
    if title in ("Returns", "Raises"):
        return "\n".join(f"{title} `{names[0]}`. {text}" for names, text in entries)
    return "\n".join(f"- `{'`, `'.join(names)}`: {text}" for names, text in entries if text != _AS_FOR_RUN)
