"""Where a problem lies, how it is shown, and the log that a run keeps."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal, TypeAlias

from legacy_port.errors import InputError

Severity: TypeAlias = Literal["error", "warning", "note", "console"]

COLUMNS = 80
RULER = "".join(f"....+....{ten}" for ten in range(1, 9))
_SHOWN_OF_A_KIND = 20


def printable(text: str) -> str:
    """``text`` with a one-column stand-in for each character that a terminal would act on."""
    if text.isprintable():
        return text
    return "".join(character if character.isprintable() else "?" for character in text)


def suggestion(name: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest known ones, or all of them if they are few."""
    spelled = {choice.casefold(): choice for choice in known}
    if len(spelled) <= 16:
        return f"; choose from {', '.join(spelled.values())}" if spelled else ""
    import difflib

    near = difflib.get_close_matches(name.casefold(), spelled, n=3)
    return f"; did you mean {' or '.join(spelled[choice] for choice in near)}?" if near else ""


@dataclass(frozen=True)
class Place:
    """A file, and as much as is known of the spot in it. Cards, rows and columns count from 1."""

    file: str
    number: int | None = None
    columns: tuple[int, int] | None = None
    text: str | None = None
    """The card itself, to be shown under a ruler."""
    field: str | None = None
    unit: str = "card"

    def __str__(self) -> str:
        parts = [self.file]
        if self.number is not None:
            parts.append(f"{self.unit} {self.number}")
        if self.columns:
            first, last = self.columns
            parts.append(f"column {first}" if first == last else f"columns {first}-{last}")
        return ", ".join(parts) + (f" ({self.field})" if self.field else "")

    def picture(self) -> str:
        """The card under a ruler, with the columns marked."""
        if self.text is None:
            return ""
        lines = [RULER, printable(self.text[: 2 * COLUMNS]).rstrip()]
        if self.columns:
            first, last = self.columns
            lines.append((" " * (first - 1) + "^" * (last - first + 1))[: 2 * COLUMNS])
        return "".join(f"\n    {line}" for line in lines)


@dataclass(frozen=True)
class Message:
    """One entry of a log."""

    severity: Severity
    cause: str
    place: Place | None = None
    subject: str = ""
    """What a line of the console typewriter is about, which the line itself does not say."""

    def __str__(self) -> str:
        if self.place is None:
            return self.cause
        return f"{self.place}: {printable(self.cause)}{self.place.picture()}"


def refusal(cause: str, place: Place | None = None) -> InputError:
    """The error to raise for input that cannot be got past."""
    return InputError(str(Message("error", cause, place)))


class Log:
    """Errors, warnings, notes and console lines, in the order in which they arose.

    ``errors`` says what ``error`` does: ``raise``; ``warn``, for ``--keep-going``; or ``collect``, for
    ``deck check``. ``listener`` hears each message at once.
    """

    def __init__(
        self,
        errors: Literal["raise", "warn", "collect"] = "raise",
        listener: Callable[[Message], None] | None = None,
    ) -> None:
        self.errors = errors
        self.messages: list[Message] = []
        self._listener = listener
        self._seen: set[Message] = set()
        self._kinds: Counter[str] = Counter()

    def error(self, cause: str, place: Place | None = None) -> None:
        """Report bad input that can be got past. If this returns, go on as the original machine did."""
        if self.errors == "raise":
            raise refusal(cause, place)
        self._add(Message("warning" if self.errors == "warn" else "error", cause, place))

    def warn(self, cause: str, place: Place | None = None, *, kind: str | None = None) -> None:
        """Report something doubtful. A run shows only the first 20 warnings of one ``kind``."""
        if kind and self.errors != "collect":
            self._kinds[kind] += 1
            if self._kinds[kind] > _SHOWN_OF_A_KIND:
                cause = f"further warnings of this kind ({kind}) are not shown"
                place = None  # so that it is the same message each time, and is shown once
        self._add(Message("warning", cause, place))

    def note(self, text: str) -> None:
        """Say where a figure comes from, when it is inferred, estimated or synthetic."""
        self._add(Message("note", text))

    def type(self, line: str, subject: str = "") -> None:
        """Write a line on the console typewriter."""
        self._add(Message("console", line, subject=subject))

    def texts(self, severity: Severity) -> tuple[str, ...]:
        """The messages of one severity."""
        return tuple(str(message) for message in self.messages if message.severity == severity)

    def _add(self, message: Message) -> None:
        if message.severity != "console":
            if message in self._seen:
                return
            self._seen.add(message)
        self.messages.append(message)
        if self._listener:
            self._listener(message)
