"""Cures for what a musician would write, but Sick Beets reads otherwise."""

import re
from collections.abc import Sequence
from fractions import Fraction

from transpile.core import model as shared, nodes as py, tree
from transpile.core.cures import Advice, Habit, rewrite
from transpile.core.rules import Statements
from transpile.core.symbols import Symbol, Type
from transpile.core.types import BOOL, FLOAT, INT, UNKNOWN, Array, Value
from transpile.languages.sickbeets import model
from transpile.languages.sickbeets.state import SickBeetsChecker
from transpile.languages.sickbeets.syntax import dotted
from transpile.languages.sickbeets.types import (
    DURATION,
    DURATIONS,
    NOTE,
    NOTES,
    TUNE,
    is_duration,
)
from transpile.source import heading_words
from transpile.source.diagnostics import Fix
from transpile.source.model import Node, Token
from transpile.source.text import Span

HABITS = (
    Habit("s", "a sixteenth is `tt`", lambda _: "tt"),
    Habit("[whqe]*e[whqe]*", "an eighth is `i`", lambda w: w.replace("e", "i")),
    Habit("R|rest", "a rest is `r`", lambda _: "r"),
    Habit("bpm", "write `tempo`", lambda _: "tempo"),
)

_NEEDS_DURATION = "notes become a tune when they get a duration: `q : c`"
_LETTERS = "durations are letters: `w h q i` from a whole note to an eighth, and `t`"
_HEADING_WORDS = {word: word for word in heading_words.WORDS if word != "tempo"}
_HEADING_WORDS |= dict.fromkeys(("time", "time_signature", "timeSignature"), "meter")
_LENGTH_BEFORE = re.compile(r"(?<![\w$])[whqit]+\Z")


def advice(value: Value, wanted: Type) -> Advice:
    if wanted is TUNE and value.type in (NOTE, NOTES):
        return _NEEDS_DURATION
    if wanted is BOOL:
        return "compare it with something, as in `n > 0`"
    return None


def operator_advice(operator: str, operands: Sequence[Value]) -> Advice:
    types = {operand.type for operand in operands}
    joins = TUNE in types or isinstance(operands[0].type, Array)
    if operator in ("+", "||") and len(types) == 1 and joins:
        return "to join them, write `.`"
    if operator == "." and operands[0].type is DURATION:
        return _dot_advice(operands[0].span)
    if operator == "." and types & {NOTE, NOTES}:
        return (
            _NEEDS_DURATION
            if TUNE in types
            else "an array joins an array: `notes . [c]`"
        )
    if operator in "+-" and NOTES in types:
        return "give them a duration first: `(q : notes) + 2`"
    if operator in "+-" and types & {DURATION, DURATIONS} and INT in types:
        return "`+` and `-` are worked out before `:`, so write `(notes : q) + 2`"
    if operator == ":":
        return _timing_advice(operands)
    if operator == "*" and TUNE in types:
        return "to repeat a tune, join it to itself: `x . x`"
    if operator in "*/" and types & {DURATION, DURATIONS}:
        return _scaling_advice(operator, *operands)
    return None


def _timing_advice(operands: Sequence[Value]) -> Advice:
    cure = "`:` takes notes on one side and durations on the other; an eighth is `i`"
    if {INT, FLOAT} & {operand.type for operand in operands}:
        return f"{_LETTERS} for a thirty-second"
    eighths = [each for each in operands if re.fullmatch(r"[e\[\]\s]+", each.span.text)]
    if len(eighths) != 1:
        return cure
    return rewrite(eighths[0].span, eighths[0].span.text.replace("e", "i"), cure)


def _dot_advice(length: Span) -> Advice:
    if not is_duration(length.text):
        return "a dotted duration adds the letter of its half: `qi` is a dotted quarter"
    if length.text.count("t") % 2:
        return "`t` has no half; for shorter notes, open the score with `// @unit 1/8`"
    letters, dot = dotted(length.text, 1), length._replace(end=length.end + 1)
    help = f"write `{letters}` for a dotted `{length.text}`"
    return rewrite(dot, letters, help) if dot.text.endswith(".") else help


def check_dot(checker: SickBeetsChecker, operator: Token) -> bool:
    """Whether a `.` is the dot of a duration, which is then reported.

    Going by the text, since in `q. q. h` the second has no duration on its left.
    """
    source, start, end = operator.span
    match = _LENGTH_BEFORE.search(source.text, max(start - 40, 0), start)
    if operator.text != "." or not match:
        return False
    length = Span(source, *match.span())
    message = "a duration takes no dot: its letters add up"
    checker.error(length._replace(end=end), message, _dot_advice(length))
    return True


def _scaling_advice(operator: str, left: Value, right: Value) -> Advice:
    """For `q/2`, the letters that say it. For `q/3` there are none."""
    from runtime_lib.dialects.sickbeets import Duration

    length, number = (
        (right, left) if operator == "*" and right.type is DURATION else (left, right)
    )
    factor = py.known_number(number.node) or 0
    if is_duration(length.span.text) and 0 < factor <= 32:
        scale = Fraction(factor) ** (-1 if operator == "/" else 1)
        ticks = Duration(length.span.text).ticks * scale
        if ticks.denominator == 1:
            return rewrite(left.span.to(right.span), str(Duration("t" * int(ticks))))
    if operator == "*":
        return (
            "durations add up when their letters are joined: `qi` is a dotted quarter"
        )
    parts = int(factor) if factor in (5, 7) else 3
    return (
        f"open the score with `// @unit 1/{4 * parts}`: then `q` is a quarter note divided"
        f" by {parts}, and `{'q' * parts}` a quarter note"
    )


def check_eighths(checker: SickBeetsChecker, items: Sequence[Value]) -> bool:
    """Whether the note `e` stands among durations, which is then reported."""
    strays = [item for item in items if item.type not in (DURATION, UNKNOWN)]
    has_durations = any(item.type is DURATION for item in items)
    if not (has_durations and {item.span.text for item in strays} == {"e"}):
        return False
    for stray in strays:
        cure = rewrite(stray.span, "i", "an eighth is `i`")
        checker.error(stray.span, "`e` is a note, but it stands among durations", cure)
    return True


def hint_at_heading(
    checker: SickBeetsChecker, root: model.Program, lowered: Statements
) -> None:
    """A variable such as `meter` that nothing reads was meant for the heading."""
    for node in root.statements:
        name = assigned_name(node)
        if not name or name.text not in _HEADING_WORDS or root.span.has_gap:
            continue
        if not _is_read(checker.globals.names.get(name.text), lowered):
            _hint(checker, name, node, is_first=node is root.statements[0])


def _is_read(variable: Symbol | None, statements: Statements) -> bool:
    landmarks = (n for each in tree.descendants(*statements) for n in each.landmarks)
    return any(py.variable_of(node) is variable for node in landmarks)


def _hint(checker: SickBeetsChecker, name: Token, node: Node, is_first: bool) -> None:
    word = _HEADING_WORDS[name.text]
    value = node.span.text.partition("=")[2].strip().strip('"$')
    line = f"// @{word} {value}"
    checker.report.hint(
        name.span,
        f"`{name.text}` is never read, so it does not set the {word}",
        f"open the score with the heading line `{line}`",
        Fix(node.span, line) if is_first else None,
    )


def assigned_name(statement: Node) -> Token | None:
    match statement:
        case shared.Evaluation(
            expression=shared.Expression(
                items=[shared.Name() as name, shared.Infix(text="="), *_]
            )
        ):
            return name
    return None
