"""An import from end to end: read the files, make a program's tables, and write them whole or not at all."""

import shlex
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from legacy_port.cardio.diagnostics import suggestion
from legacy_port.cardio.files import (
    STANDARD,
    Content,
    FilePath,
    display_name,
    guard,
    guard_templates,
    locate,
    write_files,
)
from legacy_port.cardio.tables import Contents, table_files
from legacy_port.errors import InputError
from legacy_port.places.importing import alaska, northwest, tennessee
from legacy_port.places.importing.account import ImportAccount, Imported, sources_of
from legacy_port.places.importing.collection import Collection
from legacy_port.places.published.figures import Hints
from legacy_port.places.published.layouts import read_download
from legacy_port.places.published.vintages import vintage_named
from legacy_port.programs import REGISTRY

_MAKERS: dict[str, Callable[[Collection, Hints, ImportAccount], Contents]] = {
    "tennessee": tennessee.for_the_job,
    "tn-employment": tennessee.for_employment,
    "tn-population-1970": tennessee.for_the_first_projection,
    "scimp": alaska.for_scimp,
    "task9aa": alaska.for_task9aa,
    "pnw-demographic": northwest.for_the_model,
}
_AFTER_OTHERS = (
    "it reads what an earlier program has projected; 'deck import tennessee' and 'job tennessee' run the chain"
)
_BY_INDUSTRY = (
    "it needs employed residents by sex and industry at two censuses, in the classes of 1950 and 1960, which no "
    "present file has; fill in the tables of 'deck export tn-industry-projection'"
)
_REASONS = {
    "tn-population-1980": _AFTER_OTHERS,
    "tn-population-accumulation": _AFTER_OTHERS,
    "lbl-migration": (
        "it needs births or fertility, the past decade's net migration by age and a projected total for each group, "
        "which none of these files has; fill in the tables of 'deck export lbl-migration'"
    ),
}


def run_import(program: str, paths: Sequence[FilePath], out: FilePath, hints: Hints, *, force: bool) -> Imported:
    """Make a program's tables from published files, and write them at ``out``."""
    _check_request(program, paths, out, hints)
    hints = replace(hints, years=sorted(set(hints.years)))
    files = Collection([read_download(path, hints) for path in paths], hints.log, hints.areas)
    account = ImportAccount()
    tables = _MAKERS[program](files, hints, account)
    sources = sources_of(files, account)

    is_workbook = Path(out).suffix.lower() == ".xlsx"
    extra: dict[FilePath, Content] = {}
    namelist = Path(out).with_suffix(".nml") if is_workbook else Path(out, alaska.NAMELIST)
    if account.namelist:
        extra[namelist] = account.namelist
    command = account.command.format(tables=shlex.quote(str(out)), namelist=shlex.quote(str(namelist)))
    if is_workbook and account.namelist:  # calibrate finds the namelist only in a folder
        command = command.replace(" --out calibrated", f" --params {shlex.quote(str(namelist))} --out calibrated")
    names = [Path(path) for path in (*table_files(out, tables, ""), *extra)]
    guard(names, paths)
    if not force:
        guard_templates(names, "--force replaces it")
    if not is_workbook:
        _warn_of_leftovers(Path(out), names, paths, hints)

    imported = Imported(
        program=program,
        path=Path(out),
        files=tuple(names),
        areas=tuple(map(files.subject, account.areas)),
        years=tuple(account.years),
        sources=tuple(sources),
        defaults=tuple(account.defaults),
        missing=tuple(account.missing),
        notes=hints.log.texts("note"),
        warnings=hints.log.texts("warning"),
        command=command,
    )
    write_files(table_files(out, tables, imported.text(with_warnings=True)) | extra)
    return imported


def _check_request(program: str, paths: Sequence[FilePath], out: FilePath, hints: Hints) -> None:
    """Refuse, before any file is read, a program or files that cannot be imported."""
    if program not in _MAKERS and program in REGISTRY:
        raise InputError(f"nothing can be imported for {program}: {_REASONS.get(program, _BY_INDUSTRY)}")
    if program not in _MAKERS:
        raise InputError(f"there is no program called {program!r}{suggestion(program, _MAKERS)}")
    if not paths:
        raise InputError("name at least one file to import")
    if out == STANDARD or STANDARD in paths:
        raise InputError("'-' will not do here: a file's name may hold its year, and there are several tables to write")
    seen = set()
    for path in paths:
        if locate(path).is_dir():
            raise InputError(f"{display_name(path)}: is a folder; name the files in it")
        if locate(path).resolve() in seen:
            raise InputError(f"{display_name(path)}: is named twice")
        seen.add(locate(path).resolve())
    if hints.vintage:
        vintage_named(hints.vintage)


def _warn_of_leftovers(folder: Path, written: Sequence[Path], inputs: Sequence[FilePath], hints: Hints) -> None:
    """A table from an earlier import would be read along with the new ones."""
    if not folder.is_dir():
        return
    ours = {path.resolve() for path in (*written, *map(locate, inputs))}
    others = [path for path in sorted(folder.iterdir()) if path.resolve() not in ours]
    if left := [path.name for path in others if path.suffix.lower() in (".csv", ".tsv", ".xlsx", ".nml")]:
        hints.log.warn(
            f"{folder} also holds {', '.join(left)}, which this import did not make; a run may read them too"
        )
