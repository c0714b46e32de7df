"""Bytes to lines of text: encodings, line ends, and what pasting leaves behind. Every reader comes here."""

import codecs
import re
import unicodedata

from legacy_port import limits
from legacy_port.cardio.diagnostics import Log, Place, refusal
from legacy_port.cardio.files import FilePath, display_name, read_bytes

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LINE_END = re.compile("\r{0,2}\n|\r|\x85|\u2028|\u2029")
_LOOK_ALIKES = str.maketrans(
    dict.fromkeys("\u00a0\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u3000", " ")
    | dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-")
    | dict.fromkeys("\u2018\u2019", "'")
    | dict.fromkeys("\u201c\u201d", '"')
    | dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\ufeff", "")
    | {"\ufb00": "ff", "\ufb01": "fi", "\ufb02": "fl"}
    | {chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}  # full-width ASCII
)


def declared_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark names, or UTF-16 if every other byte is zero."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:4000:2], data[1:4000:2]
    for encoding, low, high in (("utf-16-le", even, odd), ("utf-16-be", odd, even)):
        if high and high.count(0) >= 0.9 * len(high) and low.count(0) <= 0.05 * len(low):
            return encoding
    return None


def decode(data: bytes, name: str, log: Log, encoding: str | None = None) -> str:
    """Text from bytes. What is neither marked nor UTF-8 is read as Windows-1252, with a warning."""
    stated = encoding or declared_encoding(data)
    try:
        text = data.decode(stated or "utf-8")
    except LookupError:
        raise refusal(f"there is no text encoding called {stated!r}") from None
    except UnicodeError as error:
        start = getattr(error, "start", 0)
        if stated:
            raise refusal(f"byte {start + 1} is not valid {stated}", Place(name)) from None
        text = data.decode("cp1252", errors="replace")
        log.warn(
            f"not UTF-8, so read as Windows-1252, where byte 0x{data[start]:02X} is {text[start]!r}; "
            "if that is wrong, give --encoding",
            Place(name, data.count(b"\n", 0, start) + 1, unit="line"),
        )
    limits.enforce(max(text.count("\n"), text.count("\r")), limits.TABLE_ROWS, f"{name}: lines")
    text = text.rstrip("\x1a\0")  # the end-of-file padding of DOS, CP/M and tapes
    return without_look_alikes(text)


def without_look_alikes(text: str) -> str:
    """Text with plain spaces, hyphens and quotes in place of the typographic ones that look like them."""
    return text if text.isascii() else unicodedata.normalize("NFC", text).translate(_LOOK_ALIKES)


def split_lines(text: str) -> list[str]:
    """Lines, whatever ends them. A page break at either end of a line, or alone on one, is dropped."""
    if text.isascii() and "\r" not in text:  # the usual cases are quicker without a pattern
        lines = text.split("\n")
    elif text.isascii() and text.count("\r") == text.count("\r\n"):
        lines = text.replace("\r\n", "\n").split("\n")
    else:
        lines = _LINE_END.split(text)
    if not lines[-1]:
        lines.pop()
    if "\f" not in text:
        return lines
    return [line.strip("\f") for line in lines if line != "\f"]


def read_lines(path: FilePath, log: Log, encoding: str | None = None) -> list[str]:
    """The lines of a text file, or of standard input for ``-``."""
    return split_lines(decode(read_bytes(path), display_name(path), log, encoding))
