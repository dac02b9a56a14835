"""Colours for a score, from the table of its language's words."""

from transpile.highlighting.lexers import lexer_for

__all__ = ["lexer_for"]
