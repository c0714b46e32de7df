"""The ported programs. Each is imported only when it is asked for."""

import importlib
from typing import Any

from legacy_port.cardio.diagnostics import suggestion
from legacy_port.errors import InputError
from legacy_port.programs.core.program import Program

REGISTRY = {
    "scimp": "scimp.program:Scimp",
    "task9aa": "task9aa.program:Task9aa",
    "lbl-migration": "lbl_migration.program:LblMigration",
    "pnw-demographic": "pnw_demographic.program:PnwDemographic",
    "tn-employment": "tennessee.employment.program:Employment",
    "tn-population-1970": "tennessee.population.to_1970:Population1970",
    "tn-population-1980": "tennessee.population.to_1980:Population1980",
    "tn-population-accumulation": "tennessee.population.accumulation:PopulationAccumulation",
    "tn-industry-combination": "tennessee.industry.combination:IndustryCombination",
    "tn-industry-projection": "tennessee.industry.projection:IndustryProjection",
    "tn-industry-accumulation": "tennessee.industry.accumulation:IndustryAccumulation",
    "tn-occupation-projection": "tennessee.industry.occupation_projection:OccupationProjection",
    "tn-occupation-accumulation": "tennessee.industry.occupation_accumulation:OccupationAccumulation",
}


def get_program(name: str) -> Program[Any]:
    """The program that has this name on the command line."""
    if name == "tennessee":
        raise InputError(
            "'tennessee' is a job of nine programs: 'job tennessee' runs it, and its --export writes each step's "
            "tables for other commands, which take one program, such as tn-population-1970"
        )
    if name not in REGISTRY:
        raise InputError(f"there is no program called {name!r}{suggestion(name, REGISTRY)}")
    module, _, attribute = REGISTRY[name].partition(":")
    program: Program[Any] = getattr(importlib.import_module(f"{__name__}.{module}"), attribute)()
    return program
