"""The results, and the rows of numbers in which the kernels work on one group and on one area."""

from dataclasses import dataclass

from legacy_port.cardio.layout import Field
from legacy_port.programs.core.block import Block
from legacy_port.programs.core.charts import age_names
from legacy_port.programs.lbl_migration.kernel import AGE_15, AGE_20, AGE_35, AGE_45, COHORTS, UNDER_65

STEP = 5
AGES = tuple(range(0, STEP * COHORTS, STEP))
AGE_NAMES = age_names(AGES)
SEXES = ("male", "female")

ALL = range(COHORTS)
YOUNGER = range(UNDER_65)
OLDER = range(UNDER_65, COHORTS)
MOBILE = range(AGE_15, AGE_35 + 1)
RETIRING = range(AGE_45, UNDER_65)

_PERSONS, _RATE = "persons", "per survivor, over five years"


@dataclass(frozen=True)
class Variable:
    """A result for each group and interval: one for each of its ``cohorts``, or a single number."""

    field: Field
    cohorts: range | None = None


def _named(*entries: tuple[str, str, str, range | None]) -> dict[str, Variable]:
    return {name: Variable(Field(name, meaning, unit), cohorts) for name, meaning, unit, cohorts in entries}


COLUMNS = _named(
    ("IP", "column 2: in-migration pattern, from Table 1", _RATE, YOUNGER),
    ("AIP", "column 3: adjusted in-migration pattern (equation 8)", _RATE, YOUNGER),
    ("OP", "column 4: out-migration pattern, from Table 1", _RATE, YOUNGER),
    ("AOP", "column 5: adjusted out-migration pattern (equation 9)", _RATE, YOUNGER),
    ("SP", "column 6: survived population and survived births", _PERSONS, ALL),
    ("SA", "column 7: student adjustment (equation 10)", _RATE, range(AGE_20, AGE_35 + 1)),
    ("P", "column 8: estimated population over 65", _PERSONS, OLDER),
    ("RM", "column 9: net migrants over 65 (equation 11)", _PERSONS, OLDER),
    ("RMR", "column 10: their rate (equation 12)", _RATE, OLDER),
    ("RRF", "column 11: retirement-related share, from Table 6", "share of TOTRM", RETIRING),
    ("RRM", "column 12: retirement-related net migrants (equation 13b)", _PERSONS, RETIRING),
    ("RRMR", "column 13: their rate (equation 13c)", _RATE, RETIRING),
    ("TNMR", "column 14: trial net migration rate (equation 14)", _RATE, ALL),
    ("TNM", "column 15: trial net migrants (equation 15)", _PERSONS, ALL),
    ("IM", "column 16: in-migrants (equation 16)", _PERSONS, YOUNGER),
    ("RIP", "column 17: renormalized in-migration rate, F times AIP", _RATE, YOUNGER),
    ("NMR", "column 18: net migration rate (equation 17)", _RATE, ALL),
    ("NM", "column 19: net migrants", _PERSONS, ALL),
)
"""Appendix B's columns, after the first, which is the age."""
TOTALS = {"SP": "TOTSP", "RM": "TOTRM", "TNM": "TOTTNM", "IM": "TOTIM", "NM": "SUMNM"}
"""The columns that Appendix B adds up, and their sums."""

PER_GROUP = COLUMNS | _named(
    ("POP", "civilians: SP + SM + NM, times any FORCE; in the base year, BASE - ARMED", _PERSONS, ALL),
    ("M67", "the past decade's net migration rates, as used", "per survivor, over ten years", ALL),
    ("RATIO", "net migration ratio, 1 + M67 (step 6, Table 4)", "ratio", MOBILE),
    ("SM", "implied net student migration (Table 7)", _PERSONS, MOBILE),
    ("SMR", "its rate (Table 7)", _RATE, MOBILE),
    ("BIRTHS", "births of the group's sex, unless their survivors are given", _PERSONS, None),
    ("TOTP", "the target: the group's estimated population, the report's P", _PERSONS, None),
    ("TOTSP", "sum of SP", _PERSONS, None),
    ("TOTNM", "net migrants wanted, TOTP - TOTSP (equation 1)", _PERSONS, None),
    ("TOTNMR", "their rate (equation 2)", _RATE, None),
    ("IMR", "in-migration rate at ages 40-44 (step 3, Table 2)", _RATE, None),
    ("OMR", "out-migration rate at ages 40-44 (equation 4)", _RATE, None),
    ("SI", "slope of the in-migration pattern (step 5, Table 3), from the first interval", ".09, .12 or .15", None),
    ("SO", "slope of the out-migration pattern", ".09, .12 or .15", None),
    ("HL", "rank pattern: the cohorts with the highest and the lowest RATIO (step 6)", "two indices, 4 to 8", None),
    ("A", "amplitude: the highest RATIO less the lowest", "ratio", None),
    ("IPAT", "in-migration pattern (step 7, Table 5)", "1 to 12: CS CT CX ES ET EX IS IT IX LS LT LX", None),
    ("OPAT", "out-migration pattern", "as IPAT", None),
    ("LOST", "cells of IP and OP that are lost or doubtful in the scan of Table 1", "cells", None),
    ("ISCALE", "what IP is multiplied by", "ratio", None),
    ("OSCALE", "what OP is multiplied by", "ratio", None),
    ("TOTRM", "sum of RM (equation 13a)", _PERSONS, None),
    ("TOTTNM", "sum of TNM", _PERSONS, None),
    ("TOTIM", "sum of IM", _PERSONS, None),
    ("ERR", "error of the trial, TOTNM - TOTTNM", _PERSONS, None),
    ("F", "factor on in-migration that removes the error (equation 17)", "ratio", None),
    ("FPLUS", "Plus-Minus only: factor on the positive rates", "ratio", None),
    ("FMINUS", "Plus-Minus only: factor on the negative rates", "ratio", None),
    ("SUMNM", "sum of NM; at full precision it is TOTNM", _PERSONS, None),
)
PLUS_MINUS_ONLY = ("FPLUS", "FMINUS")
BOTH_METHODS = (
    "SP", "TNMR", "TNM", "NMR", "NM", "POP", "M67", "BIRTHS", "TOTP", "TOTSP", "TOTNM", "TOTNMR", "TOTTNM", "ERR",
    "SUMNM",
)  # fmt: skip


PER_AREA = {
    field.name: field
    for field in (
        Field("TOTPOP", "sum of POP over the area's groups", _PERSONS),
        Field("MAPE1", "Table 8, column 1: mean absolute error of the base population against OBS", "percent"),
        Field("MAPE2", "Table 8, column 2: that of the Plus-Minus technique", "percent"),
        Field("MAPE3", "Table 8, column 3: that of the migration submodel", "percent"),
        Field("COMPARED", "cohorts in those means: all for which OBS is given and is not zero", "cohorts"),
        Field("FORCE", "with a control total: the factor on each of the area's cohorts", "ratio"),
    )
}
FIELDS = {name: variable.field for name, variable in PER_GROUP.items()} | PER_AREA

WORKING = {
    field.name: field
    for field in (
        Field("START", "civilians at the start of the interval", _PERSONS),
        Field("SEX", "the group's sex", "0 for males, 1 for females"),
        Field("PERCENTS", "sum of the absolute errors of an area's cohorts against OBS", "percent"),
        Field("MAPE", "their mean", "percent"),
    )
}
"""The words of the two rows that are neither inputs nor results."""


def _group_shapes() -> dict[str, tuple[int, ...]]:
    """Whatever goes by age has room for all 16 cohorts, and is zero where the report does not define it."""
    shapes: dict[str, tuple[int, ...]] = {}
    for name, variable in PER_GROUP.items():
        if variable.cohorts:
            shapes[name] = (COHORTS,)
        else:
            shapes[name] = ()
    return shapes | {"START": (COHORTS,), "SR": (COHORTS,), "FR": (COHORTS,), "ST": (COHORTS,), "SEX": ()}


GROUP = Block(_group_shapes())
"""One group in one interval."""
AREA = Block(dict.fromkeys(("TOTPOP", "CONTROL", "FORCE", "PERCENTS", "COMPARED", "MAPE"), ()))
"""One area at one date."""
