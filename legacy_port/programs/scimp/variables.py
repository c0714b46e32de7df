"""SCIMP's 119 variables, in the order of their numbers on N and V cards."""

from legacy_port.cardio.layout import Field
from legacy_port.programs.core.block import Block
from legacy_port.programs.core.cohorts import COHORTS

BIRTHS = (1, 2, 2)
ONE = ()

XMISS = -1.2345e34
"""What a word holds until something sets it."""

_PERSONS = "persons"
_JOBS = "jobs"
_WORKERS = "workers"
_SHARE = "share"
_MONEY = "revenue, unit not stated"

_VARIABLES: tuple[tuple[str, tuple[int, ...], str, str], ...] = (
    ("BASP", COHORTS, "baseline population with the military", _PERSONS),
    ("BASPP", ONE, "total of BASP", _PERSONS),
    ("BEMG", ONE, "baseline net migration for work", _WORKERS),
    ("BP", COHORTS, "last year's civilians who survive", _PERSONS),
    ("BPOP", COHORTS, "baseline civilian population", _PERSONS),
    ("BPOPP", ONE, "total of BPOP", _PERSONS),
    ("BBTH", BIRTHS, "baseline births", _PERSONS),
    ("BSPP", COHORTS, "civilians after ageing and non-economic migration", _PERSONS),
    ("D1", ONE, "development's local demand less the local supply", _WORKERS),
    ("D2", ONE, "D1, or 0 if that is negative", _WORKERS),
    ("DDM", COHORTS, "dependents of development migrants", _PERSONS),
    ("DEM", COHORTS, "development migrants who live in the area", _WORKERS),
    ("DEME", ONE, "development migrants in the enclave", _WORKERS),
    ("DEMG", ONE, "all development migrants", _WORKERS),
    ("DEMP", ONE, "development employment", _JOBS),
    ("DEMR", ONE, "development migrants in the community", _WORKERS),
    ("DLE", ONE, "residents employed in development", _WORKERS),
    ("DLS", ONE, "labour offered by dependents of project workers", _WORKERS),
    ("DPOP", COHORTS, "population brought by development", _PERSONS),
    ("DPOPP", ONE, "total of DPOP", _PERSONS),
    ("EMC", ONE, "baseline construction and transport", _JOBS),
    ("EML", ONE, "baseline local government", _JOBS),
    ("EMS", ONE, "baseline trade, finance and services", _JOBS),
    ("ENCL", ONE, "all workers in the enclave", _WORKERS),
    ("LF", ONE, "baseline labour force before migration for work", _WORKERS),
    ("LS1", ONE, "residents who would take development jobs", _WORKERS),
    ("LS2", ONE, "residents who would take operations jobs", _WORKERS),
    ("LS3", ONE, "residents who would take secondary jobs", _WORKERS),
    ("N1", COHORTS, "OSEP as shares of its total", _SHARE),
    ("N2", COHORTS, "OSDP as shares of its total", _SHARE),
    ("NLF", ONE, "civilians outside the labour force", _PERSONS),
    ("NLF1", ONE, "NLF after development has hired", _PERSONS),
    ("NLF2", ONE, "NLF after operations have hired", _PERSONS),
    ("NODM", COHORTS, "net migration of operations dependents", _PERSONS),
    ("NOEM", COHORTS, "net migration of operations workers who live in the area", _WORKERS),
    ("NOEME", ONE, "the part of NOEMG in the enclave", _WORKERS),
    ("NOEMG", ONE, "net migration of operations workers", _WORKERS),
    ("NOEMR", ONE, "the part of NOEMG in the community", _WORKERS),
    ("NOENR", ONE, "the part of NOEMG that commutes from elsewhere", _WORKERS),
    ("NSDM", COHORTS, "net migration of secondary dependents", _PERSONS),
    ("NSEM", COHORTS, "NSEMG by cohort", _WORKERS),
    ("NSEMG", ONE, "net migration of secondary workers", _WORKERS),
    ("O1", ONE, "operations' local demand less OSL", _WORKERS),
    ("O2", ONE, "O1 less LS2", _WORKERS),
    ("OBTH", BIRTHS, "births to operations dependents", _PERSONS),
    ("ODM", COHORTS, "dependents of operations migrants", _PERSONS),
    ("ODP", COHORTS, "last year's ODM who survive", _PERSONS),
    ("OEM", COHORTS, "operations migrants who live in the area", _WORKERS),
    ("OEME", ONE, "operations migrants in the enclave", _WORKERS),
    ("OEMP", ONE, "operations employment", _JOBS),
    ("OENR", ONE, "operations workers who commute from elsewhere", _WORKERS),
    ("OEP", COHORTS, "last year's OEM who survive", _WORKERS),
    ("OLE", ONE, "residents employed in operations", _WORKERS),
    ("OPOP", COHORTS, "population brought by operations", _PERSONS),
    ("OPOPP", ONE, "total of OPOP", _PERSONS),
    ("OSDP", COHORTS, "operations dependents who stay on, a year older", _PERSONS),
    ("OSENR", ONE, "commuters who stay on", _WORKERS),
    ("OSEP", COHORTS, "operations migrants who stay on, a year older", _WORKERS),
    ("OSEPP", ONE, "total of OSEP", _WORKERS),
    ("OSEPT", ONE, "OSEPP and OSENR together", _WORKERS),
    ("OSDPP", ONE, "total of OSDP", _PERSONS),
    ("OSL", ONE, "those of OSEPT who hold jobs open to residents", _WORKERS),
    ("R1", COHORTS, "SSEP as shares of its total", _SHARE),
    ("R2", COHORTS, "SSDP as shares of its total", _SHARE),
    ("S1", ONE, "STE less LS3", _WORKERS),
    ("S2", ONE, "S1 less SSEPP", _WORKERS),
    ("S3", ONE, "S2 less DLS", _WORKERS),
    ("SBTH", BIRTHS, "births to secondary dependents", _PERSONS),
    ("SDM", COHORTS, "dependents of secondary migrants", _PERSONS),
    ("SDP", COHORTS, "last year's SDM who survive", _PERSONS),
    ("SEM", COHORTS, "secondary migrants", _WORKERS),
    ("SEMC", ONE, "added construction and transport", _JOBS),
    ("SEML", ONE, "added local government", _JOBS),
    ("SEMM", ONE, "total of SEM", _WORKERS),
    ("SEMS", ONE, "added trade, finance and services", _JOBS),
    ("SEP", COHORTS, "last year's SEM who survive", _WORKERS),
    ("SLE", ONE, "residents hired for secondary jobs, less those who left a job for the project", _WORKERS),
    ("SPOP", COHORTS, "population brought by the secondary sector", _PERSONS),
    ("SPOPP", ONE, "total of SPOP", _PERSONS),
    ("SSDP", COHORTS, "secondary dependents who stay on, a year older", _PERSONS),
    ("SSDPP", ONE, "total of SSDP", _PERSONS),
    ("SSEP", COHORTS, "secondary migrants who stay on, a year older", _WORKERS),
    ("SSEPP", ONE, "total of SSEP", _WORKERS),
    ("STE", ONE, "secondary demand, with the jobs that residents left for the project", _JOBS),
    ("TE", ONE, "baseline civilian employment", _JOBS),
    ("TE1", ONE, "TE after development has hired", _WORKERS),
    ("TE2", ONE, "TE after operations have hired", _WORKERS),
    ("TEMC", ONE, "all construction and transport", _JOBS),
    ("TEML", ONE, "all local government", _JOBS),
    ("TEMS", ONE, "all trade, finance and services", _JOBS),
    ("TEMX", ONE, "all mining and special projects, the oil project included", _JOBS),
    ("TLE", ONE, "residents employed because of the project", _WORKERS),
    ("TOCSE", ONE, "employment added by the project", _JOBS),
    ("TOCSP", ONE, "population added by the project", _PERSONS),
    ("TOEM", ONE, "total of OEM", _WORKERS),
    ("TOTE", ONE, "baseline employment with the military", _JOBS),
    ("TOTPOP", ONE, "total population", _PERSONS),
    ("TOTPP", COHORTS, "total population by cohort (see the fault cohort-total)", _PERSONS),
    ("U", ONE, "baseline unemployed", _PERSONS),
    ("U1", ONE, "U after development has hired", _PERSONS),
    ("U2", ONE, "U after operations have hired", _PERSONS),
    ("U3", ONE, "U after the secondary sector has hired", _PERSONS),
    ("UDM", ONE, "dependents of UMG", _PERSONS),
    ("UM", ONE, "UMG and UDM together", _PERSONS),
    ("UMG", ONE, "migrants who find no work", _PERSONS),
    ("UNE", ONE, "LF less TE", _WORKERS),
    ("Z1", ONE, "share of last year's operations migrants who stay on", _SHARE),
    ("DDL", ONE, "development jobs open to residents", _JOBS),
    ("DIMPT", ONE, "development jobs filled from outside", _JOBS),
    ("EMA", ONE, "farming, forestry, fishing and manufacturing", _JOBS),
    ("EMG", ONE, "state and federal government", _JOBS),
    ("EMM", ONE, "military", _JOBS),
    ("EMX", ONE, "mining and special projects", _JOBS),
    ("ODL", ONE, "operations jobs open to residents", _JOBS),
    ("OIMPT", ONE, "operations jobs filled from outside", _JOBS),
    ("REV", ONE, "local government's outside revenue", _MONEY),
    ("XREV", ONE, "local government's revenue from the project", _MONEY),
    ("NSEMG1", ONE, "NSEMG before it is limited to those who can leave", _WORKERS),
    ("NLF3", ONE, "NLF after the secondary sector has hired", _PERSONS),
)

NAMES = tuple(name for name, *_ in _VARIABLES)
EXOGENOUS = ("DDL", "DIMPT", "EMA", "EMG", "EMM", "EMX", "ODL", "OIMPT", "REV", "XREV")
"""The ten series that a deck gives for every year."""
LAGGED = (
    "BPOP", "BPOPP", "DEME", "DPOPP", "ODM", "OEM", "OEME", "OENR", "OPOPP", "SDM", "SEM", "SPOPP", "TOEM", "OIMPT",
    "XREV",
)  # fmt: skip
"""What a year takes from the year before."""

FIELDS = {
    name: Field(name, meaning, unit, low=0 if name in EXOGENOUS + LAGGED else None)
    for name, _, meaning, unit in _VARIABLES
}
YEAR = Block({name: shape for name, shape, *_ in _VARIABLES})
"""One year of the history."""
