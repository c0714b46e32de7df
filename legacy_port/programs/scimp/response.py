"""Chapter III's estimators of labour response rates (Huskey and Kerr, 1980).

All three take no account of skills, and the first two come from one 1977 survey of the North Slope Borough.
"""

import numpy as np

from legacy_port.arguments import AMOUNT, checked, require
from legacy_port.errors import InputError


def _positive(**values: float) -> None:
    for name, value in values.items():
        if not np.all(value > 0):
            raise InputError(f"{name} is {value}; it divides, and must be above 0")


@checked
def employed_response(local_wage: float, project_wage: float) -> float:
    """SCIMP's P1, by equation III.1 of Huskey and Kerr (1980).

    Parameters
    ----------
    local_wage, project_wage
        The wages of local jobs and of the project's, in any one unit.

    Returns
    -------
    float
        The share of the employed who would take a project job.

    Examples
    --------
    >>> legacy_port.employed_response(local_wage=6, project_wage=12)
    0.0325
    """
    _positive(project_wage=project_wage)
    return 0.065 * (1 - local_wage / project_wage)


@checked
def inactive_response_to_wages(
    local_wage: float, project_wage: float, population: float, not_in_labour_force: float
) -> float:
    """SCIMP's P3 from wages, by equation III.2 of Huskey and Kerr (1980).

    Parameters
    ----------
    local_wage, project_wage
        The report gives no unit; the size of the coefficient implies 1977 dollars an hour.
    population, not_in_labour_force
        The people, and those of them who are outside the labour force.

    Returns
    -------
    float
        The share of those outside the labour force who would take a project job.

    Examples
    --------
    >>> round(legacy_port.inactive_response_to_wages(6, 12, population=3000, not_in_labour_force=1500), 3)
    0.144
    """
    require("population", population, AMOUNT)
    _positive(not_in_labour_force=not_in_labour_force)
    return 0.012 * (project_wage - local_wage) * population / not_in_labour_force


@checked
def inactive_response_to_earnings(
    jobs_with: float,
    earnings_with: float,
    jobs_without: float,
    earnings_without: float,
    labour_force: float,
    population: float,
    not_in_labour_force: float,
) -> float:
    """SCIMP's P3 from expected earnings, by equation III.3 of Huskey and Kerr (1980).

    Parameters
    ----------
    jobs_with, earnings_with
        Local jobs with the project, and their mean yearly earnings in 1970 census dollars.
    jobs_without, earnings_without
        The same without it.
    labour_force, population, not_in_labour_force
        In persons.

    Returns
    -------
    float
        The share of those outside the labour force who would take a project job.

    Examples
    --------
    >>> round(legacy_port.inactive_response_to_earnings(1200, 10_000, 1000, 9000, 1500, 3000, 1500), 3)
    0.08
    """
    require("population", population, AMOUNT)
    _positive(labour_force=labour_force, not_in_labour_force=not_in_labour_force)
    expected_gain = (jobs_with * earnings_with - jobs_without * earnings_without) / labour_force
    return 0.00002 * expected_gain * population / not_in_labour_force
