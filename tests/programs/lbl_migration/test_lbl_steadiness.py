"""No result hangs on an input's last digit in silence, and no mended run has negative people."""

import numpy as np
import pytest

import legacy_port

SYNTHETIC = "cards:lbl-migration/synthetic.deck"
TIED = [-0.1, -0.42, -0.3, -0.2, -0.1]


def run(deck=None, **options):
    return legacy_port.run("lbl-migration", deck, keep_going=True, **options)


def moved(first, second):
    assert (first["POP"].present == second["POP"].present).all()
    return np.nanmax(np.abs(first["POP"][...] - second["POP"][...]))


def said(messages):
    return [text for text in messages if "residue" in text or "boundary" in text]


def round_inputs(rng):
    """Round figures for the synthetic deck's first area, so that ties, boundaries and busts are common."""
    survivors = 1000.0 * rng.integers(1, 60, (16, 2, 2))
    older = survivors[13:] * rng.choice([0.9, 1, 1, 1.1], (3, 2, 2))
    target = np.maximum(survivors.sum(axis=0) * rng.choice([0.4, 0.96, 0.99, 1, 1.04, 1.15], (2, 2)), older.sum(axis=0))
    return {
        "SP(:,1,:,:,1)": survivors,
        "P(:,1,:,:,1)": older,
        "TOTP(1,:,:,1)": target + 20000 * (target == older.sum(axis=0)),
        "TOTP(2,:,:,1)": target * rng.uniform(0.7, 1.3, (2, 2)),
        "M67(:,:,:,1)": 0.05 * rng.integers(-7, 7, (16, 2, 2)),
        "ST(4:7,:,:,1)": 100.0 * rng.integers(0, 10, (4, 2, 2)),
    }


def nudged(inputs, rng):
    return {name: values * (1 + rng.choice([-1e-11, 1e-11], values.shape)) for name, values in inputs.items()}


@pytest.mark.parametrize("plus_minus", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_mended_a_last_digit_moves_nobody_and_nobody_is_negative(seed, plus_minus):
    rng = np.random.default_rng(seed)
    inputs = round_inputs(rng)
    first, second = (run(SYNTHETIC, set=i, fix="all", plus_minus=plus_minus) for i in (inputs, nudged(inputs, rng)))
    assert moved(first, second) < 0.5
    assert np.nanmin(first["POP"][...]) >= 0
    assert said(first.warnings + first.notes) == []


def test_as_it_ran_each_group_that_a_last_digit_moves_is_named():
    unsteady = 0
    for seed in range(8):
        rng = np.random.default_rng(seed)
        inputs = round_inputs(rng)
        first, second = (run(SYNTHETIC, set=i) for i in (inputs, nudged(inputs, rng)))
        change = np.abs(first["POP"][0, :, :, 1] - second["POP"][0, :, :, 1]).max(axis=-1)
        for race, sex in np.argwhere(change >= 0.5):
            group = f"TOWN, {('white', 'nonwhite')[race]} {('males', 'females')[sex]}, 1970-1975"
            assert any(group in text for text in said(first.warnings + first.notes)), (seed, group)
            unsteady += 1
    assert unsteady > 10


@pytest.mark.parametrize(
    ("name", "exact", "hair", "message"),
    [
        ("M67(4:8,1,1,1)", TIED, [*TIED[:4], -0.1 + 1e-12], "two past rates tie"),
        ("P", [32436, 22196, 30854], [32436, 22196, 30854 - 1e-6], "no net migration"),
        ("TOTP", 801548 * 1.04, 801548 * 1.04 - 1e-5, "boundary of Table 2 or 3"),
        ("M67(5,1,1,1)", -0.383, -0.383 + 1e-11, "boundary of Table 5"),
    ],
)
def test_a_close_call_names_the_people_at_stake_and_the_fix_steadies_it(name, exact, hair, message):
    first, second = (run(set={name: value}) for value in (exact, hair))
    (text,) = said(first.warnings + first.notes)
    assert message in text
    assert f"up to {np.ceil(moved(first, second)):,.0f} people" in text
    assert moved(*(run(set={name: value}, fix="ties") for value in (exact, hair))) < 1e-3


def test_the_fix_leaves_real_differences_alone():
    assert run(set={"M67(4:8,1,1,1)": [*TIED[:4], -0.1 + 1e-8]}, fix="ties")["HL"].item() == 85
    assert run(set={"M67(4:8,1,1,1)": [0, -0.4, -0.4 + 1e-8, 0, 0.1]}, fix="ties")["HL"].item() == 85
    assert run(set={"TOTP": 801548 * (1.04 - 1e-8)}, fix="ties")["IMR"].item() == 0.175
    assert run(set={"P(3,1,1,1,1)": 30854 - 1e-3}, fix="ties")["RRM"].any()


def test_a_tie_that_chooses_the_same_patterns_is_not_reported():
    """Rank patterns 85 and 86 share a row of Table 5."""
    result = run(set={"M67(4:8,1,1,1)": [-0.1, -0.4, -0.4, -0.2, 0]})
    assert said(result.warnings + result.notes) == []


def test_a_cohort_that_is_all_in_the_forces_is_empty_when_mended():
    settings = {"BASE(10,1,1,2)": 1093 * (1 + 1e-11), "ARMED(10,1,1,2)": 1093}
    where = {"area": "SYNTHETIC FORT", "race": "white", "sex": "male", "year": 1970, "age": 45}
    assert run(SYNTHETIC, set=settings)["POP"].sel(**where) > 0
    assert run(SYNTHETIC, set=settings, fix="ties")["POP"].sel(**where) == 0
