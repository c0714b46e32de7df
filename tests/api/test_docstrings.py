"""Every public name is documented, with an example that runs. docs/python.md is made from the docstrings."""

import doctest
import inspect
import re
import tomllib
from pathlib import Path

import pytest

import legacy_port
from tools.python_reference import documented


@pytest.mark.parametrize(("name", "thing"), list(documented()), ids=[name for name, _ in documented()])
def test_a_docstring_has_parameters_returns_and_an_example(name, thing):
    text = inspect.getdoc(thing)
    assert "\nExamples\n--------\n>>> " in text
    if inspect.isfunction(thing):
        signature = inspect.signature(thing)
        section = re.search(r"\nParameters\n-+\n(.*?)\n\n", text, re.DOTALL)
        lines = section[1].splitlines() if section else []
        described = [word for line in lines if not line.startswith(" ") for word in line.split(", ")]
        assert sorted(described) == sorted(set(signature.parameters) - {"self"})
        assert ("\nReturns\n" in text) == (signature.return_annotation is not None)


@pytest.mark.parametrize(("name", "thing"), list(documented()), ids=[name for name, _ in documented()])
def test_a_docstrings_example_runs(name, thing, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(inspect.getdoc(thing), {"legacy_port": legacy_port}, name, None, 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE).run(example)
    assert outcome.attempted
    assert not outcome.failed


def test_the_version_is_the_projects(cli):
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
    assert legacy_port.__version__ == project["version"]
    assert cli("--version").out == f"legacy-port {project['version']}\n"


def test_public_names_are_listed_and_no_others_are_made_up():
    assert set(legacy_port.__all__) <= set(dir(legacy_port))
    assert not hasattr(legacy_port, "runn")
