"""A module for each target, whose `spell(plan)` gives the text."""
