"""A user's own manifest. Loudon's employment program gives EE1 9,361 and EE2 10,615, from CE1 7,632 and CE2 8,116."""

import shlex
from pathlib import Path

import pytest

import legacy_port
from legacy_port import InputError
from legacy_port.cardio.namelist import parse_setting
from legacy_port.programs.core.runner import Request
from legacy_port.verification.commands import Commands
from legacy_port.verification.manifest import read_manifest
from legacy_port.verification.runs import Runs
from legacy_port.verification.subjects import choose_table, verify_programs

NAME = "tn-employment"
TABLE = '[[table]]\nvalues = "v.csv"\n'
SAYS = '[[statement]]\nsays = "So."\nvariable = "CE1"\nprinted = "many"\nat = { county = 53, year = 1950 }\n'


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def verified(manifest, *rows, header="variable,county,year,expected,cause,pinned,note"):
    Path("m.toml").write_text(manifest)
    Path("v.csv").write_text("\n".join([header, *rows]))
    return legacy_port.verify(NAME, golden="m.toml").sections[0].tables[0]


@pytest.mark.parametrize(
    ("manifest", "message"),
    [
        ("[", "is not valid TOML"),
        ("", "a manifest holds"),
        ("x = 1\n" + TABLE, "a manifest holds"),
        ("case = 1\n" + TABLE, "a manifest holds"),
        ("statement = 1\n" + TABLE, "a manifest holds"),
        ("table = 1", "a manifest holds"),
        ("table = [1]", "expected a table of keys"),
        (TABLE + "title = 1", "title has the wrong type"),
        (TABLE + 'rows = ["a", 1]', "rows has the wrong type"),
        (TABLE + TABLE + 'name = "table 1"', "two tables are called table 1"),
        ("[[table]]", "table 1 needs either values or cards"),
        (TABLE + 'cards = "x"', "table 1 needs either values or cards"),
        (TABLE + "tolerance = 1", "table 1: the tolerance is relative"),
        (TABLE + "tolerance = -0.5", "table 1: the tolerance is relative"),
        (TABLE + 'case = "x"', "table 1: there is no case 'x'"),
        (TABLE + 'beside = "x"', "table 1: there is no case 'x'"),
        (SAYS + 'case = "x"', "statement 1: there is no case 'x'"),
    ],
)
def test_a_manifest_that_is_refused(manifest, message):
    with pytest.raises(InputError, match=f"^m.toml: {message}"):
        verified(manifest)


def test_what_each_cell_shows():
    rows = ["CE1,53,1950,7632.0,,,fine", "CE1,53,1950,7630", "CE1,53,1951,1", "CE1,,1950,7632"]
    rows += ["CE1,53,1950,7?32,scan fault,7632.00,blot", "CE1,53,1950,7000,scan fault,7631", "CE1+CE2,53,1950,7632"]
    assert [(c.computed, c.status, c.difference, c.cause, c.note) for c in verified(TABLE, *rows).cells] == [
        ("7632.0", "exact", 0, "", "fine"),
        ("7632", "failed", 2, "", ""),
        *[("", "failed", None, "", "the run has no value here")] * 2,
        ("7632.00", "explained", None, "scan fault", "blot"),
        ("7632", "failed", 632, "", "a listed mismatch, but pinned to 7631"),
        ("", "failed", None, "", "the run has no value here"),
    ]
    exact, failed = verified(TABLE + "tolerance = 0.001", *rows[:1], "CE1,53,1950,7000").cells
    assert exact.explain == ""
    assert failed.computed == "7632.0"
    assert failed.explain == f"legacy-port explain {NAME} --of CE1 --at county=53,year=1950"


def test_cases_side_by_side():
    cases = '[case.more]\ntitle = "More"\nset = ["CE1=7700"]\n[case.less]\nset = ["CE1=7500"]\n'
    header = "variable,county,year,expected,case"
    table = verified(cases + TABLE + 'case = "more"\nbeside = "less"', "CE1,53,1950,7700.0")
    assert table.ours == "More"
    assert table.beside == "less"
    assert table.cells[0].beside == "7500.0"
    assert table.counts.exact == 1
    table = verified(cases + TABLE, "CE1,53,1950,7700,more", "CE1,53,1950,7500,less", header=header)
    assert [(cell.labels["case"], cell.status) for cell in table.cells] == [("More", "exact"), ("less", "exact")]
    with pytest.raises(InputError, match="row 2: there is no case 'most'"):
        verified(cases + TABLE, "CE1,53,1950,1,most", header=header)
    with pytest.raises(InputError, match="there is no variable 'CE1\\+X'"):
        verified(TABLE, "CE1+X,53,1950,1")


@pytest.mark.parametrize(
    ("keys", "expected", "status", "note"),
    [
        ("low = 7632", "many (7,632 or more)", "exact", ""),
        ("high = 7632", "many (7,632 or less)", "exact", ""),
        (
            'low = 1\npinned = "7632"\ncause = "slip"',
            "many (1 or more)",
            "failed",
            "listed as not holding, but it holds",
        ),
        ('high = 1\npinned = "7632"\ncause = "slip"\nnote = "why"', "many (1 or less)", "explained", "why"),
    ],
)
def test_a_worded_figure_with_one_bound(keys, expected, status, note):
    (cell,) = verified(SAYS + keys).cells
    assert cell.expected == expected
    assert cell.computed == "7632"
    assert cell.status == status
    assert cell.note == note
    assert cell.difference is None
    assert cell.cause == ("slip" if status == "explained" else "")
    assert bool(cell.explain) == (status != "exact")


def test_cards_too_many_too_few_and_different():
    cards = list(legacy_port.run(NAME).punched)
    Path("more").write_text("\n".join([*cards, "EXTRA"]))
    Path("other").write_text("\n".join(["X"] * (len(cards) - 1)))
    more, other = (legacy_port.verify(NAME, golden=name).sections[0].tables[0] for name in ("more", "other"))
    (extra,) = more.mismatches()
    assert extra.labels == {"card": str(len(cards) + 1)}
    assert extra.expected == "EXTRA"
    assert extra.computed == ""
    assert (extra.note, extra.explain) == ("we punch no such card", "")
    assert (other.cells[-1].expected, other.cells[-1].note) == ("", "a card too many")
    assert [bool(cell.explain) for cell in other.cells] == [True] * 3 + [False] * (len(cards) - 3)
    with pytest.raises(InputError, match="scimp punches no cards"):
        legacy_port.verify("scimp", golden="more")


def test_a_cases_run_has_the_users_changes_on_top_and_its_command_repeats_them():
    case = 'deck = "d"\nparams = "p"\nset = ["A(1)=1,2,"]\nfix = ["f"]\nmachine = "modern"\nkeep_going = true\n'
    options = 'options = { base_year = 1, on = true, off = false, menu = ["a", "b"] }\n'
    Path("m.toml").write_text(f"[case.c]\n{case}{options}{TABLE}")
    manifest = read_manifest(Path("m.toml"))
    assert manifest.files() == [Path("d"), Path("p"), Path("v.csv")]
    extra = Request("cards:x", parse_setting("B=3"), ["q"], ["g"], "original", jit=True, options={"base_year": 2})
    runs = Runs(NAME, manifest, extra)
    assert [runs.request(name).jit for name in ("c", "base")] == [True, False]  # the 1620 cannot be jitted
    commands = Commands(runs)
    assert shlex.split(commands.for_value("c", "X", {}, None))[3:] == shlex.split(
        "d --params p --params q --set A(1)=1,2 --set B=3 --fix f --fix g --keep-going --machine modern "
        "--base-year 2 --on --menu a --menu b --of X"
    )
    each = f"legacy-port explain {NAME} cards:x --params q --set B=3 --fix g --machine original --base-year 2 --of"
    assert commands.for_value("base", "X+Y", {}, None) == f"{each} X; {each} Y"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((None, Request(fix=["all"])), "name the program"),
        ((None, Request(params=["p"])), "name the program"),
        ((None, Request(), "v.csv"), "name the program"),
        (("worksheets", Request(settings=parse_setting("A=1"))), "the hand method has no settings"),
        ((NAME, Request("deck")), "goes with golden values of your own"),
        ((NAME, Request(), None, 0.1), "goes with golden values of your own"),
        ((NAME, Request(), "v.csv", 1), "from 0 to below 1"),
        ((NAME, Request(), "v.csv", -0.1), "from 0 to below 1"),
        ((NAME, Request(), "m.toml", 0.1), "leave out --tolerance"),
    ],
)
def test_a_request_that_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        verify_programs(*arguments)


def test_a_report_says_what_was_changed():
    Path("v.csv").write_text("variable,county,year,expected\nCE1,53,1950,7632\n")
    Path("p").write_text("CE2=8000")
    report = legacy_port.verify(NAME, golden="v.csv", set="AG1=5, AG4=5", params="p", fix="all")
    assert report.changes == "--set AG1=5, AG4=5 --params p --fix all"


def test_a_table_by_its_name_or_its_number():
    tables = [("a", "Table 10"), ("b", "Table 10"), ("a", "Figure 3"), ("b", "3"), ("b", "Appendix B")]
    assert [choose_table(tables, name, "a") for name in ("10", "3", "b")] == [tables[0], tables[3], tables[4]]
    for name, message in (("10", "more than one table"), ("11", "there is no table '11'")):
        with pytest.raises(InputError, match=message):
            choose_table(tables, name, None)
