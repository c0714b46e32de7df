"""A printout that has lost whole pages, at its start or its end, does not agree with the run."""

from itertools import pairwise

import pytest

import legacy_port

RUNS = [("task9aa", None), ("pnw-demographic", None), ("lbl-migration", "cards:lbl-migration/synthetic.deck")]


@pytest.mark.parametrize(("program", "deck"), RUNS)
def test_lost_first_or_last_pages_are_a_difference(program, deck, tmp_path):
    result = legacy_port.run(program, deck)
    pages = result.printout.split("\f")
    path = tmp_path / "theirs.txt"

    def agrees(kept):
        path.write_text("\f".join(kept))
        return legacy_port.compare(path, result, program=program).ok

    assert agrees(pages)
    for lost in (1, 2, len(pages) // 2, len(pages) - 2):
        assert not agrees(pages[lost:]), lost
        assert not agrees(pages[:-lost]), lost


def test_berkeleys_first_interval_is_missed_though_later_ones_are_whole(tmp_path):
    result = legacy_port.run("lbl-migration", "cards:lbl-migration/synthetic.deck")
    first = "{}-{}".format(*next(pairwise(result["POP"].coords["year"])))
    pages = result.printout.split("\f")
    later = [page for page in pages if first not in page.strip().splitlines()[0]]
    assert 1 < len(later) < len(pages)
    (tmp_path / "theirs.txt").write_text("\f".join(later))
    assert not legacy_port.compare(tmp_path / "theirs.txt", result).ok
    assert legacy_port.compare(tmp_path / "theirs.txt", result, common=True).ok
