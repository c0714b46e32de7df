"""Telling text from card images, and one encoding or keypunch from another, on both sides of each threshold."""

import pytest

from legacy_port import InputError, limits
from legacy_port.cardio import controlcards, punchcodes
from legacy_port.cardio.containers import check_way_back, pack, unpack, unpack_with_code
from legacy_port.cardio.deck import Deck
from legacy_port.cardio.detection import detect, refuse_unless_text
from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.cardio.text import declared_encoding, decode, split_lines

A, NO_CHARACTER = 0x900, 0xFF0  # rows 12 and 1; rows 12 to 5


def simh(*columns):
    """One card in SIMH's binary form: each column is 16 bits, low byte first, with its rows in the top twelve."""
    return b"".join((holes << 4).to_bytes(2, "little") for holes in columns).ljust(160, b"\0")


def h80(second_byte, first_column=0x800, first_byte=0x82, logo=0x80):
    return bytes([first_byte, second_byte, logo]) + (first_column << 4).to_bytes(2, "big").ljust(120, b"\0")


def read(data, container=None, code=None, encoding=None):
    log = Log()
    return unpack(data, "f", log, container, code, encoding), "\n".join(map(str, log.messages))


@pytest.mark.parametrize(
    ("data", "encoding"),
    [
        (b"A\0" * 9 + b"AA", "utf-16-le"),
        (b"A\0" * 8 + b"AAAA", None),
        (b"\0A" * 19 + b"\0\0", "utf-16-be"),
        (b"\0A" * 18 + b"\0\0\0\0", None),
        (b"", None),
    ],
)
def test_unmarked_utf16_has_nine_zeros_in_ten_high_bytes_and_one_in_twenty_low(data, encoding):
    assert declared_encoding(data) == encoding


def test_a_byte_that_is_not_utf8_is_named_with_its_line():
    log = Log()
    assert decode(b"\nA\n\xc9\x1a", "f", log) == "\nA\n\xc9"
    assert log.texts("warning")[0].startswith(
        "f, line 3: not UTF-8, so read as Windows-1252, where byte 0xC9 is '\xc9'"
    )
    with pytest.raises(InputError, match="f: byte 2 is not valid ascii"):
        decode(b"A\xc9", "f", log, "ascii")
    with pytest.raises(InputError, match="no text encoding called 'klingon'"):
        decode(b"A", "f", log, "klingon")


def test_look_alikes_and_page_breaks():
    pasted = "\uff01\uff5e\uff5f \u2018\u201c\u200b\u2014\u00a0\ufb01"
    assert decode(pasted.encode(), "f", Log()) == "!~\uff5f '\"- fi"
    assert split_lines("\fA\f\n\f\n\nB") == ["A", "", "B"]


def test_the_limits_on_lines_and_cards(monkeypatch):
    monkeypatch.setattr(limits, "TABLE_ROWS", 1)
    monkeypatch.setattr(limits, "CARDS", 1)
    for too_long in (lambda: read(b"A\rB\r"), lambda: read(simh(A) * 2), lambda: Deck(["A", "B"])):
        with pytest.raises(InputError, match="2 is over the limit of 1"):
            too_long()


@pytest.mark.parametrize(
    ("data", "name", "container"),
    [
        (b"", "f", "text"),
        (b"H80", "f", "h80"),
        (b"H80\x80", "f", "h80"),
        (b"H80 IS A TITLE\n", "f", "text"),
        (b"\x8f", "f", "simh-cbn"),
        (b"\x80" + b"\x01" * 79, "f", "text"),  # only some of its bytes have odd parity
        (b"\xc0" + b"\x40" * 79, "f", "simh-cbn"),
        (b"A" * 80, "f", "text"),
        (b"A" * 81, "f", "ascii80"),
        (b"A" * 81 + b"\n", "f", "text"),
        (b"A" * 160 + b"\n", "f", "ascii80"),
        (b"A" * 79 + b"\r" + b"A" * 80, "f", "text"),
        (b"A" * 79 + b"\n" + b"A" * 80, "f", "text"),
        ("\xc9".encode() + b"A" * 90, "f", "text"),
        (b"@@@@@@A\n", "f", "text"),
        (b"A@@" + b"B" * 6, "f", "ebcdic"),  # over a fifth are EBCDIC's blank
        (b"A@@" + b"B" * 7, "f", "text"),
        (b"@@@111", "f", "text"),
        (b"\xc1" * 80, "f", "ebcdic"),
        (b"\xc1" * 79, "f", "text"),
        (b"\xc1" * 79 + b"\x07", "f", "text"),
        (b"0 " * 80, "f", "ascii80"),
        (b"0 " * 80, "f.bin", "simh-bin"),
        (b"0 " * 80, "f.CBN", "pdp11-cbn"),
        (b"0 " * 81, "f.bin", "ascii80"),
        (b"A " * 80, "f.bin", "ascii80"),
        (simh(A, A, A, A, NO_CHARACTER) + b"\0", "f", "simh-bin"),  # four in five are characters
        (simh(A, A, A, NO_CHARACTER) + b"\0", "f", "text"),
        (simh(*[NO_CHARACTER] * 9), "f", "simh-bin"),  # an object deck
        (b"\xc1\xc0" + b"\x41\x40" * 9 + b"\0" * 140, "f", "pdp11-cbn"),
    ],
)
def test_which_container(data, name, container):
    assert detect(data, name) == container


def test_a_card_that_two_formats_can_read_draws_a_warning_unless_it_is_blank():
    assert "could be simh-bin or pdp11-cbn" in read(simh(0x001))[1]
    assert read(simh()) == ([""], "")
    assert read(simh(A)) == (["A"], "")


@pytest.mark.parametrize(
    ("text", "guessed", "is_text"),
    [
        ("\0" + "A" * 49, False, True),
        ("\0" + "A" * 48, False, False),
        ("\xc9AA", True, True),
        ("\xc9\xc9AAA", True, False),
        ("\xc9\xc9AAA", False, True),
    ],
)
def test_text_may_have_one_control_character_in_fifty_and_one_guess_in_three(text, guessed, is_text):
    if is_text:
        assert refuse_unless_text(text, "f", guessed_encoding=guessed) is None
    else:
        with pytest.raises(InputError, match="f: is not a deck"):
            refuse_unless_text(text, "f", guessed_encoding=guessed)


@pytest.mark.parametrize(
    ("data", "container", "message"),
    [
        (simh(A) + b"\0" * 7, "simh-bin", "f, card 2: is cut short: it has 7 of a card's 160 bytes"),
        (simh(A) + b"\0\0\0\0\1".ljust(160, b"\0"), "simh-bin", "f, card 2, column 3: is not SIMH's binary form"),
        (b"\x8f\xc0" + b"@" * 159 + b"\xc0@\x8f", "simh-cbn", "f, card 3: is cut short by a tape mark"),
        (b"\xc0@@A" + b"@" * 156, "simh-cbn", "f, card 1, column 2: a parity bit"),
        (b"\xc0@A@" + b"@" * 156, "simh-cbn", "f, card 1, column 2: a parity bit"),
        (b"H81", "h80", "f: does not start with H80"),
        (b"H80" + h80(0xA1) + h80(0xA1, logo=0x7F), "h80", "f, card 2, column 1: its three prefix bytes"),
        (b"A", "tape", "there is no container called 'tape'; choose from text"),
        (b"A\n~raw12\n", "text", "f, card 2: ~raw takes four octal digits"),
    ],
)
def test_a_damaged_file_is_refused_at_its_card_and_column(data, container, message):
    with pytest.raises(InputError) as refused:
        read(data, container)
    assert str(refused.value).startswith(message)


def test_the_keypunch_that_most_cards_declare_where_it_matters():
    fortran, modern = h80(0x91), h80(0xA0)
    cards, said = read(b"H80" + fortran + modern * 2 + h80(0x91, A) * 2)
    assert cards == ["&", "&", "&", "A", "A"]
    assert said == "f: its cards declare the keypunches 026 and 029; all are read as 029"
    assert read(b"H80" + fortran, code="1620") == (["+"], "")
    assert (
        read(b"H80" + fortran, code="029")[1] == "f: its cards declare the 026 keypunch, and are read as 029, as asked"
    )
    assert read(b"H80" + h80(0x89)) == (["&"], "")


def test_a_guessed_keypunch_is_said():
    cause = "f: read in the 026 punch code, which gives + and not &; --code chooses another"
    assert read(simh(0x800, A))[1] == cause
    assert read(b"H80" + h80(0xA1))[1].startswith(f"{cause}. Its cards declare an 029")
    assert "029 punch code, which gives & and not +" in read(simh(0x800, punchcodes.holes("12-6-8")))[1]


@pytest.mark.parametrize(("prefix", "noted"), [({}, False), ({"first_byte": 0x83}, True), ({"logo": 0x81}, True)])
def test_a_cards_colour_and_logo_are_not_kept(prefix, noted):
    assert ("colour, cut and printing" in read(b"H80" + h80(0x91, A, **prefix))[1]) == noted


def test_the_columns_outside_an_h82_card():
    def h82(*columns):
        bits = "".join(f"{holes:012b}" for holes in columns)
        return b"H82\x82\x91\x80" + int(bits, 2).to_bytes(123, "big")

    assert read(h82(0, A, *[0] * 78, A, 0)) == (["A" + " " * 78 + "A"], "")
    for edges in ([A, *[0] * 81], [*[0] * 81, A]):
        assert read(h82(*edges)) == ([""], "f: holes in columns 0 and 81 are not read, as by any card reader")


@pytest.mark.parametrize(
    ("cards", "container", "message"),
    [
        (["", "A" * 83], "ascii80", "f, card 2, columns 81-83: a card has 80 columns, and this has 83"),
        (["", "A\xc9"], "ascii80", "f, card 2, column 2: '\xc9' cannot stand in an ASCII record"),
        (["A\t"], "ebcdic", r"f, card 1, column 2: '\t' cannot stand in an EBCDIC record"),
        ([punchcodes.raw_character("1-2")], "ascii80", "f, card 1, column 1: the holes 1-2 cannot stand"),
        (["", "A?"], "simh-bin", "f, card 2, column 2: '?' is not in the 026 punch code; --code 029 has it"),
        (["A", controlcards.TAPE_MARK, "B"], "h80", "f, card 2: an end-of-file mark lies inside the deck"),
    ],
)
def test_what_a_container_cannot_hold_is_refused_at_its_card_and_column(cards, container, message):
    with pytest.raises(InputError) as refused:
        pack(cards, "f", container, None)
    assert str(refused.value).startswith(message)


def test_records_of_text():
    assert pack(["A" * 80, controlcards.TAPE_MARK], "f", "ascii80", None) == b"A" * 80
    assert pack([controlcards.TAPE_MARK], "f", "ascii80", None) == b""
    assert pack(["+"], "f", "ebcdic", "026")[:1] == "&".encode("cp037")  # the same hole, as an 029 prints it
    assert unpack_with_code("&\n".encode("cp037"), "f", Log(), "ebcdic", "026", None) == (["+"], "026")
    assert read("A\x85B".encode("cp037"), "ebcdic")[0] == ["A", "B"]
    assert read(b"A" * 160, encoding="ascii")[0] == ["A" * 80] * 2
    with pytest.raises(InputError, match="f, card 2, column 1: '%' is not in the 026"):
        pack(["", "%"], "f", "ebcdic", "026")
    for use in (lambda: pack([], "f", "text", "027"), lambda: read(b"", code="027")):
        with pytest.raises(InputError, match="no punch code '027'"):
            use()


def test_text_that_looks_like_simhs_spelling_is_spelt_as_holes():
    assert controlcards.to_line("~", "029", "f", 1) == "~raw3400"  # rows 11, 0 and 1
    assert controlcards.to_line("~raw", "029", "f", 1).startswith("~raw3400")
    assert [controlcards.to_line(card, "029", "f", 1) for card in ("~A", "\xc9")] == ["~A", "\xc9"]
    assert controlcards.from_line("~A", "029", Place("f")) == "~A"
    assert unpack_with_code(b"!\n~raw0042\n", "f", Log(), "text", None, None) == (["!", "@"], "1620")
    assert unpack_with_code(b"!\n~eof\n", "f", Log(), "text", None, None).code is None


def test_the_code_of_text_and_the_way_back_to_its_holes():
    assert [punchcodes.code_of_text([card]) for card in ("A+", "A!\xc9", "A!?")] == ["026", "1620", "026"]
    assert [punchcodes.raw_column(chr(code)) for code in (0xDFFF, 0xE000, 0xEFFF, 0xF000)] == [None, 0, 0xFFF, None]
    log = Log()
    check_way_back(["A1", "+" + punchcodes.raw_character("1-2")], "029", "f", log)
    assert not log.messages
    check_way_back(["A+"], "029", "f", log)
    assert log.texts("warning")[0].endswith("give --code 029")


def test_cards_that_declare_no_keypunch_have_no_vote_and_lines_in_a_given_encoding_are_text():
    assert read(b"H80" + h80(0x80) * 2 + h80(0xA0)) == (["&"] * 3, "")
    assert read(b"%PDF\n", encoding="ascii")[0] == ["%PDF"]
