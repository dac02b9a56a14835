"""What to say where a score imports a package that has errors."""

import os
from collections.abc import Iterator

from transpile.editor.analysis import Analysis
from transpile.source.diagnostics import Diagnostic
from transpile.source.wording import counted


def failed_imports(analysis: Analysis) -> Iterator[Diagnostic]:
    """A package's own errors are out of sight while it is not open."""
    errors = [
        each
        for each in analysis.diagnostics
        if each.severity == "error" and each.path != analysis.path
    ]
    if not errors:
        return
    told = set()
    for span, path in analysis.packages_named(analysis.path):
        if path in told:
            continue
        told.add(path)
        reached = _reached(analysis, path)
        if found := [each for each in errors if each.path in reached]:
            first = found[0]
            place = os.path.basename(first.path)
            place += f", line {first.line}" if first.line else ""
            message = f"`{span.text}` has {counted(len(found), 'error')}"
            yield Diagnostic(
                "error", span, message, notes=(f"{place}: {first.message}",)
            )


def _reached(analysis: Analysis, path: str) -> set[str]:
    """A package, and all that it imports in turn."""
    reached, pending = set(), [path]
    while pending:
        if (file := pending.pop()) not in reached:
            reached.add(file)
            pending += [each for _, each in analysis.packages_named(file)]
    return reached
