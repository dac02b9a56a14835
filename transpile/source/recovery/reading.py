"""One reading of a score with syntax errors, which leaves out what does not parse."""

import re
from bisect import bisect_left
from typing import Any, NamedTuple

from transpile.source.diagnostics import Diagnostic
from transpile.source.lexicon import SPOILT, Scan
from transpile.source.limits import MAX_SYNTAX_ERRORS
from transpile.source.matching import Grammar, Matcher, Mismatch, Rule, TrackingMatcher
from transpile.source.recovery import lone_marks
from transpile.source.recovery.layout import Layout
from transpile.source.recovery.pairing import Pair, Pairing
from transpile.source.recovery.skipping import Skipper
from transpile.source.syntax import Syntax

_MOST_LEFT_OPEN = 8
_MOST_OVERRUN = 1000  # characters, past where an unclosed bracket should have ended


class Stop(NamedTuple):
    """Where a statement failed, what could have stood there, and its lone brackets."""

    position: int
    expected: list[str]
    lone: list[Pair]


class Gap(NamedTuple):
    """Text that the model lacks or may have wrong. With no `cause`, another gap has it."""

    start: int
    end: int
    cause: Stop | Diagnostic | None


class Reading(TrackingMatcher):
    """Each list of statements succeeds, by skipping those that fail."""

    def __init__(
        self,
        scan: Scan,
        syntax: Syntax,
        grammar: Grammar,
        layout: Layout,
        pairing: Pairing,
    ) -> None:
        super().__init__(scan.source, scan.code)
        self._terms, self._structure = syntax.terms, syntax.structure
        self._grammar, self._layout, self._pairing = grammar, layout, pairing
        self._skipper = Skipper(layout, pairing, syntax.structure)
        self._left_open = [
            each.start
            for each in pairing.lone
            if each.opener and not (each.is_block and each.is_evident)
            if each.kind in "([{"
        ]
        self._unclosed = [e for e in pairing.lone if e.opener and not e.is_block]
        self._fenced = scan.code
        self._is_inside = False
        # Where a statement may or may not start, and how far it must get to count as one.
        self._unsure = -1, -1
        self._latest = 0, 0  # the start and end of the last statement that parsed
        self._finished: dict[tuple[str, int], tuple[list[Any], int]] = {}
        self.gaps: dict[int | Pair, Gap] = {}  # by their statement's start, or block

    def statements(self, name: str, one: Rule, many: Rule) -> Any:
        is_inside, self._is_inside = self._is_inside, True
        block = self._pairing.block_around(self.position) if is_inside else None
        if block and self._is_literal(block):
            raise Mismatch
        found = self._list(name, one, block)
        is_open = block and not block.closer and name not in self._structure.dividers
        if block and is_open and not self._is_at_divider(block):
            self._pretend_closed(block)
        return found

    def _list(self, name: str, one: Rule, block: Pair | None) -> list[Any]:
        """A list may be met again, in another alternative or in a skipped statement."""
        key = name, self._layout.after_space(self.position)
        if key not in self._finished:
            self._finished[key] = self._read_list(name, one, block), self.position
        found, self.position = self._finished[key]
        self._fence()
        self.forget_failures()
        return found

    def _read_list(self, name: str, one: Rule, block: Pair | None) -> list[Any]:
        layout = self._layout
        limit = block.end if block else len(layout.code)
        owner = block.kind if block and name not in self._structure.dividers else name
        found = self._read_before(name)
        while True:
            start = self.position = layout.after_space(self.position)
            if (
                block
                and not block.closer
                and owner != name
                and self._ends_unclosed(block)
            ):
                break
            if start >= limit or layout.divides(owner, start):
                break
            if len(self.gaps) > MAX_SYNTAX_ERRORS:
                self.gaps[start], self.position = Gap(start, limit, None), limit
            elif statement := self._statement(one, limit, owner):
                found.append(statement)
        return found

    def _read_before(self, name: str) -> list[Any]:
        """Pass what an earlier reading found, up to the first lone mark.

        The last of that is read again, since it may have failed to go on.
        """
        known, lone = self.lists.get((name, self.position), []), self._pairing.lone
        sound = lone[0].start if lone else len(self._layout.code)
        found = [each for each in known if each[1].span.start < sound]
        if found:
            self.position = found.pop()[1].span.start
        return found

    def _statement(self, rule: Rule, limit: int, owner: str) -> Any | None:
        start = self.position
        self._fence()
        try:
            statement = rule.parse(self)[0]
        except Mismatch:
            failure = max(self.furthest, start)
            self._skip(
                start, Stop(failure, self.expected(self._terms), []), limit, owner
            )
            return None
        if headless := self._headless_block(start):
            self._skip(start, Stop(headless.start, [], [headless]), limit, owner)
            return None
        self._latest = start, self._layout.before_space(self.position)
        return statement

    def _headless_block(self, start: int) -> Pair | None:
        """A block of the statement that was just read, which has lost its opener."""
        following = self._layout.after_space(self.position)
        for pair in self._pairing.lone_within(start + 1, following + 1):
            if not pair.opener and pair.start < pair.end and self.position <= pair.end:
                return pair
        return None

    def _doubted_from(self, start: int) -> int:
        """A statement may have parsed that is only the first part of a broken one."""
        code, (earlier, end) = self._layout.code, self._latest
        if end > start or "\n" in code[end:start] or code[end:start].strip():
            return start
        is_whole = code[end - 1] == "}" or (
            code[end - 1] == ";" and code[start].isalpha()
        )
        return start if is_whole else max(earlier, code.rfind("\n", 0, start) + 1)

    def _skip(self, start: int, stop: Stop, limit: int, owner: str) -> None:
        skip = self._skipper.skip(start, stop.position, limit, owner)
        # A statement that starts where the last one failed may be more of that one.
        cause: Stop | None = stop._replace(lone=stop.lone or skip.lone)
        if start == self._unsure[0] and stop.position <= self._unsure[1]:
            cause = None
        if self._is_derailed(start, stop.position):
            cause = None
        self.gaps[start] = Gap(self._doubted_from(start), skip.end, cause)
        for block in skip.blocks:
            self._look_into(block)
        self.position = skip.end
        if not skip.is_sure:
            self._unsure = skip.end, limit
        elif skip.end == stop.position:
            self._unsure = skip.end, skip.end
        self.forget_failures()

    def _is_derailed(self, start: int, failure: int) -> bool:
        """Whether a statement fails at a divider, after a slip in an earlier one."""
        block = self._pairing.at.get(start)
        if not block or not self._layout.divides(block.kind, failure):
            return False
        return any(start < gap.start < failure for gap in self.gaps.values())

    def _look_into(self, block: Pair) -> None:
        """Find the syntax errors in the block of a skipped statement."""
        layout, structure = self._layout, self._structure
        name, first = structure.lists[-1], layout.after_space(block.start)
        if any(layout.divides(each, first) for each in structure.lists):
            return  # it holds clauses, such as the arms of a match
        self.position = block.start
        if structure.marks and block.opener:
            self.position = self._skipper.body_start(block, block.opener.start)
        while True:
            self.forget_failures()
            self._list(name, self._grammar.rule(name), block)
            if not self._is_at_divider(block):
                return
            self.position = self._skipper.body_start(block, self.position)

    def _is_at_divider(self, block: Pair) -> bool:
        return self.position < block.end and self._layout.divides(
            block.kind, self.position
        )

    def _ends_unclosed(self, block: Pair) -> bool:
        """Whether a block that lacks its closer ends here. If so, report it."""
        start, structure, code = self.position, self._structure, self._layout.code
        closer, pair = structure.closers[block.kind], self._pairing.at.get(start)
        may_close = (pair is None or pair.lone) and (
            structure.marks or start >= block.end
        )
        slip = (
            lone_marks.mistyped(self.source, code, start, closer) if may_close else None
        )
        if slip:
            is_told = SPOILT in code[start : slip.end]
            error = None if is_told else lone_marks.wrong_closer(slip, closer)
            self.gaps[start] = Gap(start, slip.end, error)
            self.position = self._layout.after_space(slip.end)
            return True
        is_left = not block.is_evident and re.compile(structure.outer).match(
            code, start
        )
        if start < block.end and not is_left:
            return False
        error = lone_marks.unclosed(block, closer, self._layout, start)
        doubted = start - 1 if block.is_evident else block.start - 1
        self.gaps[block] = Gap(doubted, start, error)
        return True

    def _pretend_closed(self, block: Pair) -> None:
        """Write the closer over text that has been read, and step back to it."""
        layout, end = self._layout, self.position
        closer = self._structure.closers[block.kind]
        if self._structure.marks and end < len(layout.code):
            closer += " "
        self.position = max(end - len(closer), 0)
        self.input = self.input[: self.position] + closer + self.input[end:]

    def _is_literal(self, block: Pair) -> bool:
        """Whether a statement starts with braces that hold a value, and no block."""
        if not (block.opener and block.closer and self._structure.has_semicolons):
            return False
        if self._layout.next_statement(block.start) < block.end:
            return False
        before = self._layout.before_space(block.opener.start)
        if before and self._layout.code[before - 1] not in ";{}":
            return False
        plain = Matcher(self.source, self._layout.code)
        plain.position = block.opener.start
        try:
            self._grammar.rule(self._structure.lists[-1]).parse(plain)
        except Mismatch:
            return False
        return bool(plain.position > block.closer.end)

    def _fence(self) -> None:
        """Hide what lies beyond the next few brackets that are never closed.

        Else each such statement would be read on through all that follow.
        """
        code = self._layout.code
        far = bisect_left(self._left_open, self.position) + _MOST_LEFT_OPEN
        end = self._left_open[far] if far < len(self._left_open) else len(code)
        near = bisect_left(self._unclosed, self.position, key=lambda pair: pair.start)
        if near < len(self._unclosed):
            end = min(end, self._unclosed[near].end + _MOST_OVERRUN)
        if len(self._fenced) != end:
            self._fenced = code[:end]
        self.input = self._fenced
