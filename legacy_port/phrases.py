"""Small pieces of English that messages and pages share."""

import textwrap
from collections.abc import Iterable, Sequence

_LONGEST_QUOTE = 60


def counted(count: int, noun: str, plural: str = "") -> str:
    """``1 figure`` or ``1,200 figures``. Give the ``plural`` if it is not the noun with an s."""
    if count == 1:
        return f"1 {noun}"
    return f"{count:,} {plural or noun + 's'}"


def some_of(items: Iterable[object], most: int = 8) -> str:
    """``A, B, C``; or, of more than ``most`` things, ``A, B, C and 12 more``."""
    names = list(map(str, items))
    if len(names) > most:
        return f"{', '.join(names[:most])} and {len(names) - most:,} more"
    return ", ".join(names)


def in_words(names: Sequence[str], most: int = 8) -> str:
    """``A``, ``A and B`` or ``A, B and C``. In a longer list than ``most``, the last is how many more there are."""
    if len(names) > most:
        return some_of(names, most - 1)
    if len(names) == 1:
        return names[0]
    return f"{', '.join(names[:-1])} and {names[-1]}"


def wrapped(text: str, width: int, first: str = "", rest: str = "") -> list[str]:
    """Lines of prose, the first after ``first`` and the others after ``rest``. No name or flag is ever broken."""
    return textwrap.wrap(
        text, width, initial_indent=first, subsequent_indent=rest, break_long_words=False, break_on_hyphens=False
    )


def capitalised(text: str) -> str:
    """Text with a capital at its start. ``str.capitalize`` would also take away those in the rest."""
    return text[:1].upper() + text[1:]


def quoted(text: str) -> str:
    """What a user typed, in quotes, for a message. Only the start of a long text is shown."""
    return repr(text[:_LONGEST_QUOTE])


def flag_of(name: str) -> str:
    """An option as the command line spells it: ``keep_going`` is ``--keep-going``."""
    return "--" + name.replace("_", "-")
