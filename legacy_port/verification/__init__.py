"""Golden values against runs, and one result against another."""
