"""Where a statement that does not parse comes to its end."""

import re
from typing import NamedTuple

from transpile.source.recovery.layout import Layout
from transpile.source.recovery.pairing import Pair, Pairing
from transpile.source.syntax import Structure

_TOKEN = re.compile(r'\w+|"(?:[^"\\\n]|\\.)*"' r"|'(?:[^'\\\n]|\\.)*'|\S")
_STATEMENT = re.compile(r"\w+\s*[\w=.(\[]")
_GOES_ON = tuple("{)]&|+*/%.,:=<>?^")


class Skip(NamedTuple):
    """`blocks` holds those of the statement that have statements of their own, and `lone`
    its other brackets that lack a partner.

    What follows `is_sure` to be a statement, or else may be more of this one.
    """

    end: int
    blocks: list[Pair]
    lone: list[Pair]
    is_sure: bool


class Skipper:
    def __init__(self, layout: Layout, pairing: Pairing, structure: Structure) -> None:
        self._layout, self._pairing, self._structure = layout, pairing, structure
        self._continuation = re.compile(structure.continuation)
        self._headless = {
            pair.start: pair
            for pair in pairing.lone
            if not pair.opener and pair.start < pair.end
        }

    def skip(self, start: int, failure: int, limit: int, owner: str) -> Skip:
        """Pass the statement at `start`, up to `limit` or a divider of `owner` at most."""
        layout, position, last = self._layout, start, ""
        orphan = self._orphan(start, limit) if self._structure.marks else None
        if orphan and orphan.closer and start < orphan.start:
            return Skip(layout.after_space(orphan.closer.end), [orphan], [], True)
        blocks: list[Pair] = []
        lone: list[Pair] = []
        is_open = False
        while token := _TOKEN.search(layout.code, position, limit):
            here = token.start()
            pair = self._pairing.at.get(here)
            if here > start and (headless := self._body_at(here, failure, last, limit)):
                pair = headless
            elif here > start and self._may_end(here, last):
                is_past = here >= failure or is_open
                if layout.divides(owner, here) or (
                    is_past and self._ends(start, here, failure, last, is_open)
                ):
                    return Skip(here, blocks, lone, self._is_sure(here, last))
            position, last = token.end(), token[0]
            if pair is None:
                continue
            if here < pair.end and self._holds_statements(pair, failure):
                blocks.append(pair)
                position, last = pair.closer.end if pair.closer else pair.end, "}"
            elif pair.lone:
                lone.append(pair)
                position, is_open = max(position, pair.lone.end), True
            elif pair.closer:
                lone += self._pairing.lone_within(pair.start, pair.end + 1)
                position, last = pair.closer.end, ")"
        return Skip(limit, blocks, lone, True)

    def body_start(self, block: Pair, head: int) -> int:
        """Where the statements start after a `head` that no bracket ends."""
        for token in _TOKEN.finditer(self._layout.code, head, block.end):
            here = token.start()
            divides = self._layout.divides(block.kind, here)
            if here > head and (divides or self._starts_command(here)):
                return here
        return block.end

    def _starts_command(self, here: int) -> bool:
        is_opener = self._layout.code.startswith((*self._structure.closers,), here)
        is_telltale = self._layout.next_statement(here) == here
        return is_telltale and (not is_opener or here in self._pairing.at)

    def _orphan(self, start: int, limit: int) -> Pair | None:
        """The block that this statement would open, if its first word were right."""
        layout = self._layout
        for pair in self._pairing.lone_within(start + 1, limit + 1)[:1]:
            if pair.opener or start in self._pairing.at:
                return None
            last = layout.line(pair.end)
            depths = {
                layout.indents[line] - layout.indents[last]
                for line in range(layout.line(start) + 1, last)
                if not layout.divides(pair.kind, layout.starts[line])
            }
            if depths == {0} or all(depth > 0 for depth in depths):
                return pair._replace(start=self.body_start(pair, start))
        return None

    def _body_at(self, here: int, failure: int, last: str, limit: int) -> Pair | None:
        """The block that starts here, if its opener is lost."""
        if here in self._headless:
            return self._headless[here]
        if here != failure or last not in ")]" or not self._layout.starts_line(here):
            return None
        # With no indentation to go by, the next lone closer is taken to end it.
        for pair in self._pairing.lone_within(here + 1, limit + 1)[:1]:
            is_flat = self._layout.indent(pair.end - 1) == self._layout.indent(pair.end)
            if pair.is_block and not pair.opener and pair.start == pair.end and is_flat:
                return pair._replace(start=here)
        return None

    def _holds_statements(self, pair: Pair, failure: int) -> bool:
        """A list of statements never fails, so braces that hold the failure are none."""
        if not pair.is_block or not pair.is_evident or pair.start == pair.end:
            return False
        if self._structure.marks or not pair.opener:
            return True
        is_literal = pair.start <= failure < pair.end
        return not is_literal and self._layout.next_statement(pair.start) < pair.end

    def _may_end(self, here: int, last: str) -> bool:
        return bool(
            self._structure.marks or last in ";}" or self._layout.starts_line(here)
        )

    def _is_sure(self, here: int, last: str) -> bool:
        looks_right = last in ";}" and _STATEMENT.match(self._layout.code, here)
        return bool(looks_right or self._layout.starts_line(here))

    def _ends(
        self, start: int, here: int, failure: int, last: str, is_open: bool
    ) -> bool:
        """Whether the next statement starts `here`, after the token `last`.

        `is_open` says that a bracket of the broken one has lost its partner.
        """
        layout, code, has_words = (
            self._layout,
            self._layout.code,
            bool(self._structure.marks),
        )
        in_header = last == ";" and code.startswith("for", start)
        if self._continuation.match(code, here):
            return False
        if not layout.starts_line(here):
            if has_words:
                return self._starts_command(here)
            return code[here].isalpha() and not (is_open or in_header)
        pair, is_whole = self._pairing.at.get(here), last in ";}"
        if pair and not pair.opener:
            # A lone closer, which a bracket's text leads up to.
            return is_whole or has_words
        if not is_whole and code.startswith(_GOES_ON, here):
            return False
        if layout.indent(here) <= layout.indent(start):
            next_line = layout.starts[layout.line(here) + 1]
            return here >= failure or layout.next_statement(here) < next_line
        # An indented line goes on with the statement, unless all else speaks against it.
        reach = layout.starts[layout.reach(layout.line(start))]
        ahead = self._pairing.lone_within(here, reach + 1)
        if is_open or (ahead and not ahead[0].opener):
            return is_whole and not in_header
        return is_whole or here == failure or not self._structure.has_semicolons
