"""Declaring names, and explaining those that mean nothing."""

import re
from collections.abc import Iterable, Sequence

from transpile.core import nodes as py, tree
from transpile.core.checker import Checker, unknown
from transpile.core.cures import Advice, Cure, rewrite
from transpile.core.symbols import Type, Variable
from transpile.core.types import UNKNOWN, Value
from transpile.source.model import Token
from transpile.source.text import Span
from transpile.source.wording import closest, listed

_MOST_SUGGESTIONS = 30  # each searches all names, and no one reads more
_LONGEST_HABIT = 80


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
    return variable, tree.Assign(py.Reference(variable), value.owned, span)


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
    advice: Advice = None,
) -> Value:
    """A slip of case is likelier than a habit, and a habit than any other slip."""
    slip = suggestion(checker, name, candidates)
    is_other_case = slip and slip.fix and slip.fix.text.lower() == name.text.lower()
    habit = None if is_other_case else _habit(checker, name)
    message = f"there is no {kind} named `{name.text}`"
    return checker.error(name.span, message, habit or slip or advice)


def _habit(checker: Checker, name: Token) -> Advice:
    """A pattern may reach past the name, to mend its arguments as well."""
    source, _, end = name.span
    text = name.text + source.text[end : end + _LONGEST_HABIT]
    for pattern, help, respelt in checker.rules.habits:
        match = re.match(rf"(?:{pattern})(?!\w)", text)
        if match and (beyond := match.end() - len(name.text)) >= 0:
            span = name.span._replace(end=end + beyond)
            return rewrite(span, respelt(match[0]), help) if respelt else help
    return None


def no_member(
    checker: Checker, owner: Value, name: Token, members: Sequence[str]
) -> Value:
    if owner.type is UNKNOWN:
        return unknown(name.span)
    quoted = [f"`{each}`" for each in members]
    known = f"it has {listed(quoted, 'and')}" if members else None
    hint = suggestion(checker, name, members) or known
    return checker.error(name.span, f"{owner.type.noun} has no `{name.text}`", hint)


def suggestion(checker: Checker, name: Token, candidates: Iterable[str]) -> Cure | None:
    report = checker.report
    if len(report.diagnostics) > _MOST_SUGGESTIONS and report.has_errors:
        return None
    match = closest(name.text, candidates)
    return meant(name, match) if match else None


def meant(name: Token, word: str) -> Cure:
    """`name` may be only a part of its span, as in `Module::name`."""
    return rewrite(name.span.find_word(name.text), word, f"did you mean `{word}`?")
