"""A made-up town's projections beside its counts. It has 110, 120 and 130 people in years 1 to 3."""

import pytest

from legacy_port.verification import hindsight, runs
from tests.programs.core.town import Town

AREAS = """
[[area]]
name = "Smallville"
note = "It grew less."
publisher = "The town clerk"
counted = { 1970 = 100, 1990 = 104 }
projection = [
    { name = "ours", program = "town", variable = "PEOPLE", years = { 1970 = 1 } },
    { name = "ours", program = "town", variable = "PEOPLE", years = { 1990 = 3 } },
]

[[area]]
name = "Elsewhere"
projection = [{ program = "other" }]
"""


def test_only_the_areas_of_the_chosen_programs_are_projected_and_set_beside_their_counts(tmp_path, monkeypatch):
    town = Town()
    town.study = tmp_path / "deck"
    town.study.write_text("  100.\n")
    (tmp_path / "hindsight.toml").write_text(AREAS)
    (tmp_path / "m.toml").write_text('[[table]]\nvalues = "unread.csv"\n')
    monkeypatch.setattr(hindsight, "GOLDEN", tmp_path)
    monkeypatch.setattr(hindsight, "bundled_manifests", lambda name: [tmp_path / "m.toml"])
    monkeypatch.setattr(runs, "get_program", lambda name: town)
    (area,) = hindsight.hindsight(["town"])
    assert area.area == "Smallville"
    assert area.programs == ["town"]
    assert area.projected == {"ours": {1970: 110, 1990: 130}}
    assert [area.error("ours", year) for year in area.years] == pytest.approx([10, 25])  # 110 / 100, and 130 / 104
