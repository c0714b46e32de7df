"""The population chain: the projections to 1970 and to 1980, and their accumulation."""
