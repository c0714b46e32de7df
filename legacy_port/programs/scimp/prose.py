"""The figures that Chapter IV of the report gives in words, worked out from a run of Nome for ``verify``."""

import numpy as np

from legacy_port.cardio.layout import Field
from legacy_port.programs.core.labelled import LabelledArray
from legacy_port.programs.core.result import Result
from legacy_port.programs.scimp.inputs import NOME_BASE_YEAR


def figures(result: Result) -> dict[str, LabelledArray]:
    """Each figure, under the name that the manifest's statements use."""
    horizon = len(result["TOTPOP"]) - 1
    peak = 1 + int(np.argmax(result["TOCSE"][1:]))
    direct = result["DEMP"] + result["OEMP"]
    start = result["BPOPP"][0] + result["EMM"][1]  # year 0 has no BASPP
    larger = (result["TOCSP"] > result["BASPP"]) & (result["TOCSE"] > result["TOTE"])
    last_smaller = int(np.flatnonzero(~larger)[-1])  # year 0 has no results, so there always is one

    with np.errstate(all="ignore"):
        found = {
            "yearly_fall": 100 * (1 - (result["BASPP"][horizon] / start) ** (1 / horizon)),
            "change_in_local_government": result["EML"][horizon] - result["EML"][1],
            "net_migration_for_work": result["BEMG"][1:].sum(),
            "peak_year_of_people": NOME_BASE_YEAR + 1 + np.argmax(result["TOCSP"][1:]),
            "peak_year_of_jobs": NOME_BASE_YEAR + peak,
            "direct_share": 100 * direct[1:].sum() / result["TOCSE"][1:].sum(),
            "direct_share_at_peak": 100 * direct[peak] / result["TOCSE"][peak],
            "enclave_share_at_peak": 100 * result["ENCL"][peak] / direct[peak],
            "larger_than_baseline_from": NOME_BASE_YEAR + last_smaller + 1,
        }
    return {name: LabelledArray(value, {}, Field(name)) for name, value in found.items()}
