"""What ``verify`` has evidence for, and how each subject is introduced. No table is checked here."""

from pathlib import Path

import pytest

from legacy_port import InputError
from legacy_port.programs import REGISTRY, get_program
from legacy_port.programs.core.runner import Request
from legacy_port.verification import subjects
from legacy_port.verification.contents import contents
from legacy_port.verification.manifest import Case, Golden, Manifest, Statement

OTHERS = ["task9aa-rates", "lbl-validation", "pnw-forecasts", "tn-worksheets"]


@pytest.fixture(autouse=True)
def one_table_each(monkeypatch):
    """Each subject has two manifests: a table that bears its name, and a statement."""

    def manifests(name):
        return [
            Manifest(Path(), {"base": Case()}, [Golden(f"of {name}")]),
            Manifest(Path(), {"base": Case()}, [], [Statement()]),
        ]

    subjects.other_subjects()  # read and kept while the real manifests can still be
    monkeypatch.setattr(subjects, "bundled_manifests", manifests)
    monkeypatch.setattr(subjects, "read_manifest", lambda manifest: manifest)
    monkeypatch.setattr(subjects, "check_manifests", lambda pairs: [])


def names(report):
    return [section.name for section in report.sections]


def test_with_no_name_every_subject_is_verified_once_and_after_its_program():
    found = names(subjects.verify_programs(None, Request()))
    assert sorted(found) == sorted([*REGISTRY, *OTHERS])
    assert found[:3] == ["scimp", "task9aa", "task9aa-rates"]
    assert found[-1] == "tn-worksheets"


def test_the_hand_method_is_verified_under_its_own_report():
    (section,) = subjects.verify_programs("worksheets", Request()).sections
    assert section.name == "tn-worksheets"
    assert section.source == "Tennessee State Planning Office (1967)"


def test_a_companion_has_the_report_of_its_program():
    _, companion = subjects.verify_programs("task9aa", Request()).sections
    assert companion.source == "Huskey, Serow and Volin (1979)"


def test_the_note_on_the_bundled_study_is_left_off_for_a_users_own_deck():
    (bundled,) = subjects.verify_programs("scimp", Request(), "v.csv").sections
    (own,) = subjects.verify_programs("scimp", Request("deck"), "v.csv").sections
    assert bundled.note == get_program("scimp").study_note
    assert own.note == ""


def test_a_table_is_looked_for_among_all_subjects_only_if_none_is_named():
    assert names(subjects.verify_table(None, "of scimp", Request())) == ["scimp"]
    with pytest.raises(InputError, match="there is no table 'of scimp'"):
        subjects.verify_table("task9aa", "of scimp", Request())


def test_a_subject_has_prose_if_any_of_its_manifests_has_a_statement():
    assert names(subjects.verify_table("scimp", "prose", Request())) == ["scimp"]


def test_a_reports_contents_are_listed_under_one_subject():
    assert contents("scimp")[0].item == "Table 1"
    assert contents("task9aa-rates") == []
