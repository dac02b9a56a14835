"""The import statements of a module, sorted as ruff sorts them."""

import sys
from collections import defaultdict

from transpile.core.symbols import External
from transpile.python.expressions import WORDED, Printer

_FOR_PRINTING = "import runtime_lib  # noqa: F401  # lets `print` work in any encoding"


def import_lines(printer: Printer, forward_references: bool) -> list[str]:
    """Groups of imports, each followed by an empty line."""
    names = defaultdict(set)
    for symbol in printer.printed:
        if isinstance(symbol, External) and symbol.module != "builtins":
            names[symbol.module].add(symbol.name)
    future = ["from __future__ import annotations"] if forward_references else []
    standard: list[str] = []
    ours: list[str] = []
    for module in sorted(names):
        group = standard if module.split(".")[0] in sys.stdlib_module_names else ours
        group.append(
            f"from {module} import {', '.join(sorted(names[module], key=_rank))}"
        )
    if not ours and printer.has_wide_text:
        ours.append(_FOR_PRINTING)
    if printer.words:
        ours.append(f"from runtime_lib.origins import worded as {WORDED}")
    return [
        line for group in (future, standard, ours) if group for line in (*group, "")
    ]


def _rank(name: str) -> tuple[bool, bool, str]:
    """Constants, then classes, then functions."""
    return not (name.isupper() and len(name) > 1), not name[0].isupper(), name.lower()
