"""Large synthetic inputs for the benchmark, made by repeating and renumbering the bundled ones."""

from itertools import cycle, groupby, islice

from legacy_port import read_deck


def _bundled(name: str) -> list[str]:
    return list(read_deck(f"cards:{name}"))


def scimp(years: int) -> list[str]:
    """Nome, with every series held at its last value up to a later horizon."""
    cards = _bundled("scimp/nome.deck")
    return [f"{card[:8]}{years:3}{card[11:]}" if card[0] == "V" and card[8:11] == " 20" else card for card in cards]


def tennessee(name: str, header: int, counties: int) -> list[str]:
    """One of the three input decks, with its twelve counties repeated under new numbers."""
    cards = _bundled(f"tennessee/synthetic/{name}.deck")
    blocks = [list(block) for _, block in groupby(cards[header:-1], key=lambda card: card[:2])]
    repeated = enumerate(islice(cycle(blocks), counties), 1)
    return [*cards[:header], *(f"{number:2}{card[2:]}" for number, block in repeated for card in block), cards[-1]]


def berkeley(areas: int) -> list[str]:
    """The synthetic deck's rates, and its first area over and over."""
    cards = _bundled("lbl-migration/synthetic.deck")
    first, second = [at for at, card in enumerate(cards) if card.startswith(("AREA", "MILAREA"))][:2]
    return cards[:first] + [card for n in range(areas) for card in (f"AREA    AREA {n}", *cards[first + 1 : second])]
