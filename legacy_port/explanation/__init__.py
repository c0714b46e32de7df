"""Where a number came from, and why someone else's differs: ``explain`` and ``diagnose``."""
