"""The ratio cards of the occupation projection program, from Worksheet VI."""

from collections.abc import Collection, Mapping

from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.writer import Writer
from legacy_port.machines.modern import Modern
from legacy_port.programs.tennessee.common.variables import SEXES
from legacy_port.programs.tennessee.industry.occupation_projection import BROAD_INDUSTRIES, RATIO_CARDS
from legacy_port.programs.tennessee.worksheets.arithmetic import HUNDRED
from legacy_port.programs.tennessee.worksheets.industry import BOTH, MANUFACTURES, MANUFACTURING, Distribution

_Key = tuple[str, str]


def card_sources(rows: Collection[_Key]) -> dict[_Key, _Key | None]:
    """For each sex and industry on the cards, its own row, or else the nearest that stands in for it."""
    sources = {}
    for sex in SEXES:
        for industry in BROAD_INDUSTRIES:
            names = [industry, MANUFACTURING] if industry in MANUFACTURES else [industry]
            choices = ((whose, name) for whose in (sex, BOTH) for name in names)
            sources[sex, industry] = next((key for key in choices if key in rows), None)
    return sources


def _unplaced(rows: Mapping[_Key, Distribution]) -> str:
    """The industries that are on no card."""
    names = list(dict.fromkeys(name for _, name in rows if name not in (*BROAD_INDUSTRIES, MANUFACTURING)))
    return ", ".join(names[: len(BROAD_INDUSTRIES)])


def lacking(rows: Mapping[_Key, Distribution]) -> str:
    """Why Worksheet VI's rows are not enough for the cards, or nothing if they are."""
    if not rows:
        return "the ratio cards need the table occupations"
    absent: dict[str, list[str]] = {}
    for (sex, industry), source in card_sources(rows).items():
        if source is None:
            absent.setdefault(industry, []).append(sex)
    if not absent:
        return ""
    names = ", ".join(name if len(sexes) > 1 else f"{name} ({sexes[0]})" for name, sexes in absent.items())
    reason = f"the ratio cards need rows in the table occupations for {names}"
    if unknown := _unplaced(rows):
        reason += f"; the cards have no place for {unknown}"
    return reason


def ratio_cards(rows: Mapping[_Key, Distribution], log: Log) -> list[str]:
    """15 cards for 1970 and 15 for 1980, if nothing is ``lacking``. Occupation runs fastest, then industry."""
    sources = {key: source for key, source in card_sources(rows).items() if source}
    borrowed = ["Those for 1980 apply Worksheet VI's rule once more, which the report does not do."]
    if any(source_sex != sex for (sex, _), (source_sex, _) in sources.items()):
        borrowed.append("Rows for both sexes stand in for men's or women's own.")
    if any(source_industry != industry for (_, industry), (_, source_industry) in sources.items()):
        borrowed.append("Manufacturing stands in for durables or nondurables.")
    log.note("The ratio cards are Worksheet VI's forced shares. " + " ".join(borrowed))
    if unused := _unplaced(rows):
        log.warn(f"the ratio cards have no place for {unused}")
    used = [rows[source] for source in sources.values()]
    punch = Writer(Modern(), log)
    for year in ([row.forced for row in used], [row.forced_1980 for row in used]):
        punch.write(RATIO_CARDS, [float(share / HUNDRED) for shares in year for share in shares])
    return [card.replace("0.", " .") for card in punch.records]  # no leading zero, so that the fields stand apart
