"""``==`` between results."""

import copy

import legacy_port


def test_results_are_equal_if_every_value_is():
    nome = legacy_port.run("scimp")  # it has NaN in year 0
    assert nome == legacy_port.run("scimp")
    assert nome == copy.deepcopy(nome)
    assert nome != legacy_port.run("scimp", set={"E1": 0.5000000001})
    assert nome != legacy_port.run("task9aa")
    assert nome != dict(nome)


def test_the_same_values_under_other_labels_are_not_equal():
    assert legacy_port.run("tn-employment") != legacy_port.run("tn-employment", base_year=2020)
