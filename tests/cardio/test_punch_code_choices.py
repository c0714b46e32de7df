"""Which punch code and which container a file is taken to have, where more than one would do."""

import numpy as np
import pytest

from legacy_port.cardio import containers, detection, punchcodes
from legacy_port.cardio.deck import load_deck
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.images import IMAGES, Punched


def holes_of(*rows):
    """One card, with these rows punched in its first columns."""
    card = np.zeros((1, 80), np.uint16)
    card[0, : len(rows)] = list(map(punchcodes.holes, rows))
    return card


@pytest.mark.parametrize(
    ("rows", "disputed"),
    [
        ("12", True),  # + or &
        ("3-8", True),  # = or #
        ("12-6-8", True),  # + on an 029, and nothing on the others
        ("12-1", False),  # A
        ("11", False),  # -
    ],
)
def test_holes_are_disputed_if_any_two_codes_read_them_differently(rows, disputed):
    assert (punchcodes.holes(rows) in punchcodes.DISPUTED) == disputed


def test_letters_count_from_1_in_their_zone_and_a_blank_has_no_holes():
    expected = [0x900, 0x801, 0x500, 0x280, 0]  # 12-1, 12-9, 11-1 and 0-2, where 12 is 0x800 and 9 is 0x001
    assert punchcodes.to_columns("AIJS ", "026", "f", 1) == expected


def test_text_is_in_the_026_code_unless_only_the_1620s_has_its_characters():
    assert punchcodes.code_of_text(["ABC'"]) == "026"
    assert punchcodes.code_of_text(["ABC@"]) == "1620"
    assert punchcodes.code_of_text(["".join(punchcodes.CODES["026"])]) == "026"


def test_a_card_that_declares_no_keypunch_is_written_as_an_026s():
    written = IMAGES["h80"].write(Punched(holes_of("12"), [None]))
    assert IMAGES["h80"].read(written, "f", Log()).codes == ["026"]


@pytest.mark.parametrize(("code", "number"), [("026", 2), ("026-commercial", 1), ("029", 4)])
def test_an_h80_card_names_its_keypunch_in_bits_3_to_5_and_its_form_below_them(code, number):
    second_byte = IMAGES["h80"].write(Punched(holes_of("12"), [code]))[4]
    assert second_byte >> 3 & 7 == number
    assert second_byte & 7 == (0 if code == "029" else 1)


def test_a_code_that_is_given_holds_for_a_raw_card_among_text():
    text = b"A\n~raw4000\n"  # in octal, row 12 alone
    assert containers.unpack(text, "f", Log(), "text", "029", None) == ["A", "&"]
    assert containers.unpack(text, "f", Log(), "text", None, None) == ["A", "+"]


def test_an_ebcdic_file_is_read_in_the_code_page_that_is_given():
    data = "A!".ljust(80).encode("cp500")  # code page 37 has | where 500 has !
    assert containers.unpack(data, "f", Log(), "ebcdic", None, "cp500")[0].rstrip() == "A!"
    assert containers.unpack(data, "f", Log(), "ebcdic", None, None)[0].rstrip() == "A|"


def test_a_byte_order_mark_shows_text_even_with_no_line_end():
    assert detection.detect(("\ufeff" + "A" * 157).encode(), "f") == "text"  # 160 bytes, as two records would be


def test_utf16_that_could_be_an_image_is_text_if_it_has_line_ends():
    assert detection.detect(("1" * 79 + "\n").encode("utf-16-le"), "f") == "text"


def test_a_doubt_between_two_images_needs_no_log():
    assert detection.detect(bytes(160), "f") == "simh-bin"
    assert detection.detect(b"\x10\0" * 80, "f") == "simh-bin"


def test_of_two_kinds_of_image_the_more_legible_is_taken():
    # In the PDP-11's format these are 4 and m. The same bytes in SIMH's are 0, and 0-8-9, which is no character.
    letters = IMAGES["pdp11-cbn"].write(Punched(holes_of(*["4"] * 70, *["12-11-4"] * 10)))
    assert detection.detect(letters, "f") == "pdp11-cbn"


def test_a_decks_size_is_checked_from_its_bytes(tmp_path):
    (tmp_path / "deck").write_bytes(b"CARD\n")
    seen = []
    load_deck(tmp_path / "deck", Log(), check_size=lambda data, name: seen.append(data))
    assert seen == [b"CARD\n"]
