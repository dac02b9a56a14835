"""Saying why a score does not parse, in its language's own words."""

import re

from transpile.source import habits
from transpile.source.brackets import CLOSERS
from transpile.source.diagnostics import Diagnostic, Fix
from transpile.source.lexicon import Scan
from transpile.source.syntax import STATEMENT, UNSPOKEN, VALUE, Failure, Syntax
from transpile.source.text import Span
from transpile.source.wording import closest, listed

_WORD = r"(?:\w|[^\x00-\x7f])+"
_TOKEN = re.compile(rf'\d+\.\d+|{_WORD}|"(?:[^"\\\n]|\\.)*"|[-+*/<>=!&|:.]+|\S')


def locate(
    scan: Scan, position: int, expected: list[str], keywords: frozenset[str]
) -> Failure:
    code, source = scan.code, scan.source
    token = _TOKEN.match(code, position)
    found = Span(source, position, token.end() if token else position)
    end = position
    while end and code[end - 1].isspace():
        end -= 1
    start = max(code.rfind("\n", 0, end) + 1, end - 200)
    before = [Span(source, *each.span()) for each in _TOKEN.finditer(code, start, end)]
    return Failure(code, found, before[-1] if before else None, expected, keywords)


def explain(failure: Failure, syntax: Syntax, lone: Diagnostic | None) -> Diagnostic:
    """`lone` is about a bracket of the same statement that has no partner."""
    slips = (slip.find(failure) for slip in syntax.slips)
    return (
        syntax.explain(failure)
        or lone
        or habits.bar_line(failure, syntax)
        or habits.heading_at_failure(failure, syntax)
        or next(filter(None, slips), None)
        or _keyword_in_wrong_case(failure)
        or _keyword_as_name(failure)
        or _expectation(failure, syntax)
    )


def _suspects(failure: Failure) -> list[Span]:
    """The words that could have been meant as keywords."""
    statement = failure.statement
    opening = re.compile(_WORD).match(failure.code, statement.start)
    spans = [opening and Span(statement.source, *opening.span()), failure.found]
    return [span for span in spans if span and span.text not in failure.keywords]


def _keyword_in_wrong_case(failure: Failure) -> Diagnostic | None:
    by_lower = {keyword.lower(): keyword for keyword in sorted(failure.keywords)}
    for span in _suspects(failure):
        keyword = by_lower.get(span.text.lower())
        # A word such as `note` may well be a variable, if what follows it says so.
        in_use = re.compile(r"[ \t]*[=.,;)]").match(failure.code, span.end)
        if keyword and (keyword in failure.expected or not in_use):
            return Diagnostic(
                "error",
                span,
                f"`{span.text}` is not a keyword: upper and lower case differ",
                f"write `{keyword}`",
                fix=Fix(span, keyword),
            )
    return None


def _keyword_as_name(failure: Failure) -> Diagnostic | None:
    found, previous = failure.found, failure.previous
    if "Name" in failure.expected and found.text in failure.keywords:
        word = found
        if not re.compile(r"[ \t]*[=;,)(\]\[{]").match(failure.code, word.end):
            return None
        if (
            failure.starts_line
            or ";" in failure.expected
            or "Prefix" in failure.expected
        ):
            return None
    elif previous and previous.text in failure.keywords and found.text == "=":
        word = previous
    else:
        return None
    return Diagnostic(
        "error",
        word,
        f"`{word.text}` is a keyword, so it cannot be a name",
        f"choose another name, such as `{word.text}_1`",
    )


def _expectation(failure: Failure, syntax: Syntax) -> Diagnostic:
    found, previous = failure.found, failure.previous
    choices = _choices(failure, syntax)
    fix = _misspelt_keyword(failure)
    cure = fix and f"is `{fix.span.text}` meant to be `{fix.text}`?"
    if previous and failure.starts_line and choices != [syntax.statement]:
        last = "this call" if _ends_call(failure) else f"`{previous.typed.text}`"
        place = Span(found.source, previous.end, previous.end)
        wanted = ["`;`"] if "`;`" in choices else choices
        message = f"expected {listed(wanted)} after {last}"
        return Diagnostic(
            "error", place, message, cure, fix=fix or _insertion(place, wanted)
        )
    what = f"`{found.typed.text}`" if found.text else "the end of the line"
    if found.start >= len(failure.code):
        what, found = "the end of the file", previous or found
    if previous and found != previous and found.text == previous.text not in CLOSERS:
        cure = f"`{found.typed.text}` stands here twice: remove one"
        fix = Fix(found._replace(start=previous.end), "")
    elif previous and not fix and choices != [syntax.statement]:
        wanted = ["`;`"] if found.text == "}" and "`;`" in choices else choices
        fix = _insertion(previous._replace(start=previous.end), wanted)
    message = f"expected {listed(choices)}, but found {what}"
    return Diagnostic("error", found, message, cure, fix=fix)


def _insertion(place: Span, choices: list[str]) -> Fix | None:
    """The one word or sign that could stand here."""
    if len(choices) > 1 or not (only := re.fullmatch("`([^`]+)`", choices[0])):
        return None
    return Fix(place, only[1] if only[1] in ";:,)]" else f" {only[1]}")


def _choices(failure: Failure, syntax: Syntax) -> list[str]:
    """What could stand here, with fine points folded together."""
    terms = [syntax.terms.get(word) or f"`{word}`" for word in failure.expected]
    choices = list(dict.fromkeys(term for term in terms if term != UNSPOKEN))
    if STATEMENT in choices:
        return [syntax.statement]
    if "Infix" in failure.expected:  # a value has just ended, and might have gone on
        goes_on = (VALUE, "a name", "`(`", "`[`", "`{`", "`<`", "`.`")
        return ["an operator", *(each for each in choices if each not in goes_on)]
    if VALUE in choices:
        closers = [f"`{mark}`" for mark in (";", ",", *CLOSERS.values())]
        return [VALUE, *(choice for choice in choices if choice in closers)]
    return choices or ["something else"]


def _ends_call(failure: Failure) -> bool:
    call = re.fullmatch(
        rf"((?:{_WORD}[.:]*+)++) ?[\[(].*[\])]\s*",
        failure.code[failure.statement.start : failure.statement.end],
    )
    return call is not None and call[1] not in failure.keywords


def _misspelt_keyword(failure: Failure) -> Fix | None:
    for span in _suspects(failure):
        here = span == failure.found
        candidates = (
            failure.keywords & set(failure.expected) if here else failure.keywords
        )
        alike = sorted(each for each in candidates if each[0] == span.text[:1])
        if len(span.text) > 1 and (keyword := closest(span.text, alike)):
            return Fix(span, keyword)
    return None
