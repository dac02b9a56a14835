"""How a score is set out in lines, which shows what its author meant to enclose."""

import re
from bisect import bisect_left, bisect_right

from transpile.source.syntax import Structure

_LINE = re.compile(r"(?m)^([ \t\r]*+)(?=[^\n])")
_SPACE = re.compile(r"[ \t\r\n]*")


class Layout:
    """Lines are numbered from 0, and only those with code count.

    The end of the text is one more line, with less indentation than any other.
    """

    def __init__(self, code: str, structure: Structure) -> None:
        self.code = code
        self._dividers = {k: re.compile(v) for k, v in structure.dividers.items()}
        lines = list(_LINE.finditer(code))
        self.starts = [*(line.end() for line in lines), len(code)]
        self.indents = [*(len(line[1].expandtabs(4)) for line in lines), -1]
        self._statements = [m.start() for m in re.finditer(structure.telltale, code)]
        self._reaches = [len(lines)] * len(self.starts)
        self._heads: list[int | None] = []
        around: list[int] = []
        for number, indent in enumerate(self.indents):
            head = None
            while around and self.indents[around[-1]] >= indent:
                head = around.pop()
                self._reaches[head] = number
            self._heads.append(
                head if head is None or self.indents[head] == indent else None
            )
            around.append(number)

    def line(self, position: int) -> int:
        return bisect_right(self.starts, position) - 1

    def indent(self, position: int) -> int:
        return self.indents[self.line(position)]

    def starts_line(self, position: int) -> bool:
        return self.starts[self.line(position)] == position

    def line_end(self, position: int) -> int:
        end = self.code.find("\n", position)
        return len(self.code) if end < 0 else end

    def reach(self, line: int) -> int:
        """The next line that is not indented beneath this one."""
        return self._reaches[line]

    def head(self, line: int) -> int | None:
        """The line that reaches to this one and is indented alike, if there is one."""
        return self._heads[line]

    def next_statement(self, position: int) -> int:
        """The first place, from here on, with a sure sign of a statement."""
        found = bisect_left(self._statements, position)
        return (
            self._statements[found] if found < len(self._statements) else len(self.code)
        )

    def divides(self, owner: str, position: int) -> bool:
        """Whether a divider stands here, of the block or the rule that `owner` names."""
        divider = self._dividers.get(owner)
        return bool(divider and divider.match(self.code, position))

    def after_space(self, position: int) -> int:
        space = _SPACE.match(self.code, position)
        return space.end() if space else position

    def before_space(self, position: int) -> int:
        while position and self.code[position - 1].isspace():
            position -= 1
        return position
