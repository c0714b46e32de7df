"""How a problem is shown and logged, and when a value is implausible."""

import pytest

from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log, Message, Place, suggestion
from legacy_port.cardio.layout import Field, Layout

RULER = "....+....1....+....2....+....3....+....4....+....5....+....6....+....7....+....8"


def test_a_card_is_shown_under_a_ruler_with_its_columns_marked():
    message = Message("error", "bad\a", Place("f", 2, (3, 5), "AB\tDEF  ", "X"))
    assert str(message) == f"f, card 2, columns 3-5 (X): bad?\n    {RULER}\n    AB?DEF\n      ^^^"
    assert str(Place("f", 0, (3, 3))) == "f, card 0, column 3"
    assert Place("f", text="A").picture() == f"\n    {RULER}\n    A"
    assert Place("f", 1, (1, 500), "A" * 500).picture().split()[1:] == ["A" * 160, "^" * 160]


def test_few_names_are_listed_and_of_many_the_nearest_three():
    names = [f"Name{letter}" for letter in "ABCDEFGHIJKLMNOPQ"]
    assert suggestion("x", names[:16]) == f"; choose from {', '.join(names[:16])}"
    assert suggestion("NAMEQ", names).startswith("; did you mean NameQ or ")
    assert suggestion("NAMEQ", names).count(" or ") == 2
    assert suggestion("x", names) == suggestion("x", []) == ""


def test_what_an_error_does_in_each_kind_of_log():
    with pytest.raises(InputError, match=r"^f: bad$"):
        Log().error("bad", Place("f"))
    for errors, severity in (("warn", "warning"), ("collect", "error")):
        log = Log(errors)
        log.error("bad", Place("f"))
        assert log.messages == [Message(severity, "bad", Place("f"))]


@pytest.mark.parametrize(("errors", "kind", "shown"), [("raise", "k", 20), ("collect", "k", 25), ("raise", None, 25)])
def test_a_run_shows_twenty_warnings_of_a_kind_and_a_check_shows_all(errors, kind, shown):
    log = Log(errors)
    for number in range(25):
        log.warn(str(number), kind=kind)
    assert log.texts("warning")[:shown] == tuple(map(str, range(shown)))
    further = ("further warnings of this kind (k) are not shown",) if shown < 25 else ()
    assert log.texts("warning")[shown:] == further


def test_only_the_console_repeats_itself():
    heard = []
    log = Log(listener=heard.append)
    for _ in range(2):
        log.note("a")
        log.type("b", "c")
    assert heard == log.messages == [Message("note", "a"), *[Message("console", "b", subject="c")] * 2]


@pytest.mark.parametrize(
    ("field", "within", "outside", "warning"),
    [
        (
            Field("X", "a rate", "share", 0, 1),
            (0, 1),
            1.5,
            "X is 1.5, where 0 to 1 is expected (a rate; the unit is share)",
        ),
        (Field("X", low=2), (2, 1e9), 1.5, "X is 1.5, where 2 or more is expected (X)"),
        (Field("X", high=0), (-1e9, 0), 1.5, "X is 1.5, where 0 or less is expected (X)"),
    ],
)
def test_a_plausible_range_includes_its_ends(field, within, outside, warning):
    log = Log()
    for value in (*within, outside):
        field.check(value, log)
    field.check(outside, log, lambda: Place("f"))
    assert log.texts("warning") == (warning, f"f: {warning}")


def test_shares_may_be_a_tenth_away_from_their_whole():
    log = Log()
    for total in (89, 90, 110, 111):
        Field("X").check_sum([total - 1, 1], log, Place("f"), whole=100)
    Field("X").check_sum([0.5, 0.5], log)
    assert [text.partition(",")[0] for text in log.texts("warning")] == ["f: X sums to 89", "f: X sums to 111"]


def test_the_name_and_card_of_each_item():
    layout = Layout("t", "(1HA,3I2)", (Field("A"), Field("B", count=2), Field("C", labels=("x", "y"))))
    assert [layout.item_name(item) for item in range(5)] == ["A", "B(1)", "B(2)", "C x", "C y"]
    assert layout.spans == {"A": slice(0, 1), "B": slice(1, 3), "C": slice(3, 5)}
    assert [(card, slot.columns) for card, slot in layout.slots[2:4]] == [(0, (6, 7)), (1, (2, 3))]
