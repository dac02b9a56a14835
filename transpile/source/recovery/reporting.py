"""Every syntax error of a score, and the model of all the rest."""

import re
from collections.abc import Iterable

from transpile.source.brackets import excess_depth
from transpile.source.diagnostics import Diagnostic, Report
from transpile.source.lexicon import Scan
from transpile.source.limits import MAX_SYNTAX_ERRORS
from transpile.source.matching import Grammar, Matcher
from transpile.source.model import Node
from transpile.source.recovery import lone_marks
from transpile.source.recovery.explaining import Explainer
from transpile.source.recovery.follow_ons import FollowOns
from transpile.source.recovery.guesswork import settled
from transpile.source.recovery.layout import Layout
from transpile.source.recovery.pairing import Pairing
from transpile.source.recovery.reading import Gap, Reading, Stop
from transpile.source.syntax import Syntax
from transpile.source.text import Span


def recover(
    scan: Scan, syntax: Syntax, grammar: Grammar, report: Report, first: Matcher
) -> Node:
    """`first` has what was read before the first error was met."""
    layout = Layout(scan.code, syntax.structure)
    model, gaps = min(
        _readings(scan, syntax, layout, grammar, first),
        key=lambda each: _count(each[1]),
    )
    explainer = Explainer(scan, syntax, layout, grammar.keywords)
    follow_ons = FollowOns(syntax)
    errors = explainer.faults()
    for place, _ in scan.faults:
        follow_ons.skip(place.text)
    for gap in gaps:
        text, error = scan.source.text[gap.start : gap.end], explainer.error(gap)
        follow_ons.skip(text)
        if error:
            errors.append(error)
            follow_ons.skip(_cured(text, gap.start, error))
        if explainer.lacks_name(gap):
            follow_ons.lose_name()
    skipped = [gap[:2] for gap in gaps] + [place[1:] for place, _ in scan.faults]
    scan.source.add_gaps(skipped)
    report.diagnostics += _first_of(errors)
    report.reviews.append(follow_ons.review)
    return model


def _readings(
    scan: Scan, syntax: Syntax, layout: Layout, grammar: Grammar, first: Matcher | None
) -> Iterable[tuple[Node, list[Gap]]]:
    """By the indentation; and by the brackets alone, where those tell another story."""
    structure = syntax.structure
    by_layout = Pairing(scan, layout, structure, by_layout=True)
    if spare := _doubled_openers(by_layout, layout):
        mended = _without(scan, spare)
        slips = [Gap(each.start, each.end, lone_marks.doubled(each)) for each in spare]
        anew = Layout(mended.code, structure)
        for model, gaps in _readings(mended, syntax, anew, grammar, None):
            yield model, gaps + slips
        return
    lone = {pair.lone for pair in by_layout.lone}
    if problem := excess_depth(each for each in scan.brackets if each not in lone):
        raise problem

    def read(pairing: Pairing) -> tuple[Node, list[Gap]]:
        reading = Reading(scan, syntax, grammar, layout, pairing)
        if first:
            reading.lists, reading.shelf = first.lists, first.shelf
        model = reading.program(grammar)
        return model, settled(
            list(reading.gaps.values()), pairing, layout, scan, structure
        )

    yield read(by_layout)
    if lone_blocks := by_layout.lone_blocks:
        by_order = Pairing(scan, layout, structure, by_layout=False)
        if len(by_order.lone_blocks) < len(lone_blocks):
            model, gaps = read(by_order)
            if not any(_belies(gap, by_order, layout, syntax) for gap in gaps):
                yield model, gaps


def _belies(gap: Gap, by_order: Pairing, layout: Layout, syntax: Syntax) -> bool:
    """Whether a gap shows that the indentation is right, and the order of brackets wrong.

    That is so if a function fails inside another, or a statement fails within braces that
    reach over other statements.
    """
    is_outer = re.compile(syntax.structure.outer).match(layout.code, gap.start)
    if is_outer and by_order.block_around(gap.start):
        return True
    braces = isinstance(gap.cause, Stop) and by_order.block_around(gap.cause.position)
    if not braces or braces.start <= gap.start:
        return False
    leaders = "|".join(f"{syntax.words.keywords} {syntax.words.types}".split())
    statement = re.compile(rf"(?:{leaders})\b|[^\W\d]\w*(?:\.\w+)*(?: \w+)? *[=(<]")
    lines = range(layout.line(braces.start - 1) + 1, layout.line(braces.end) + 1)
    return any(
        layout.indents[line] <= layout.indent(gap.start)
        and statement.match(layout.code, layout.starts[line])
        for line in lines
    )


def _doubled_openers(pairing: Pairing, layout: Layout) -> list[Span]:
    return [
        pair.opener
        for pair in pairing.lone_blocks
        if pair.opener
        and (twin := pairing.at.get(layout.after_space(pair.start)))
        and twin.kind == pair.kind
        and twin.opener
        and twin.closer
        and twin.opener.line == pair.opener.line < twin.closer.line
    ]


def _without(scan: Scan, marks: list[Span]) -> Scan:
    code = list(scan.code)
    for _, start, end in marks:
        code[start:end] = " " * (end - start)
    gone = set(marks)
    brackets = [each for each in scan.brackets if each not in gone]
    return scan._replace(code="".join(code), brackets=brackets)


def _count(gaps: list[Gap]) -> int:
    return sum(gap.cause is not None for gap in gaps)


def _cured(text: str, start: int, error: Diagnostic) -> str:
    """The `text` that stands at `start`, as its author may have meant it."""
    if error.fix is None or error.fix.span.start < start:
        return text
    span, cure, _ = error.fix
    return text[: span.start - start] + cure + text[span.end - start :]


def _first_of(errors: list[Diagnostic]) -> list[Diagnostic]:
    errors.sort(key=lambda each: each.place[1])
    if len(errors) <= MAX_SYNTAX_ERRORS:
        return errors
    message = f"after {MAX_SYNTAX_ERRORS:,} syntax errors, the rest is not checked"
    return [
        *errors[:MAX_SYNTAX_ERRORS],
        Diagnostic("error", errors[MAX_SYNTAX_ERRORS].place, message),
    ]
