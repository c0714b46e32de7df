"""The Tennessee report's hand method, Worksheets I to VII. ``run.run_worksheets`` is the way in."""
