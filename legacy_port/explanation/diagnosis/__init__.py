"""``diagnose``: why someone else's output differs from ours. ``search.py`` has the plan of the search."""
