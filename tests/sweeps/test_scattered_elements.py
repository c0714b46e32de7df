"""A variation reaches its own elements and no others, however they lie among the rest."""

import numpy as np
import pytest

from legacy_port.cardio.layout import Field
from legacy_port.programs.core.parameters import Parameter
from legacy_port.sweeps.design import Design, parse_variation
from legacy_port.sweeps.targets import Targets


@pytest.mark.parametrize(
    ("subscripts", "expected"),
    [
        ("2:3", [1, 20, 30, 4, 5]),
        ("4:2:-1", [1, 20, 30, 40, 5]),
        ("1:3:2", [10, 2, 30, 4, 5]),
        ("2:5:3", [1, 20, 3, 4, 50]),
        ("5:1:-2", [10, 2, 30, 4, 50]),
    ],
)
def test_a_scale_leaves_the_elements_between_its_own_alone(subscripts, expected):
    vector = np.arange(1.0, 6)
    targets = Targets({"A": Parameter(Field("A"), vector)}, vector)
    variations = [parse_variation(text, targets) for text in ("A=scale:values:1", f"A({subscripts})=scale:values:10")]
    _, values = Design(vector, variations, [], draws=1, seed=0).block(0)
    assert values.tolist() == [expected]
