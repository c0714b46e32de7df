"""Draw the manual's pictures again: python tools/refresh_images.py"""

from pathlib import Path

import legacy_port

IMAGES = Path(__file__).resolve().parent.parent / "docs/images"
VARY = {"E1": "uniform:0:1", "P1": "triangular:0:.03:.1", "DDL": "scale:normal:1:.2"}

legacy_port.plot(legacy_port.run("scimp"), IMAGES / "scimp.png")
legacy_port.plot(legacy_port.sweep("scimp", vary=VARY, runs=10_000, seed=1), IMAGES / "sweep.png")
