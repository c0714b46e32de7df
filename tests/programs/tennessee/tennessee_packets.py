"""A made-up packet of short cards, for the tests of the hopper."""

from legacy_port import Deck
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.reader import CardReader
from legacy_port.machines.modern import Modern
from legacy_port.programs.tennessee.common.cards import COUNTY
from legacy_port.programs.tennessee.common.hopper import Card, Hopper, Packet

DATA = Layout("data", "(I2,I1,F5.0)", (COUNTY, Field("code", "its place"), Field("figure", "any")))
FIVE = [Card(DATA, f"card {n}", str(n)) for n in range(1, 6)]
PUNCHED = Packet(FIVE[:2])
UNNAMED = Packet(FIVE[:2], named=False)
TYPED = Packet(FIVE, keyed=True)
THEN_EMPLOYMENT = Packet(FIVE, keyed=True, more=1)
JOBS = " 7    100.    110.    120.    130."


def hopper(cards, errors="collect", employment=None):
    return Hopper(CardReader(Deck(cards, "mine"), Modern(), Log(errors)), employment)


def county(codes="12", number=7):
    """A card for each code. Their figures are 1, 2, 3 and so on."""
    return [f"{number:2}{code}{n:4}." for n, code in enumerate(codes, 1)]


def said(one):
    """Each message's card, columns and cause."""
    return [(message.place.number, message.place.columns, message.cause) for message in one.log.messages]
