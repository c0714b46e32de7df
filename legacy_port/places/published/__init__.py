"""Readers of files as their publishers lay them out. Each turns one file into a ``Download``."""
