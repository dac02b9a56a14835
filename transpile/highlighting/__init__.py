"""Colours for a score, from the table of its language's words."""
