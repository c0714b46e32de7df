"""Choosing among published figures, and making a program's tables of them."""
