"""What run --summary says of each program."""

import pytest

import legacy_port
from tests.programs.tennessee.tennessee_decks import SYNTHETIC


def summary(*args, **options):
    return " ".join(legacy_port.run(*args, **options).summary().split())


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("tn-employment", "8,116 in 1960 and 10,615 in 1980, up 30.8%"),
        ("tn-employment", "farm 1,746 865 429 212 non-farm 5,886 7,251"),
        ("tn-population-1970", "under 15 7,301 7,096 15 to 64 14,266 15,233 65 and over 2,008 3,225"),
        ("tn-population-1970", "labour force 8,657 9,858 at work 8,116 9,361"),
        ("tn-population-1970", "until 4% to 10% of the labour force is out of work. It was outward"),
        ("tn-population-1970", "goes on at 0.5 times"),
        ("tn-population-1980", "at work 9,361 10,615"),
        ("tn-population-accumulation", "population 23,182 23,575 25,537 27,777"),
        ("tn-industry-combination", "all at work 198,822 251,720 men 141,677 155,479"),
        ("tn-industry-projection", "women 57,145 96,241 149,202 199,286 nondurables"),
        ("tn-industry-accumulation", "Employment of the region"),
        ("tn-occupation-projection", "--fix running-totals"),
        ("tn-occupation-accumulation", "operatives 374,936 445,288 clerical"),
    ],
)
def test_figures(name, said):
    assert said in summary(name)


def test_the_years_are_the_studys_own():
    assert "23,575 in 2020 and 25,553 in 2030" in summary("tn-population-1970", base_year=2020)


def test_many_counties_are_counted_once_and_by_what_became_of_their_migration():
    deck = SYNTHETIC / "population_1970.deck"
    census = legacy_port.run("tn-population-1970", deck, fix="nonwhites-twice")["AGE"].sel(year=1960).sum()
    said = summary("tn-population-1970", deck)
    assert f"Population of 12 counties: {census:,.0f} in 1960" in said
    assert "weaker in 4 counties, the same in 1, stronger in 2 and reversed in 5" in said


def test_reversed_migration():
    assert "outward in the decade before, and is reversed" in summary("tn-population-1970", set={"EE1": 11500})


def test_a_run_that_finished_no_county():
    with pytest.raises(legacy_port.UnfinishedError) as caught:
        legacy_port.run("tn-population-1970", set={"EE1": 5000})
    assert "No county was projected" in caught.value.result.summary()
