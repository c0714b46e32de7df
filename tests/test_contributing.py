"""The program that docs/contributing.md walks through works as the page says."""

import re
import sys
from pathlib import Path

import pytest

import legacy_port
from legacy_port import programs

PAGE = Path(__file__).parent.parent / "docs/contributing.md"


@pytest.fixture
def growth(tmp_path, monkeypatch):
    folder = tmp_path / "source/growth"
    folder.mkdir(parents=True)
    (folder / "__init__.py").touch()
    for name, text in re.findall(r"```python\n# growth/(\S+)\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL):
        (folder / name).write_text(text)
    (folder / "town.deck").write_text("    1000  1000\n")
    monkeypatch.setattr(programs, "__path__", [*programs.__path__, str(folder.parent)])
    monkeypatch.setitem(programs.REGISTRY, "growth", "growth.program:Growth")
    monkeypatch.setattr(type(programs.get_program("growth")), "study", str(folder / "town.deck"))
    yield
    for name in [name for name in sys.modules if name.startswith("legacy_port.programs.growth")]:
        del sys.modules[name]
    del programs.growth


@pytest.mark.usefixtures("growth")
def test_the_example(cli):
    assert legacy_port.run("growth")["POP"][2] == 1200
    assert legacy_port.run("growth", fix="first-year-base")["POP"][2] == 1210
    assert "+594" in cli("faults", "growth").out  # 1,000 * 1.1 ** 10 is 2,594

    why = legacy_port.explain("growth", of="POP", at="year=2")
    assert why.equation == "POP = POP[year=1] + RATE * POP[year=0] (equation 1, line 40)"
    assert "card 1, columns 9-14" in why.inputs[1]["source"]

    assert cli("deck", "export", "growth", "--out", "town").status == 0
    assert cli("run", "growth", "town", "--csv", "town.csv").status == 0
    Path("printout.txt").write_text(cli("run", "growth").out)
    assert cli("compare", "printout.txt", "town.csv", "--program", "growth").status == 0
