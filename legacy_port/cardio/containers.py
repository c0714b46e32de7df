"""The file formats that hold a deck: telling them apart, unpacking and packing."""

import re
from collections.abc import Sequence

import numpy as np

from legacy_port.cardio import punchcodes
from legacy_port.cardio.diagnostics import COLUMNS, Log, Place, refusal, suggestion
from legacy_port.cardio.images import IMAGES, Holes, cut
from legacy_port.cardio.text import declared_encoding, decode, split_lines
from legacy_port.errors import InputError

CONTAINERS = ("text", "ascii80", "ebcdic", *IMAGES)
BY_EXTENSION = {
    **dict.fromkeys((".deck", ".txt", ".punch"), "text"),
    ".ebc": "ebcdic",
    ".ebcdic": "ebcdic",
    ".bin": "simh-bin",
    ".cbn": "simh-cbn",
    ".h80": "h80",
}

_EBCDIC = "cp037"
_SAMPLE = 2 * COLUMNS * 100
_NOT_DECKS = {
    b"PK\3\4": "a zip archive or an office file",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed",
    b"{\\rtf": "RTF",
}
# SIMH's text files spell out a card that is no text, and three control cards.
_RAW_CARD = re.compile(r"~raw((?:[0-7]{4}){0,80}) *", re.IGNORECASE)
_CONTROL_CARDS = {"~eor": "7-8-9", "~eof": "6-7-9", "~eoi": "6-7-8-9"}


def _legibility(container: str, sample: bytes) -> float:
    """The share of the punched columns that are characters, if a sample is read as this kind of image."""
    try:
        holes = IMAGES[container].read(sample, "", Log())
    except InputError:
        return -1
    punched = holes[holes != 0].tolist()
    return sum(map(punchcodes.is_character, punched)) / len(punched) if punched else 1


def detect(data: bytes, name: str) -> str:
    """Which container a file is, from its content alone."""
    for magic, what in _NOT_DECKS.items():
        if data.startswith(magic):
            raise refusal(f"is {what}, and not a deck", Place(name))
    sample = data[:_SAMPLE]
    if data[:3] in (b"H80", b"H82") and (len(data) == 3 or data[3] >= 0x80):
        return "h80"
    if declared_encoding(data):
        return "text"
    pairs = sample[: len(sample) - len(sample) % (2 * COLUMNS)]
    if pairs and pairs[0] & 0x80 and max(pairs[1 : 2 * COLUMNS]) < 0x80 and _legibility("simh-cbn", pairs[:160]) >= 0:
        return "simh-cbn"
    # Text has few control characters, and an image is full of them: a blank column is two zeros.
    if pairs and len(re.findall(rb"[\0-\x08\x0e-\x14]", pairs)) > len(pairs) / 10:
        best = max(("simh-bin", "pdp11-cbn"), key=lambda container: _legibility(container, pairs))
        if _legibility(best, pairs) >= 0.8:
            return best
    if len(re.findall(rb"[\x40\xf0-\xf9]", sample)) > max(len(re.findall(rb"[ 0-9\n]", sample)), len(sample) / 5):
        return "ebcdic"
    body = data.rstrip(b"\r\n\x1a")
    if len(body) > COLUMNS and b"\n" not in body and b"\r" not in body and (body == data or len(body) % COLUMNS == 0):
        return "ascii80" if body.isascii() or len(body) % COLUMNS == 0 else "text"
    return "text"


def _choose_code(holes: Holes, name: str, log: Log) -> str:
    """026, unless the deck has holes that only the 029 makes. Warns if the choice changes a character."""
    used = np.flatnonzero(np.bincount(holes.ravel())).tolist()
    code = max(("026", "029"), key=lambda code: sum(punchcodes.is_character(column, code) for column in used))
    ours, theirs = punchcodes.alphabet(code), punchcodes.alphabet("029" if code == "026" else "026")
    both = [c for c in used if ours[c] != theirs[c] and all(punchcodes.is_character(c, k) for k in ("026", "029"))]
    if both:
        signs = ", ".join(f"{ours[column]} and not {theirs[column]}" for column in both)
        log.warn(f"read in the {code} punch code, which gives {signs}; --code chooses another", Place(name))
    return code


def _from_holes(holes: Holes, code: str) -> list[str]:
    characters = np.array(punchcodes.alphabet(code))[holes]
    return [card.rstrip(" ") for card in np.ascontiguousarray(characters).view(f"U{COLUMNS}").ravel().tolist()]


def _from_text(line: str, code: str) -> str:
    if raw := _RAW_CARD.fullmatch(line):
        columns = [int(digits, 8) for digits in re.findall("....", raw[1])]
    elif line.rstrip().lower() in _CONTROL_CARDS:
        columns = [punchcodes.holes(_CONTROL_CARDS[line.rstrip().lower()])]
    else:
        return line
    characters = punchcodes.alphabet(code)
    return "".join(characters[column] for column in columns)


def _recode(cards: Sequence[str], source: str, target: str, name: str) -> list[str]:
    """The same holes, as another keypunch would have printed them."""
    characters = punchcodes.alphabet(target)
    holes = (punchcodes.to_columns(card, source, name, number) for number, card in enumerate(cards, 1))
    return ["".join(characters[column] for column in columns) for columns in holes]


def unpack(
    data: bytes, name: str, log: Log, container: str | None, code: str | None, encoding: str | None
) -> list[str]:
    """The cards in a file."""
    punchcodes.check_code(code)
    container = _known(container or (detect(data, name) if not encoding or b"\n" not in data else "text"))
    if container in IMAGES:
        holes = IMAGES[container].read(data, name, log)
        return _from_holes(holes, code or _choose_code(holes, name, log))
    if container == "text":
        lines = split_lines(decode(data, name, log, encoding))
        return [_from_text(line, code or punchcodes.DEFAULT) if line[:1] == "~" else line for line in lines]
    if container == "ascii80":
        data = data.rstrip(b"\r\n\x1a")
    encoding = encoding or (_EBCDIC if container == "ebcdic" else None)
    if container == "ebcdic" and (b"\x15" in data or b"\x25" in data):  # EBCDIC's own line ends
        cards = split_lines(decode(data, name, log, encoding))
    else:
        records = [record.tobytes().rstrip(b"\0") for record in cut(data, COLUMNS, name)]
        end = b"\x25" if container == "ebcdic" else b"\n"
        cards = split_lines(decode(b"".join(record + end for record in records), name, log, encoding))
    return _recode(cards, "029", code, name) if container == "ebcdic" and code not in (None, "029") and code else cards


def _known(container: str) -> str:
    if container not in CONTAINERS:
        raise refusal(f"there is no container called {container!r}{suggestion(container, CONTAINERS)}")
    return container


def _as_text(card: str, code: str, name: str, number: int) -> str:
    if card.isascii() or all(punchcodes.raw_column(character) is None for character in card):
        return card
    columns = punchcodes.to_columns(card, code, name, number)
    control = {punchcodes.holes(rows): line for line, rows in _CONTROL_CARDS.items()}
    if len(columns) == 1 and columns[0] in control:
        return control[columns[0]]
    return "~raw" + "".join(f"{column:04o}" for column in columns)


def _as_record(card: str, encoding: str, place: Place) -> bytes:
    for column, character in enumerate(card, 1):
        if not (character.isprintable() and character.encode(encoding, "ignore")):
            spot = Place(place.file, place.number, (column, column), card)
            raise refusal(
                f"{character!r} cannot stand in an {'ASCII' if encoding == 'ascii' else 'EBCDIC'} record", spot
            )
    return card.ljust(COLUMNS).encode(encoding)


def pack(cards: Sequence[str], name: str, container: str, code: str | None) -> bytes:
    """A file that unpacks to these cards. Whatever the container cannot hold is refused."""
    punchcodes.check_code(code)
    numbered = list(enumerate(cards, 1))
    if _known(container) == "text":
        return "".join(_as_text(card, code or punchcodes.DEFAULT, name, n) + "\n" for n, card in numbered).encode()
    for number, card in numbered:
        if len(card) > COLUMNS:
            raise refusal(
                f"a card has 80 columns, and this has {len(card)}", Place(name, number, (81, len(card)), card)
            )
    if container in IMAGES:
        holes = np.zeros((len(cards), COLUMNS), np.uint16)
        for number, card in numbered:
            holes[number - 1, : len(card)] = punchcodes.to_columns(card, code or punchcodes.DEFAULT, name, number)
        return IMAGES[container].write(holes)
    if container == "ebcdic" and code and code != "029":
        numbered = list(enumerate(_recode(cards, code, "029", name), 1))
    encoding = _EBCDIC if container == "ebcdic" else "ascii"
    return b"".join(_as_record(card, encoding, Place(name, number)) for number, card in numbered)
