"""Decks in each file format: their bytes, how they are recognised, and round trips."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import legacy_port
from legacy_port import InputError
from legacy_port.cardio import punchcodes
from legacy_port.cardio.containers import CONTAINERS, detect, pack, unpack
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.images import IMAGES
from legacy_port.resources import CARDS

NOME = (CARDS / "scimp/nome.deck").read_text()


def cards_of(data, container=None, code=None, log=None):
    return list(legacy_port.Deck(unpack(data, "file", log or Log(), container, code, None)))


# Column 1 is the letter A (rows 12 and 1) and column 2 the digit 9, written out from each format's description.
@pytest.mark.parametrize(
    ("container", "start", "size"),
    [
        ("ascii80", "41 39 20", 80),
        ("ebcdic", "c1 f9 40", 80),
        ("simh-bin", "00 90 10 00 00 00", 160),
        ("simh-cbn", "e4 40 40 01 40 40", 160),
        ("pdp11-cbn", "00 24 01 00 00 00", 160),
        ("h80", "48 38 30 82 a1 80 90 00 01 00", 126),
    ],
)
def test_bytes_are_as_the_format_says(container, start, size):
    data = pack(["A9"], "deck", container, None)
    assert data.startswith(bytes.fromhex(start))
    assert len(data) == size


@pytest.mark.parametrize("container", CONTAINERS)
@pytest.mark.parametrize("deck", sorted(CARDS.rglob("*.deck")), ids=lambda path: path.stem)
def test_every_bundled_deck_is_recognised_in_every_container(deck, container):
    cards = list(legacy_port.read_deck(deck))
    data = pack(cards, "deck", container, "029")
    assert detect(data, "file") == container
    assert cards_of(data, code="029") == cards


@given(data=st.data(), code=st.sampled_from(list(punchcodes.CODES)), container=st.sampled_from(CONTAINERS))
def test_text_round_trips(data, code, container):
    usable = set(punchcodes.CODES[code]) - set("~¢¬") - (set('|]}!"') if container == "ebcdic" else set())
    cards = data.draw(st.lists(st.text(sorted(usable), max_size=80).map(str.rstrip), max_size=5))
    assert cards_of(pack(cards, "deck", container, code), container, code) == cards


@given(
    holes=st.lists(st.lists(st.integers(0, 0xFFF), min_size=80, max_size=80), min_size=1, max_size=2),
    code=st.sampled_from(list(punchcodes.CODES)),
    container=st.sampled_from(["text", *IMAGES]),
)
def test_any_holes_round_trip(holes, code, container):
    original = b"".join(bytes([(column & 15) << 4, column >> 4]) for card in holes for column in card)
    between = pack(cards_of(original, "simh-bin", code), "deck", container, code)
    assert pack(cards_of(between, container, code), "deck", "simh-bin", code) == original


def test_codes_have_one_character_for_each_pattern():
    for code in punchcodes.CODES.values():
        assert len(set(code.values())) == len(code)


def test_a_fortran_deck_read_as_029_shows_the_commercial_signs():
    data = pack(["+='()"], "deck", "h80", "026")
    assert cards_of(data, code="029") == cards_of(data, code="026-commercial") == ["&#@%<"]
    assert cards_of("&#@%<".ljust(80).encode("cp037"), "ebcdic", "026") == ["+='()"]


def test_the_code_is_found_from_the_holes_and_a_guess_is_announced():
    log = Log()
    assert cards_of(pack(["+1 (A)"], "deck", "simh-bin", "029"), log=log) == ["+1 (A)"]
    assert not log.messages
    assert cards_of(pack(["+1"], "deck", "simh-bin", "026"), log=log) == ["+1"]
    assert "+ and not &" in log.texts("warning")[0]


def test_simh_control_cards_survive():
    cards = cards_of(b"A\n~eor\n~raw00017777\n")
    assert pack(cards, "deck", "text", None) == b"A\n~eor\n~raw00017777\n"
    assert pack(cards, "deck", "simh-bin", None)[160:162] == b"\x70\x00"


def test_h82_is_read():
    assert cards_of(b"H82\x82\xa1\x80" + bytes.fromhex("000900") + bytes(120)) == ["A"]


@pytest.mark.parametrize(
    "saved",
    [
        NOME.replace("\n", "\r\n").encode(),
        NOME.replace("\n", "\r").encode(),
        NOME.replace("\n", "\r\r\n").encode(),
        NOME.encode("utf-8-sig"),
        NOME.encode("utf-16"),
        NOME.encode("utf-16-be"),
        NOME.encode("utf-32"),
        NOME.lower().encode(),
        NOME.rstrip().encode(),
        (NOME + "\n  \n\t\n").encode(),
        (NOME + "\x1a\x1a").encode(),
        NOME.replace(" ", "\u00a0").encode(),
        NOME.replace(" ", "\u00a0").encode("cp1252"),
        NOME.replace("\nV   6", "\n\f\nV   6").replace("\nV  13", "\n\fV  13").encode(),
        NOME.replace("V 111", "V\u200b 111").encode(),
        "".join(f"{card:72}{n:08}\n" for n, card in enumerate(NOME.splitlines())).encode(),
        "".join(card.ljust(80) for card in NOME.splitlines()).encode() + b"\n",
        "".join(card.ljust(80, "\0") for card in NOME.splitlines()).encode(),
        NOME.replace("\n", "\x85").encode("cp037"),
    ],
    ids=range(19),
)
def test_a_deck_as_people_save_it(saved, tmp_path):
    (tmp_path / "saved").write_bytes(saved)
    assert legacy_port.run("scimp", tmp_path / "saved")["TOTPOP"][20] == legacy_port.run("scimp")["TOTPOP"][20]


def test_an_unmarked_code_page_is_announced_and_can_be_named(tmp_path):
    (tmp_path / "dos").write_bytes("12DOÑA ANA\n".encode("cp437"))
    with pytest.warns(legacy_port.LegacyPortWarning, match="line 1: not UTF-8.*--encoding"):
        legacy_port.read_deck(tmp_path / "dos")
    assert legacy_port.read_deck(tmp_path / "dos", encoding="cp437")[0] == "12DOÑA ANA"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (pack(["A", "B"], "", "h80", None)[:-5], "card 2: is cut short"),
        (pack(["1234"] * 2, "", "ebcdic", None)[:-1], "card 2: is cut short"),
        (pack(["1"] * 2, "", "simh-cbn", None)[:-1] + b"\0", "card 2, column 80: a parity bit"),
        (b"%PDF-1.4", "is a PDF"),
        (b"\xff\xfeA", "not valid utf-16"),
    ],
)
def test_damaged_files_are_named(data, message):
    with pytest.raises(InputError, match=message):
        cards_of(data)


@pytest.mark.parametrize(
    ("card", "container", "message"),
    [
        ("A&B", "h80", "column 2: '&' is not in the 026.*--code 029"),
        ("Ñ", "ascii80", "column 1"),
        ("1" * 81, "ebcdic", "81"),
    ],
)
def test_what_a_container_cannot_hold_is_refused(card, container, message):
    with pytest.raises(InputError, match=message):
        pack([card], "deck", container, None)


@given(
    data=st.binary(max_size=400) | st.binary(min_size=160, max_size=160) | st.binary(max_size=250).map(b"H80".__add__),
    container=st.sampled_from([None, *CONTAINERS]),
)
def test_any_bytes_give_cards_or_a_clear_error(data, container):
    try:
        outcome = all(isinstance(card, str) for card in cards_of(data, container))
    except InputError as error:
        outcome = str(error).startswith("file")
    assert outcome
