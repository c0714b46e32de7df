"""The commands as a user runs them: help, bad usage, outputs and exit statuses."""

import subprocess
import sys
from pathlib import Path

import pytest

from legacy_port.cli.main import COMMANDS
from legacy_port.programs import REGISTRY
from legacy_port.resources import CARDS

NOME = (CARDS / "scimp/nome.deck").read_text()


@pytest.mark.parametrize("command", COMMANDS)
def test_help(cli, command):
    ran = cli(command, "--help")
    assert ran.status == 0
    assert ran.out.startswith(f"usage: legacy-port {command}")


def test_list(cli):
    assert [line.split()[0] for line in cli("list").out.splitlines()[2:] if line[0] != " "] == list(REGISTRY)
    assert len(REGISTRY) == 13
    assert "MR(14,2,2)" in cli("list", "scimp").out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("run scamp", "no program called 'scamp'"),
        ("run scimp absent.deck", "absent.deck: cannot be read"),
        ("run scimp --fix nothing", "dependents-ageing"),
        ("run scimp --plot figure.gif", ".png, .svg or .pdf"),
        ("run scimp --punch cards", "punches no cards"),
        ("run scimp .", "there is no series.csv"),
        ("run scimp - --menu -", "only one file can be '-'"),
        ("verify --set P1=0", "name the program"),
        ("deck build scimp", "name a folder"),
        ("deck show scimp --cards 999", "from 1 to"),
    ],
)
def test_bad_usage(cli, arguments, message):
    ran = cli(*arguments.split())
    assert ran.status == 2
    assert ran.out == ""
    assert message in ran.err
    assert list(Path().iterdir()) == []


def test_the_original_machine_also_goes_by_its_name(cli):
    assert cli("run", "tn-employment", "--machine", "ibm1620") == cli("run", "tn-employment")
    assert cli("run", "scimp", "--machine", "ibm1620").status == 2


def test_a_deck_on_standard_input(cli):
    assert cli("run", "scimp", "--set", "P1=.031", "-", stdin=NOME).out == cli("run", "scimp").out


def test_an_output_never_replaces_an_input(cli):
    Path("my.deck").write_text(NOME)
    assert cli("run", "scimp", "my.deck", "--csv", "my.deck").status == 2
    assert cli("deck", "convert", "my.deck", "./my.deck").status == 2
    assert Path("my.deck").read_text() == NOME


def test_an_unfinished_run_keeps_its_results(cli):
    ran = cli("run", "scimp", "--set", "P7=0,P8=0", "--csv", "out.csv")
    assert ran.status == 3
    assert "equation 5.4.5" in ran.err
    assert "TOTPOP,20,,,,nan" in Path("out.csv").read_text()


@pytest.mark.parametrize(("name", "magic"), [("a.png", b"\x89PNG"), ("a.SVG", b"<?xml"), ("a.pdf", b"%PDF")])
def test_a_plot_follows_its_extension(cli, name, magic):
    assert cli("run", "scimp", "--plot", name).status == 0
    assert Path(name).read_bytes().startswith(magic)


def test_check_reports_every_problem_at_once(cli):
    damaged = NOME.replace("   6961.", "   696I.").replace("V 111", "V 311").replace("     68.", "    -68.")
    ran = cli("deck", "check", "scimp", "-", stdin=damaged)
    assert ran.status == 2
    for problem in ("letter I", "no variable 311", "EMG (variable 111", "BPOP is -68"):
        assert problem in ran.out
    assert cli("deck", "check", "scimp") == (0, "no errors, no warnings\n", "")


def test_show(cli, file_regression):
    file_regression.check(cli("deck", "show", "scimp", "--cards", "5,120", "--holes").out, encoding="utf-8")


def test_convert_there_and_back(cli):
    steps = ["cards:scimp/nome.deck", "a.h80", "b.cbn", "c.ebcdic", "d.bin", "e.deck"]
    for source, target in zip(steps, steps[1:], strict=False):  # noqa: RUF007
        assert cli("deck", "convert", source, target) == (0, "", "")
    assert Path("e.deck").read_text() == NOME
    assert cli("run", "scimp", "b.cbn").out == cli("run", "scimp").out


def test_export_keeps_edits_and_build_refuses_what_does_not_fit(cli):
    cli("deck", "export", "scimp", "--out", "t")
    Path("t/population.csv").write_text(Path("t/population.csv").read_text().replace(",68,", ",123456789,"))
    assert cli("deck", "export", "scimp", "--out", "t").status == 2
    ran = cli("deck", "build", "scimp", "t", "--out", "t.deck")
    assert ran.status == 2
    assert "123456789, which does not fit" in ran.err
    assert not Path("t.deck").exists()
    ran = cli("run", "scimp", "t")
    assert ran.status == 0
    assert "*" not in ran.out


def test_a_replay_imports_nothing_heavy():
    script = "import sys; from legacy_port.cli.main import main; main(['run', 'scimp']); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.splitlines()[-1]
    assert "legacy_port.programs.scimp.kernel" in modules
    assert not {"numba", "matplotlib", "pandas", "rich", "jinja2", "openpyxl", "dask"} & set(modules.split())
