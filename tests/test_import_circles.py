"""No module imports itself by way of others, not even from inside a function."""

import ast
import graphlib
from pathlib import Path

import pytest

import legacy_port


def import_graph(package):
    """Each module of a package, and those of its modules that it imports anywhere in its text."""
    paths = {".".join(path.relative_to(package.parent).with_suffix("").parts): path for path in package.rglob("*.py")}
    modules = {name.removesuffix(".__init__") for name in paths}
    graph = {}
    for name, path in paths.items():
        imported = set()
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                above = name.split(".")[: -node.level] if node.level else []
                source = ".".join(filter(None, [*above, node.module]))
                for alias in node.names:
                    submodule = f"{source}.{alias.name}"
                    imported.add(submodule if submodule in modules else source)
        graph[name.removesuffix(".__init__")] = imported & modules
    return graph


def circle(graph):
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        return error.args[1]
    return []


def test_there_is_no_circle():
    graph = import_graph(Path(legacy_port.__file__).parent)
    assert "legacy_port.errors" in graph["legacy_port.cli.main"]  # which imports it inside a function
    assert circle(graph) == []


@pytest.mark.parametrize("back", ["import tiny.a", "from tiny import a", "from tiny.a import x", "from . import a"])
def test_a_circle_would_be_seen(tmp_path, back):
    (tmp_path / "tiny").mkdir()
    (tmp_path / "tiny/a.py").write_text("from tiny.b import late")
    (tmp_path / "tiny/b.py").write_text(f"def late():\n    {back}")
    assert set(circle(import_graph(tmp_path / "tiny"))) == {"tiny.a", "tiny.b"}
