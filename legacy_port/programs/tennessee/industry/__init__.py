"""The industry chain: jobs by industry and by occupation, and their accumulations."""
