"""Holding back where no indentation shows which block has lost its mark."""

import re
from bisect import bisect_left

from transpile.source.diagnostics import Diagnostic
from transpile.source.lexicon import Scan
from transpile.source.recovery.layout import Layout
from transpile.source.recovery.pairing import Pairing
from transpile.source.recovery.reading import Gap, Stop
from transpile.source.syntax import Structure

_LONGEST_LINE = 200  # a longer one may well be a whole score


def settled(
    gaps: list[Gap], pairing: Pairing, layout: Layout, scan: Scan, structure: Structure
) -> list[Gap]:
    """The `gaps`, wider and with fewer errors."""
    gaps = _by_line(gaps, pairing, scan)
    if structure.marks:
        gaps = _by_word(gaps, pairing, layout, structure)
    return gaps if max(layout.indents) > 0 else _by_block(gaps, pairing)


def _by_line(gaps: list[Gap], pairing: Pairing, scan: Scan) -> list[Gap]:
    """If a block within a line has lost a mark, the line is in doubt, and has one error."""
    source = scan.source
    spoilt = {
        mark.line
        for pair in pairing.lone_blocks
        if (mark := pair.lone) and not (pair.is_evident and pair.start < pair.end)
    }
    told = {place.line for place, _ in scan.faults}
    kept = []
    for gap in sorted(
        gaps, key=lambda each: (not isinstance(each.cause, Stop), each.start)
    ):
        line = source.line(source.line_number(gap.start))
        if line.line in spoilt and line.end - line.start <= _LONGEST_LINE:
            cause = None if line.line in told else gap.cause
            gap = Gap(line.start, max(gap.end, line.end), cause)
            told |= {line.line} if cause else set()
        kept.append(gap)
    return kept


def _by_word(
    gaps: list[Gap], pairing: Pairing, layout: Layout, structure: Structure
) -> list[Gap]:
    """A block only seems unclosed, if a broken statement in it has a word of its closer."""
    words = re.compile(
        rf"\b(?:{'|'.join(' '.join(structure.closers.values()).split())})\b"
    )
    suspects = sorted(
        gap.start
        for gap in gaps
        if isinstance(gap.cause, Stop)
        and any(
            (pair := pairing.at.get(word.start())) is None or pair.lone
            for word in words.finditer(
                layout.code, gap.start, min(gap.end, layout.line_end(gap.start))
            )
        )
    )
    excused = {
        pair.opener
        for pair in pairing.lone_blocks
        if bisect_left(suspects, pair.start) < bisect_left(suspects, pair.end)
    }
    return [
        (
            gap._replace(cause=None)
            if isinstance(gap.cause, Diagnostic) and gap.cause.place in excused
            else gap
        )
        for gap in gaps
    ]


def _by_block(gaps: list[Gap], pairing: Pairing) -> list[Gap]:
    """Before a closer too many, the last block may have been closed too soon."""
    closed = sorted(
        (pair.end, pair.start)
        for pair in pairing.pairs
        if pair.is_block and not pair.lone
    )
    for pair in pairing.lone_blocks:
        if pair.closer and (before := bisect_left(closed, (pair.end, 0))):
            gaps.append(Gap(closed[before - 1][1], pair.end, None))
    return gaps
