"""SCIMP, the Small Community Impact Model (Huskey and Kerr, 1980)."""
