"""Reading the numbers back from a printout."""

import re
from collections.abc import Iterator, Sequence

from legacy_port.programs.core.labelled import Label
from legacy_port.programs.core.program import Reading
from legacy_port.programs.pnw_demographic import forecasts
from legacy_port.programs.pnw_demographic.printout import AGE_GROUPS, BANNER, COMPONENTS, STATISTICS, TREND

_NUMBER = r"\s+(-?\d*\.?\d+\.?|\*+|NaN|-?Inf\w*)"
_HEADING = re.compile(r"(SUMMARY|FORECASTS) FOR (\d{1,4})$|MODEL OUTPUT \d{1,4} THROUGH \d{1,4}$")
_COMPONENT_ROW = re.compile(_NUMBER * len(COMPONENTS))
_STATISTIC = re.compile(rf"({'|'.join(map(re.escape, STATISTICS))}){_NUMBER}")
_AGE_ROW = re.compile(rf"\s({'|'.join(map(re.escape, AGE_GROUPS))}){_NUMBER * 2}$")
_TREND_ROW = re.compile(r"\s(\d{1,4})" + _NUMBER * len(TREND))
_STATE_ROW = re.compile(rf"\s({'|'.join([*forecasts.STATES, forecasts.TOTAL]).upper()}){_NUMBER * 3}")
_LONGEST_LINE = 400


def _numbers(page: str, year: int, line: str) -> Iterator[tuple[str, dict[str, Label], str]]:
    """The variable, labels and text of each number on one line of a page."""
    names: Sequence[str] = ()
    labels: dict[str, Label] = {"year": year}
    if page == "SUMMARY" and (statistic := _STATISTIC.search(line)):
        yield STATISTICS[statistic[1]], {"year": year}, statistic[2]
    if page == "SUMMARY" and (row := _COMPONENT_ROW.fullmatch(line)):
        names = COMPONENTS
    elif page == "SUMMARY" and (row := _AGE_ROW.search(line)):
        names, labels["age"] = ("AGE_K", "AGE_PCT"), AGE_GROUPS[row[1]]
    elif page == "FORECASTS" and (row := _STATE_ROW.match(line)):
        names, labels["state"] = [kind.upper() for kind in forecasts.KINDS], row[1].title()
    elif page == "TREND" and (row := _TREND_ROW.fullmatch(line)):
        names, labels["year"] = TREND, int(row[1])
    else:
        return
    for name, text in zip(names, row.groups()[-len(names) :], strict=True):
        yield name, labels, text


def read_printout(lines: Sequence[str]) -> Iterator[Reading]:
    """The numbers on every page, with or without carriage control and however they are spaced."""
    ours, page, year = False, "", 0
    for number, text in enumerate(lines, 1):
        line = " " + " ".join(text[:_LONGEST_LINE].split())
        if line.endswith(BANNER):
            ours, page = True, ""
        elif ours and page in ("", "FORECASTS") and (heading := _HEADING.search(line)):
            page, year = heading[1] or "TREND", int(heading[2] or 0)
        elif page:
            yield from (Reading(*found, number) for found in _numbers(page, year, line))
