"""Making a program's tables from published files."""

from collections.abc import Iterable

from legacy_port.api.requests import issue_warnings
from legacy_port.arguments import FLAG, ArgumentKind, checked, is_path, is_text, is_whole, listed, require
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.files import FilePath
from legacy_port.places.importing.account import Imported
from legacy_port.places.importing.run import run_import
from legacy_port.places.published.figures import Hints
from legacy_port.programs.core.runner import Request, decimal_mark

_FILES = ArgumentKind("a file name or a list of them", lambda files: all(map(is_path, listed(files))))
_AREAS = ArgumentKind(
    "a code, a name or a list of them", lambda areas: all(is_text(a) or is_whole(a) for a in listed(areas))
)
_YEARS = ArgumentKind("a year or a list of them", lambda years: all(map(is_whole, listed(years))))
_VINTAGE = ArgumentKind(
    "a year, or text such as '2020int'", lambda name: name is None or is_text(name) or is_whole(name)
)


@checked
def import_tables(
    program: str,
    files: FilePath | Iterable[FilePath],
    out: FilePath,
    *,
    area: str | int | Iterable[str | int] | None = None,
    year: int | Iterable[int] | None = None,
    vintage: str | int | None = None,
    force: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Imported:
    r"""Make a program's tables from files as they are published, as ``legacy-port deck import`` does.

    Parameters
    ----------
    program
        ``"tennessee"`` for the job, or a program's name.
    files
        Files of the Census Bureau, BLS or BEA, life tables, or plain tables.
    out
        A folder, or an .xlsx workbook.
    area
        FIPS codes of counties or states, or names. None is all that the files have.
    year
        Calendar years. None is the only one, or for Tennessee the latest decades.
    vintage
        Of a cc-est file that has been renamed, such as 2019 or ``"2020int"``.
    force
        Replace tables that are there already.
    encoding, decimal
        As for ``run``.

    Returns
    -------
    Imported
        Its ``path``, ``files``, ``areas`` and ``years``; the ``sources`` of its figures; what are still ``defaults``
        or ``missing``; its ``notes`` and ``warnings``; and the ``command`` to run next. ``print`` shows all this.

    Examples
    --------
    >>> rows = [f"02180,2020,{age},300,280\n" for age in range(0, 70, 5)]
    >>> with open("census.csv", "w") as file:
    ...     file.writelines(["fips,year,age,male,female\n", *rows])
    >>> town = legacy_port.import_tables("scimp", "census.csv", "imported")
    >>> town.areas, town.years, town.missing
    (('02180',), (2020,), ())
    """
    areas = [f"{one:02}" if is_whole(one) else one.strip() for one in listed(require("area", area, _AREAS))]
    years = [int(one) for one in listed(require("year", year, _YEARS))]
    require("vintage", vintage, _VINTAGE)
    stated = None if vintage is None else str(vintage)
    hints = Hints(Log(), areas, years, stated, encoding, decimal_mark(Request(decimal=decimal)))
    paths = listed(require("files", files, _FILES))
    imported = run_import(program, paths, out, hints, force=require("force", force, FLAG))
    issue_warnings([*imported.warnings, *(f"still needed: {what}" for what in imported.missing)])
    return imported
