"""Drawing the dozens of charts of a page, half of them in a second process if there is a core for it."""

import os
import pickle
import subprocess
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from legacy_port.programs.core.charts import Chart
from legacy_port.report.plots import draw_for_page
from legacy_port.sweeps.workers import cores

WORTH_SHARING = 20
"""Fewer charts are drawn before another process could load matplotlib."""


def draw_all(charts: Sequence[Chart]) -> list[bytes]:
    """Each chart as SVG, in order."""
    if len(charts) < WORTH_SHARING or cores() < 2:
        return _draw_here(charts)
    half = len(charts) // 2
    with ThreadPoolExecutor(1) as waiter:
        elsewhere = waiter.submit(_draw_elsewhere, charts[half:])
        first_half = _draw_here(charts[:half])
    return first_half + (elsewhere.result() or _draw_here(charts[half:]))


def _draw_here(charts: Sequence[Chart]) -> list[bytes]:
    return [draw_for_page(chart) for chart in charts]


def _draw_elsewhere(charts: Sequence[Chart]) -> list[bytes]:
    """The charts as another process draws them, or none if it cannot. They are then drawn here, where errors show."""
    command = [sys.executable, "-P", "-m", __name__]
    same_packages = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))}
    try:
        done = subprocess.run(command, input=pickle.dumps(charts), env=same_packages, capture_output=True, check=True)
        images: list[bytes] = pickle.loads(done.stdout)
    except (OSError, subprocess.CalledProcessError, pickle.PickleError, EOFError):
        return []
    return images


if __name__ == "__main__":
    pickle.dump(_draw_here(pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
