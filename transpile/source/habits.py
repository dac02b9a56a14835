"""What musicians write from habit in any of the languages: signatures and bar lines."""

import re

from transpile.source.diagnostics import Diagnostic, Fix
from transpile.source.syntax import STATEMENT, Failure, Syntax
from transpile.source.text import Span

# For each heading word: what it is called, other words for it, and the look of a value.
# The capital letters are those of ABC notation.
_HEADINGS = {
    "meter": (
        "the time signature",
        r"(?:time|meter|metre)(?:[ _]?sig(?:nature)?)?|signature|(?-i:M)(?=:)",
        r"\d+ ?/ ?\d+",
    ),
    "key": (
        "the key signature",
        r"key(?:[ _]?sig(?:nature)?)?|(?-i:K)(?=:)",
        r"[A-G](?:[#b+-]| sharp| flat)?(?: ?\\?(?:major|minor|maj|min|m))?",
    ),
    "pickup": ("a pickup", "pickup|upbeat|anacrusis", r"\d+(?:/\d+)?"),
    "tempo": ("the tempo", r"tempo|bpm|(?-i:Q)(?=:)", r"\d+"),
    "title": ("the title", r"title|(?-i:T)(?=:)", r"\w[^;=(){}]*?"),
    "composer": ("the composer", r"composer|author", r"\w[^;=(){}]*?"),
    "instrument": ("the instrument", "instrument", r"[a-z][\w ]*?"),
    "unit": ("the value of a beat", r"unit|(?-i:L)(?=:)", r"\d+/\d+"),
}
_BAR_LINE = re.compile(r"[ \t]*(?::?\|+:?)")
_CONDITION = re.compile(r"\b(?:if|elif|while|bool|true|false)\b|[=!<>]=")


def heading_at_failure(failure: Failure, syntax: Syntax) -> Diagnostic | None:
    is_new = STATEMENT in map(syntax.terms.get, failure.expected)
    place = failure.found if is_new else failure.statement
    # With `=` or a bracket, it may be a good statement that lacks only its `;`.
    signs = ":" if ";" in failure.expected else ":=(["
    return heading_line(place.source.line(place.line), failure.code, syntax, signs)


def heading_line(
    line: Span, code: str, syntax: Syntax, signs: str
) -> Diagnostic | None:
    """The error for a line such as `time: 3/4`, which may have `signs` after its word."""
    head = code[line.start : min(line.end, line.start + 200)]
    start = line.start + len(head) - len(head.lstrip())
    for name, (noun, words, values) in _HEADINGS.items():
        match = re.compile(
            rf"(?im)[@\\]?(?:{words})(?!\w)[ \t]*[{re.escape(signs)}]?[ \t]*"
            rf"[\"']?({values})[\"']?[)\]]?(?: bpm)?;?(?=[ \t]*(?:$|//|<--| #))"
        ).match(line.source.text, start, line.start + len(head))
        if not match or (name in syntax.words.keywords.split() and match[0][0] != "@"):
            continue
        place, value = Span(line.source, *match.span()), match[1].replace("\\", "")
        if name in syntax.settings:
            own = syntax.settings[name].format(value)
            message = f"this is not how {noun} is set"
            return Diagnostic(
                "error", place, message, f"write `{own}`", fix=Fix(place, own)
            )
        comment = syntax.lexicon.comments[0].around(f"@{name} {value}")
        return Diagnostic(
            "error",
            place,
            f"{noun} is given by a heading line, which is a comment",
            f"write `{comment}` at the top of the score",
            fix=_moved_to_top(place, comment, code),
        )
    return None


def bar_line(failure: Failure, syntax: Syntax) -> Diagnostic | None:
    """Its fix takes away the others on its line as well."""
    source, position, _ = failure.found
    line = source.line(failure.found.line)
    near = max(line.start, position - 3), min(line.end, position + 2000)
    marks = [m for m in _BAR_LINE.finditer(failure.code, *near) if m.end() > position]
    if not marks or marks[0].start() > position:
        return None
    if _CONDITION.search(failure.code, max(line.start, position - 200), near[1]):
        return None
    is_between = failure.previous and not failure.starts_line
    joiner = syntax.joiner if is_between and "]" not in failure.expected else ""
    fix = None
    for mark in reversed(marks):
        is_last = not failure.code[mark.end() : near[1]].strip()
        is_tight = not is_last and not failure.code[mark.end()].isspace()
        text = (f" {joiner}" if joiner and not is_last else "") + " " * is_tight
        fix = Fix(Span(source, *mark.span()), text, fix)
    sign = marks[0][0].strip()
    place = Span(source, marks[0].end() - len(sign), marks[0].end())
    if ":" in sign:
        message, cure = "a score has no repeat signs", "write the music again, or loop"
        return Diagnostic("error", place, message, cure)
    remedy = f"join the bars with `{joiner}`" if joiner else "remove it"
    cure = (
        f"{remedy}; for bars that are not in 4/4, write"
        f" `{syntax.lexicon.comments[0].around('@meter 3/4')}` at the top of the score"
    )
    message = "bar lines are not written: the meter places them"
    return Diagnostic("error", place, message, cure, fix=fix)


def _moved_to_top(place: Span, comment: str, code: str) -> Fix:
    source, line = place.source, place.source.line(place.line)
    if not code[: place.start].strip():
        return Fix(place, comment)
    if line.text.strip() == place.text:
        place = line._replace(end=min(line.end + 1, len(source.text)))
    return Fix(Span(source, 0, 0), f"{comment}\n", Fix(place, ""))
