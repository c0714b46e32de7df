"""The file formats that hold a deck: unpacking, packing, and converting one to another."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from legacy_port.cardio import controlcards, punchcodes
from legacy_port.cardio.controlcards import TAPE_MARK
from legacy_port.cardio.detection import detect, refuse_unless_text
from legacy_port.cardio.diagnostics import COLUMNS, Log, Place, refusal, suggestion
from legacy_port.cardio.images import IMAGES, Holes, Punched, cut
from legacy_port.cardio.text import decode, split_lines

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
_EBCDIC_CODE = "029"


class Unpacked(NamedTuple):
    """The cards of a file, as text."""

    cards: list[str]
    code: str | None
    """The punch code that gives their holes back. None for text that names no holes and was given no code."""


def _known(container: str) -> str:
    if container not in CONTAINERS:
        raise refusal(f"there is no container called {container!r}{suggestion(container, CONTAINERS)}")
    return container


def _patterns(holes: Holes) -> list[int]:
    """Each pattern of holes that occurs."""
    return list(np.flatnonzero(np.bincount(holes.ravel())).tolist())


def _declared_code(punched: Punched, name: str, log: Log) -> str | None:
    """The keypunch that an H80 file names, on the cards where it matters."""
    if not any(punched.codes):
        return None
    matters = np.isin(punched.holes, punchcodes.DISPUTED).sum(axis=1).tolist()
    votes = Counter(code for code, counts in zip(punched.codes, matters, strict=True) if code and counts)
    if not votes:
        return None
    code = votes.most_common(1)[0][0]
    if len(votes) > 1:
        log.warn(f"its cards declare the keypunches {' and '.join(votes)}; all are read as {code}", Place(name))
    return code


def _choose_code(punched: Punched, given: str | None, name: str, log: Log) -> str:
    """The code that is given, or else the one that the file declares, or else the one that its holes suggest."""
    declared = _declared_code(punched, name, log)
    if given:
        if declared and punchcodes.keypunch(given) != declared:
            log.warn(f"its cards declare the {declared} keypunch, and are read as {given}, as asked", Place(name))
        return given
    used = _patterns(punched.holes)
    if declared:
        return punchcodes.best_code(used, [code for code in punchcodes.CODES if punchcodes.keypunch(code) == declared])

    code = punchcodes.best_code(used, ["026", "1620", "029"])
    other = "026" if code == "029" else "029"
    if signs := punchcodes.differences(used, code, other):
        cause = f"read in the {code} punch code, which gives {signs}; --code chooses another"
        if punched.default_prefix and code != "029":
            cause += ". Its cards declare an 029, but so do those of any H80 file that was written without a choice"
        log.warn(cause, Place(name))
    return code


def _from_image(punched: Punched, code: str) -> list[str]:
    """Holes as text. Each row of characters is viewed as one string, which is quicker than joining it."""
    characters = np.array(punchcodes.alphabet(code))[punched.holes]
    cards = [card.rstrip(" ") for card in np.ascontiguousarray(characters).view(f"U{COLUMNS}").ravel().tolist()]
    for index in punched.tape_marks:
        cards.insert(index, TAPE_MARK)
    return cards


def _lines(data: bytes, name: str, log: Log, encoding: str | None) -> list[str]:
    """The lines of a file that is text. Nothing is said of the encoding of one that is refused."""
    held_back = Log()
    text = decode(data, name, held_back, encoding)
    refuse_unless_text(text, name, guessed_encoding=bool(held_back.messages))
    for message in held_back.messages:
        log.warn(message.cause, message.place)
    return split_lines(text)


def _from_text(lines: list[str], code: str | None, name: str) -> Unpacked:
    """Lines as cards. One that begins with a tilde is SIMH's spelling of a card that is no text."""
    spelled = [index for index, line in enumerate(lines) if line[:1] == "~"]
    if any(lines[index].lower().startswith("~raw") for index in spelled):
        code = code or punchcodes.code_of_text(line for line in lines if line[:1] != "~")
    for index in spelled:
        place = Place(name, index + 1, text=lines[index])
        lines[index] = controlcards.from_line(lines[index], code or punchcodes.DEFAULT, place)
    return Unpacked(lines, code)


def _with_line_ends(data: bytes, end: bytes, name: str) -> bytes:
    """Records of 80 bytes as lines."""
    return b"".join(record.tobytes().rstrip(b"\0") + end for record in cut(data, COLUMNS, name))


def _recode(cards: Sequence[str], source: str, target: str, name: str) -> list[str]:
    """The same holes, as another keypunch would have printed them."""
    if source == target:
        return list(cards)
    characters = punchcodes.alphabet(target)
    holes = (punchcodes.to_columns(card, source, name, number) for number, card in enumerate(cards, 1))
    return ["".join(characters[column] for column in columns) for columns in holes]


def unpack_with_code(
    data: bytes, name: str, log: Log, container: str | None, code: str | None, encoding: str | None
) -> Unpacked:
    """The cards in a file. The container, punch code and encoding are found unless they are given."""
    punchcodes.check_code(code)
    if not container:
        container = "text" if encoding and b"\n" in data else detect(data, name, log)
    if _known(container) in IMAGES:
        punched = IMAGES[container].read(data, name, log)
        code = _choose_code(punched, code, name, log)
        return Unpacked(_from_image(punched, code), code)
    if container == "text":
        return _from_text(_lines(data, name, log, encoding), code, name)
    if container == "ascii80":
        return Unpacked(_lines(_with_line_ends(data.rstrip(b"\r\n\x1a"), b"\n", name), name, log, encoding), code)
    if b"\x15" not in data and b"\x25" not in data:  # EBCDIC's own line ends
        data = _with_line_ends(data, b"\x25", name)
    code = code or _EBCDIC_CODE
    return Unpacked(_recode(_lines(data, name, log, encoding or _EBCDIC), _EBCDIC_CODE, code, name), code)


def unpack(
    data: bytes, name: str, log: Log, container: str | None, code: str | None, encoding: str | None
) -> list[str]:
    """The cards in a file, for a reader that has no use for their holes."""
    return unpack_with_code(data, name, log, container, code, encoding).cards


def _as_record(card: str, encoding: str, name: str, number: int) -> bytes:
    """A card as 80 bytes of ASCII or EBCDIC."""
    for column, character in enumerate(card, 1):
        if not (character.isprintable() and character.encode(encoding, "ignore")):
            holes = punchcodes.raw_column(character)
            what = f"the holes {punchcodes.rows_of(holes)}" if holes else repr(character)
            kind = "ASCII" if encoding == "ascii" else "EBCDIC"
            raise refusal(f"{what} cannot stand in an {kind} record", Place(name, number, (column, column), card))
    return card.ljust(COLUMNS).encode(encoding)


def _as_image(cards: Sequence[str], code: str, name: str) -> Punched:
    holes = np.zeros((len(cards), COLUMNS), np.uint16)
    tape_marks = []
    for index, card in enumerate(cards):
        if card == TAPE_MARK:
            tape_marks.append(index)
        else:
            holes[index, : len(card)] = punchcodes.to_columns(card, code, name, index + 1)
    holes = np.delete(holes, tape_marks, axis=0)
    return Punched(holes, [punchcodes.keypunch(code)] * len(holes), tape_marks)


def _without_tape_marks(cards: Sequence[str], container: str, name: str) -> Sequence[str]:
    """Cards for a container that has no tape mark. Its own end stands for those at the end."""
    while cards and cards[-1] == TAPE_MARK:
        cards = cards[:-1]
    if TAPE_MARK in cards:
        cause = f"an end-of-file mark lies inside the deck, and {container} has none; text and simh-cbn have"
        raise refusal(cause, Place(name, cards.index(TAPE_MARK) + 1))
    return cards


def pack(cards: Sequence[str], name: str, container: str, code: str | None) -> bytes:
    """A file that unpacks to these cards. Whatever the container cannot hold is refused."""
    punchcodes.check_code(code)
    if _known(container) == "text":
        code = code or punchcodes.DEFAULT
        return "".join(controlcards.to_line(card, code, name, n) + "\n" for n, card in enumerate(cards, 1)).encode()
    for number, card in enumerate(cards, 1):
        if len(card) > COLUMNS:
            place = Place(name, number, (COLUMNS + 1, len(card)), card)
            raise refusal(f"a card has 80 columns, and this has {len(card)}", place)
    if container != "simh-cbn":
        cards = _without_tape_marks(cards, container, name)
    if container in IMAGES:
        return IMAGES[container].write(_as_image(cards, code or punchcodes.code_of_text(cards), name))
    if container == "ebcdic":
        cards = _recode(cards, code or _EBCDIC_CODE, _EBCDIC_CODE, name)
    encoding = _EBCDIC if container == "ebcdic" else "ascii"
    return b"".join(_as_record(card, encoding, name, number) for number, card in enumerate(cards, 1))


def check_way_back(cards: Sequence[str], code: str, name: str, log: Log) -> None:
    """Text has no holes. Warn if these cards would be punched otherwise than in ``code`` when none is named."""
    lines = [card for card in cards if controlcards.to_line(card, code, name, 0) == card]
    default = punchcodes.CODES[punchcodes.code_of_text(lines)]
    if any(default.get(character) != punchcodes.CODES[code].get(character) for character in set("".join(lines))):
        log.warn(f"its holes are written as {code} characters; to punch them again, give --code {code}", Place(name))
