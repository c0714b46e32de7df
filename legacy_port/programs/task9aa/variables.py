"""What TASK9AA computes in a cycle, under the listing's names."""

from legacy_port.cardio.layout import Field
from legacy_port.programs.core.block import Block
from legacy_port.programs.core.cohorts import COHORTS, SEXES

CYCLE_YEARS = 5

SKILLS = ("skilled", "unskilled")
RESIDENTS = ("employed", "not in the labour force", "unemployed")

_SCALARS = (
    Field("TPOP1", "baseline population", "persons"),
    Field("IMGW", "development workers who move in", "workers"),
    Field("EIMGW", "development workers in an enclave", "workers"),
    Field("RIMGW", "migrant development workers who live in the community", "workers"),
    Field("SC", "local supply for development's secondary jobs", "workers"),
    Field("SCOND", "development's secondary jobs", "jobs"),
    Field("SIMGW", "workers who move in for development's secondary jobs", "workers"),
    Field("TC", "all development migrants, families included", "persons"),
    Field("XQ", "employed residents who take development's secondary jobs", "workers"),
    Field("YQ", "unemployed residents who take development's secondary jobs", "workers"),
    Field("ZQ", "residents who enter the labour force for development's secondary jobs", "workers"),
    Field("TSRO", "migrant operations workers who stay from the cycle before", "workers"),
    Field("NOIMGW", "operations workers who move in, or if negative leave", "workers"),
    Field("NEO", "operations jobs in an enclave", "jobs"),
    Field("NOR", "the part of NOIMGW that lives in the community", "workers"),
    Field("OIMT", "all migrant operations workers", "workers"),
    Field("BB", "births in operations workers' families", "births"),
    Field("TOP1", "resident migrant operations workers and their families", "persons"),
    Field("SOPS", "local supply for operations' secondary jobs", "workers"),
    Field("SOPD", "operations' secondary jobs", "jobs"),
    Field("NSOI", "workers who move in for operations' secondary jobs, or if negative leave", "workers"),
    Field("NSOIMT", "NSOI after it is spread over the cohorts", "workers"),
    Field("SOIMT", "all migrant secondary workers of operations", "workers"),
    Field("BBB", "births in secondary workers' families", "births"),
    Field("TTIMG", "all operations migrants, secondary workers and families included", "persons"),
    Field("TTPOP", "total population", "persons"),
    Field("ALPHA", "share of staying operations workers offered as skilled in the next cycle", "share"),
    Field("BETA", "share of staying operations workers offered as unskilled in the next cycle", "share"),
)

# Name: meaning, unit, and what each element stands for.
_LISTS = {
    "SXR": ("share of births, as the cycle ends", "share", SEXES),
    "CONSUP": ("local supply for development jobs", "workers", SKILLS),
    "X": ("employed residents who take development jobs", "workers", SKILLS),
    "Y": ("unemployed residents who take development jobs", "workers", SKILLS),
    "Z": ("residents who enter the labour force for development jobs", "workers", SKILLS),
    "PSUP": ("pool for development's secondary jobs", "persons", (*RESIDENTS, "spouses", "dependents")),
    "POSUP": ("pool for operations jobs", "persons", (*RESIDENTS, "staying workers")),
    "OPSUPP": ("local supply for operations jobs", "workers", SKILLS),
    "OLOCAL": ("operations jobs open to local people, less their supply", "jobs", SKILLS),
    "XH": ("employed residents who take operations jobs", "workers", SKILLS),
    "YH": ("unemployed residents who take operations jobs", "workers", SKILLS),
    "ZH": ("residents who enter the labour force for operations jobs", "workers", SKILLS),
    "PSOUP": (
        "pool for operations' secondary jobs",
        "persons",
        (*RESIDENTS, "dependents", "spouses", "staying workers"),
    ),
}

BY_COHORT = {
    name: Field(name, f"{meaning}, by cohort", "persons")
    for name, meaning in {
        "SPOP": "baseline survivors and births, before migration",
        "POP": "baseline population",
        "CIMG": "development migrants",
        "OIMGW": "migrant operations workers",
        "OSPIMG": "spouses of operations workers",
        "ODPIMG": "dependents of operations workers",
        "TOPIMG": "resident migrant operations workers and their families",
        "SOIMGW": "migrant secondary workers of operations",
        "SOSPIM": "spouses of secondary workers",
        "SODPIM": "dependents of secondary workers",
        "TSOPIM": "migrant secondary workers and their families",
        "TIMG": "all operations migrants",
        "TPOP": "total population",
    }.items()
}

WORKING = {
    name: Field(name, f"{meaning}, by cohort", "persons")
    for name, meaning in {
        "SRO": "operations workers who stay from the cycle before",
        "SRS": "spouses of operations workers who stay from the cycle before",
        "SRDPIM": "dependents of operations workers who stay from the cycle before, or are born in this one",
        "NOIM": "operations workers who move in, or if negative leave",
        "NOSPI": "spouses who move with operations workers",
        "NODPI": "dependents who move with operations workers",
        "SRSO": "secondary workers who stay from the cycle before",
        "SRSS": "spouses of secondary workers who stay from the cycle before",
        "SRD": "dependents of secondary workers who stay from the cycle before, or are born in this one",
        "NSOIM": "secondary workers who move in, or if negative leave",
        "NSOSPI": "spouses who move with secondary workers",
        "NSODPI": "dependents who move with secondary workers",
    }.items()
}
"""The listing's working arrays, which are not among the results."""

STATE = Block(
    {field.name: () for field in _SCALARS}
    | {name: (len(items),) for name, (_, _, items) in _LISTS.items()}
    | dict.fromkeys(BY_COHORT | WORKING, COHORTS)
    | {"AT_STAKE": ()},  # ours: the workers whose place in the next cycle turns on rounding
    aligned=True,
)
"""Everything that is known at the end of a cycle. The next cycle is computed over it."""

SINGLE = {field.name: field for field in _SCALARS} | {
    f"{name}({n})": Field(f"{name}({n})", f"{meaning}: {item}", unit)
    for name, (meaning, unit, items) in _LISTS.items()
    for n, item in enumerate(items, 1)
}
"""The variables that are one number a cycle."""

WORDS = {field.name: STATE.spans[field.name].start for field in _SCALARS} | {
    f"{name}({n + 1})": STATE.spans[name].start + n for name, (_, _, items) in _LISTS.items() for n in range(len(items))
}
"""Where each of ``SINGLE`` lies in ``STATE``."""
