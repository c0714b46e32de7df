"""Estimating a program's parameters for a place. All of it is ours, and none of it changes a replay."""
