"""Projections from an earlier year, scored against later counts. None of this is from the reports."""
