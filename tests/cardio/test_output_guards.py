"""Names of files, redirected streams, and what a written file keeps."""

import io
import os
import sys
from pathlib import Path

import pytest

from legacy_port import InputError, limits
from legacy_port.cardio import files
from legacy_port.resources import CARDS, GOLDEN

posix = pytest.mark.skipif(not Path("/dev/fd").is_dir(), reason="open files have no names here")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("old").write_text("kept")


@pytest.mark.parametrize("name", [5, "a\nb", "a\0b", "x/" + "a" * 256])
def test_what_is_no_file_name(name):
    with pytest.raises(InputError, match="is not a file name"):
        files.locate(name)


def test_where_a_file_is_and_what_it_is_called():
    assert files.locate("a" * 255) == Path("a" * 255)
    assert [files.locate(name) for name in ("cards:a", Path("cards:a"))] == [CARDS / "a", Path("cards:a")]
    names = [files.display_name(name) for name in ("-", "cards:a", GOLDEN / "a", "a")]
    assert names == ["standard input", "bundled cards/a", "bundled golden/a", "a"]


def test_input_is_read_up_to_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 4)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"123456789")))
    assert files.read_bytes("old") == b"kept"
    with pytest.raises(InputError, match="standard input: bytes: 5 is over the limit of 4"):
        files.read_bytes("-")
    Path("old").write_text("123456789")
    with pytest.raises(InputError, match="old: bytes: 9 is over"):
        files.read_bytes("old")
    with pytest.raises(InputError, match="absent: cannot be read"):
        files.read_bytes("absent")


@pytest.mark.parametrize(
    ("outputs", "inputs", "message"),
    [
        ([], ["-", "-"], "only one file can be '-', standard input"),
        ([""], [], "is not the name of a file to write"),
        ([5], [], "is not the name of a file to write"),
        (["a/b", "a"], [], "the folder of another"),
        (["absent"], ["absent"], "is an input"),
        (["old"], ["other", "old"], "is an input"),
        (["-", "old"], ["old"], "is an input"),
        (["new/" + "\xe9" * 128], [], "too long"),
    ],
)
def test_outputs_that_are_refused(outputs, inputs, message):
    with pytest.raises(InputError, match=message):
        files.guard(outputs, inputs)


def test_outputs_that_are_allowed_leave_no_trace():
    files.guard(["-", None, "old", "a/b", "a/c", "ab", "a" * 255], ["-", None, "absent"])
    files.guard_folder("a/b")
    files.guard_templates(["absent"], "")
    assert [path.name for path in Path().iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("stream", "outputs", "inputs", "message"),
    [
        ("stdout", [], ["old"], "standard output goes to it too"),
        ("stdout", ["old"], [], "two outputs, since standard output"),
        ("stderr", ["old"], [], "two outputs, since standard error"),
        ("stdin", ["old"], ["-"], "is an input"),
    ],
)
def test_a_file_that_the_shell_has_opened(monkeypatch, stream, outputs, inputs, message):
    with Path("old").open("r+") as file, monkeypatch.context() as patch:
        patch.setattr(sys, stream, file)
        with pytest.raises(InputError, match=message):
            files.guard(outputs, inputs)
        files.guard(["new"], ["-"])
        files.guard([], ["."])  # the output may go beside the tables
        if stream == "stdin":
            files.guard(["old"])


def test_folders_and_templates():
    for name, message in (("", "not the name of a folder"), ("old", "old: cannot be written"), ("~", "only a shell")):
        with pytest.raises(InputError, match=message):
            files.guard_folder(name)
    with pytest.raises(InputError, match="old: is there already, and may hold your edits; move it"):
        files.guard_templates(["absent", "old"], "move it")


def test_only_a_workbook_takes_a_workbooks_name():
    for content in ("PK", b"text"):
        with pytest.raises(InputError, match="is no workbook"):
            files.write_files({"a.XLSX": content})
    files.write_files({"a.xlsx": b"PK", "b/c/d": ["\xe9", "\ud800"]})
    assert [Path(name).read_bytes() for name in ("a.xlsx", "b/c/d")] == [b"PK", b"\xc3\xa9?"]


@posix
def test_a_replaced_file_keeps_its_permissions_and_its_links():
    Path("old").chmod(0o604)
    Path("link").symlink_to("old")
    files.write_files({"link": "new"})
    assert Path("link").is_symlink()
    assert Path("old").read_text() == "new"
    assert Path("old").stat().st_mode & 0o777 == 0o604


@posix
def test_an_open_file_is_written_where_it_stands():
    with Path("old").open("ab") as file, Path("old").open("rb") as read_only:
        Path("link").symlink_to(f"/dev/fd/{file.fileno()}")
        assert files.descriptor("link") == file.fileno()
        assert files.descriptor(f"/proc/{os.getpid() + 1}/fd/{file.fileno()}") is None
        files.guard(["link"])
        files.write_files({"link": " and more"})
        with pytest.raises(InputError, match="cannot be written"):
            files.guard([f"/dev/fd/{read_only.fileno()}"])
    assert Path("old").read_text() == "kept and more"
    with pytest.raises(InputError, match="only one file can be '-', standard output"):
        files.guard(["-", "/dev/fd/1"])


@posix
def test_a_named_pipe_is_written_to_and_not_replaced():
    os.mkfifo("pipe")
    end = os.open("pipe", os.O_RDONLY | os.O_NONBLOCK)
    files.guard(["pipe", "pipe"])
    files.write_files({"pipe": "text"})
    assert os.read(end, 99) == b"text"
    os.close(end)


def test_standard_output_keeps_its_order_and_a_stalled_one_is_an_error(monkeypatch):
    class Stalled(io.BytesIO):
        def write(self, data):
            return 0

    raw = io.BytesIO()
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BufferedWriter(raw)))
    print("first")
    files.write_files({"-": "second"})
    assert raw.getvalue() == b"first\nsecond"
    monkeypatch.setattr(sys, "stdout", io.StringIO())
    files.write_files({"-": b"bytes"})
    assert sys.stdout.getvalue() == "bytes"
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(Stalled()))
    with pytest.raises(InputError, match="standard output: cannot be written"):
        files.write_files({"-": "text"})
