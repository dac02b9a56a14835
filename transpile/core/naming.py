"""Declaring names, and explaining those that mean nothing."""

import ast
import re
from collections.abc import Iterable, Sequence

from transpile.core import nodes as py
from transpile.core import tree
from transpile.core.checker import Checker, unknown
from transpile.core.symbols import Type, Variable
from transpile.core.types import UNKNOWN, Value
from transpile.source.model import Token
from transpile.source.text import Span
from transpile.source.wording import did_you_mean, listed

_MOST_SUGGESTIONS = 30  # each searches all names, and no one reads more


def declare(checker: Checker, name: Token, type: Type) -> Variable:
    """A new variable in the current block, which may hide an outer one."""
    if earlier := checker.scope.names.get(name.text):
        duplicate(checker, name, earlier.span)
    variable = checker.scope.names[name.text] = checker.temporary(name.text, type)
    variable.span = name.span
    return variable


def define(
    checker: Checker, name: Token, type: Type, value: Value, span: Span
) -> tuple[Variable, tree.Statement]:
    """Declare a variable with its first value, which already has its type."""
    variable = checker.declare(name, type)
    node = value.node
    # Python cannot tell the type from None or an empty list.
    vague = isinstance(node, ast.List) and not node.elts or py.is_none(node)
    return variable, tree.Assign(py.Reference(variable), value.owned, span, vague)


def declare_parameter(checker: Checker, name: Token, type: Type) -> Variable:
    variable = checker.declare(name, type)
    variable.is_parameter = True
    return variable


def duplicate(checker: Checker, name: Token, earlier: Span | None) -> None:
    where = ""
    if earlier and earlier.source is name.span.source:
        where = f", on line {earlier.line}"
    checker.error(
        name.span,
        f"`{name.text}` is already declared{where}",
        "give this one another name",
    )


def undefined(
    checker: Checker,
    name: Token,
    kind: str,
    candidates: Iterable[str],
    help: str | None = None,
) -> Value:
    habits = (
        cure
        for word, cure in checker.rules.hints.items()
        if re.fullmatch(word, name.text)
    )
    hint = suggestion(checker, name.text, candidates)
    is_other_case = hint is not None and f"`{name.text.lower()}`" in hint.lower()
    hint = (hint if is_other_case else next(habits, hint)) or help
    return checker.error(name.span, f"there is no {kind} named `{name.text}`", hint)


def no_member(
    checker: Checker, owner: Value, name: Token, members: Sequence[str]
) -> Value:
    if owner.type is UNKNOWN:
        return unknown(name.span)
    known = (
        f"it has {listed([f'`{each}`' for each in members], 'and')}"
        if members
        else None
    )
    hint = suggestion(checker, name.text, members) or known
    return checker.error(name.span, f"{owner.type.noun} has no `{name.text}`", hint)


def suggestion(checker: Checker, word: str, candidates: Iterable[str]) -> str | None:
    if (
        len(checker.report.diagnostics) > _MOST_SUGGESTIONS
        and checker.report.has_errors
    ):
        return None
    return did_you_mean(word, candidates)
