"""TASK9AA's checks on a town in round figures, where each slip must draw its own message and no other.

The town has 100 people in each of the 56 cohorts, two cycles of 20 jobs of each kind, and no migrants at the start.
A cohort's place is 4 * age + 2 * sex + race, and that of a fertility rate 2 * age + race.
"""

import numpy as np
import pytest

from legacy_port.cardio.diagnostics import Log
from legacy_port.machines.modern import Modern
from legacy_port.programs.core.context import Context
from legacy_port.programs.task9aa.checks import check, check_single_run
from legacy_port.programs.task9aa.coefficients import CYCLE, RATES, SERIES
from legacy_port.programs.task9aa.inputs import Inputs
from tests.programs.kernel_rows import words

MEN_25, NATIVE_MEN_25 = 20, 21
TOWN = {"TL": 2, "AL": 14, "SL": 2, "RL": 2, "POP": 100, "MIGR": 1, "SR": 0.9, "OMR": 0.5, "SOMR": 0.5, "SXR": 0.5}
TOWN |= {"FR": {8: 2, 9: 2}, "LFPR": {MEN_25: 0.5}, "CONDEM": 10, "OPDEM": 10}
TOWN |= {name: {MEN_25: 1} for name in ("IMGWAS", "SIMGWS", "OIMGWS", "SOMGWS")}
KENAIS_MIGRATION = [1.332, 1, 1, 1, 1.54, 1, 1, 1, 1.39, *[1] * 47]


def said(changes, fixes=()):
    figures = TOWN | changes
    rates = words(RATES, **{name: value for name, value in figures.items() if name not in SERIES})
    inputs = Inputs(np.concatenate([rates, np.zeros(int(figures["TL"]) * CYCLE.size)]), supplied=2)
    for name in figures.keys() & SERIES:
        inputs[name][...] = figures[name]
    log = Log()
    check(inputs, log)
    check_single_run(inputs, Context(Modern(), log, frozenset(fixes)))
    return [message.cause for message in log.messages]


def but(usual, changes):
    """All 56 cohorts at one figure, but for some."""
    return [changes.get(place, usual) for place in range(56)]


def people(total, *, each=1):
    """A population with ``each`` in every cohort but two, which share the rest."""
    return but(each, dict.fromkeys([0, 4], (total - 54 * each) / 2))


def men(*by_age):
    """The town, with only these non-Native males from age 25."""
    return {"POP": but(100, dict.fromkeys(range(0, 56, 4), 0) | dict(zip(range(20, 56, 4), by_age, strict=False)))}


def ones(count):
    return {"POP": [1] * count + [0] * (56 - count)}


def jobs(*by_cycle):
    return {"TL": len(by_cycle), "CONDEM": 0, "OPDEM": by_cycle}


CASES = [
    # People
    ("POP sums to only 49;", ones(49), ones(50)),
    ("POP sums to only 1999;", {"POP": people(1999, each=35.5)}, {"POP": people(2000, each=35.5)}),
    ("POP has no females", {"POP": [100, 100, 0, 0] * 14}, {"POP": [100, 100, 0, 0] * 14, "SL": 1}),
    ("POP(6,1,1) is 50, the sum", men(50, 20, 20, 10), men(49, 20, 20, 9)),
    ("POP(6,1,1) is 60, the sum", men(60, 20, 20, 21), men(60, 20, 20, 22)),
    ("POP(6,1,1) is 60, the sum", men(60, 20, 20, 19), men(60, 20, 20, 18)),
    ("POP(7,1,1) is 60, the sum", men(20, 60, 20, 20), men(30, 60, 30)),
    ("BASEYR is 999", {"BASEYR": 999}, {"BASEYR": 1000}),
    ("BASEYR is 1;", {"BASEYR": 1}, {"BASEYR": 0}),
    ("MIGR sends away", {"MIGR": 0.499}, {"MIGR": 0.5}),
    (
        "AL is 13, SL is 2, RL is 2, so",
        {"AL": 13, "POP": [100] * 52 + [0.125] * 4},
        {"AL": 13, "POP": [100] * 52 + [0.12] * 4},
    ),
    ("so 7 of the people in OIMGW", {"OIMGW": {2: 7}, "ALPHA": 1, "SL": 1, "POP": [100, 100, 0, 0] * 14}, {}),
    # Kenai has 6,097 people, and a tenth more or less is 6,706.7 or 5,487.3.
    *(
        (
            "MIGR is still Kenai's",
            {"MIGR": KENAIS_MIGRATION, "POP": but(100, {0: wrong - 5500})},
            {"MIGR": KENAIS_MIGRATION, "POP": but(100, {0: right - 5500})},
        )
        for wrong, right in [(6707, 6706), (5487, 5488)]
    ),
    # Births and deaths
    ("non-native women 0.99 children", {"FR": {8: 0.99, 9: 2}}, {"FR": {8: 1, 9: 2}}),
    ("gives native women 10.1 children", {"FR": {8: 2, 9: 10.1}}, {"FR": {8: 2, 9: 10}}),
    ("gives native women 0 children", {"FR": {8: 2}}, {"FR": {8: 2}, "POP": [100, 0] * 28}),
    ("non-native women 0 children", {"FR": {9: 2}}, {"FR": {9: 2}, "POP": [0, 100] * 28, "LFPR": {21: 1}}),
    ("women under 5 or from 55 on", {"FR": {0: 2, 9: 2}}, {"FR": {2: 2, 9: 2}}),
    ("women under 5 or from 55 on", {"FR": {22: 2, 9: 2}}, {"FR": {20: 2, 9: 2}}),
    # One of 14 rates at .58 brings .815 down to .798.
    ("SR averages 0.798 for non-natives", {"SR": but(0.815, {4: 0.58})}, {"SR": but(0.801, {0: 0, 32: 0})}),
    ("SR averages 0.798 for natives", {"SR": but(0.815, {31: 0.58})}, {"SR": 0.801}),
    ("SR is 0.931 or more for natives", {"SR": but(0.9, {53: 0.931, 55: 1})}, {"SR": but(0.9, {53: 0.93, 55: 1})}),
    ("from 65 on", {"SR": but(0.9, {52: 1, 54: 1})}, {"SR": 1, "AL": 13, "POP": [100] * 52 + [0] * 4}),
    # Labour
    ("children under 10", {"LFPR": {0: 0.5}}, {"LFPR": {8: 0.5}}),
    ("children under 10", {"LFPR": {7: 0.5}}, {}),
    ("LFPR leaves nobody", {"LFPR": 0}, {"LFPR": {MEN_25: 0.001}}),
    # 50 and 25 are in the labour force, and 50 and 3 of them have no work.
    ("UR leaves 71%", {"LFPR": {20: 0.5, 24: 0.25}, "UR": {20: 1, 24: 0.12}}, {"UR": 0.7}),
    ("OPLBR(2,1) and OPLBR(2,2) sum to 1.01", {"OPLBR": {2: 0.5, 3: 0.51}}, {"OPLBR": {2: 0.5, 3: 0.5}}),
    # Jobs
    ("OPDEM is at most 9.9 in", jobs([4.5, 5.4], [0.5, 0.5]), jobs([4.5, 5.5], [0.5, 0.5])),
    ("OPDEM is at most 0.5 in", jobs([0.5, 0], [0, 0]), jobs([0.5, 1], [0, 0])),
    ("OPDEM reaches 2,501 jobs for 50", ones(50) | jobs([1, 2500], [0, 0]), ones(50) | jobs([0, 2500], [0, 0])),
    ("REV has no effect", {"REV": [0, 5]}, {"REV": [0, 5], "EMPCT": 0.1}),
    ("EMPCT has no effect", {"EMPCT": 0.1}, {}),
    ("the jobs end with cycle 2", jobs([10, 10], [10, 10], [0, 0]), jobs([10, 10], [10, 10], [10, 10])),
    ("OPDEM(3:3,2) is 0, so the unskilled", jobs([10, 0], [10, 10], [10, 0]), jobs([10, 10], [10, 0], [10, 0])),
    ("CEMLTI has no effect", {"CEMLTI": 0.1, "OENCLV": 0.1}, {"CEMLTI": 0.1, "ENCLV": 0.1}),
    ("EMULTI has no effect", {"EMULTI": 0.1, "ENCLV": 0.1}, {"EMULTI": 0.1, "OENCLV": 0.1}),
    # Migrants
    ("SXR sums to 0.979", {"SXR": [0.5, 0.479]}, {"SXR": [0.5, 0.481]}),
    ("SOMGWS sums to 1.021", {"SOMGWS": {MEN_25: 1.021}}, {"SOMGWS": {MEN_25: 1.019}}),
    ("more than one spouse", {"SOSPAS": {22: 1.021}}, {"SOSPAS": {22: 1.02}}),
    (
        "ALPHA and BETA sum to 0.979",
        {"OIMGW": 1, "ALPHA": 0.5, "BETA": 0.479},
        {"OIMGW": 1, "ALPHA": 0.5, "BETA": 0.481},
    ),
    ("SOSPIM has families at the start, but SOIMGW", {"SOSPIM": 1}, {"SOSPIM": 1, "SOIMGW": 1}),
    (
        "OIMGWS has Native migrants",
        {"OMR": [0.5, 0] * 28, "SOMR": [0.5, 0] * 28, "OIMGWS": {NATIVE_MEN_25: 1}},
        {"OIMGWS": {NATIVE_MEN_25: 1}},
    ),
    ("SOMR differs from OMR", {"SOMR": but(0.5, {MEN_25: 0.4})}, {}),
    # What is never read
    ("TSRO has no effect", {"TSRO": 1}, {}),
    ("OPLBR(4,1) and OPLBR(4,2) have no effect", {"OPLBR": {7: 0.1}}, {"OPLBR": {5: 0.1}}),
]


@pytest.mark.parametrize(("text", "wrong", "right"), CASES, ids=[case[0] for case in CASES])
def test_a_slip_draws_one_message_and_its_neighbour_none(text, wrong, right):
    (message,) = said(wrong)
    assert text in message
    assert said(right) == []


def test_another_town_with_its_own_migration_is_not_told_of_kenais():
    assert said({"POP": 200}) == []


def test_somr_may_differ_when_the_fix_reads_it():
    assert said({"SOMR": 0.4}, fixes=["secondary-turnover"]) == []


def test_jobs_are_not_compared_with_a_population_that_is_in_another_unit():
    (message,) = said(ones(49) | jobs([9000, 0], [0, 0]))
    assert message.startswith("POP sums to only 49")
