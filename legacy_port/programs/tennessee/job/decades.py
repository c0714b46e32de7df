"""Tables that hold more years than a projection reads: which two censuses it starts from, and which rows it may see."""

from collections.abc import Callable, Collection
from dataclasses import dataclass

from legacy_port.cardio.diagnostics import refusal
from legacy_port.cardio.tables import Row, Table, Workbook
from legacy_port.programs.tennessee.common.tables import EMPLOYMENT
from legacy_port.programs.tennessee.employment.program import COVERED, FARMS
from legacy_port.programs.tennessee.population.tables import LABOUR_FORCE, LABOUR_TOTALS, POPULATION, WORKING_POPULATION

DECADE = 10
_COVERED_BEFORE, _COVERED_AFTER = 10, 4
"""The years around the second census for which the employment program reads covered employment."""


@dataclass(frozen=True)
class Launch:
    """Where a projection starts from."""

    year: int
    """The date of the second census."""
    censuses: tuple[int, ...]
    """Every year of the population table."""
    counties: Collection[int] | None = None
    """Those to project, if not all."""
    hindsight: tuple[int, ...] = ()
    """Later years whose actual employment is to be used."""

    @property
    def is_past(self) -> bool:
        """Whether the tables have a later census, so that their later rows are what happened."""
        return self.year + DECADE in self.censuses or self.year + 2 * DECADE in self.censuses

    @property
    def is_chosen(self) -> bool:
        """Whether the tables are of several decades. If not, a row of any other year is a slip."""
        return self.is_past or len(launch_years(self.censuses)) > 1


def census_years(book: Workbook) -> tuple[int, ...]:
    """The years of the population table, in order."""
    return tuple(sorted({row.integer("year") for row in book.rows(POPULATION)}))


def launch_years(censuses: Collection[int]) -> list[int]:
    """The censuses that have another ten years before them."""
    return [year for year in censuses if year - DECADE in censuses]


def find_launch(book: Workbook, base_year: int | None) -> Launch | None:
    """From ``base_year``, or else from the latest year that will do. None for tables without two such censuses."""
    if not book.has(POPULATION):
        return None
    censuses = census_years(book)
    possible = launch_years(censuses)
    if not possible:
        return None
    if base_year is None or len(possible) == 1:  # with nothing to choose from, a base year is only a label
        return Launch(possible[-1], censuses)
    if base_year not in possible:
        cause = (
            f"a projection from {base_year} needs the censuses of {base_year - DECADE} and {base_year}; "
            f"these tables can start from {', '.join(map(str, possible))}"
        )
        raise refusal(cause, book.place(POPULATION))
    return Launch(base_year, censuses)


def narrow(book: Workbook, launch: Launch, tables: Collection[Table]) -> Workbook:
    """A step's ``tables`` as it is to see them. Of a launch in the past, nothing later is left but ``hindsight``."""
    present = [table for table in tables if book.has(table)]
    first = launch.year - DECADE
    second = launch.year
    if not launch.is_chosen:
        return book.keeping(
            {
                table: _rows(book, table, launch, lambda year: year != first)
                for table in (LABOUR_FORCE, LABOUR_TOTALS, WORKING_POPULATION)
                if table in present
            }
        )

    projected: Collection[int] = (second + DECADE, second + 2 * DECADE)
    covered: Collection[int] = range(second - _COVERED_BEFORE, second + _COVERED_AFTER + 1)
    if launch.is_past:
        projected = launch.hindsight
        covered = ()
    wanted = {
        POPULATION: (first, second),
        EMPLOYMENT: (first, second, *projected),
        FARMS: (first, second),
        COVERED: covered,
        LABOUR_FORCE: (second,),
        LABOUR_TOTALS: (second,),
        WORKING_POPULATION: (second,),
    }
    return book.keeping(
        {table: _rows(book, table, launch, years.__contains__) for table, years in wanted.items() if table in present}
    )


def describe(book: Workbook, launch: Launch) -> list[str]:
    """Notes on what ``narrow`` sets aside."""
    if not launch.is_chosen:
        return []
    notes = [
        f"The tables have {len(launch.censuses)} censuses. The projection starts from those of {launch.year - DECADE} "
        f"and {launch.year}, and sets aside the rows of other years."
    ]
    if launch.is_past and book.has(COVERED):
        notes.append(f"The covered_employment table is set aside: its trend would run four years past {launch.year}.")
    return notes


def _rows(book: Workbook, table: Table, launch: Launch, is_wanted: Callable[[int], bool]) -> list[Row]:
    rows = [row for row in book.rows(table) if is_wanted(row.integer("year"))]
    if launch.counties is None:
        return rows
    return [row for row in rows if row.integer("county") in launch.counties]
