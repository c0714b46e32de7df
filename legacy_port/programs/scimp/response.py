"""Chapter III's estimators of labour response rates (Huskey and Kerr, 1980).

All three take no account of skills, and the first two come from one 1977 survey of the North Slope Borough.
"""

from legacy_port.errors import InputError


def _positive(**values: float) -> None:
    for name, value in values.items():
        if not value > 0:
            raise InputError(f"{name} is {value}; it divides, and must be above 0")


def employed_response(local_wage: float, project_wage: float) -> float:
    """III.1: P1, the share of the employed who would take a project job. The wages may be in any one unit."""
    _positive(project_wage=project_wage)
    return 0.065 * (1 - local_wage / project_wage)


def inactive_response_to_wages(
    local_wage: float, project_wage: float, population: float, not_in_labour_force: float
) -> float:
    """III.2: P3, the share of those outside the labour force who would take a project job.

    The report gives no unit for the wages; the size of the coefficient implies 1977 dollars an hour.
    """
    _positive(not_in_labour_force=not_in_labour_force)
    return 0.012 * (project_wage - local_wage) * population / not_in_labour_force


def inactive_response_to_earnings(
    jobs_with: float,
    earnings_with: float,
    jobs_without: float,
    earnings_without: float,
    labour_force: float,
    population: float,
    not_in_labour_force: float,
) -> float:
    """III.3: P3, from local jobs and mean yearly earnings (1970 census dollars) with and without the project."""
    _positive(labour_force=labour_force, not_in_labour_force=not_in_labour_force)
    expected_gain = (jobs_with * earnings_with - jobs_without * earnings_without) / labour_force
    return 0.00002 * expected_gain * population / not_in_labour_force
