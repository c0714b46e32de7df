"""The faults of the population chain. A name means the same in each program that has it."""

from legacy_port.programs.core.context import Fault
from legacy_port.programs.tennessee.population.kernel import Fix

ZERO_DIVISORS = Fault(
    Fix.ZERO_DIVISORS,
    "1970 and 1980, statements 172-308",
    "An empty cohort, sex or labour force is divided by. The fix takes no migration for an empty cohort, no change "
    "for an empty base, and 0 for a share of nothing.",
)
NONWHITES_TWICE = Fault(
    Fix.NONWHITES_TWICE,
    "1970 and 1980, statement 175",
    "In a county under 10% nonwhite, nonwhites are added to the whites and still punched. The 1980 program and the "
    "accumulation then add them again. The fix counts them once.",
)
NONWHITE_CHILDREN = Fault(
    Fix.NONWHITE_CHILDREN,
    "1970 and 1980, statement 243",
    "TOT1 and TOT2 are not reset, so nonwhite children follow all women aged 15-49. The fix follows nonwhite women.",
)
ZERO_TOTALS = Fault(
    Fix.ZERO_TOTALS,
    "1970 and 1980, statement 249",
    "In a county under 10% nonwhite the totals of each sex stay 0, and are printed so for 1980. The fix sums them.",
)
UNCAPPED_RATES = Fault(
    Fix.UNCAPPED_RATES,
    "1970 and 1980, statement 306",
    "Only men aged 25-34 are held to XMAXM, so other participation rates can pass 1. The fix caps every rate.",
)
GEOMETRIC_RATES = Fault(
    Fix.GEOMETRIC_RATES,
    "1980, statement 305",
    "Women's participation grows by a ratio, which the report rejects for 1970 as giving rates that are too high, "
    "while calling the two programs identical. The fix adds the last decade's change, as for 1970.",
)
REVERSAL_STEP = Fault(
    Fix.REVERSAL_STEP,
    "1970 and 1980, statement 1902",
    "When the search reverses migration, the factor Y drops from 2.00 to 1.25, which can read as a turn for the "
    "worse. The fix carries it on to 2.25.",
)
UNWEIGHTED_DIRECTION = Fault(
    Fix.UNWEIGHTED_DIRECTION,
    "1970 and 1980, statement 1926",
    "A county's direction of migration is the sign of a plain sum of rates, however small their cohorts. The fix "
    "sums migrants.",
)
NEGATIVE_COHORTS = Fault(
    Fix.NEGATIVE_COHORTS,
    "1970 and 1980, statements 197-242",
    "A large factor sends away more of a cohort than survive, and leaves it negative. The fix leaves it empty.",
)
NEGATIVE_AGES = Fault(
    Fix.NEGATIVE_AGES,
    "1970 and 1980, statement 302",
    "Where neighbouring age groups differ greatly, Sprague's multipliers give a negative number aged 14, 18 or 19, or "
    "more aged 18 and 19 than 15-19. The fix holds them within those bounds.",
)
NEGATIVE_RATES = Fault(
    Fix.NEGATIVE_RATES,
    "1970, statement 305",
    "A fall in women's participation can be more than a county's rate, and gives a negative labour force. The fix "
    "stops the rate at zero.",
)
ENDLESS_SEARCH = Fault(
    Fix.ENDLESS_SEARCH,
    "1970 and 1980, statements 312-323",
    "If no trial factor gives an employment rate of .90 to .96, the last is tried for ever. The fix then solves for "
    "the factor nearest to 1 that does.",
)
SWITCH_SKIPS = Fault(
    Fix.SWITCH_SKIPS,
    "1970 and 1980, statement 7099",
    "Typing a trial under sense switch 1 also sets K to 9, which skips most of the search. The fix only types.",
)
TWO_DECIMAL_RATES = Fault(
    Fix.TWO_DECIMAL_RATES,
    "1970, FORMAT 8002",
    "Participation rates go to the 1980 program with two decimals, and it squares them. The fix punches three, "
    "rounded, in the same columns.",
)
LINE_NUMBERS = Fault(
    Fix.LINE_NUMBERS,
    "1980, loop 8060",
    "All twelve population cards carry line number 1. The fix numbers them 1 to 3, as for 1970.",
)
FEMALE_TOTALS = Fault(
    Fix.FEMALE_TOTALS,
    "1980, FORMAT 5504",
    "The totals of the female labour force stand one column of the table too far right. The fix lines them up.",
)

OF_BOTH_PROJECTIONS = (
    ENDLESS_SEARCH,
    NONWHITES_TWICE,
    NONWHITE_CHILDREN,
    ZERO_TOTALS,
    UNCAPPED_RATES,
    REVERSAL_STEP,
    UNWEIGHTED_DIRECTION,
    ZERO_DIVISORS,
    SWITCH_SKIPS,
    NEGATIVE_COHORTS,
    NEGATIVE_AGES,
)
