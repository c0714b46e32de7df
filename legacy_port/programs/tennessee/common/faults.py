"""The faults of the nine programs. A name means the same in each program that has it."""

from legacy_port.programs.core.context import Fault

ZERO_DIVISORS = Fault(
    "zero-divisors",
    "most divisions",
    "An empty cohort, sex or industry, or a county without farms, is divided by. The fix takes no migration for an "
    "empty cohort, no change for an empty base, and 0 for a share of nothing.",
)
NONWHITES_TWICE = Fault(
    "nonwhites-twice",
    "1970 and 1980, statement 175",
    "In a county under 10% nonwhite, nonwhites are added to the whites and still punched. The 1980 program and the "
    "accumulation then add them again. The fix counts them once.",
)
NONWHITE_CHILDREN = Fault(
    "nonwhite-children",
    "1970 and 1980, statement 243",
    "TOT1 and TOT2 are not reset, so nonwhite children follow all women aged 15-49. The fix follows nonwhite women.",
)
ZERO_TOTALS = Fault(
    "zero-totals",
    "1970 and 1980, statement 249",
    "In a county under 10% nonwhite the totals of each sex stay 0, and are printed so for 1980. The fix sums them.",
)
UNCAPPED_RATES = Fault(
    "uncapped-rates",
    "1970 and 1980, statement 306",
    "Only men aged 25-34 are held to XMAXM, so other participation rates can pass 1. The fix caps every rate.",
)
GEOMETRIC_RATES = Fault(
    "geometric-rates",
    "1980, statement 305",
    "Women's participation grows by a ratio, which the report rejects for 1970 as giving rates that are too high, "
    "while calling the two programs identical. The fix adds the last decade's change, as for 1970.",
)
REVERSAL_STEP = Fault(
    "reversal-step",
    "1970 and 1980, statement 1902",
    "When the search reverses migration, the factor Y drops from 2.00 to 1.25, which can read as a turn for the "
    "worse. The fix carries it on to 2.25.",
)
UNWEIGHTED_DIRECTION = Fault(
    "unweighted-direction",
    "1970 and 1980, statement 1926",
    "A county's direction of migration is the sign of a plain sum of rates, however small their cohorts. The fix "
    "sums migrants.",
)
NEGATIVE_MEN = Fault(
    "negative-men",
    "industry projection, statement 43",
    "Men in 1960 are the total less women, and can be negative. The fix holds women to the total.",
)
SEX_SPLIT = Fault(
    "sex-split",
    "industry projection, loop 64",
    "The sum of RD x PI is taken for a sex's share of all jobs, which pulls it towards a half. The fix weights "
    "each sex's PI by the other's RD, which gives the true share of any census table.",
)
SEX_SHARES = Fault(
    "sex-shares",
    "industry projection, statements 58-63",
    "The projected shares of each sex within an industry need not agree with the projected jobs. The fix prints "
    "the shares of those jobs.",
)
LABEL_64 = Fault(
    "label-64",
    "industry projection, label 64",
    "Another reading of the scan, where the label has come adrift: it closes the loop after the shares are forced "
    "to sum to one, and not before.",
    in_all=False,
)
IN_KERNEL = (
    *(ZERO_DIVISORS, NONWHITES_TWICE, NONWHITE_CHILDREN, ZERO_TOTALS, UNCAPPED_RATES, GEOMETRIC_RATES),
    *(REVERSAL_STEP, UNWEIGHTED_DIRECTION, NEGATIVE_MEN, SEX_SPLIT, SEX_SHARES, LABEL_64),
)

ENDLESS_SEARCH = Fault(
    "endless-search",
    "1970 and 1980, statements 312-323",
    "If no trial factor gives an employment rate of .90 to .96, the last is tried for ever. The fix then solves for "
    "the factor nearest to 1 that does.",
)
SWITCH_SKIPS = Fault(
    "switch-skips",
    "1970 and 1980, statement 7099",
    "Typing a trial under sense switch 1 also sets K to 9, which skips most of the search. The fix only types.",
)
TWO_DECIMAL_RATES = Fault(
    "two-decimal-rates",
    "1970, FORMAT 8002",
    "Participation rates go to the 1980 program with two decimals, and it squares them. The fix punches three, "
    "rounded, in the same columns.",
)
LINE_NUMBERS = Fault(
    "line-numbers",
    "1980, loop 8060",
    "All twelve population cards carry line number 1. The fix numbers them 1 to 3, as for 1970.",
)
FEMALE_TOTALS = Fault(
    "female-totals",
    "1980, FORMAT 5504",
    "The totals of the female labour force stand one column of the table too far right. The fix lines them up.",
)
MINING_WOMEN = Fault(
    "mining-women",
    "industry combination, after 114",
    "Women in mining are moved to construction, so in 1960 they count as men in mining and are taken off the men in "
    "construction. The fix leaves them in 1950, and in 1960 shares them out as the two industries' totals stand.",
)
RUNNING_TOTALS = Fault(
    "running-totals",
    "occupation projection, label 13",
    "The totals are not cleared between counties, so each county's figures include all before it, and the "
    "accumulation adds those sums. The fix clears them.",
)
NO_END_TEST = Fault(
    "no-end-test",
    "industry accumulation, statement 6",
    "Nothing tests for the end of the deck, so with a county missing the cards run out and nothing is punched. "
    "The fix sums the counties that are there.",
)
STATE_HEADING = Fault(
    "state-heading",
    "industry and occupation accumulation",
    "Any region is headed STATE. The fix heads a list of counties REGION.",
)
