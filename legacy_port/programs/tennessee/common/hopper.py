"""The reading of a deck, county by county.

The originals check almost nothing. Here a card that is missing, out of order or another county's is an error of
the log; under ``--keep-going`` it is then read by its position, as the machine read it.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from legacy_port.cardio.deck import Deck, load_deck
from legacy_port.cardio.diagnostics import Log, Place, refusal
from legacy_port.cardio.layout import Layout
from legacy_port.cardio.reader import CardReader, Record
from legacy_port.machines.base import BadFieldError
from legacy_port.machines.ibm1620 import ERROR_CARD, IBM1620
from legacy_port.programs.tennessee.common.cards import (
    COUNTY,
    END,
    NAME,
    NAME_CARD,
    REGION_CARD,
    WHOLE_STATE,
    columns,
    is_employment_card,
)
from legacy_port.programs.tennessee.common.study import STATE_COUNTIES, Study
from legacy_port.resources import CARDS

_OWN_CODES = " (if the order is right and the codes are your own, blank them or give --keep-going)"
_NAME = columns(NAME_CARD, NAME.name)
_MOSTLY = 0.8
"""Typed cards are taken to use our codes if this part of them do."""


class Card(NamedTuple):
    """A card in its turn: its layout, what it holds, and the code digits that show it to be that card."""

    layout: Layout
    what: str
    code: str = ""
    items: int | None = None


class Packet(NamedTuple):
    """The data cards of one county. The county's number starts in ``column`` (from 0), and the code follows it."""

    cards: Sequence[Card]
    column: int = 0
    keyed: bool = False
    """They were typed, and the report does not say with what codes. Other codes than ours are let pass."""
    named: bool = True
    """A name card comes before them."""
    more: int = 0
    """How many of a keyed packet's county's cards follow it. The last of them is the employment card."""


class Hopper:
    """A deck being read into a study.

    ``employment`` holds freshly punched employment cards by county. They take the place of any in the deck, and
    ``collated`` is then the deck as the operator would have stacked it.
    """

    def __init__(self, reader: CardReader, employment: Mapping[int, str] | None = None) -> None:
        self.reader = reader
        self.log = reader.log
        self.study = Study(Place(reader.deck.name))
        self._employment = employment
        self._collated: list[str] = []
        self._copied = 0
        self._seen: set[int] = set()

    @property
    def collated(self) -> Deck:
        """The deck with its fresh employment cards in place."""
        return Deck([*self._collated, *self.reader.deck.cards[self._copied :]], self.reader.deck.name)

    def number(self, column: int = 0, ahead: int = 0) -> int | None:
        """The county on the next card, or on one ``ahead`` of it, if its columns hold a number."""
        try:
            return self.reader.machine.read_integer(self.reader.peek(ahead)[column : column + 2])
        except BadFieldError:
            return None

    def counties(self, layout: Layout = NAME_CARD, *, repeats: bool = False) -> Iterator[tuple[int, str]]:
        """Read name cards up to the end card. The caller reads each county's other cards."""
        while not self.reader.at_end:
            record = self.reader.read(layout)
            number = record.integer(COUNTY.name)
            if number >= END:
                return
            if not repeats:
                self._admit(number, record.place(COUNTY.name))
            yield number, record.text(layout.fields[-1].name)
        self.missing_end(columns(layout, COUNTY.name).start)

    def missing_end(self, column: int) -> None:
        """Report that the cards ran out."""
        if not self.reader.position:
            raise refusal("the deck is empty", self.reader.place())
        cause = f"the deck ends without its end card, which has 99 in columns {column + 1}-{column + 2}"
        self.log.error(cause, self.reader.place())

    def add(self, number: int, name: str = "") -> None:
        """Enter a county whose cards have all been read."""
        self.study.numbers.append(number)
        self.study.names.append(name)

    def header(self, cards: Sequence[Card]) -> list[Record]:
        """Read cards that belong to no county, and whose code is in column 1."""
        # A whole header ends with a card of figures, which run on past the columns of the name card that follows.
        figures = slice(_NAME.stop, columns(cards[-1].layout).stop)
        last = self.reader.peek(len(cards) - 1)[figures].replace(" ", "")
        following = self.reader.peek(len(cards))[figures].replace(" ", "")
        coded = self._coded(cards, 0, "the header", complete=last.isdigit() and not following.isdigit())
        records = []
        for card in cards:
            if coded and (cause := self._wrong_code(card, 0)):
                self.log.error(f"{cause}; a header card is missing or out of order{_OWN_CODES}", self.reader.place(1))
                coded = False
            records.append(self.reader.read(card.layout, card.items))
        return records

    def packet(self, packet: Packet, county: int, *, stop_within: int = 0) -> list[Record] | None:
        """Read a county's data cards. None if they are abandoned: by ``deck check`` at a card that is out of
        place, or at an end card among the first ``stop_within``.
        """
        subject = f"county {county}"
        if self._is_in_order(packet, county):
            return [self.reader.read(card.layout, card.items, subject=subject) for card in packet.cards]
        coded = not packet.keyed or self._coded(
            packet.cards, packet.column + 2, subject, complete=self._complete(packet, county)
        )
        records: list[Record] = []
        for card in packet.cards:
            misplaced = self._misplaced(card, county, packet, coded=coded)
            if misplaced and self.log.errors == "collect":
                self._find_next_county(packet, county)
                return None
            if misplaced and len(records) < stop_within and self.number(packet.column) == END:
                return None
            records.append(self.reader.read(card.layout, card.items, subject=subject, quiet=misplaced))
        return records

    def employment_card(self, county: int, layout: Layout) -> Record | None:
        """Read the card that follows a county's census cards."""
        if self._employment is None:
            what = "employment card (which a job with --employment inserts)"
            records = self.packet(Packet([Card(layout, what)]), county)
            return records[0] if records else None
        if county not in self._employment:
            raise refusal(f"county {county} is not in the employment deck", self.study.source)
        self._collated += [*self.reader.deck.cards[self._copied : self.reader.position], self._employment[county]]
        if not self.reader.at_end and self.number() == county and not self._has_name():
            self.reader.skip()
        self._copied = self.reader.position
        fresh = Deck([self._employment[county]], f"the employment card punched for county {county}")
        return CardReader(fresh, self.reader.machine, self.log).read(layout)

    def titles(self, layout: Layout, count: int, *, complaint: str = "") -> None:
        """Read the names of the industries or occupations. After a ``complaint`` the original starts them again."""
        titles = list[str]()
        intact = True
        while len(titles) < count:
            record = self.reader.read(layout)
            number = layout.fields[0].name
            if record.integer(number) != len(titles) + 1:
                if intact:
                    self.log.error(f"the {layout.name} card numbered {len(titles) + 1} should be here", record.place())
                intact = False
                if complaint and self.log.errors == "warn":
                    self.log.type(complaint)
                    titles = []
                    continue
            titles.append(record.text(layout.fields[1].name))
        self.study.titles = titles

    def region(self, *, state_in_list: bool = False) -> None:
        """Read the list of counties to accumulate."""
        count = self.number()
        if self.reader.at_end or count is None or not 1 <= count <= WHOLE_STATE:
            raise refusal("the region card should be here, with a count of 1 to 96 in columns 1-2", self.reader.place())
        record = self.reader.read(REGION_CARD, 1 + count)
        listed = record.integers("LIST")
        if (listed[0] if state_in_list else count) != WHOLE_STATE:
            self.study.region = listed
            for index, number in enumerate(listed):
                if number < 1 or number in listed[:index]:
                    cause = f"county {number} is listed twice" if number > 0 else f"{count} counties should be listed"
                    self.log.error(cause, record.place("LIST", index))
                    break

    def members(self, packet: Packet, *, stop_within: int = 0) -> Iterator[list[Record]]:
        """An accumulation's counties, up to the one that completes its region, an end card or the end of the deck.

        Like the original, it takes a county's number from its last card. What follows a full region is passed over.
        """
        region = self.study.region
        wanted = STATE_COUNTIES if region is None else len(region)
        while wanted and not self.reader.at_end and (number := self.number(packet.column) or 0) != END:
            self._admit(number, self.reader.place(packet.column + 1, packet.column + 2))
            records = self.packet(packet, number, stop_within=stop_within)
            if records:
                number = records[-1].integer(COUNTY.name)
                self.add(number)
                yield records
            if region is None or number in region:
                wanted -= 1
        while not (wanted or self.reader.at_end):
            self.reader.skip()

    def absent(self) -> list[int]:
        """The counties of the region that have no cards."""
        return [number for number in self.study.region or () if number not in self._seen]

    def end_region(self, column: int, end_cards: int) -> None:
        """After ``members``: report missing counties, and take the end cards that an unfinished region needs."""
        if absent := self.absent():
            self.log.error(f"the region card lists county {absent[0]}, which has no cards", self.study.source)
        if absent or (self.study.region is None and len(self._seen) < STATE_COUNTIES):
            for _ in range(end_cards):
                if self.reader.at_end:
                    self.missing_end(column)
                    return
                self.reader.skip()

    def _admit(self, number: int, place: Place) -> None:
        if number in self._seen:
            self.log.error(f"county {number} comes twice, or has a card too many", place)
        elif number < 1 and not (place.text or "").startswith(ERROR_CARD):
            self.log.error("a county should start here, with a number from 1 to 98", place)
        self._seen.add(number)

    def _has_name(self, column: int = 0) -> bool:
        card = self.reader.peek()
        return sum(map(str.isalpha, card[column:][_NAME])) > 1 and not card.startswith(ERROR_CARD)

    def _is_in_order(self, packet: Packet, county: int) -> bool:
        """Whether every card of a packet is next in its turn, with the county's number and our own code."""
        number = f"{county:2}"
        start = packet.column + 2
        for ahead, card in enumerate(packet.cards):
            text = self.reader.peek(ahead)
            if not text.startswith(number, packet.column):
                return False
            if text[start : start + len(card.code)].replace(" ", "0") != card.code:
                return False
            if packet.more and is_employment_card(text):
                return False
        return True

    def _complete(self, packet: Packet, county: int) -> bool:
        """Whether the county has as many cards to come as it should."""
        wanted = len(packet.cards) + packet.more
        count = 0
        while count <= wanted and self.number(packet.column, count) == county:
            count += 1
        last = self.reader.peek(max(count - 1, 0))
        if self._employment is not None and packet.more and not is_employment_card(last):
            wanted -= 1  # the deck need not hold an employment card
        return count == wanted

    def _coded(self, cards: Sequence[Card], column: int, subject: str, *, complete: bool) -> bool:
        """Whether typed cards are to be held to our codes.

        No program reads them, so other codes are no fault. Codes that are nearly ours count against the cards only
        if they are ours rearranged, or if a card is missing, extra or repeated. Otherwise they draw a warning.
        """
        ours = Counter(card.code for card in cards if card.code)
        width = max(map(len, ours))
        texts = {n: self.reader.peek(n) for n, card in enumerate(cards) if card.code}
        found = {n: text[column : column + width].replace(" ", "0") for n, text in texts.items()}
        shared = (ours & Counter(found.values())).total()
        if shared < _MOSTLY * ours.total():
            return False
        odd = [n for n, code in found.items() if code != cards[n].code and texts[n][column : column + width].strip()]
        copies = Counter(texts.values())
        blanks = sum(not text[column : column + width].strip() for text in texts.values())
        if shared + blanks == ours.total() or not complete or any(copies[texts[n]] > 1 for n in odd):
            return True
        if column and self.reader.peek(len(cards))[column : column + width] == cards[odd[-1]].code:
            return True  # the card that belongs here has changed places with the one after the packet
        cause = f"{subject}: the {cards[odd[0]].what} has the code {found[odd[0]]}, and not {cards[odd[0]].code}"
        self.log.warn(f"{cause}; the cards are taken in the order given", self.study.source, kind="other codes")
        return False

    def _wrong_code(self, card: Card, column: int) -> str:
        found = self.reader.peek()[column : column + len(card.code)]
        if not found.strip() or found.replace(" ", "0") == card.code:
            return ""
        return f"the {card.what} should be here, with the code {card.code}, but this has {found.replace(' ', '0')}"

    def _misplaced(self, card: Card, county: int, packet: Packet, *, coded: bool) -> bool:
        """Whether the next card is not the one that the county's packet needs here. If so, it is reported."""
        column = packet.column
        if self.reader.at_end:
            return False  # the reader says what is still to come
        found = self.number(column)
        if self.reader.peek().startswith(ERROR_CARD):
            cause = "the 1620 punched this card when a number overflowed on the next; take it out and mend that field"
            self.log.error(cause, self.reader.place())
        elif found is not None and found != county:
            this = {END: "the end card", 0: "not numbered"}.get(found, f"of county {found}")
            cause = f"county {county}'s {card.what} should be here, but this card is {this}"
            self.log.error(cause, self.reader.place(column + 1, column + 2))
        elif packet.more and is_employment_card(self.reader.peek()):
            cause = f"county {county}'s {card.what} should be here, but this is its employment card"
            self.log.error(cause, self.reader.place())
        elif coded and (cause := self._wrong_code(card, column + 2)):
            place = self.reader.place(column + 3, column + 2 + len(card.code))
            advice = _OWN_CODES if packet.keyed else ""
            self.log.error(f"county {county}: {cause}; a card is missing or out of order{advice}", place)
        else:
            return False
        return True

    def _find_next_county(self, packet: Packet, county: int) -> None:
        while not self.reader.at_end and (number := self.number(packet.column)) != END:
            if packet.named:
                first = self._has_name(packet.column)
            else:
                first = not self._wrong_code(packet.cards[0], packet.column + 2)
            if first and number != county:
                return
            self.reader.skip()


def open_bundled(name: str) -> Hopper:
    """A bundled deck, ready to be read."""
    log = Log()
    return Hopper(CardReader(load_deck(CARDS / name, log), IBM1620(), log))
