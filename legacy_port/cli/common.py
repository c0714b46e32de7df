"""Arguments and console plumbing that several commands share."""

import argparse
import contextlib
import sys
from collections.abc import Iterable, Sequence
from typing import Any

from legacy_port.cardio.diagnostics import Log, Message, printable
from legacy_port.cardio.namelist import parse_setting
from legacy_port.errors import UnfinishedError
from legacy_port.phrases import flag_of
from legacy_port.programs import REGISTRY, get_program
from legacy_port.programs.core.program import Option
from legacy_port.programs.core.runner import Request

_OWN = "option_"
"""What the name of a program's own option begins with, among the parsed arguments."""
_KINDS: dict[str, dict[str, Any]] = {
    "flag": {"action": "store_const", "const": True},
    "year": {"type": int},
    "list": {"action": "append"},
}


def add_program(parser: argparse.ArgumentParser, *, optional: bool = False) -> None:
    """PROGRAM."""
    parser.add_argument("program", metavar="PROGRAM", nargs="?" if optional else None, help="see 'legacy-port list'")


def add_deck(parser: argparse.ArgumentParser, flag: str = "deck") -> None:
    """DECK, and the options that say how to read it."""
    about = "a deck, a folder or .xlsx of tables, cards:FILE or '-'; the bundled study if none is given"
    if flag.startswith("-"):
        parser.add_argument(flag, metavar="DECK", help=about)
    else:
        parser.add_argument(flag, metavar="DECK", help=about, nargs="?")
    add_reading(parser)


def add_reading(parser: argparse.ArgumentParser) -> None:
    """What cannot always be told from a file itself."""
    group = parser.add_argument_group("reading")
    group.add_argument("--encoding", metavar="NAME", help="of text that is not UTF-8 or UTF-16, such as cp437")
    group.add_argument("--code", choices=("026", "026-commercial", "029"), help="punch code of a binary deck")
    group.add_argument("--decimal", choices=("point", "comma"), help="decimal mark of tables")


def add_settings(parser: argparse.ArgumentParser) -> None:
    """``--set``, ``--params`` and ``--fix``."""
    add = parser.add_argument
    add("--set", action="append", default=[], metavar="NAME=VALUE", help="P1=0, MR=56*1.0 or 'MR(4,1,1)=.9'")
    add("--params", action="append", default=[], metavar="FILE", help="a namelist file of such assignments")
    add("--fix", action="append", default=[], metavar="NAME", help="mend a fault of the original, or 'all'")


def add_machine_choice(parser: argparse.ArgumentParser) -> None:
    """``--machine``. The original may also go by its own name, such as ibm1620."""
    parser.add_argument("--machine", metavar="original|modern", help="whose arithmetic and fields (default: original)")


def add_machine(parser: argparse.ArgumentParser) -> None:
    """``--jit``, ``--machine`` and ``--keep-going``."""
    add = parser.add_argument
    add("--jit", action="store_true", help="compile the kernel with numba")
    add_machine_choice(parser)
    add("--keep-going", action="store_true", help="go on past bad input as the original did, with warnings")


def add_options(parser: argparse.ArgumentParser, options: Iterable[Option], title: str) -> None:
    """A program's own options."""
    group = parser.add_argument_group(title)
    for option in options:
        how = dict(_KINDS.get(option.kind, {}))
        if option.kind != "flag":
            how["metavar"] = option.metavar
        flag = flag_of(option.name)
        group.add_argument(flag, dest=_OWN + option.name, help=option.help.replace("%", "%%"), **how)


def add_own_options(parser: argparse.ArgumentParser, argv: Sequence[str], *, files: bool = True) -> None:
    """The options of the program that ``argv`` names. No other program is imported."""
    name = next((word for word in argv if word in REGISTRY), None)
    if name is None:
        parser.epilog = "Some programs have options of their own: give PROGRAM with --help to see them."
        return
    options = [option for option in get_program(name).options if files or option.kind != "output"]
    add_options(parser, options, f"options of {name}")


def request_from(args: argparse.Namespace) -> Request:
    """The run that the arguments describe. An argument that this command lacks takes its default."""
    given = vars(args)
    plain = {name: given[name] for name in ("params", "fix", "machine", "jit", "keep_going") if name in given}
    settings = []
    for text in given.get("set", []):
        settings += parse_setting(text)
    options = {}
    for name, value in given.items():
        if name.startswith(_OWN) and value is not None:
            options[name.removeprefix(_OWN)] = value
    return Request(
        source=given.get("deck"),
        settings=settings,
        encoding=given.get("encoding"),
        code=given.get("code"),
        decimal=given.get("decimal"),
        options=options,
        **plain,
    )


def tell(message: Message) -> None:
    """Show a message on standard error. A typewriter line appears as it was typed, and then what it is about."""
    if message.severity == "console" and message.subject:
        print(f"{message}   [{printable(message.subject)}]", file=sys.stderr)
    elif message.severity == "console":
        print(message, file=sys.stderr)
    else:
        print(f"{message.severity}: {message}", file=sys.stderr)


def console_log(request: Request) -> Log:
    """A log that shows each message as it arises."""
    return Log(request.new_log().errors, tell)


def unfinished_status(reasons: Sequence[str]) -> int:
    """Say why a program could not finish, if it could not, and give the exit status."""
    for reason in reasons:
        tell(Message("error", reason))
    return UnfinishedError.status if reasons else 0


class Keyboard:
    """The user's terminal. Ctrl-C at a prompt ends the input, as Ctrl-D does."""

    def show(self, text: str) -> None:
        """Print results at once."""
        print(text, end="", flush=True)

    def ask(self, prompt: str) -> str | None:
        """A typed line, with editing and recall where the platform has them."""
        with contextlib.suppress(ImportError):
            import readline  # noqa: F401
        try:
            if sys.stdout.isatty():
                return input(prompt)
            print(prompt, end="", file=sys.stderr, flush=True)
            return input()
        except (EOFError, KeyboardInterrupt):
            print(file=sys.stderr)
            return None


def keyboard() -> Keyboard | None:
    """The terminal, if standard input is one."""
    return Keyboard() if sys.stdin and sys.stdin.isatty() else None
