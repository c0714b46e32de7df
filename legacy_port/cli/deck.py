"""``legacy-port deck``."""

import argparse
import re
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from legacy_port.cardio import containers, punchcodes
from legacy_port.cardio.deck import Deck
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.files import STANDARD, display_name, guard, guard_templates, locate, read_bytes, write_files
from legacy_port.cli import common, deck_import
from legacy_port.errors import InputError
from legacy_port.phrases import capitalised
from legacy_port.programs import REGISTRY, get_program
from legacy_port.programs.core import decks
from legacy_port.programs.core.runner import choose_machine, open_deck
from legacy_port.report.cards import show_cards

HAS_SUBCOMMANDS = True


def configure(parser: argparse.ArgumentParser, argv: Sequence[str]) -> None:
    """Declare the arguments."""
    actions = parser.add_subparsers(metavar="ACTION", required=True)

    def action(name: str, function: Callable[[argparse.Namespace], int], text: str) -> argparse.ArgumentParser:
        sub = actions.add_parser(name, help=text, description=capitalised(text) + ".")
        sub.set_defaults(action=function)
        if function is not _convert:
            common.add_program(sub)
            common.add_deck(sub)
        return sub

    check = action("check", _check, "report every problem in a deck or in tables, without running")
    show = action("show", _show, "lay cards under a ruler, with each field's name and value")
    for sub in (check, show):
        common.add_machine_choice(sub)
    show.add_argument("--cards", metavar="3,7-9", help="only these cards")
    show.add_argument("--holes", action="store_true", help="draw each card with its holes")
    show.epilog = "With a file in place of PROGRAM, the cards are shown without their fields."

    export = action("export", _export, "turn a deck into labelled tables")
    export.add_argument("--out", required=True, metavar="DIR", help="a folder for CSV files, or one .xlsx workbook")
    export.add_argument("--force", action="store_true", help="replace tables that are there already")
    build = action("build", _build, "punch a deck from tables")
    build.add_argument("--out", default=STANDARD, metavar="FILE", help="the deck (default: standard output)")

    about = "make tables from files as the Census Bureau, BLS and BEA publish them"
    importer = actions.add_parser("import", help=about, description=f"{capitalised(about)}. No report has this step.")
    importer.set_defaults(action=deck_import.main)
    deck_import.configure(importer)

    convert = action("convert", _convert, "move a deck from one file format to another")
    convert.add_argument("source", metavar="IN", help="a deck, or '-'")
    convert.add_argument("target", metavar="OUT", nargs="?", default=STANDARD, help="(default: standard output)")
    kinds = containers.CONTAINERS
    convert.add_argument("--from", dest="container", choices=kinds, help="(default: found from the content)")
    convert.add_argument("--to", choices=kinds, help="(default: by OUT's extension, or else text)")
    convert.add_argument("--code", choices=punchcodes.CODES, help="punch code (default: found from the file)")
    convert.add_argument("--to-code", choices=punchcodes.CODES, help="punch code of OUT, if it differs")
    convert.add_argument("--encoding", metavar="NAME", help="of text that is not UTF-8 or UTF-16, such as cp437")


def main(args: argparse.Namespace) -> int:
    """Carry out the chosen action."""
    status: int = args.action(args)
    return status


def _how_many(count: int, noun: str) -> str:
    if count == 0:
        return f"no {noun}s"
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"


def _check(args: argparse.Namespace) -> int:
    messages = decks.check_deck(get_program(args.program), common.request_from(args))
    problems = [message for message in messages if message.severity in ("error", "warning")]
    for message in problems:
        print(f"{message.severity}: {message}")
    errors = sum(message.severity == "error" for message in problems)
    print(f"{_how_many(errors, 'error')}, {_how_many(len(problems) - errors, 'warning')}")
    return 2 if errors else 0


def _chosen_cards(text: str | None, count: int) -> list[int]:
    """The numbers that ``--cards`` names, or all of a deck's."""
    if text is None:
        return list(range(1, count + 1))
    numbers: list[int] = []
    for part in text.split(","):
        found = re.fullmatch(r" *([0-9]{1,9})(?:-([0-9]{1,9}))? *", part)
        if not found or not 1 <= int(found[1]) <= int(found[2] or found[1]) <= count:
            raise InputError(f"--cards {part}: give numbers or ranges from 1 to {count}, as in 3,7-9")
        numbers += range(int(found[1]), int(found[2] or found[1]) + 1)
    return numbers


def _load(path: str, args: argparse.Namespace, log: Log, container: str | None = None) -> tuple[Deck, str | None]:
    """A deck, and the punch code in which its holes were read if it has any."""
    name = display_name(path)
    cards, code = containers.unpack_with_code(read_bytes(path), name, log, container, args.code, args.encoding)
    return Deck(cards, name), code


def _names_a_file(args: argparse.Namespace) -> bool:
    """Whether a deck stands in place of the program."""
    if args.program in REGISTRY or args.deck is not None:
        return False
    return bool(args.program == STANDARD or locate(args.program).exists())


def _show(args: argparse.Namespace) -> int:
    """Show the chosen cards, with their fields if a program is named. The status is 2 if one cannot be read."""
    request = common.request_from(args)
    log = Log("collect")
    if _names_a_file(args):
        deck, code = _load(args.program, args, log)
        numbers = _chosen_cards(args.cards, len(deck))
        records = None
    elif request.from_tables:
        raise InputError(f"{args.deck}: these are tables; 'deck build' makes cards from them")
    else:
        program = get_program(args.program)
        if args.holes and args.deck:
            deck, code = _load(args.deck, args, log)
        else:
            deck = open_deck(program, request, log)
            code = args.code
        numbers = _chosen_cards(args.cards, len(deck))
        records = decks.read_records(program, deck, choose_machine(program, request), log, set(numbers))
    if args.holes:
        code = code or punchcodes.code_of_text(deck[number - 1] for number in numbers)
    lines = show_cards(deck, records, numbers, code if args.holes else None)
    write_files({STANDARD: (line + "\n" for line in lines)})
    for message in log.messages:
        common.tell(message)
    return 2 if log.texts("error") else 0


def _export(args: argparse.Namespace) -> int:
    if args.out == STANDARD:
        raise InputError("--out names a folder or an .xlsx workbook, since there are several tables")
    request = common.request_from(args)
    files = decks.export_deck(get_program(args.program), request, args.out, common.console_log(request))
    guard(files, [args.deck])
    if not args.force:
        guard_templates(files, "--force replaces it")
    write_files(files)
    print(f"wrote {', '.join(map(str, files))}", file=sys.stderr)
    return 0


def _build(args: argparse.Namespace) -> int:
    request = common.request_from(args)
    if not request.from_tables:
        raise InputError(
            f"{args.deck or 'DECK'}: name a folder of CSV tables or an .xlsx workbook, as 'deck export' makes"
        )
    guard([args.out], [args.deck])
    write_files({args.out: str(decks.build_deck(get_program(args.program), request, common.console_log(request)))})
    return 0


def _convert(args: argparse.Namespace) -> int:
    guard([args.target], [args.source])
    log = Log(listener=common.tell)
    deck, source_code = _load(args.source, args, log, args.container)
    container = args.to or containers.BY_EXTENSION.get(Path(args.target).suffix.lower(), "text")
    code = args.to_code or source_code
    write_files({args.target: containers.pack(deck.cards, deck.name, container, code)})
    if code and container in ("text", "ascii80") and not (args.code or args.to_code):
        containers.check_way_back(deck.cards, code, deck.name, log)
    return 0
