"""What ``verify`` tests: each program, and whatever else of a report has evidence of its own.

A count stands under the thing that it tests. So the Tennessee hand method and Battelle's arithmetic on forecasts
have folders of their own in ``golden/``, whose manifests begin with ``[entry]``.
"""

import functools
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from legacy_port.cardio.diagnostics import suggestion
from legacy_port.cardio.files import FilePath
from legacy_port.cardio.tables import are_tables
from legacy_port.errors import InputError
from legacy_port.programs import REGISTRY, get_program
from legacy_port.programs.core.runner import Request
from legacy_port.resources import GOLDEN
from legacy_port.verification.findings import Report, Section
from legacy_port.verification.golden import PROSE_TABLE, check_manifests
from legacy_port.verification.manifest import (
    BASE,
    Case,
    Golden,
    Manifest,
    OtherSubject,
    bundled_manifests,
    read_manifest,
)
from legacy_port.verification.runs import Runs

HAND_METHOD = "tn-worksheets"


@functools.cache
def other_subjects() -> dict[str, OtherSubject]:
    """The subjects that are no program, by name."""
    subjects = {}
    for path in sorted(GOLDEN.glob("*/manifest.toml")):
        if path.parent.name not in REGISTRY and (subject := read_manifest(path).subject):
            subjects[path.parent.name] = subject
    return subjects


def _with_companions(program: str) -> list[str]:
    """A program, and the subjects whose runs it makes."""
    return [program, *(name for name, subject in other_subjects().items() if subject.program == program)]


def subject_names() -> list[str]:
    """Everything that has bundled evidence, report by report."""
    names = [name for program in REGISTRY for name in _with_companions(program)]
    return names + [name for name in other_subjects() if name not in names]


def _section(name: str, manifests: list[Manifest], extra: Request) -> Section:
    if name in other_subjects():
        subject = other_subjects()[name]
        program = subject.program
        title = subject.title
        note = subject.note
        report = subject.report or get_program(program).report
    else:
        ported = get_program(name)
        program = name
        title = ported.title
        report = ported.report
        note = ported.study_note if extra.source is None else ""
    tables = check_manifests([(manifest, Runs(program, manifest, extra)) for manifest in manifests])
    return Section(name, title, report, tables, note)


def own_manifest(path: Path, tolerance: float = 0.0) -> Manifest:
    """The manifest for a user's file: a manifest itself, a CSV or workbook of values, or punched cards."""
    if path.suffix.lower() == ".toml":
        if tolerance:
            raise InputError(f"{path}: a manifest gives each table's tolerance itself; leave out --tolerance")
        return read_manifest(path)
    golden = Golden(path.name, tolerance=tolerance)
    if path.suffix.lower() in (".csv", ".tsv") or are_tables(path):
        golden = replace(golden, values=path.name)
    else:
        golden = replace(golden, cards=path.name)
    return Manifest(path.parent, {BASE: Case()}, [golden])


def choose_table(tables: Sequence[tuple[str, str]], name: str, subject: str | None) -> tuple[str, str]:
    """The one of some (subject, table) that has a name, or ends in it: ``10`` is Table 10, and ``B`` is Appendix B.

    The table of the ``subject`` that the user named wins over one of its companion's.
    """
    wanted = _words(name)
    found = [(owner, table) for owner, table in tables if _words(table) == wanted]
    if not found:
        found = [(owner, table) for owner, table in tables if _words(table)[1:] == wanted]
    if own := [(owner, table) for owner, table in found if owner == subject]:
        found = own
    if len(found) > 1:
        raise InputError(f"more than one table is called {name!r}; name the program, and the table in full")
    if not found:
        raise InputError(f"there is no table {name!r}{suggestion(name, (table for _, table in tables))}")
    return found[0]


def _words(name: str) -> list[str]:
    return re.findall(r"[\w/]+", name.casefold())


def verify_table(name: str | None, table: str, extra: Request) -> Report:
    """Verify one bundled table, making only the runs that it needs."""
    if name == "worksheets":
        name = HAND_METHOD
    if name and name not in other_subjects():
        get_program(name)  # refuses an unknown name
    names = _with_companions(name) if name else subject_names()
    manifests = {each: list(map(read_manifest, bundled_manifests(each))) for each in names}
    tables = []
    for each in names:
        tables += [(each, golden.name) for manifest in manifests[each] for golden in manifest.tables]
        if any(manifest.statements for manifest in manifests[each]):
            tables.append((each, PROSE_TABLE))
    subject, chosen = choose_table(tables, table, name)

    narrowed = []
    for manifest in manifests[subject]:
        goldens = [golden for golden in manifest.tables if golden.name == chosen]
        statements = manifest.statements if chosen == PROSE_TABLE else []
        narrowed.append(replace(manifest, tables=goldens, statements=statements))
    return Report([_section(subject, narrowed, extra)])


def verify_programs(name: str | None, extra: Request, golden: FilePath | None = None, tolerance: float = 0.0) -> Report:
    """Verify one subject, or all of them, against the bundled golden values or against the user's own."""
    if name == "worksheets":
        name = HAND_METHOD
    changed = extra.settings or extra.params or extra.fix
    if name is None and (changed or golden):
        raise InputError("name the program that the settings, fixes or golden values are for")
    if name == HAND_METHOD and changed:
        raise InputError("the hand method has no settings or fixes; name one of the programs")
    if golden is None and (extra.source is not None or tolerance):
        raise InputError("a deck or a tolerance goes with golden values of your own; give --golden")
    if not 0 <= tolerance < 1:
        raise InputError(f"the tolerance is relative, from 0 to below 1, not {tolerance}")

    if name and golden:
        sections = [_section(name, [own_manifest(Path(golden), tolerance)], extra)]
    else:
        names = _with_companions(name) if name else subject_names()
        sections = [_section(each, list(map(read_manifest, bundled_manifests(each))), extra) for each in names]
    asked = [assignment.place.file for assignment in extra.settings]
    asked += [f"--params {path}" for path in extra.params]
    asked += [f"--fix {fix}" for fix in extra.fix]
    return Report(sections, changes=" ".join(dict.fromkeys(asked)))
