"""Reading a file within the limits, and writing outputs whole or not at all, never over an input."""

import contextlib
import errno
import os
import re
import stat
import sys
from collections.abc import Iterable, Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import IO, Any, NamedTuple, TypeAlias

from legacy_port import limits, resources
from legacy_port.errors import InputError

FilePath: TypeAlias = str | PathLike[str]
Content: TypeAlias = str | bytes | Iterable[str]

STANDARD = "-"
BUNDLED = "cards:"

_DESCRIPTOR = re.compile(r"/(?:dev|proc/(?P<process>[0-9]+)(?:/task/[0-9]+)?)/fd/(?P<number>[0-9]{1,9})")
_MOST_LINKS = 40


def locate(path: FilePath) -> Path:
    """Where an input is. ``cards:scimp/nome.deck`` is a bundled file."""
    if not isinstance(path, str | PathLike):
        raise InputError(f"{path!r:.60} is not a file name")
    if "\n" in str(path) or "\0" in str(path) or any(len(part) > 255 for part in Path(path).parts):
        raise InputError(f"{str(path)[:40]!r}... is not a file name; in Python, Deck(text) makes a deck from text")
    if isinstance(path, str) and path.startswith(BUNDLED):
        return resources.CARDS / path.removeprefix(BUNDLED)
    return Path(path)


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


def descriptor(path: FilePath) -> int | None:
    """The open file that a name such as ``/dev/stdout`` or ``/dev/fd/3`` stands for, through any links to it."""
    name = Path(path)
    for _ in range(_MOST_LINKS):
        name = Path(os.path.realpath(name.parent), name.name)
        found = _DESCRIPTOR.fullmatch(name.as_posix())
        if found and found["process"] in (None, str(os.getpid())):
            return int(found["number"])
        if not name.is_symlink():
            break
        name = name.parent / name.readlink()
    return None


def _is_stream(path: FilePath) -> bool:
    """Whether a path is an open file, a pipe or a device, which is written to and must not be replaced."""
    return path == STANDARD or descriptor(path) is not None or Path(path).is_char_device() or Path(path).is_fifo()


class _Identity(NamedTuple):
    """What tells one file from another, whatever it is called."""

    path: Path
    real: Path
    """The path with every link followed."""
    inode: tuple[int, int] | None
    """Its device and its number there, if it exists."""

    @classmethod
    def of(cls, path: Path) -> "_Identity":
        inode = None
        if path.exists():
            status = path.stat()
            inode = (status.st_dev, status.st_ino)
        return cls(path, Path(os.path.realpath(path)), inode)

    def is_same(self, other: "_Identity") -> bool:
        if self.inode and other.inode:
            return self.inode == other.inode
        return self.real == other.real

    def holds(self, other: "_Identity") -> bool:
        """Whether the other lies in this, as in a folder."""
        return other.real.parts[: len(self.real.parts)] == self.real.parts


def _is_behind(stream: IO[Any] | None, path: Path) -> bool:
    """Whether the shell has redirected a standard stream to or from this file."""
    try:
        return stream is not None and path.is_file() and os.path.samestat(os.fstat(stream.fileno()), path.stat())
    except (OSError, ValueError):
        return False


def guard(outputs: Iterable[FilePath | None], inputs: Iterable[FilePath | None] = ()) -> None:
    """Refuse, before any work is done, outputs that cannot be written or that would replace something of value.

    That is an input, a bundled file or another output. An input that is a folder stands for the tables in it.
    None stands for an option that was not given.
    """
    wanted = [path for path in outputs if path is not None]
    given = [path for path in inputs if path is not None]
    if given.count(STANDARD) > 1:
        raise InputError("only one file can be '-', standard input")
    sources = [locate(path) for path in given if path != STANDARD]
    sources += [table for folder in sources if folder.is_dir() for table in folder.iterdir()]
    for source in sources:
        if _is_behind(sys.stdout, source) and source in map(locate, given):
            raise InputError(f"{source}: is an input of this command, and standard output goes to it too")

    to_standard = 0
    read: list[_Identity] | None = None
    files: list[_Identity] = []
    for path in wanted:
        _check_name(path)
        with _explained(path):
            if path == STANDARD or descriptor(path) == 1:
                to_standard += 1
            if path == STANDARD:
                continue
            if read is None:
                read = [_Identity.of(source) for source in sources if not source.is_char_device()]
            file = _Identity.of(Path(path))
            if any(map(file.is_same, read)) or (STANDARD in given and _is_behind(sys.stdin, file.path)):
                raise InputError(f"{path}: is an input of this command and will not be overwritten")
            if _is_stream(path):
                _try_stream(path)
            else:
                _check_replaceable(file, files)
                _try_writing(file.path)
                files.append(file)
    if to_standard > 1:
        raise InputError("only one file can be '-', standard output")


def _check_name(path: FilePath) -> None:
    if not isinstance(path, str | PathLike) or not str(path) or "\0" in str(path):
        raise InputError(f"{path!r:.60} is not the name of a file to write")
    if str(path).startswith(BUNDLED):
        raise InputError(f"{path}: is a bundled file and will not be overwritten")
    if Path(path).parts[:1] == ("~",):
        raise InputError(f"{path}: only a shell reads ~ as your home folder; give the whole path")
    if str(path).endswith(("/", os.sep)):
        raise InputError(f"{path}: is a folder; name a file to write")


def _check_replaceable(output: _Identity, others: Iterable[_Identity]) -> None:
    """Refuse an output that is no ordinary file of the user's, or that clashes with one of the ``others``."""
    file = output.path
    real = output.real
    if file.is_dir():
        raise InputError(f"{file}: is a folder; name a file to write")
    if file.exists() and not file.is_file():
        raise InputError(f"{file}: is a disk or a socket; name a file to write")
    if file.exists() and any(real.is_relative_to(folder) for folder in (resources.CARDS, resources.GOLDEN)):
        raise InputError(f"{file}: is a bundled file and will not be overwritten")
    if file.exists() and not (os.access(file, os.W_OK) and file.stat().st_mode & stat.S_IWUSR):
        raise InputError(f"{file}: is read-only and will not be overwritten")
    for stream, name in ((sys.stdout, "output"), (sys.stderr, "error")):
        if _is_behind(stream, file):
            raise InputError(f"{file}: is named for two outputs, since standard {name} goes to it too")
    for other in others:
        if output.is_same(other):
            raise InputError(f"{file}: is named for two outputs")
        if output.holds(other) or other.holds(output):
            raise InputError(f"{file} and {other.path}: one output cannot be the folder of another")


def _try_stream(path: FilePath) -> None:
    """Fail now if a stream is not open for writing. A named pipe is not opened, since that waits for its reader."""
    number = descriptor(path)
    if number is not None:
        os.write(number, b"")
    elif not os.access(path, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))


def _try_writing(file: Path) -> None:
    """Fail now if a file could not be made: write a byte in the nearest of its folders that exists."""
    real = Path(os.path.realpath(file))
    if real.is_symlink():
        raise OSError(errno.ELOOP, os.strerror(errno.ELOOP))
    if any(len(os.fsencode(part)) > 255 for part in real.parts):
        raise OSError(errno.ENAMETOOLONG, os.strerror(errno.ENAMETOOLONG))
    trial = _temporary_in(next(folder for folder in real.parents if folder.exists()))
    try:
        trial.write_bytes(b"\n")
    finally:
        with contextlib.suppress(OSError):
            trial.unlink()


def _temporary_in(folder: Path) -> Path:
    return folder / f".legacy-port-{os.urandom(6).hex()}.part"


def guard_folder(folder: FilePath) -> None:
    """Refuse, before any work is done, a folder for outputs that cannot be made or written in."""
    if not str(folder):
        raise InputError("'' is not the name of a folder")
    _check_name(Path(folder))
    with _explained(folder):
        _try_writing(Path(folder, "output"))


def guard_templates(paths: Iterable[FilePath], way_out: str) -> None:
    """Refuse to export tables over files that someone may have been filling in."""
    for path in paths:
        if Path(path).exists():
            raise InputError(f"{path}: is there already, and may hold your edits; {way_out}")


def refuse_workbook_names(paths: Iterable[FilePath | None]) -> None:
    """Refuse outputs that are no workbooks, under names that a spreadsheet would open as such."""
    for path in paths:
        if str(path).lower().endswith((".xlsx", ".xls", ".xlsm", ".ods")):
            raise InputError(f"{path}: this output is no workbook; give it another extension")


def _chunks(content: Content) -> Iterable[str | bytes]:
    if isinstance(content, str | bytes):
        return [content]
    return content


def _write_all(content: Content, file: IO[bytes]) -> None:
    """Write every byte. A file without a buffer may take only some at a time, and say no more than how many."""
    for chunk in _chunks(content):
        if isinstance(chunk, str):
            chunk = chunk.encode(errors="replace")
        rest = memoryview(chunk)
        while rest:
            written = file.write(rest)
            if not written:
                raise OSError(errno.EAGAIN, os.strerror(errno.EAGAIN))
            rest = rest[written:]
    file.flush()


@contextlib.contextmanager
def _explained(path: FilePath) -> Iterator[None]:
    """Turn a failure to write into an error that names the file. A closed pipe is left to the command."""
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

    Text is UTF-8. Missing folders are made. Streams are written last; ``-`` is standard output.
    """
    files: dict[FilePath, Content] = {}
    streams: dict[FilePath, Content] = {}
    for path, content in contents.items():
        if not (isinstance(content, bytes) and content.startswith(b"PK")):  # a workbook is a zip archive
            refuse_workbook_names([path])
        with _explained(path):
            if _is_stream(path):
                streams[path] = content
            else:
                files[path] = content
    _replace_files(files)
    for path, content in streams.items():
        _write_stream(path, content)


def _replace_files(files: Mapping[FilePath, Content]) -> None:
    """Write each file under a temporary name beside it, and only then rename them all."""
    staged: list[tuple[Path, Path]] = []
    try:
        for path, content in files.items():
            with _explained(path):
                target = Path(os.path.realpath(path))
                target.parent.mkdir(parents=True, exist_ok=True)
                temporary = _temporary_in(target.parent)
                staged.append((temporary, target))
                with temporary.open("xb") as file:
                    _write_all(content, file)
                if target.is_file():
                    temporary.chmod(stat.S_IMODE(target.stat().st_mode))
        for temporary, target in staged:
            with _explained(target):
                temporary.replace(target)
    finally:
        for temporary, _ in staged:
            with contextlib.suppress(OSError):
                temporary.unlink()


def _write_stream(path: FilePath, content: Content) -> None:
    if path == STANDARD or descriptor(path) == 1:
        with _explained("standard output"):
            _write_standard_output(content)
        return
    number = descriptor(path)
    with _explained(path):
        # Opening an open file again by its name would empty it, or write over its start.
        file = Path(path).open("wb") if number is None else os.fdopen(os.dup(number), "wb")  # noqa: SIM115
        with file:
            _write_all(content, file)


def _write_standard_output(content: Content) -> None:
    sys.stdout.flush()
    if hasattr(sys.stdout, "buffer"):
        _write_all(content, sys.stdout.buffer)
        return
    for chunk in _chunks(content):  # a notebook takes only text
        if isinstance(chunk, bytes):
            chunk = chunk.decode()
        sys.stdout.write(chunk)
