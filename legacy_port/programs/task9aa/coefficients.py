"""TASK9AA's inputs, under the listing's names and with its subscripts. Their values are in the deck."""

from typing import NamedTuple

from legacy_port.cardio.layout import Field
from legacy_port.programs.core.block import Block
from legacy_port.programs.core.cohorts import COHORTS


class Coefficient(NamedTuple):
    """An input that holds for the whole run. One with a ``default`` may be left out of a deck."""

    field: Field
    shape: tuple[int, ...] = ()
    default: float | None = None


def _share(name: str, meaning: str, shape: tuple[int, ...] = (), default: float | None = None) -> Coefficient:
    return Coefficient(Field(name, meaning, "a share of 1", 0, 1), shape, default)


def _multiplier(name: str, meaning: str) -> Coefficient:
    return Coefficient(Field(name, meaning, "secondary jobs per project job", 0, 10))


def _migrants(names: tuple[str, str, str], whose: str) -> tuple[Coefficient, ...]:
    workers, spouses, dependents = names
    return (
        _share(workers, f"ages and sexes of arriving {whose}", COHORTS),
        Coefficient(Field(spouses, f"spouses of {whose}", "persons per worker", 0, 1), COHORTS),
        Coefficient(Field(dependents, f"dependents of {whose}", "persons per worker", 0, 1), COHORTS),
    )


def _people(name: str, meaning: str, default: float | None = 0) -> Coefficient:
    return Coefficient(Field(name, f"{meaning} at the start", "persons", 0), COHORTS, default)


_ALL = (
    Coefficient(Field("TL", "cycles to run; raise it before giving jobs to a later cycle", "cycles of five years")),
    Coefficient(Field("BASEYR", "date of the starting population, for plots; 0 if unknown", "year"), default=0),
    _people("POP", "baseline population", None),
    Coefficient(Field("FR", "fertility by age and race", "births per woman in five years", 0, 3), (14, 2)),
    _share("SXR", "boys and girls among births", (2,)),
    _share("SR", "those who survive five years", COHORTS),
    Coefficient(
        Field("MIGR", "baseline net migration", "a factor on the survivors, 1 for no migration", 0.1, 5), COHORTS
    ),
    _share("LFPR", "labour force participation", COHORTS),
    _share("UR", "unemployment in the labour force", COHORTS),
    _share("BETA1", "skilled development jobs kept for outsiders"),
    _share("BETA2", "unskilled development jobs kept for outsiders"),
    _share("CONSLB", "residents who would take a development job, by status and skill", (3, 2)),
    _share("ENCLV", "development jobs in an enclave"),
    _share("GRV", "other migrant development workers who live in the community"),
    _multiplier("CNMLTI", "multiplier of development jobs outside an enclave"),
    _multiplier("CEMLTI", "multiplier of development jobs in an enclave"),
    Coefficient(Field("EMPCT", "local government jobs that REV pays for", "jobs per dollar", 0, 1)),
    _share("SCONL", "those who would take a secondary job in development, by status", (5,)),
    *_migrants(("IMGWAS", "CSPAS", "CDPAS"), "development workers"),
    *_migrants(("SIMGWS", "SCSPAS", "SCDPAS"), "secondary workers of development"),
    _share("ALPHA1", "skilled operations jobs kept for outsiders"),
    _share("ALPHA2", "unskilled operations jobs kept for outsiders"),
    _share("OPLBR", "residents who would take an operations job, by status and skill", (4, 2)),
    _share("OENCLV", "operations jobs in an enclave"),
    _share("GRAVO", "other migrant operations workers who live in the community"),
    _multiplier("NUMLTI", "multiplier of operations jobs outside an enclave"),
    _multiplier("EMULTI", "multiplier of operations jobs in an enclave"),
    _share("SOPLBR", "those who would take a secondary job in operations, by status", (6,)),
    *_migrants(("OIMGWS", "OSPAS", "ODPAS"), "operations workers"),
    *_migrants(("SOMGWS", "SOSPAS", "SODPAS"), "secondary workers of operations"),
    _share("OMR", "surviving operations migrants who stay another cycle", COHORTS),
    _share("SOMR", "surviving secondary migrants who stay, read only with --fix secondary-turnover", COHORTS),
    _people("OIMGW", "migrant operations workers"),
    _people("OSPIMG", "spouses of operations workers"),
    _people("ODPIMG", "dependents of operations workers"),
    _people("SOIMGW", "migrant secondary workers"),
    _people("SOSPIM", "spouses of secondary workers"),
    _people("SODPIM", "dependents of secondary workers"),
    _share("ALPHA", "the starting OIMGW who are offered as skilled", default=0),
    _share("BETA", "the starting OIMGW who are offered as unskilled", default=0),
    Coefficient(Field("AL", "age groups that are projected; the last is open-ended", "groups"), default=14),
    Coefficient(Field("SL", "sexes that are projected; 1 leaves the females as they start", "groups"), default=2),
    Coefficient(Field("RL", "races that are projected; 1 leaves the Natives as they start", "groups"), default=2),
    *(
        Coefficient(Field(name, "a starting value that is replaced before it is read"), default=0)
        for name in ("SOPD", "TSRO", "TSRSO")
    ),
)

COEFFICIENTS = {coefficient.field.name: coefficient for coefficient in _ALL}
RATES = Block({name: coefficient.shape for name, coefficient in COEFFICIENTS.items()}, aligned=True)

SERIES = {
    "CONDEM": Field("CONDEM", "development jobs, by cycle and skill", "jobs, averaged over the cycle", 0),
    "OPDEM": Field("OPDEM", "operations jobs, by cycle and skill", "jobs, averaged over the cycle", 0),
    "REV": Field("REV", "local government revenue from the project, by cycle", "dollars", 0),
}
CYCLE = Block({"CONDEM": (2,), "OPDEM": (2,), "REV": ()})
"""The inputs that are given for each cycle."""

FIELDS = SERIES | {name: coefficient.field for name, coefficient in COEFFICIENTS.items()}

# The migrants who are there at the start: workers, their spouses and their dependents.
OPERATIONS_MIGRANTS = ("OIMGW", "OSPIMG", "ODPIMG")
SECONDARY_MIGRANTS = ("SOIMGW", "SOSPIM", "SODPIM")
STARTING_MIGRANTS = (*OPERATIONS_MIGRANTS, *SECONDARY_MIGRANTS)
NEVER_READ = ("SOPD", "TSRO", "TSRSO")
