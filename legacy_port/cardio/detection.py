"""Telling from its bytes which container a file is, and that it is none."""

import re
from pathlib import PurePath

from legacy_port.cardio import punchcodes
from legacy_port.cardio.diagnostics import COLUMNS, Log, Place, refusal
from legacy_port.cardio.images import IMAGES, TAPE_MARK_BYTE, has_odd_parity
from legacy_port.cardio.text import declared_encoding

_IMAGE_BYTES = 2 * COLUMNS
_SAMPLE_BYTES = 100 * _IMAGE_BYTES
_LEGIBLE = 0.8
_BY_EXTENSION = {".bin": "simh-bin", ".cbn": "pdp11-cbn"}
_BYTE_ORDER_MARKS = (b"\xff\xfe", b"\xfe\xff", b"\xef\xbb\xbf", b"\0\0\xfe\xff")
_CONTROL_CHARACTER = re.compile("[\0-\x08\x0e-\x1f\x7f-\x84\x86-\x9f\ufffd]")
_NOT_DECKS = {
    b"PK\3\4": "a zip archive or an office file",
    b"\xd0\xcf\x11\xe0": "an old office file",
    b"%PDF": "a PDF",
    b"{\\rtf": "RTF",
    b"\x1f\x8b": "compressed",
    b"\xfd7zXZ": "compressed",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x7fELF": "a program",
}


def _legibility(container: str, cards: bytes) -> float:
    """The share of the punched columns that are characters, if some cards are read as this kind of image."""
    holes = IMAGES[container].read(cards, "", Log()).holes
    punched = holes[holes != 0].tolist()
    return sum(map(punchcodes.is_character, punched)) / len(punched) if punched else 1


def _possible_images(cards: bytes) -> list[str]:
    """Those of the two formats with no signature whose unused bits are all clear in these cards."""
    possible = []
    if cards and not any(byte & 0x0F for byte in set(cards[::2])):
        possible.append("simh-bin")
    if cards and max(cards) < 0x40:
        possible.append("pdp11-cbn")
    return possible


def _is_simh_cbn(data: bytes, name: str) -> bool:
    """Whether a file begins with a card of SIMH's column binary. Its BCD, which is like it, is refused."""
    card = data.lstrip(TAPE_MARK_BYTE)[:_IMAGE_BYTES]
    if not card:
        return bool(data)
    if card[0] < 0x80 or len(card) < COLUMNS or max(card[1:COLUMNS]) >= 0x80:
        return False
    odd = [has_odd_parity(byte) for byte in card[:COLUMNS]]
    if not any(odd):
        raise refusal("is in SIMH's BCD format, which is not read; have SIMH punch it as text or binary", Place(name))
    return all(odd)


def _is_unmarked_utf16(sample: bytes, *, may_be_image: bool) -> bool:
    """A binary card of digits also has a zero in every other byte, but it has no line end."""
    encoding = declared_encoding(sample)
    if not encoding:
        return False
    text = sample.decode(encoding, "ignore").rstrip("\x1a\0")
    return not may_be_image or (not _CONTROL_CHARACTER.search(text) and ("\n" in text or "\r" in text))


def _is_ebcdic(sample: bytes) -> bool:
    if sample.isascii() and b"\n" in sample:
        return False
    blanks_and_digits = len(re.findall(rb"[\x40\xf0-\xf9]", sample))
    if blanks_and_digits > max(len(re.findall(rb"[ 0-9\n]", sample)), len(sample) / 5):
        return True
    text = sample.decode("cp037").rstrip("\0").replace("\x85", "").replace("\n", "")
    return len(text) >= COLUMNS and not sample.isascii() and text.isascii() and text.isprintable()


def _is_padded_text(cards: bytes) -> bool:
    """Whether these are 80-byte records of text, filled out with blanks or NULs."""
    records = [cards[start : start + COLUMNS].rstrip(b"\x1a\0") for start in range(0, len(cards), COLUMNS)]
    return not _CONTROL_CHARACTER.search(b"".join(records).decode("latin-1"))


def _most_legible(images: list[str], cards: bytes, name: str, log: Log) -> str:
    legibility = {image: _legibility(image, cards) for image in images}
    best = max(images, key=legibility.__getitem__)
    if len(images) > 1 and len(set(legibility.values())) == 1 and any(cards):
        cause = "could be simh-bin or pdp11-cbn, and is read as simh-bin; a name that ends in .bin or .cbn settles it"
        log.warn(cause, Place(name))
    return best


def _text_or_records(data: bytes) -> str:
    body = data.rstrip(b"\r\n\x1a")
    if len(body) <= COLUMNS or b"\n" in body or b"\r" in body:
        return "text"
    if len(body) % COLUMNS == 0 or (body == data and body.isascii()):
        return "ascii80"
    return "text"


def detect(data: bytes, name: str, log: Log | None = None) -> str:
    """Which container a file is. Its name counts only where the bytes suit more than one."""
    for magic, what in _NOT_DECKS.items():
        if data.startswith(magic):
            raise refusal(f"is {what}, and not a deck", Place(name))
    if data[:3] in (b"H80", b"H82") and (len(data) == 3 or data[3] >= 0x80):
        return "h80"
    if data.startswith(_BYTE_ORDER_MARKS):
        return "text"
    sample = data[:_SAMPLE_BYTES]
    if _is_simh_cbn(sample, name):
        return "simh-cbn"

    cards = sample[: len(sample) - len(sample) % _IMAGE_BYTES]
    images = _possible_images(cards)
    may_be_image = bool(images) and len(data) % _IMAGE_BYTES == 0
    named = _BY_EXTENSION.get(PurePath(name).suffix.lower(), "")
    if may_be_image and named in images:
        return named
    if _is_unmarked_utf16(sample, may_be_image=may_be_image):
        return "text"
    # Text has few control characters, and an image is full of them: a blank column is two zeros.
    if len(re.findall(rb"[\0-\x08\x0e-\x14]", cards)) > len(cards) / 10:
        if legible := [image for image in images if _legibility(image, cards) >= _LEGIBLE]:
            return _most_legible(legible, cards, name, log or Log())
        if not images and _legibility("pdp11-cbn", cards) >= _LEGIBLE:  # its reader ignores the top bits of a byte
            return "pdp11-cbn"
    if _is_ebcdic(sample):
        return "ebcdic"
    if may_be_image and not _is_padded_text(cards):  # an object deck, whose holes are no characters
        return _most_legible(images, cards, name, log or Log())
    return _text_or_records(data)


def refuse_unless_text(text: str, name: str, *, guessed_encoding: bool) -> None:
    """Refuse what a file was decoded to if it is plainly no text. A stray character is left to the card reader."""
    sample = text[:_SAMPLE_BYTES]
    is_binary = len(_CONTROL_CHARACTER.findall(sample)) > len(sample) / 50
    is_noise = guessed_encoding and sum(not character.isascii() for character in sample) > len(sample) / 3
    if is_binary or is_noise:
        raise refusal(
            "is not a deck: its bytes are neither text nor card images of a known kind; "
            "'deck convert' takes --from and --encoding, if you know what it is",
            Place(name),
        )
