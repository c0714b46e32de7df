"""Applying the programs to real places. All of it is ours, and none of it is from a report."""
