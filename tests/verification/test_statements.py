"""Figures in a report's prose, and how cells are counted. Nome has 15,099.38 people in year 20."""

from pathlib import Path

import pytest

import legacy_port

PEOPLE = '[[statement]]\nsays = "Nome grows."\nvariable = "TOTPOP"\nat = { year = 20 }\n'


def judged(tmp_path, keys):
    (tmp_path / "m.toml").write_text(PEOPLE + keys)
    (table,) = legacy_port.verify("scimp", golden=tmp_path / "m.toml").sections[0].tables
    assert table.evidence == "prose"
    return table.cells[0]


@pytest.mark.parametrize(
    ("keys", "status"),
    [
        ('printed = "15,099"', "exact"),
        ('printed = "15100"', "failed"),
        ('printed = "about 15,000"\nlow = 14500\nhigh = 15500', "exact"),
        ('printed = "under 15,000"\nhigh = 15000', "failed"),
        ('printed = "over 15,100"\nlow = 15100', "failed"),
        ('printed = "over 15,100"\nlow = 15100\npinned = "15099"\ncause = "unexplained"', "unexplained"),
        ('printed = "16000"\npinned = "15099.4"\ncause = "probable slip"', "explained"),
        ('printed = "16000"\npinned = "15098"\ncause = "probable slip"', "failed"),
        ('printed = "15099"\npinned = "15099"\ncause = "probable slip"', "failed"),
    ],
)
def test_a_statement_holds_or_not(tmp_path, keys, status):
    assert judged(tmp_path, keys).status == status


def test_the_reading_of_a_worded_figure_is_shown(tmp_path):
    cell = judged(tmp_path, 'printed = "about 15,000"\nlow = 14500\nhigh = 15500')
    assert (cell.expected, cell.computed) == ("about 15,000 (14,500 to 15,500)", "15099")


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ('printed = "many"', "needs low or high"),
        ("", "needs the key printed"),
        ('printed = "1"\ncause = "x"', "pinned"),
    ],
)
def test_an_incomplete_statement_is_refused(tmp_path, keys, message):
    with pytest.raises(legacy_port.InputError, match=message):
        judged(tmp_path, keys)


def test_fitted_cells_and_guesses_are_counted_apart(tmp_path):
    rows = [
        "variable,year,expected,cause,pinned",
        "TOTPOP,20,15099,,",
        "BPOPP,0,6961,fitted,",
        "TOTPOP,20,15000,scan fault,15099",
        "TOTPOP,20,15001,probable scan fault,15099",
        "TOTPOP,20,15002,unexplained,15099",
    ]
    (tmp_path / "v.csv").write_text("\n".join(rows))
    found = legacy_port.verify("scimp", golden=tmp_path / "v.csv").to_dict()["programs"]["scimp"]
    keys = ("cells", "exact", "fitted", "explained", "probable", "unexplained", "failed")
    assert [found[key] for key in keys] == [5, 1, 1, 2, 1, 1, 0]


def test_the_terminal_says_whether_each_holds(cli):
    Path("m.toml").write_text(PEOPLE + 'printed = "16000"\npinned = "15099"\ncause = "probable slip"')
    ran = cli("verify", "scimp", "--golden", "m.toml", "--table", "prose")
    assert "Nome grows." in ran.out
    assert "no (probable slip)" in ran.out
