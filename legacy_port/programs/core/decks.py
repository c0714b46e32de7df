"""What can be done with a program's deck short of running it: check it, export it, build it."""

from collections.abc import Set
from dataclasses import replace
from typing import Any

from legacy_port.cardio.deck import Deck
from legacy_port.cardio.diagnostics import Log, Message
from legacy_port.cardio.files import Content, FilePath
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.reader import CardReader, Record
from legacy_port.cardio.tables import table_files
from legacy_port.errors import InputError
from legacy_port.machines.base import Machine
from legacy_port.programs.core.program import Program
from legacy_port.programs.core.runner import Request, choose_machine, read_inputs

_MOST_MISFITS = 20


def check_deck(program: Program[Any], request: Request) -> list[Message]:
    """Every problem in a deck or in tables, in one pass. Only an error that hides what follows ends it."""
    log = Log("collect")
    try:
        inputs, _ = read_inputs(program, request, choose_machine(program, request), log)
        program.check(inputs, log)
    except InputError as error:
        return [*log.messages, Message("error", str(error))]
    return log.messages


class _FarEnoughError(Exception):
    """The last card that was asked for has been read."""


def read_records(program: Program[Any], deck: Deck, machine: Machine, log: Log, numbers: Set[int]) -> list[Record]:
    """What a program reads from some cards of a deck, counted from 1. It reads no further than the last of them."""
    records: list[Record] = []
    last = max(numbers, default=0)

    def hear(record: Record) -> None:
        if not numbers.isdisjoint(range(record.number, reader.position + 1)):
            records.append(record)
        if last <= reader.position and last < len(deck):
            raise _FarEnoughError

    reader = CardReader(deck, machine, log, listener=hear)
    try:
        program.read(reader)
        reader.finish()
    except InputError as error:
        log.error(str(error))
    except _FarEnoughError:
        pass
    return records


def export_deck(program: Program[Any], request: Request, path: FilePath, log: Log) -> dict[FilePath, Content]:
    """The files that hold a deck's inputs as tables."""
    inputs, bundled = read_inputs(program, request, choose_machine(program, request), log)
    heading = f"Inputs of {program.name}. "
    if bundled:
        heading += f"Exported from the bundled study: {program.study_note}"
    return table_files(path, program.to_tables(inputs), heading.strip())


def build_deck(program: Program[Any], request: Request, log: Log) -> Deck:
    """Punch a deck from tables. Every value that does not fit is reported, and then nothing is made."""
    request = replace(request, machine=None)
    inputs, _ = read_inputs(program, request, choose_machine(program, request), log)
    program.check(inputs, log)
    keypunch = Keypunch(Log("collect"))
    program.punch(inputs, keypunch)
    if misfits := keypunch.log.texts("error"):
        lines = list(misfits[:_MOST_MISFITS])
        if len(misfits) > _MOST_MISFITS:
            lines.append(f"and {len(misfits) - _MOST_MISFITS} more")
        raise InputError(f"{request.source}: " + "\n       ".join(lines))
    for warning in keypunch.log.texts("warning"):
        log.warn(f"{request.source}: {warning}", kind="digits dropped")
    return Deck(keypunch.cards)
