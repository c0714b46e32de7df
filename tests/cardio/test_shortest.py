"""Many numbers as text at once, held to ``repr``."""

import numpy as np

from legacy_port.cardio.shortest import reprs


def test_every_number_is_written_as_repr_writes_it():
    random = np.random.default_rng(1)
    powers = np.concatenate([10.0 ** np.arange(-8, 20), 2.0 ** np.arange(-20, 60)])
    odd = [0.0, -0.0, np.nan, np.inf, -np.inf, 5e-324]
    spread = random.normal(size=50_000) * 10.0 ** random.integers(-7, 19, 50_000)
    numbers = np.concatenate(
        [powers, np.nextafter(powers, 0), np.nextafter(powers, 1e99), odd, spread, spread.round(2)]
    )
    assert reprs(numbers) == list(map(repr, numbers.tolist()))
