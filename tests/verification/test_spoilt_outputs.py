"""Put anything else in place of one number of any output, or lose, repeat or move a line: `compare` must notice."""

import functools
import random
import re

import pytest

import legacy_port
from legacy_port.cardio.diagnostics import Log
from legacy_port.programs import REGISTRY
from legacy_port.programs.core.result import tidy_csv
from legacy_port.programs.tennessee.worksheets.readback import GIVEN
from legacy_port.programs.tennessee.worksheets.run import run_worksheets
from legacy_port.resources import GOLDEN
from legacy_port.verification.compare import compare_results
from legacy_port.verification.sides import load_sides

TRIALS = 6
ANYTHING = ["NaN", "nan", "Infinity", "-inf", "*****", "", "?", "O", "12.3O5", "1,5", "9 9", "0.15+105", "N/A", '"']
NUMBER = re.compile(r"-?(?:\d+(?:,\d{3})*\.?\d*|\.\d+)")
SMALL_RUNS = {
    "scimp": {"menu": ["S,1,2", "P,TOTPOP,1,2", "P,BASP,2"]},
    "task9aa": {"set": "TL=2"},
    "tn-industry-projection": {"deck": GOLDEN / "tn-industry-projection/empty-industry.deck"},
}
PUNCHING = [name for name in REGISTRY if name.startswith("tn-")]
OUTPUTS = [
    *((name, "printout") for name in (*REGISTRY, "worksheets")),
    *((name, "punched") for name in (*PUNCHING, "worksheets")),
]


@functools.cache
def run(name):
    if name == "worksheets":
        return run_worksheets(punch=True)
    return legacy_port.run(name, **SMALL_RUNS.get(name, {}))


def lines_of(name, output):
    return (
        list(run(name).punched)
        if output == "punched"
        else run(name).printout.replace("\f", "").rstrip("\n").split("\n")
    )


def write(path, lines):
    path.write_text("\n".join(lines) + "\n")
    return path


def agree(a, b, name=None):
    return compare_results(a, b, Log(), rtol=1e-9, atol=1e-9, program=name).ok


def something_else(text, rng):
    """Another token in the place of a number: no number at all, or one with a digit changed."""
    if rng.random() < 0.7:
        return rng.choice(ANYTHING)
    at = rng.choice([at for at, character in enumerate(text) if character.isdigit()])
    return text[:at] + str((int(text[at]) + rng.randint(2, 8)) % 10) + text[at + 1 :]


def with_token(lines, at, span, token, rng):
    line = lines[at]
    if rng.random() < 0.5:  # keep the columns
        token = token.rjust(span[1] - span[0])
    return [*lines[:at], line[: span[0]] + token + line[span[1] :], *lines[at + 1 :]]


def with_any_number_spoilt(lines, rng):
    """Headings, labels and code digits are numbers too. Carriage control is not."""
    for _ in range(1000):
        at = rng.randrange(len(lines))
        found = [one for one in NUMBER.finditer(lines[at]) if one.start() > 0 or one[0] not in ("0", "1")]
        if found:
            one = rng.choice(found)
            return with_token(lines, at, one.span(), something_else(one[0], rng), rng)
    raise AssertionError("found nothing to spoil")


def with_a_result_spoilt(lines, figures, rng):
    for _ in range(1000):
        figure = rng.choice(figures)
        line = lines[figure.line - 1]
        if found := [one for one in NUMBER.finditer(line) if one[0].replace(",", "") == figure.text]:
            return with_token(lines, figure.line - 1, found[-1].span(), something_else(found[-1][0], rng), rng)
    raise AssertionError("found nothing to spoil")


def with_a_line_moved(lines, rows, how, rng):
    for _ in range(1000):
        at = rng.choice(rows) - 1
        if how == "dropped":
            return lines[:at] + lines[at + 1 :]
        if how == "doubled":
            return lines[: at + 1] + lines[at:]
        if at + 2 in rows and lines[at] != lines[at + 1]:
            return [*lines[:at], lines[at + 1], lines[at], *lines[at + 2 :]]
    raise AssertionError("found nothing to spoil")


def changed(before, after):
    return next(((a, b) for a, b in zip(before, [*after, ""], strict=False) if a != b), "the last line")


def results_in(path, name):
    (side, _), _ = load_sides([path, run(name)], name, Log())
    return [figure for figure in side if figure.text and figure.variable not in GIVEN]


@pytest.mark.parametrize(("name", "output"), OUTPUTS)
def test_an_output_is_recognised_and_agrees_with_its_run(name, output, tmp_path):
    path = write(tmp_path / "output", lines_of(name, output))
    report = compare_results(path, run(name), Log(), rtol=1e-9, atol=1e-9)
    assert report.sections[0].name == name
    assert list(report.sections[0].failures()) == []
    assert agree(path, path, name)


@pytest.mark.parametrize(("name", "output"), OUTPUTS)
def test_anything_else_in_place_of_a_number_is_a_difference(name, output, tmp_path):
    rng, lines = random.Random(name + output), lines_of(name, output)
    whole = write(tmp_path / "whole", lines)
    for _ in range(TRIALS // 2):
        spoilt = with_any_number_spoilt(lines, rng)
        assert not agree(whole, write(tmp_path / "spoilt", spoilt), name), changed(lines, spoilt)
    if (name, output) == ("worksheets", "punched"):
        spoil = functools.partial(with_any_number_spoilt, lines, rng)
    else:
        spoil = functools.partial(with_a_result_spoilt, lines, results_in(whole, name), rng)
    for _ in range(TRIALS):
        spoilt = spoil()
        assert not agree(write(tmp_path / "spoilt", spoilt), run(name), name), changed(lines, spoilt)


@pytest.mark.parametrize(("name", "output"), [pair for pair in OUTPUTS if pair[0] != "tn-employment"])
def test_a_row_that_is_dropped_doubled_or_swapped_is_a_difference(name, output, tmp_path):
    rng, lines = random.Random(name + output), lines_of(name, output)
    whole = write(tmp_path / "whole", lines)
    rows = sorted({figure.line for figure in results_in(whole, name)})
    for how in ("dropped", "doubled", "swapped"):
        if how == "swapped" and not any(row + 1 in rows for row in rows):
            continue  # every row has a line of its stub above it
        spoilt = with_a_line_moved(lines, rows, how, rng)
        assert not agree(whole, write(tmp_path / "spoilt", spoilt), name), (how, changed(lines, spoilt))
        if (name, how) != ("scimp", "dropped"):  # a session's last year may not have been asked for
            assert not agree(tmp_path / "spoilt", run(name), name), (how, changed(lines, spoilt))


@pytest.mark.parametrize("name", [*REGISTRY, "worksheets"])
def test_a_spoilt_csv_is_a_difference(name, tmp_path):
    rng, lines = random.Random(name), "".join(tidy_csv(run(name))).splitlines()[:300]
    whole = write(tmp_path / "whole.csv", lines)
    rows = list(range(2, len(lines) + 1))
    attempts = [with_a_line_moved(lines, rows, how, rng) for how in ("dropped", "doubled")]
    for token in ANYTHING:
        at = rng.randrange(1, len(lines))
        attempts.append(with_token(lines, at, (lines[at].rindex(",") + 1, len(lines[at])), token, rng))
    for spoilt in attempts:
        assert not agree(whole, write(tmp_path / "spoilt.csv", spoilt)), changed(lines, spoilt)
