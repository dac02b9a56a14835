"""Expressions as text, bracketed only where Python needs it."""

import ast
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from transpile.core import nodes as py
from transpile.core.symbols import Symbol
from transpile.python.escaping import comment, string_literal
from transpile.python.formatting import LINE_BREAK
from transpile.python.names import Names
from transpile.source.text import Span

WORDED = "__worded__"  # which no name of an author's becomes

# How tightly each form binds.
WALRUS, ANY, OR, AND, NOT, COMPARISON = range(6)
BIT_OR, BIT_XOR, BIT_AND, SHIFT, SUM, TERM, SIGN, ATOM = range(6, 14)

OPERATORS: dict[type, tuple[str, int]] = {
    ast.Or: ("or", OR),
    ast.And: ("and", AND),
    ast.Eq: ("==", COMPARISON),
    ast.NotEq: ("!=", COMPARISON),
    ast.Lt: ("<", COMPARISON),
    ast.LtE: ("<=", COMPARISON),
    ast.Gt: (">", COMPARISON),
    ast.GtE: (">=", COMPARISON),
    ast.Is: ("is", COMPARISON),
    ast.IsNot: ("is not", COMPARISON),
    ast.BitOr: ("|", BIT_OR),
    ast.BitAnd: ("&", BIT_AND),
    ast.BitXor: ("^", BIT_XOR),
    ast.LShift: ("<<", SHIFT),
    ast.RShift: (">>", SHIFT),
    ast.Add: ("+", SUM),
    ast.Sub: ("-", SUM),
    ast.Mult: ("*", TERM),
    ast.Div: ("/", TERM),
    ast.FloorDiv: ("//", TERM),
    ast.Mod: ("%", TERM),
}


class Printer:
    """`ast.unparse` knows no symbols, and gives text that black must rewrite.

    While `lines` is a list, an expression from another line of the score starts a new
    line of Python, and its line number is appended there. With `words`, a call that
    makes notes from literals is told their lines and columns.
    """

    def __init__(self, names: Names, words: bool = False) -> None:
        self._names, self.words = names, words
        self.has_wide_text = False  # a string that some streams cannot take
        self.printed: set[Symbol] = set()
        self.lines: list[int] | None = None
        self.comments: Mapping[ast.expr, Sequence[str]] = {}  # to follow these nodes

    def text(self, node: ast.expr, strength: int = ANY) -> str:
        """`node`, in brackets if it binds more loosely than `strength`."""
        lead = ""
        if self.lines and (line := vars(node).get("lineno", 0)) not in (
            0,
            self.lines[-1],
        ):
            self.lines.append(line)
            lead = "\\\n"
        text, own = _FORMS[type(node)](self, node)
        text = f"({lead}{text})" if own < strength else lead + text
        if node in self.comments:
            lines = [each and comment(each) for each in self.comments[node]]
            return f"{text}  {LINE_BREAK.join(lines)}{LINE_BREAK}"
        return text

    def listing(self, nodes: list[ast.expr]) -> str:
        return ", ".join([self.text(node) for node in nodes])

    def name(self, symbol: Symbol) -> str:
        self.printed.add(symbol)
        return self._names[symbol]

    def _reference(self, node: py.Reference) -> tuple[str, int]:
        return self.name(node.symbol), ATOM

    def _spelling(self, node: py.Spelling) -> tuple[str, int]:
        return string_literal(self._names[node.symbol]), ATOM

    def _constant(self, node: ast.Constant) -> tuple[str, int]:
        if isinstance(node.value, str):
            self.has_wide_text |= not node.value.isascii()
            return string_literal(node.value), ATOM
        # A number needs brackets before a dot, as a negative one would.
        return repr(node.value).replace("e+", "e"), SIGN

    def _passage(self, node: py.Passage) -> tuple[str, int]:
        return " ".join(map(string_literal, node.pieces)), ATOM

    def _formatted(self, node: ast.FormattedValue) -> tuple[str, int]:
        assert isinstance(node.format_spec, ast.Constant)
        text, spec = self.text(node.value, OR), str(node.format_spec.value)
        if (
            "'" in text or "\\" in text or "#" in text
        ):  # which no f-string of 3.11 holds
            return f'format({text}, "{spec}")', ATOM
        return 'f"{' + text.replace('"', "'") + f':{spec}}}"', ATOM

    def _attribute(self, node: ast.Attribute) -> tuple[str, int]:
        name = self._names[node.symbol] if isinstance(node, py.Member) else node.attr
        return f"{self.text(node.value, ATOM)}.{name}", ATOM

    def _subscript(self, node: ast.Subscript) -> tuple[str, int]:
        value, index = self.text(node.value, ATOM), node.slice
        inside = self.listing(index.elts) if isinstance(index, ast.Tuple) else None
        return f"{value}[{inside or self.text(index)}]", ATOM

    def _slice(self, node: ast.Slice) -> tuple[str, int]:
        bounds = [self.text(each) if each else "" for each in (node.lower, node.upper)]
        return ":".join([*bounds, self.text(node.step)] if node.step else bounds), ATOM

    def _call(self, node: ast.Call) -> tuple[str, int]:
        function = self.text(node.func, ATOM)
        if self.words and (spans := vars(node).get("words")):
            function = f"{WORDED}({function}, {tuple(map(_columns, spans))})"
        arguments = [self.text(argument) for argument in node.args]
        for each in node.keywords:
            name = (
                self._names[each.symbol] if isinstance(each, py.Keyword) else each.arg
            )
            arguments.append(f"{name}={self.text(each.value)}")
        return f"{function}({', '.join(arguments)}{self._last_comma(node.args)})", ATOM

    def _list(self, node: ast.List) -> tuple[str, int]:
        return f"[{self.listing(node.elts)}{self._last_comma(node.elts)}]", ATOM

    def _last_comma(self, items: list[ast.expr]) -> str:
        """One has black give each item a line, and so keep their comments apart."""
        return (
            "," if self.comments and not self.comments.keys().isdisjoint(items) else ""
        )

    def _tuple(self, node: ast.Tuple) -> tuple[str, int]:
        items = ", ".join([self.text(item, WALRUS) for item in node.elts])
        return f"({items}{',' if len(node.elts) == 1 else ''})", ATOM

    def _unary(self, node: ast.UnaryOp) -> tuple[str, int]:
        if isinstance(node.op, ast.Not):
            return f"not {self.text(node.operand, BIT_OR)}", NOT
        sign = "-" if isinstance(node.op, ast.USub) else "~"
        is_signed = isinstance(node.operand, ast.UnaryOp)
        return sign + self.text(node.operand, ATOM if is_signed else SIGN), SIGN

    def _conditional(self, node: ast.IfExp) -> tuple[str, int]:
        body, test = self.text(node.body, OR), self.text(node.test, OR)
        return f"{body} if {test} else {self.text(node.orelse)}", ANY

    def _binary(self, node: ast.BinOp) -> tuple[str, int]:
        sign, strength = OPERATORS[type(node.op)]
        # Few readers know that `&` binds more loosely than `+`, so say it.
        left = TERM if strength == BIT_AND and _is_sum(node.left) else strength
        right = TERM if strength == BIT_AND else strength + 1
        return (
            f"{self.text(node.left, left)} {sign} {self.text(node.right, right)}",
            strength,
        )

    def _boolean(self, node: ast.BoolOp) -> tuple[str, int]:
        sign, strength = OPERATORS[type(node.op)]
        return (
            f" {sign} ".join([self.text(each, NOT) for each in node.values]),
            strength,
        )

    def _comparison(self, node: ast.Compare) -> tuple[str, int]:
        left, right = self.text(node.left, BIT_OR), self.text(
            node.comparators[0], BIT_OR
        )
        return f"{left} {OPERATORS[type(node.ops[0])][0]} {right}", COMPARISON

    def _walrus(self, node: ast.NamedExpr) -> tuple[str, int]:
        return f"{self.text(node.target)} := {self.text(node.value)}", WALRUS

    def _lambda(self, node: ast.Lambda) -> tuple[str, int]:
        return f"lambda: {self.text(node.body)}", ANY


def _columns(word: Span) -> tuple[int, int, int]:
    word = word.typed
    return word.line, word.column - 1, word.column - 1 + word.end - word.start


def _is_sum(node: ast.expr) -> bool:
    return isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub)


_FORMS: dict[type, Callable[[Printer, Any], tuple[str, int]]] = {
    ast.Attribute: Printer._attribute,
    ast.BinOp: Printer._binary,
    ast.BoolOp: Printer._boolean,
    ast.Call: Printer._call,
    ast.Compare: Printer._comparison,
    ast.Constant: Printer._constant,
    ast.FormattedValue: Printer._formatted,
    ast.IfExp: Printer._conditional,
    ast.Lambda: Printer._lambda,
    ast.List: Printer._list,
    ast.NamedExpr: Printer._walrus,
    ast.Slice: Printer._slice,
    ast.Subscript: Printer._subscript,
    ast.Tuple: Printer._tuple,
    ast.UnaryOp: Printer._unary,
    py.Action: Printer._call,
    py.Counting: Printer._comparison,
    py.Member: Printer._attribute,
    py.Null: Printer._constant,
    py.Passage: Printer._passage,
    py.Reference: Printer._reference,
    py.Spelling: Printer._spelling,
}
