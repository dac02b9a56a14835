"""C♭'s own statements: declarations, measures, and loops over arrays."""

import ast
import re
from collections.abc import Sequence

from runtime_lib.dialects.cflat.notes import RHYTHMS
from transpile.core import arrays, tree
from transpile.core import model as shared
from transpile.core import nodes as py
from transpile.core.control import spanning
from transpile.core.precedence import Suffixed
from transpile.core.symbols import Type, Variable
from transpile.core.types import INT, UNKNOWN, Array, Value, array_of
from transpile.languages.cflat import model
from transpile.languages.cflat.expressions import Expressions, sized
from transpile.languages.cflat.types import MEASURE, NOTE, NOTES, compacted, default
from transpile.source.diagnostics import Report
from transpile.source.model import Node, Token
from transpile.source.text import Span


class Statements(Expressions):
    def __init__(self, report: Report) -> None:
        super().__init__(report)
        self._first_values: dict[Variable | None, ast.expr] = {}
        self._filled: list[tuple[Span, float, Sequence[ast.expr]]] = []
        self._in_measures: set[Variable | None] = set()  # loop variables over notes

    def statement(self, node: Node) -> list[tree.Statement]:
        match node:
            case model.Declaration():
                type = self.type(node.type)
                lowered = [
                    self._variable(each, type, node.type.name.text)
                    for each in node.variables
                ]
                return spanning(lowered, node.span)
            case shared.ForEach():
                return self._for_each(node)
            case model.DoWhile():
                body = self.body(node.body)
                return [tree.DoWhile(self.condition(node.condition), body, node.span)]
        return super().statement(node)

    # Declarations

    def declare(self, name: Token, type: Type) -> Variable:
        self.check_name(name)
        variable = super().declare(name, type)
        if self.scope is self.globals and (
            awaited := self.awaited.pop(name.text, None)
        ):
            variable = self.scope.names[name.text] = awaited
        return variable

    def foresee(self, node: model.Declaration) -> None:
        """Let functions that are called above a top-level declaration see its names."""
        item = self.type(node.type)
        for each in node.variables:
            is_array = each.brackets or (each.size and item is not MEASURE)
            variable = self.temporary(
                each.name.text, array_of(item) if is_array else item
            )
            variable.span = each.name.span
            self.awaited.setdefault(each.name.text, variable)

    def check_name(self, name: Token) -> None:
        if name.text[0].isdigit():
            letters = name.text.lstrip("0123456789")
            better = letters + name.text.removesuffix(letters)
            self.error(
                name.span,
                f"`{name.text}` cannot be a name, because it starts with a digit",
                f"call it `{better}`",
            )

    def _variable(
        self, node: model.Declarator, type: Type, written: str
    ) -> tree.Statement:
        role = f"a value for `{node.name.text}`"
        if node.size and type is MEASURE:
            first = self._measure(
                self.expecting(node.size, INT, "the number of beats"),
                node.value,
                node.name.span,
            )
        elif node.size:
            filler, type = default(type, written), array_of(type)
            count = self.expecting(node.size, INT, "the number of items").node
            items = (
                self.expecting(node.value, type, role).owned
                if node.value
                else ast.List([])
            )
            known = py.known_number(count)
            if (
                isinstance(items, ast.List)
                and known is not None
                and len(items.elts) > known
            ):
                self.error(
                    node.size.span,
                    f"there are {len(items.elts)} items, but the array holds only"
                    f" {known}",
                )
            first = sized(count, items, filler)
        else:
            type = array_of(type) if node.brackets else type
            first = (
                self.expecting(node.value, type, role).node
                if node.value
                else default(type, written)
            )
        first = compacted(first, node.span)
        variable, statement = self.define(
            node.name, type, Value(first, type, node.span), node.span
        )
        self._first_values[variable] = first
        return statement

    # Measures

    def _measure(self, beats: Value, content: Node | None, place: Span) -> ast.expr:
        known = py.known_number(beats.node)
        if known is not None and known <= 0:
            self.error(
                beats.span, f"a measure must have more than 0 beats, not {known}"
            )
        elif re.fullmatch(r"\d+ */ *\d+", beats.span.text):
            cure = "for 3/4 or 6/8, write `[3]`"
            self.error(
                beats.span, "a measure takes its number of beats, not a signature", cure
            )
        if content is None:
            return py.call(MEASURE.annotation, beats.node)
        if isinstance(self.arranged(content), shared.List):
            value = self.expecting(content, NOTES, "what a measure holds")
        else:
            value = self.expression(content)
        if value.type is NOTE:
            value = Value(ast.List([value.node]), NOTES, value.span)
        elif value.type is not MEASURE:
            value = self.convert(value, NOTES, "what a measure holds")
        notes = arrays.borrowed(value.node)
        if known is not None and known > 0 and isinstance(notes, ast.List):
            self._filled.append((place, known, notes.elts))
        return py.call(MEASURE.annotation, beats.node, notes)

    def check_measures(self) -> None:
        """Add up the rhythms of the notes that have turned out never to change."""
        for place, beats, notes in self._filled:
            total = sum(map(self._least_beats, notes))
            if total > beats:
                self.error(
                    place,
                    f"these notes last {float(total):g} beats, but the measure holds"
                    f" only {beats}",
                    "shorten or remove a note, or give the measure more beats",
                )

    def _least_beats(self, note: ast.expr) -> float:
        variable = py.variable_of(note)
        if variable in self._first_values and variable not in self.altered:
            note = self._first_values[variable]
        match note:
            case ast.Call(args=[_, _, ast.Constant(value=str(rhythm))]) if (
                note.func is NOTE.annotation
            ):
                return float(RHYTHMS.get(rhythm, 0))
        return 0

    # Assignment

    def target(self, node: Node) -> Value:
        if isinstance(node, Suffixed) and isinstance(node.suffix, model.Method):
            return self.error(
                node.span,
                "this cannot be assigned",
                "use a setter, such as `n.setOct(1)`",
            )
        value = super().target(node)
        self.altered.add(py.root_of(value.node)[0])
        return value

    def assigned(self, target: Value, node: Node, role: str) -> Value:
        """A list of notes fills a measure anew, which keeps its beats."""
        if (
            target.type is MEASURE
            and isinstance(self.arranged(node), shared.List)
            and not py.has_effects(target.node)
        ):
            beats = Value(py.attribute(target.node, "beats"), INT, target.span)
            return Value(self._measure(beats, node, node.span), MEASURE, node.span)
        return super().assigned(target, node, role)

    def store(self, target: Value, value: Value, span: Span) -> list[tree.Statement]:
        if py.variable_of(target.node) in self._in_measures:
            return [tree.Evaluate(py.mutation(target.node, "become", value.node), span)]
        extension = arrays.as_extension(target, value, span)
        return [extension] if extension else super().store(target, value, span)

    # Loops

    def _for_each(self, node: shared.ForEach) -> list[tree.Statement]:
        source = self.arranged(node.items)
        if (
            isinstance(source, model.Call)
            and source.name.text == "range" not in self.functions
        ):
            items, type = self.range_of(source.name, source.arguments, source.span), INT
        else:
            items = self.expression(source)
            type = (
                NOTE
                if items.type is MEASURE
                else items.type.item if isinstance(items.type, Array) else UNKNOWN
            )
            if type is UNKNOWN and items.type not in (UNKNOWN, array_of(UNKNOWN)):
                self.error(
                    items.span,
                    "a `for` runs over an array, a measure or a range, not"
                    f" {items.type.noun}",
                )

        def body(variable: Variable) -> tree.Block:
            if items.type is MEASURE:
                self._in_measures.add(variable)
            return self.body(node.body)

        return self.for_each(node.name, items, type, body, node.span)
