"""How a machine computes a number, reads it from a field and writes it to one."""
