"""A change of container keeps every hole; marks that are no cards; files that are no decks."""

import itertools
import random
from pathlib import Path

import pytest

import legacy_port
from legacy_port.cardio import punchcodes
from legacy_port.resources import CARDS

NOME = (CARDS / "scimp/nome.deck").read_text()
X_IN_029 = "0-7 6-8 12-5-8 12-1 12-6-8 12-2 11-5-8"  # X=(A+B)
X_IN_026 = "0-7 3-8 0-4-8 12-1 12 12-2 12-4-8"
A_12_B = "12-1 12 12-2"  # A+B on an 026 for FORTRAN, A&B on the others
IMAGES = ["simh-bin", "simh-cbn", "pdp11-cbn", "h80"]


def columns(card):
    punched = [punchcodes.holes(rows) for rows in card.split()] if isinstance(card, str) else card
    return punched + [0] * (80 - len(punched))


def binary(*cards):
    """SIMH's binary form, from its description."""
    return b"".join(bytes([(column & 15) << 4, column >> 4]) for card in cards for column in columns(card))


def h80_card(card, keypunch, logo=0):
    bits = "".join(f"{column:012b}" for column in columns(card))
    return bytes([0x83, 0x81 | keypunch << 3, 0x80 | logo]) + int(bits, 2).to_bytes(120)


@pytest.mark.parametrize(("first", "second"), list(itertools.permutations(IMAGES, 2)))
@pytest.mark.parametrize("seed", range(3))
def test_holes_pass_through_any_images_with_no_code_given(cli, first, second, seed):
    draw = random.Random(seed)
    cards = [[X_IN_029, X_IN_026, A_12_B][seed], *([draw.randrange(4096) for _ in range(80)] for _ in range(2 * seed))]
    Path("in.bin").write_bytes(binary(*cards))
    for source, target, container in (("in.bin", "a", first), ("a", "b", second), ("b", "out.bin", "simh-bin")):
        ran = cli("deck", "convert", source, target, "--to", container)
        assert ran.status == 0, ran.err
    assert Path("out.bin").read_bytes() == binary(*cards)


@pytest.mark.parametrize("card", [X_IN_029, X_IN_026])
def test_holes_pass_through_ebcdic(cli, card):
    Path("in.bin").write_bytes(binary(card))
    cli("deck", "convert", "in.bin", "a.ebc")
    cli("deck", "convert", "a.ebc", "out.bin")
    assert Path("out.bin").read_bytes() == binary(card)


def test_text_from_029_holes_says_how_to_punch_it_again(cli):
    ran = cli("deck", "convert", "-", stdin=binary(X_IN_029))
    assert ran.out == "X=(A+B)\n"
    assert "give --code 029" in ran.err
    assert "punch them again" not in cli("deck", "convert", "-", stdin=binary(X_IN_026)).err


def test_a_raw_card_keeps_holes_that_are_characters_in_the_code_that_was_found(cli):
    assert cli("deck", "convert", "-", stdin=binary([0o4022, 0o7777, 0o2022])).out == "~raw402277772022\n"


def test_a_card_that_reads_as_a_tilde_is_not_taken_for_the_end_of_the_file(cli):
    assert cli("deck", "convert", "-", "--code", "029", stdin=binary("11-0-1")).out == "~raw3400\n"


def test_the_holes_that_are_drawn_are_the_files_own(cli):
    Path("in.bin").write_bytes(binary(X_IN_029))
    rows = {line[:2]: line[4:11] for line in cli("deck", "show", "in.bin", "--holes").out.splitlines()}
    assert (rows[" 5"], rows[" 6"]) == ("55█555█", "6█66█66")


def test_a_binary_card_full_of_digits_is_not_utf16(cli):
    data = binary(" ".join("0" * 70 + "1234512345"))
    Path("in.bin").write_bytes(data)
    named, nameless = cli("deck", "convert", "in.bin"), cli("deck", "convert", "-", stdin=data)
    assert named.out == nameless.out == "0" * 70 + "1234512345\n"
    assert named.err == ""
    assert "could be simh-bin or pdp11-cbn" in nameless.err


def test_the_1620s_flagged_marks_go_to_holes_and_back(cli):
    text = '1]|!}"@+\n'
    cli("deck", "convert", "-", "a.bin", stdin=text)
    assert Path("a.bin").read_bytes() == binary("1 11-0 0-2-8 11-2-8 0-7-8 12-7-8 4-8 12")
    cli("deck", "convert", "a.bin", "a.h80")
    assert cli("deck", "convert", "a.bin").out == cli("deck", "convert", "a.h80").out == text


@pytest.mark.parametrize(("keypunch", "text"), [(1, "A&B\n"), (2, "A+B\n"), (4, "A&B\n")])
def test_h80_is_read_in_the_code_that_it_declares(cli, keypunch, text):
    ran = cli("deck", "convert", "-", stdin=b"H80" + h80_card(A_12_B, keypunch))
    assert ran.out == text
    assert "read in" not in ran.err


@pytest.mark.parametrize(("code", "text"), [("026", "A+B\n"), ("026-commercial", "A&B\n"), ("029", "A&B\n")])
def test_h80_declares_the_code_that_it_was_punched_in(cli, code, text):
    cli("deck", "convert", "-", "a.h80", "--code", code, stdin=text)
    assert Path("a.h80").read_bytes()[4] >> 3 & 7 == {"026-commercial": 1, "026": 2, "029": 4}[code]
    assert cli("deck", "convert", "a.h80").out == text


def test_h80_with_the_default_prefix_reads_as_it_always_did_and_says_what_it_declares(cli):
    ran = cli("deck", "convert", "-", stdin=b"H80\x82" + h80_card(A_12_B, 4)[1:])
    assert ran.out == "A+B\n"
    assert "declare an 029" in ran.err


def test_h80_declarations_that_are_not_followed_are_named(cli):
    mixed = b"H80" + h80_card(A_12_B, 2) * 2 + h80_card(A_12_B, 4)
    assert "keypunches 026 and 029; all are read as 026" in cli("deck", "convert", "-", stdin=mixed).err
    assert "declare the 029" in cli("deck", "convert", "-", "--code", "026", stdin=b"H80" + h80_card(A_12_B, 4)).err


def test_a_metacard_is_no_card(cli):
    ran = cli("deck", "convert", "-", stdin=b"H80" + h80_card("1", 2) + h80_card("2", 2, 0x3F) + h80_card("3", 2))
    assert ran.out == "1\n3\n"
    assert "metacards" in ran.err


@pytest.mark.parametrize("end", ["~", "~eof", "~EOF  ", "~eor\n~eoi\n", "~raw0015", "~raw" + "7417" * 8])
def test_an_end_of_file_card_ends_the_deck(end, tmp_path):
    (tmp_path / "deck").write_text(NOME + end + "\n")
    result = legacy_port.run("scimp", tmp_path / "deck")
    assert result["TOTPOP"][20] == legacy_port.run("scimp")["TOTPOP"][20]
    assert not result.warnings


def test_cards_after_an_end_of_file_card_are_refused(cli):
    ran = cli("run", "scimp", "-", stdin=NOME + "~eof\nV 111  0 20  1 1    999.\n")
    assert ran.status == 2
    assert f"card {len(NOME.splitlines()) + 1}: this end-of-file card hides" in ran.err


def test_tape_marks_go_between_text_and_column_binary(cli):
    cli("deck", "convert", "-", "a.cbn", stdin="~\nA\n~\nB\n~\n")
    data = Path("a.cbn").read_bytes()
    assert len(data) == 323
    assert data[0] == 0o217
    assert data[161] == 0o217
    assert data[322] == 0o217
    assert cli("deck", "convert", "a.cbn").out == "~\nA\n~\nB\n~\n"
    assert "card 1: an end-of-file mark lies inside" in cli("deck", "convert", "a.cbn", "a.bin").err
    cli("deck", "convert", "-", "a.bin", stdin="A\n~\n")
    assert Path("a.bin").read_bytes() == binary("12-1")


@pytest.mark.parametrize(
    "data",
    [
        *(random.Random(size).randbytes(size) for size in (80, 160, 1000, 1600)),
        bytes(range(256)),
        bytes(range(0xA0, 0x100)) + b"\n",
        b"SQLite format 3\0" + bytes(50) + b"\x01\x02table\n" + bytes(500) + b"x",
        b"\x89PNG\r\n",
        b"\xc1" + b"\x50" * 79,
        b"~raw0018\n",
    ],
    ids=range(10),
)
def test_bytes_that_are_no_deck_are_refused(cli, data):
    for action in ("show", "convert"):
        ran = cli("deck", action, "-", stdin=data)
        assert ran.status == 2
        assert ran.out == ""
        assert ran.err.startswith("error:")


def test_text_full_of_at_signs_is_not_ebcdic_and_ebcdic_full_of_letters_is(cli):
    assert cli("deck", "convert", "-", stdin="@@@@@@1\n").out == "@@@@@@1\n"
    assert cli("deck", "convert", "-", stdin=("AB" * 40).encode("cp037")).out == "AB" * 40 + "\n"
