"""The Berkeley net migration model (Schroeder 1981)."""
