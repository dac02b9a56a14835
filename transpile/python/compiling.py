"""Code objects whose files and lines are the score's, for tracebacks and debuggers."""

import __future__

import ast
from itertools import groupby
from types import CodeType

from transpile.python.generator import Listing


def compile_listing(listing: Listing, path: str) -> list[CodeType]:
    """Code to run in order in one namespace: a piece for each run of one file's lines.

    The call of the entry point is left out.
    """
    statements = ast.parse(listing.text).body
    if listing.entry:
        statements.pop()
    postponed = "from __future__" in listing.text
    flags = __future__.annotations.compiler_flag if postponed else 0

    def file_of(statement: ast.stmt) -> str:
        place = listing.places[(statement.end_lineno or statement.lineno) - 1]
        return place.source.path if place else path

    pieces = []
    for file, run in [(file, list(run)) for file, run in groupby(statements, file_of)]:
        module = ast.Module(run, [])
        _relocate(module, listing)
        pieces.append(compile(module, file, "exec", flags, dont_inherit=True))
    return pieces


def _relocate(module: ast.Module, listing: Listing) -> None:
    lines = [1, *(place.line if place else 1 for place in listing.places)]
    pending: list[object] = [module]
    while pending:  # as `ast.walk` does, in half the time
        node = pending.pop()
        if type(node) is list:
            pending += node
        elif isinstance(node, ast.AST):
            fields = vars(node)
            pending += [fields.get(name) for name in node._fields]
            if "lineno" in fields:
                fields["lineno"] = fields["end_lineno"] = lines[fields["lineno"]]
                # Python's columns mean nothing in the score, and -1 says "unknown".
                fields["col_offset"] = fields["end_col_offset"] = -1
