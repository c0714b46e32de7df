"""Our decks in the card reader of SIMH's PDP-11, which is another implementation of these formats."""

import os
import re
import shutil
import string
import subprocess

import pytest

from legacy_port.cardio import punchcodes
from legacy_port.cardio.containers import pack

PDP11 = shutil.which("pdp11")
pytestmark = pytest.mark.skipif(not (PDP11 or os.environ.get("LEGACY_PORT_NEEDS_TOOLS")), reason="no SIMH")

STATUS, COLUMN = 0o177160, 0o177162
START, BUFFER = 0o1000, 0o2000
COMMON = string.digits + string.ascii_uppercase + " -/.,$*"


def holes_read(path, cards, translation="029"):
    """The holes of each column of a file, as a program on the simulated machine gets them."""
    program = [
        (0o012701, BUFFER),  # MOV #BUFFER,R1
        (0o012702, cards),  # MOV #cards,R2
        (0o012737, 1, STATUS),  # card: feed one
        (0o013700, STATUS),  # poll: MOV STATUS,R0
        (0o105700, 0o100003),  # if a column is ready,
        (0o013721, COLUMN, 0o000771),  # store it and poll
        (0o032700, 0o140000, 0o001766),  # poll until the card is done
        (0o077216, 0),  # SOB R2,card; HALT
    ]
    words = [word for line in program for word in line]
    commands = [
        "set cpu 11/40",
        "set cr enabled",
        "set cr cr11",
        f"set cr translation={translation}",
        f"attach -r cr {path.name}",
        *(f"deposit {START + 2 * at:o} {word:o}" for at, word in enumerate(words)),
        f"deposit pc {START:o}",
        "step 30000000",
        f"examine {BUFFER:o}-{BUFFER + 160 * cards - 2:o}",
        "quit",
    ]
    path.with_name("read.ini").write_text("\n".join(commands) + "\n")
    ran = subprocess.run([PDP11, "read.ini"], cwd=path.parent, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    assert "HALT instruction" in ran.stdout
    return [int(word, 8) for word in re.findall(r"^[0-7]+:\s+([0-7]+)", ran.stdout, re.MULTILINE)]


@pytest.mark.parametrize(("container", "name"), [("h80", "deck.h80"), ("pdp11-cbn", "deck.cbn")])
def test_every_pattern_of_holes(container, name, tmp_path):
    characters = "".join(punchcodes.alphabet("029"))
    cards = [characters[at : at + 80] for at in range(0, len(characters), 80)]
    (tmp_path / name).write_bytes(pack(cards, name, container, "029"))
    assert holes_read(tmp_path / name, len(cards)) == [*range(4096), *[0] * 64]


@pytest.mark.parametrize(
    ("code", "translation", "signs"),
    [("026", "026FTN", "+='()"), ("026-commercial", "026", "&#@%<"), ("029", "029", "&#@%<+='():\"!;_>?")],
)
def test_punch_codes(code, translation, signs, tmp_path):
    card = (COMMON + signs).ljust(80)
    (tmp_path / "deck.txt").write_text(card.rstrip() + "\n")
    assert holes_read(tmp_path / "deck.txt", 1, translation) == punchcodes.to_columns(card, code, "deck", 1)
