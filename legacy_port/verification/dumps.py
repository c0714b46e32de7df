"""A Fortran dump of one of the Alaska models: subscripts for labels, perhaps no header, and unset words too."""

import re
from collections.abc import Iterator, Sequence

from legacy_port.cardio.sheets import Sheet, parse_csv
from legacy_port.programs.core.cohorts import AGES, RACES, SEXES
from legacy_port.verification.matching import number
from legacy_port.verification.tidy import Entry

_HEADER = "variable,year,age,sex,race,value"
_ROW = re.compile(r"[A-Za-z]\w*,\d+,\d*,[12]?,[12]?, *[-+.\dEeNaInfity]+ *")
_LABELS = {
    dim: {str(subscript): str(label) for subscript, label in enumerate(labels, 1)}
    for dim, labels in (("age", AGES), ("sex", SEXES), ("race", RACES))
}
_TIME = ("year", "period")
_UNSET = -1e34


def headless_dump(lines: Sequence[str], name: str) -> Sheet | None:
    """Lines that are mostly a dump's rows, as a table. The rest, such as a menu's prompts, is passed over."""
    rows = [line if _ROW.fullmatch(line) else "" for line in lines]
    return parse_csv([_HEADER, *rows], name) if sum(map(bool, rows)) > len(rows) / 2 else None


def is_dump(rows: Sequence[Entry]) -> bool:
    """Whether there are cohorts, and every label but the time is one of their subscripts."""
    labels = {label for row in rows for label in row.labels.items() if label[0] not in _TIME}
    return any(dim == "sex" for dim, _ in labels) and all(text in _LABELS.get(dim, ()) for dim, text in labels)


def relabelled(rows: Sequence[Entry]) -> Iterator[Entry]:
    """The words that are set, under the labels of ``--csv``."""
    for row in rows:
        if (number(row.text) or 0) >= _UNSET:
            pairs = (("year", text) if dim in _TIME else (dim, _LABELS[dim][text]) for dim, text in row.labels.items())
            yield row._replace(labels=dict(pairs))
