"""The ways in from other tools: Python's imports, IPython, and textX."""
