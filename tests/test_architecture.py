"""Imports run one way, and the public surface stays what was promised."""

import ast
import inspect
import pickle
from pathlib import Path

import numpy as np
import pytest

import legacy_port

PACKAGE = Path(legacy_port.__file__).parent
LAYERS = [
    {"errors", "arrays", "limits", "phrases", "release", "resources"},
    {"arguments"},
    {"machines"},
    {"cardio"},
    {"programs"},
    {"verification", "sweeps", "places"},
    {"explanation"},
    {"report"},
    {"api", "cli"},
    {"__init__", "__main__"},
]
ONLY_IN = {"numba": "jit.py", "fortranformat": "formats.py", "openpyxl": "xlsx.py"}


def imports():
    for path in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                for alias in node.names:
                    name = f"{node.module}.{alias.name}" if isinstance(node, ast.ImportFrom) else alias.name
                    yield path.relative_to(PACKAGE).with_suffix("").parts, name.split(".")


def layer(name):
    return next(index for index, names in enumerate(LAYERS) if name in names)


def test_imports_point_down():
    ours = [(source, target[1:]) for source, target in imports() if target[0] == "legacy_port"]
    assert len(ours) > 500
    assert [(s, t) for s, t in ours if layer(t[0]) > layer(s[0])] == []


def test_no_model_imports_another():
    within = [(s[1], t[2]) for s, t in imports() if s[0] == "programs" and t[:2] == ["legacy_port", "programs"]]
    assert {pair for pair in within if pair[1] not in ("core", pair[0])} == set()


def test_each_awkward_library_is_behind_one_module():
    assert {t[0]: f"{s[-1]}.py" for s, t in imports() if t[0] in ONLY_IN} == ONLY_IN
    assert len({(t[0], s) for s, t in imports() if t[0] in ONLY_IN}) == len(ONLY_IN)


def test_public_names_and_arguments(data_regression):
    """Adding to this snapshot is fine. Taking away from it breaks programs that people have written."""
    functions = {name: getattr(legacy_port, name) for name in legacy_port.__all__}
    data_regression.check(
        {
            name: list(inspect.signature(f).parameters) if inspect.isfunction(f) else "class"
            for name, f in functions.items()
        }
    )


def test_labelled_arrays():
    result = legacy_port.run("scimp")
    people = pickle.loads(pickle.dumps(result))["BPOP"]
    assert people.dims == ("year", "age", "sex", "race")
    assert people.unit == "persons"
    assert people.sel(year=0, age=5, sex="female", race="native") == people[0, 1, 1, 1] == 363
    assert people.sel(year=0, race="native").dims == ("age", "sex")
    assert [type(derived) for derived in (people * 2, people[0], people.sum(axis=0))] == [np.ndarray] * 3
    with pytest.raises(KeyError, match="choose from male, female"):
        people.sel(sex="m")
    with pytest.raises(KeyError, match="did you mean TOTPOP"):
        result["TOTPOPP"]


def test_warnings_reach_python():
    with pytest.warns(legacy_port.LegacyPortWarning, match="births per woman per year"):
        legacy_port.run("scimp", set={"FR(4,2,1)": 80})
