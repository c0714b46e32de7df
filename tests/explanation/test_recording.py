"""For every program: a recorded run is the run, each step follows from its operands, and slopes are right."""

import functools
import math
import random
from dataclasses import replace

import numpy as np
import pytest

from legacy_port.cardio.deck import Deck
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.namelist import parse_setting
from legacy_port.explanation.accounts import Accounts
from legacy_port.explanation.formulas import evaluate
from legacy_port.explanation.numbers import SKIPPED, Given, Recorded, Step, value_of
from legacy_port.explanation.recorder import Recorder, arrays_in
from legacy_port.explanation.slopes import slopes
from legacy_port.explanation.sources import Sources
from legacy_port.explanation.trace import Trace, settled
from legacy_port.programs import REGISTRY, get_program
from legacy_port.programs.core.runner import Request, prepare, run_program
from legacy_port.resources import CARDS

RUNS = {name: (name, Request()) for name in REGISTRY}
RUNS |= {f"{name} mended": (name, Request(fix=["all"], machine="modern")) for name in REGISTRY}
RUNS |= {
    "twelve counties": ("tn-population-1970", Request(CARDS / "tennessee/synthetic/population_1970.deck")),
    "berkeley at a desk": ("lbl-migration", Request(options={"desk_rounding": True})),
    "berkeley synthetic": ("lbl-migration", Request(CARDS / "lbl-migration/synthetic.deck")),
}
# Battelle's sixty years are 230,000 steps of one kind, so it is given fewer.
NORTHWEST = (CARDS / "pnw-demographic/northwest.deck").read_text().splitlines()
SHORT = Deck([card.replace("2020", "1970") if card.startswith("END") else card for card in NORTHWEST])
RUNS |= {
    "pnw-demographic": ("pnw-demographic", Request(SHORT)),
    "pnw-demographic mended": ("pnw-demographic", Request(SHORT, fix=["all"])),
    "battelle forecasts": ("pnw-demographic", Request(SHORT, options={"forecasts": True, "quarterly": True})),
    "battelle solved": ("pnw-demographic", Request(SHORT, options={"target": "average"})),
}
IN_DOUBLES = [key for key, (name, request) in RUNS.items() if request.machine or not name.startswith("tn-")]
IN_DOUBLES.remove("berkeley at a desk")  # its results are steps, and have no slope
IN_DOUBLES.remove("battelle forecasts")


@functools.lru_cache(maxsize=1)
def traced(key):
    name, request = RUNS[key]
    program = get_program(name)
    return Trace(program, settled(program, request, Log()), Log())


@pytest.fixture(params=RUNS, scope="module")
def key(request):
    return request.param


def same(one, other):
    return float(one) == float(other) or (math.isnan(float(one)) and math.isnan(float(other)))


def test_the_recorded_values_are_the_runs_to_the_bit(key):
    trace = traced(key)
    plain = run_program(trace.program, RUNS[key][1])
    assert list(trace.result) == list(plain)
    for name, array in plain.items():
        assert np.asarray(trace.result[name]).tobytes() == np.asarray(array).tobytes(), name
    assert trace.result.printout == plain.printout
    assert trace.result.punched == plain.punched


def test_every_result_but_a_zero_has_a_history(key):
    bare = {name.variable for name, number in traced(key).cells() if not isinstance(number, Recorded) and number != 0}
    assert bare <= {"LOST"}  # our own count of the cells of Berkeley's Table 1 that the scan has lost


def test_each_step_recomputes_from_its_operands(key):
    steps = [step for step in traced(key).steps if not any(operand is SKIPPED for operand in step.operands)]
    assert steps
    with np.errstate(all="ignore"):
        wrong = [s for s in steps if not same(evaluate(s.statement.formula, list(map(value_of, s.operands))), s.value)]
    assert wrong == []


def some_results(trace, each):
    """A few worked-out cells of every variable."""
    by_variable = {}
    for name, number in trace.cells():
        if isinstance(number, Step):
            by_variable.setdefault(name.variable, []).append((name, number))
    chance = random.Random(1)
    return [cell for cells in by_variable.values() for cell in chance.sample(cells, min(each, len(cells)))]


def test_each_equation_as_it_is_shown_gives_the_result_and_cites_its_source(key):
    trace = traced(key)
    book = Accounts(trace)
    for name, number in some_results(trace, 4):
        account = book.of_result(name, number)
        with np.errstate(all="ignore"):
            assert same(account.right_side.value, number), name
        assert account.equation.citation or account.equation.purpose, name
        assert "_operand" not in account.in_names()


def test_every_input_can_be_set_and_says_where_it_came_from(key):
    trace = traced(key)
    used = {id(x): x for step in trace.steps for x in step.operands if isinstance(x, Given) and not math.isnan(x)}
    assert used
    assert [trace.name(x) for x in used.values() if not (x.parameter or trace.is_result(x))] == []
    sources = [trace.source(given) for given in used.values()]
    assert any(source.place for source in sources)
    for given, source in zip(used.values(), sources, strict=True):
        if source.place and source.place.columns:
            first, last = source.place.columns
            punched = source.place.text.ljust(80)[first - 1 : last]
            digits = "".join(filter(str.isdigit, punched)).strip("0")
            assert digits == "".join(filter(str.isdigit, np.format_float_positional(float(given)))).strip("0")


@pytest.mark.parametrize("key", IN_DOUBLES)
def test_slopes_agree_with_finite_differences_away_from_kinks(key):
    trace = traced(key)
    chance, checked = random.Random(2), 0
    results = [cell for cell in some_results(trace, 2) if math.isfinite(cell[1]) and abs(cell[1]) > 1e-3]
    results = chance.sample(results, min(5, len(results)))
    found = [{trace.setting_name(x): (float(x), slope) for x, slope in slopes(n, trace.steps)} for _, n in results]
    moving = [(name, value) for each in found for name, (value, slope) in each.items() if name and value and slope]
    # Inputs that move nothing are tried too: a dependence that was not recorded would show there.
    every = [(trace.setting_name(x), float(x)) for p in trace.parameters.values() for x in p.values.ravel().tolist()]
    others = [(name, value) for name, value in every if abs(value) < 1e20 and value != round(value)]
    for setting, value in [*chance.sample(moving, min(5, len(moving))), *chance.sample(others, min(2, len(others)))]:
        step = abs(value) * 1e-6
        runs = [
            run_program(trace.program, replace(RUNS[key][1], settings=parse_setting(f"{setting}={x!r}")))
            for x in (value - step, value + step)
        ]
        for (name, number), by_input in zip(results, found, strict=True):
            below, above = (run[name.variable].sel(**name.at) for run in runs)
            scale = abs(float(number) / value)
            left, right = (float(number) - below) / step, (above - float(number)) / step
            if abs(left - right) < 1e-4 * scale:
                slope = by_input.get(setting, (0, 0.0))[1]
                assert slope == pytest.approx((left + right) / 2, rel=1e-5, abs=1e-6 * scale), (name, setting)
                checked += slope != 0
    assert checked


@pytest.mark.parametrize("name", REGISTRY)
def test_what_a_card_gave_a_table_gives_too(name, cli):
    """A reader that took a cell without passing it through the dye would have it called a default."""
    program = get_program(name)
    assert cli("deck", "export", name, "--out", "tables").status == 0

    def sources(request):
        inputs, context = prepare(program, request, Log())
        values = [array.copy() for array, _ in arrays_in(inputs)]
        found = Sources(program, settled(program, request, Log()), context.bundled, values)
        Recorder(context.machine).give(inputs)
        for parameter in program.parameters(inputs).values():
            for position, given in enumerate(parameter.values.ravel(order="F").tolist()):
                if float(given) and math.isfinite(given):
                    yield parameter.element(position), found.of(given)

    on_cards = {setting for setting, source in sources(Request()) if source.place}
    in_tables = dict(sources(Request("tables")))
    assert on_cards
    assert [setting for setting in on_cards if setting in in_tables and in_tables[setting].is_default] == []
    assert sum(bool(source.place) for source in in_tables.values()) > len(on_cards) / 2
