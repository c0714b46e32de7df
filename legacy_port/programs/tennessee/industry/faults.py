"""The faults of the industry chain. A name means the same in each program that has it."""

from legacy_port.programs.core.context import Fault
from legacy_port.programs.tennessee.industry.kernel import Fix

ZERO_DIVISORS = Fault(
    Fix.ZERO_DIVISORS,
    "industry projection and accumulation",
    "A sex or an industry without jobs is divided by. The fix takes 0 for a share of nothing.",
)
MINING_WOMEN = Fault(
    Fix.MINING_WOMEN,
    "industry combination, after 114",
    "Women in mining are moved to construction, so in 1960 they count as men in mining and are taken off the men in "
    "construction. The fix leaves them in 1950, and in 1960 shares them out as the two industries' totals stand.",
)
NEGATIVE_MEN = Fault(
    Fix.NEGATIVE_MEN,
    "industry projection, statement 43",
    "Men in 1960 are the total less women, and can be negative. The fix holds women to the total.",
)
SEX_SPLIT = Fault(
    Fix.SEX_SPLIT,
    "industry projection, loop 64",
    "The sum of RD x PI is taken for a sex's share of all jobs, which pulls it towards a half. The fix weights "
    "each sex's PI by the other's RD, which gives the true share of any census table.",
)
SEX_SHARES = Fault(
    Fix.SEX_SHARES,
    "industry projection, statements 58-63",
    "The projected shares of each sex within an industry need not agree with the projected jobs. The fix prints "
    "the shares of those jobs.",
)
LABEL_64 = Fault(
    Fix.LABEL_64,
    "industry projection, label 64",
    "Another reading of the scan, where the label has come adrift: it closes the loop after the shares are forced "
    "to sum to one, and not before.",
    in_all=False,
)
RUNNING_TOTALS = Fault(
    Fix.RUNNING_TOTALS,
    "occupation projection, label 13",
    "The totals are not cleared between counties, so each county's figures include all before it, and the "
    "accumulation adds those sums. The fix clears them.",
)
NO_END_TEST = Fault(
    Fix.NO_END_TEST,
    "industry accumulation, statement 6",
    "Nothing tests for the end of the deck, so with a county missing the cards run out and nothing is punched. "
    "The fix sums the counties that are there.",
)
STATE_HEADING = Fault(
    Fix.STATE_HEADING,
    "industry and occupation accumulation",
    "Any region is headed STATE. The fix heads a list of counties REGION.",
)
