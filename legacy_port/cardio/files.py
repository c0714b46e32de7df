"""Reading a file within the limits, and writing outputs whole or not at all, never over an input."""

import contextlib
import os
import secrets
import shutil
import sys
from collections.abc import Iterable, Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import IO, TypeAlias

from legacy_port import limits, resources
from legacy_port.errors import InputError

FilePath: TypeAlias = str | PathLike[str]
Content: TypeAlias = str | bytes | Iterable[str]

STANDARD = "-"
BUNDLED = "cards:"


def locate(path: FilePath) -> Path:
    """Where an input is. ``cards:scimp/nome.deck`` is a bundled file."""
    if not isinstance(path, str | PathLike):
        raise InputError(f"{path!r:.60} is not a file name")
    if "\n" in str(path) or any(len(part) > 255 for part in Path(path).parts):
        raise InputError(f"{str(path)[:40]!r}... is not a file name; in Python, Deck(text) makes a deck from text")
    bundled = isinstance(path, str) and path.startswith(BUNDLED)
    return resources.CARDS / str(path).removeprefix(BUNDLED) if bundled else Path(path)


def display_name(path: FilePath) -> str:
    """What messages call a file."""
    if path == STANDARD:
        return "standard input"
    for folder in (resources.CARDS, resources.GOLDEN):
        if locate(path).is_relative_to(folder):
            return "bundled " + locate(path).relative_to(folder.parent).as_posix()
    return os.fspath(path)


def read_bytes(path: FilePath) -> bytes:
    """The content of a file, or of standard input for ``-``."""
    name = display_name(path)
    try:
        if path == STANDARD:
            data = sys.stdin.buffer.read(limits.FILE_BYTES + 1)
        else:
            limits.enforce(locate(path).stat().st_size, limits.FILE_BYTES, f"{name}: bytes")
            with locate(path).open("rb") as file:
                data = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{name}: cannot be read: {error.strerror}") from error
    limits.enforce(len(data), limits.FILE_BYTES, f"{name}: bytes")
    return data


def _is_stream(path: FilePath) -> bool:
    """Whether a path is a pipe or a device, which is written to and cannot be replaced."""
    return path == STANDARD or Path(path).is_char_device() or Path(path).is_fifo()


def _same(first: Path, second: Path) -> bool:
    return first.samefile(second) if first.exists() and second.exists() else first.resolve() == second.resolve()


def _is_standard_input(path: Path) -> bool:
    try:
        return os.path.samestat(os.fstat(sys.stdin.fileno()), path.stat())
    except (OSError, ValueError):
        return False


def guard(outputs: Iterable[FilePath | None], inputs: Iterable[FilePath | None] = ()) -> None:
    """Refuse, before any work is done, outputs that would replace an input, a bundled file or each other.

    An input that is a folder stands for the tables in it. None stands for an option that was not given.
    """
    wanted = [path for path in outputs if path is not None]
    given = [path for path in inputs if path is not None]
    for paths, stream in ((wanted, "output"), (given, "input")):
        if paths.count(STANDARD) > 1:
            raise InputError(f"only one file can be '-', standard {stream}")
    sources = [locate(path) for path in given if path != STANDARD]
    sources += [table for folder in sources if folder.is_dir() for table in folder.iterdir()]
    files = [Path(path) for path in wanted if not _is_stream(path)]
    for index, path in enumerate(files):
        if path.is_dir():
            raise InputError(f"{path}: is a folder; name a file to write")
        if any(_same(path, source) for source in sources) or (STANDARD in given and _is_standard_input(path)):
            raise InputError(f"{path}: is an input of this command and will not be overwritten")
        if path.exists() and any(path.resolve().is_relative_to(f) for f in (resources.CARDS, resources.GOLDEN)):
            raise InputError(f"{path}: is a bundled file and will not be overwritten")
        if any(_same(path, other) for other in files[:index]):
            raise InputError(f"{path}: is named for two outputs")


def guard_templates(paths: Iterable[FilePath], way_out: str) -> None:
    """Refuse to export tables over files that someone may have been filling in."""
    for path in paths:
        if Path(path).exists():
            raise InputError(f"{path}: is there already, and may hold your edits; {way_out}")


def _pour(content: Content, file: IO[bytes]) -> None:
    for chunk in [content] if isinstance(content, str | bytes) else content:
        file.write(chunk.encode(errors="replace") if isinstance(chunk, str) else chunk)


@contextlib.contextmanager
def _explained(path: FilePath) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from error


def write_files(
    contents: Mapping[FilePath, Content] | Mapping[Path, Content] | Mapping[str, Content],
) -> None:
    """Write every file, or none: each is finished under a temporary name before the first is put in place.

    Text is UTF-8. Missing folders are made. ``-`` is standard output, which is written last.
    """
    staged: list[tuple[Path, Path]] = []
    for path, content in contents.items():
        if str(path).lower().endswith((".xlsx", ".xls")) and not (isinstance(content, bytes) and content[:2] == b"PK"):
            raise InputError(f"{path}: this output is no workbook; give it another extension")
    try:
        for path, content in contents.items():
            if not _is_stream(path):
                with _explained(path):
                    target = Path(path).resolve()
                    target.parent.mkdir(parents=True, exist_ok=True)
                    temporary = target.with_name(f".legacy-port-{secrets.token_hex(6)}.part")
                    staged.append((temporary, target))
                    with temporary.open("xb") as file:
                        _pour(content, file)
                    if target.is_file():
                        shutil.copymode(target, temporary)
        for temporary, target in staged:
            with _explained(target):
                temporary.replace(target)
    finally:
        for temporary, _ in staged:
            with contextlib.suppress(OSError):
                temporary.unlink()
    for path, content in contents.items():
        if path == STANDARD:
            with _explained("standard output"):
                sys.stdout.flush()
                _pour(content, sys.stdout.buffer)
                sys.stdout.buffer.flush()
        elif _is_stream(path):
            with _explained(path), Path(path).open("wb") as file:
                _pour(content, file)
