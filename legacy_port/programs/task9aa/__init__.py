"""TASK9AA, the population impact model of Huskey, Serow and Volin (1979)."""
