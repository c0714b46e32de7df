"""Outputs are written whole or not at all, and never over an input."""

import contextlib
import io
import sys
from pathlib import Path

import pytest

from legacy_port import InputError, limits
from legacy_port.cardio.files import guard, read_bytes, write_files
from legacy_port.resources import CARDS


def test_a_failure_midway_leaves_every_file_as_it_was(tmp_path):
    def interrupted():
        yield "half"
        raise KeyboardInterrupt

    (tmp_path / "old").write_text("kept")
    with pytest.raises(KeyboardInterrupt):
        write_files({tmp_path / "new": "whole", tmp_path / "old": interrupted()})
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"old": "kept"}


def test_one_unwritable_file_stops_the_others(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="cannot be written"):
        write_files({tmp_path / "first": "text", tmp_path / "file/second": "text"})
    assert [path.name for path in tmp_path.iterdir()] == ["file"]


def test_an_input_is_never_an_output_under_any_name(tmp_path):
    deck = tmp_path / "deck"
    deck.touch()
    (tmp_path / "soft").symlink_to(deck)
    (tmp_path / "hard").hardlink_to(deck)
    for name in ("deck", "soft", "hard", f"../{tmp_path.name}/deck"):
        for source in (deck, tmp_path):
            with pytest.raises(InputError, match="is an input"):
                guard([tmp_path / name], [source])


@pytest.mark.parametrize(
    ("outputs", "message"),
    [
        (["a", "./a"], "two outputs"),
        (["-", "-"], "only one"),
        ([CARDS / "scimp/nome.deck"], "bundled"),
        ([CARDS], "folder"),
    ],
)
def test_other_guards(outputs, message):
    with pytest.raises(InputError, match=message):
        guard(outputs)


def test_a_file_over_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(InputError, match="over the limit"):
        read_bytes(tmp_path / "huge")


def test_too_many_cards(cli):
    Path("long.deck").write_text("\n" * limits.CARDS + "V\n")
    ran = cli("run", "scimp", "long.deck")
    assert ran.status == 2
    assert "over the limit" in ran.err


@pytest.mark.parametrize(
    ("outputs", "message"),
    [
        (["file/a.csv"], "Not a directory"),
        (["file/folder/a.csv"], "Not a directory"),
        (["loop"], "symbolic links"),
        (["new/" + "a" * 300], "too long"),
        (["new/"], "is a folder"),
        (["locked"], "read-only"),
        (["~/a.csv"], "only a shell"),
        (["a", "a/b"], "the folder of another"),
        (["cards:scimp/nome.deck"], "bundled"),
        (["a\0b"], "not the name of a file"),
    ],
)
def test_an_output_that_cannot_be_written_is_refused_beforehand(tmp_path, monkeypatch, outputs, message):
    monkeypatch.chdir(tmp_path)
    Path("file").touch()
    Path("locked").touch(mode=0o444)
    Path("loop").symlink_to("loop")
    with pytest.raises(InputError, match=message):
        guard(outputs)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["file", "locked", "loop"]


def test_a_stream_that_takes_a_little_at_a_time_gets_everything(monkeypatch):
    class Narrow(io.BytesIO):
        def write(self, data):
            return super().write(data[:3])

    monkeypatch.setattr("sys.stdout", io.TextIOWrapper(Narrow()))
    write_files({"-": ["0123456789", "abcd"]})
    assert sys.stdout.buffer.getvalue() == b"0123456789abcd"


def test_standard_output_may_take_only_text_as_in_a_notebook():
    with contextlib.redirect_stdout(io.StringIO()) as shown:
        write_files({"-": ["a\n", "b\n"]})
    assert shown.getvalue() == "a\nb\n"
