"""A deck of cards, and how one is loaded from a file in any container."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

from legacy_port import limits
from legacy_port.arguments import CARDS, TEXT, require
from legacy_port.cardio import containers
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.files import FilePath, display_name, read_bytes
from legacy_port.cardio.text import split_lines

SizeCheck: TypeAlias = Callable[[bytes, str], None]
"""Looks at a file's bytes and name before any card is made of them, and may refuse it."""


@dataclass(frozen=True, init=False)
class Deck:
    """Cards as text, without trailing blanks. It is a sequence of them, and ``str(deck)`` is a file of them.

    Parameters
    ----------
    cards
        A list of cards, or one text with a card on each line.
    name
        What messages call the deck.

    Examples
    --------
    >>> legacy_port.Deck(["FIRST CARD  ", "SECOND CARD"]).cards
    ('FIRST CARD', 'SECOND CARD')
    """

    cards: tuple[str, ...]
    name: str

    def __init__(self, cards: Iterable[str], name: str = "deck") -> None:
        cards = require("cards", cards, CARDS)
        require("name", name, TEXT)
        lines = split_lines(cards) if isinstance(cards, str) else cards
        object.__setattr__(self, "cards", tuple([card.rstrip("\r\n").rstrip(" ") for card in lines]))
        object.__setattr__(self, "name", name)
        limits.enforce(len(self.cards), limits.CARDS, f"{name}: cards")

    def __len__(self) -> int:
        return len(self.cards)

    def __iter__(self) -> Iterator[str]:
        return iter(self.cards)

    def __getitem__(self, index: int) -> str:
        return self.cards[index]

    def __repr__(self) -> str:
        return f"<Deck {self.name!r}: {len(self)} cards>"

    def __str__(self) -> str:
        return "".join(card + "\n" for card in self.cards)


def load_deck(
    path: FilePath,
    log: Log,
    *,
    container: str | None = None,
    code: str | None = None,
    encoding: str | None = None,
    check_size: SizeCheck | None = None,
) -> Deck:
    """Read a file, or standard input for ``-``. The container and encoding are detected unless given."""
    name = display_name(path)
    data = read_bytes(path)
    if check_size:
        check_size(data, name)
    return Deck(containers.unpack(data, name, log, container, code, encoding), name)
