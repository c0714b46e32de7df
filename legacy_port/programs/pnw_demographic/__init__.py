"""The demographic sector of Battelle's Pacific Northwest model (Jacobsen, 1976), built from its equations."""
