"""The Python interface. It mirrors the command line, and keeps no state between calls."""
