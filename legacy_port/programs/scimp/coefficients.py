"""SCIMP's coefficients, with the values that the 1980 program was compiled with."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from legacy_port.arrays import Floats
from legacy_port.cardio.layout import Field
from legacy_port.programs.core.block import Block
from legacy_port.programs.core.cohorts import COHORTS


class Coefficient(NamedTuple):
    """A coefficient and its value for Nome."""

    field: Field
    value: ArrayLike


def _cohorts(male: list[float], female: list[float], native: tuple[list[float], list[float]] | None) -> Floats:
    """An array (age, sex, race) from schedules by age. Ages left off the end are 0, as are Natives if None."""
    array = np.zeros(COHORTS)
    for race, schedules in enumerate([(male, female), native or ([], [])]):
        for sex, schedule in enumerate(schedules):
            array[: len(schedule), sex, race] = schedule
    return array


def _both_races(male: list[float], female: list[float]) -> Floats:
    return _cohorts(male, female, (male, female))


def _share(name: str, value: ArrayLike, meaning: str, unit: str = "share") -> Coefficient:
    return Coefficient(Field(name, meaning, unit, 0, 1), value)


def _factor(name: str, value: ArrayLike, meaning: str, unit: str = "jobs per job") -> Coefficient:
    return Coefficient(Field(name, meaning, unit, 0, 10), value)


# fmt: off
_STAYING = [.784, .813, .825, .822, .784, .813, .825, .838, .850, .863, .875, .888, .900]
_SETTLED_WORKERS = _cohorts(
    [0, 0, 0, .077, .094, .201, .254, .077, .069, .031, .031, .018, .010, .009],
    [0, 0, 0, .012, .014, .030, .038, .012, .010, .004, .004, .003, .001, .001], None)
_SETTLED_DEPENDENTS = _cohorts(
    [.333, .213, .196, .112, .017, .024, .030, .010, .008, .003, .003, .002, .001, .001],
    [.333, .213, .196, .164, .081, .161, .203, .062, .055, .025, .025, .014, .008, .007], None)
_PER_WORKER = "persons per worker"

COEFFICIENTS = {coefficient.field.name: coefficient for coefficient in (
    _factor("B1", 1, "speed of migration for work when LF is at least TE", "factor"),
    _factor("B2", 1, "speed of migration for work when LF is below TE", "factor"),
    _factor("B3", 1, "declared and never used", "factor"),
    _share("C1", _both_races(
        [.084, .084, .084, .126, .084, .084, .063, .063, .063, .030, .030, .030, .030, .021],
        [.063, .063, .063, .093, .066, .060, .048, .048, .048, .021, .021, .021, .021, .015]),
        "who leaves with a baseline worker", _PER_WORKER),
    _share("C2", _both_races(
        [.057, .057, .057, .057, .195, .171, .072, .072, .072, .024, .024, .024, .024, .024],
        [.039, .039, .039, .039, .125, .126, .048, .048, .048, .018, .018, .018, .018, .018]),
        "who arrives with a baseline worker", _PER_WORKER),
    _share("C3", _cohorts([0, 0, 0, .10, .30, .30, .20, .05, .05], [], None),
        "the military and their dependents", "persons per military job"),
    _share("DD", _cohorts(
        [.140, .098, .090, .059, .011, .006, .004, .002, .001, .001, .001, .001],
        [.140, .098, .090, .077, .100, .103, .091, .044, .031, .036, .024, .018, .011, .004], None),
        "dependents of a development migrant", _PER_WORKER),
    _share("DE", _cohorts(
        [0, 0, 0, .105, .127, .172, .218, .082, .073, .062, .062, .038, .020, .008],
        [0, 0, 0, .004, .005, .007, .009, .003, .003, .003, .003, .002, .001], None),
        "development migrants by cohort"),
    _share("E1", .5, "development migrants who live in the enclave"),
    _share("E2", .5, "operations migrants who live in the enclave"),
    _share("F", [.8] * 14, "those who are still in their age group a year later"),
    _share("FR", _cohorts(
        [], [0, 0, .038, .118, .144, .093, .039, .014, .004],
        ([], [0, 0, .045, .165, .227, .159, .088, .050, .015])),
        "fertility", "births per woman per year"),
    _share("G1", 1, "development migrants outside the enclave who live in the community"),
    _share("G2", 1, "operations migrants outside the enclave who live in the community"),
    Coefficient(Field("L0", "constant in EML", "jobs"), 0),
    _share("L1", .05, "EML for each of last year's civilians", "jobs per person"),
    _factor("L2", 0, "EML for each unit of REV", "jobs per unit of revenue"),
    _share("LFPR", _cohorts(
        [0, 0, 0, .23, .83, .75, .75, .77, .77, .71, .71, .71, .71, .24],
        [0, 0, 0, .22, .20, .30, .30, .40, .40, .36, .36, .35, .35, .12],
        ([0, 0, 0, .244, .8, .7, .7, .73, .73, .67, .67, .67, .67, .17],
         [0, 0, 0, .150, .7, .6, .6, .63, .63, .57, .57, .57, .57, .17])),
        "labour force participation"),
    Coefficient(Field("M10", "constant in EMS", "jobs"), 0),
    _factor("M11", .81, "EMS for each job in EMG"),
    _factor("M12", .81, "EMS for each job in EMA"),
    _factor("M13", .47, "EMS for each job in EMX"),
    _factor("M14", .47, "EMS for each job in EMM"),
    Coefficient(Field("M20", "constant in EMC", "jobs"), .81),
    _factor("M21", .81, "EMC for each job in EMG"),
    _factor("M22", .81, "EMC for each job in EMA"),
    _factor("M23", .47, "EMC for each job in EMX"),
    _factor("M24", .47, "EMC for each job in EMM"),
    _factor("MR", _both_races(
        [.906, .914, .908, .823, 1.044, 1.038, .952, .956, .945, .961, .945, .945, .910, .969],
        [.922, .935, .926, .975, 1.015, 1.000, .932, .928, .918, .958, .954, .922, .881, .948]),
        "non-economic migration, 1 being none", "factor per year"),
    _share("N11", .05, "SEML for each of last year's operations people outside the enclave", "jobs per person"),
    _share("N12", .05, "SEML for each of last year's development people outside the enclave", "jobs per person"),
    _factor("N13", .02, "SEML for each unit of last year's XREV", "jobs per unit of revenue"),
    _share("N14", .05, "SEML for each of last year's secondary people", "jobs per person"),
    _factor("N15", .47, "SEMS for each operations job outside the enclave"),
    _factor("N16", .81, "SEMS for each development job outside the enclave"),
    _factor("N17", .05, "SEMS for each job in the enclave"),
    _factor("N18", .47, "SEMC for each operations job outside the enclave"),
    _factor("N19", .81, "SEMC for each development job outside the enclave"),
    _factor("N20", .05, "SEMC for each job in the enclave"),
    _share("OD", _SETTLED_DEPENDENTS, "dependents of an operations migrant", _PER_WORKER),
    _share("OE", _SETTLED_WORKERS, "operations migrants by cohort"),
    _share("P1", .031, "the employed who would take development jobs"),
    _share("P2", .074, "the unemployed who would take development jobs"),
    _share("P3", .009, "those outside the labour force who would take development jobs"),
    _share("P4", .029, "the employed who would take operations jobs"),
    _share("P5", .040, "the unemployed who would take operations jobs"),
    _share("P6", .005, "those outside the labour force who would take operations jobs"),
    _share("P7", .50, "the unemployed who would take secondary jobs"),
    _share("P8", .09, "those outside the labour force who would take secondary jobs"),
    _share("SD", _SETTLED_DEPENDENTS, "dependents of a secondary migrant", _PER_WORKER),
    _share("SE", _SETTLED_WORKERS, "secondary migrants by cohort"),
    _share("SR", _cohorts(
        [.997, .997, .998, .997, .997, .997, .997, .996, .993, .990, .987, .979, .959, .945],
        [.997, .999, .999, .999, .999, .999, .999, .998, .997, .996, .993, .991, .976, .961],
        ([.994, .999, .997, .993, .992, .995, .996, .993, .989, .989, .987, .974, .952, .940],
         [.996, .999, .999, .997, .997, .996, .994, .992, .981, .980, .989, .980, .967, .962])),
        "survival", "share per year"),
    _share("SXR", [[[.503, .503], [.497, .497]]], "births of each sex"),
    _share("TD", _cohorts(_STAYING, _STAYING, None), "migrants' dependents who stay on", "share per year"),
    _share("TO", _cohorts(_STAYING, _STAYING, None), "migrant workers who stay on", "share per year"),
    _share("U0", .085, "unemployment rate at which migration stops"),
    _factor("UDEP", 2, "dependents of a migrant who finds no work", "persons per migrant"),
    _share("X2", _cohorts(
        [.333, .213, .196, .189, .111, .225, .284, .087, .077, .034, .034, .020, .011, .010],
        [.333, .213, .196, .176, .095, .191, .241, .074, .065, .029, .029, .017, .009, .009], None),
        "migrants who find no work, and their dependents, by cohort", "persons per migrant"),
    _factor("Y1", 1, "speed at which migrants without work arrive", "factor"),
)}
# fmt: on

DERIVED = {
    "STAY": Field("STAY", "F for each cohort: those who are still in their age group a year later", "share"),
    "RISE": Field("RISE", "1-F for each cohort: those who move up to the next age group", "share"),
    "HOUSEHOLD": Field("HOUSEHOLD", "total of X2", "persons per migrant"),
}
"""What ``kernel.prepare`` works out from the coefficients."""

_SHAPES = {name: np.shape(coefficient.value) for name, coefficient in COEFFICIENTS.items()}
RATES = Block(_SHAPES | {"STAY": COHORTS, "RISE": COHORTS, "HOUSEHOLD": ()}, aligned=True)
"""All the coefficients as the kernel takes them, with room for those that are derived."""
