"""What the hand method found, in a few lines."""

from legacy_port.programs.core.result import Result
from legacy_port.programs.core.summary import Figures, Part, amount


def summarise(result: Result) -> list[Part]:
    """The jobs, and each trial of the search for a migration factor, as far as the worksheets were worked."""
    parts: list[Part] = []
    if "employment" in result:
        parts.append(f"Worksheet I projects {amount(float(result['employment']))} jobs in 1970.")
    if "factor" in result:
        rows: list[list[str | float]] = []
        for (trial,), factor in result["factor"].cells():
            people = result["total_population"].sel(trial=trial, sex="both")
            workers = result["total_labour_force"].sel(trial=trial, sex="both")
            rows.append([str(trial), factor, people, workers, f"{result['unemployment_rate'].sel(trial=trial):.1%}"])
        parts.append("Each trial takes migration in 1960-70 as a multiple of that in 1950-60, and projects 1970.")
        parts.append(Figures(["trial", "multiple", "people", "labour force", "unemployed"], rows))
    if "final_trial" in result and result["final_trial"].present:
        parts.append(f"Trial {int(result['final_trial'])} is the answer.")
    if "industry_employment" in result or "occupation_employment" in result:
        parts.append("The printout has the jobs in each industry or occupation.")
    return parts
