"""Beethoven's expressions: names, fields, indices, and what brackets hold."""

import ast
from collections.abc import Sequence

from transpile.core import arrays, literals
from transpile.core import model as shared
from transpile.core import nodes as py
from transpile.core.checker import unknown
from transpile.core.precedence import Binary, Suffixed, Unary
from transpile.core.symbols import Type, Variable
from transpile.core.types import INT, STRING, UNKNOWN, Array, Value, deep_copy
from transpile.languages.beethoven import library, model
from transpile.languages.beethoven.calls import Calls, has_length
from transpile.languages.beethoven.operators import COLONS
from transpile.languages.beethoven.types import (
    CHAR,
    CHORD,
    DURATION,
    METER,
    NOTE,
    NULL,
    PART,
    PITCH,
    SCORE,
    SEQ,
    SEQUENCE,
    Constant,
    Field,
    StructType,
    function_key,
)
from transpile.source.model import Node, Token
from transpile.source.text import Span
from transpile.source.wording import counted

ITEMS = {SEQ: NOTE, CHORD: NOTE, STRING: CHAR}


class Expressions(Calls):
    hints = {
        r"[a-g]b?\d?": "a pitch starts with a capital: `C`, `Bb3`",
        "[Rr]|rest": "a rest is `0`",
        "tempo|Tempo|bpm": "write `Score.tempo`",
    }

    def lower(self, node: Node) -> Value:
        match node:
            case shared.Name():
                return self._name(node)
            case model.Pitch():
                return Value(self.music.pitch(py.constant(node.text)), PITCH, node.span)
            case model.Ratio() | model.Plain():
                return self.wanting(node, None)
            case model.Character():
                return self._character(node)
            case shared.Null():
                return Value(py.constant(None), NULL, node.span)
            case Token():
                return self.literal(node)
            case model.Braces():
                return self.collection(SEQ, self._items(node.items), node.span)
            case Binary():
                return (
                    self.assignment_value(node)
                    if self.is_assignment(node)
                    else self.binary(node)
                )
            case Unary():
                return self.unary(node)
            case Suffixed():
                return self._suffixed(node)
            case shared.List():
                return self.music.pitches(self._array_of_its_own(node))
        return self.error(
            node.span,
            "round brackets hold one value here",
            "a sequence is written `{1 2 3}`",
        )

    def wanting(self, node: Node, type: Type | None) -> Value:
        node = self.arranged(node)
        if isinstance(node, model.Plain):
            return super().wanting(self._spelt_out(node), type)
        if isinstance(node, model.Braces) and (
            isinstance(type, StructType) or type in (METER, SEQUENCE)
        ):
            return self._struct(node, type)
        if isinstance(node, shared.List | model.Braces) and type:
            items = self._items(node.items)
            if type is UNKNOWN:
                return self.checking_only(items, node.span)
            if type in (SEQ, CHORD):
                return self.collection(type, items, node.span)
            if isinstance(type, Array):
                return self.music.pitches(self._array(items, type, node.span))
            if type is PART and isinstance(node, shared.List):
                return Value(
                    py.call(PART.annotation, *map(self._placed, items)), PART, node.span
                )
        return super().wanting(node, type)

    def _spelt_out(self, plain: model.Plain) -> Node:
        """A note that was read in one step, as the tokens that it is made of."""
        sound, _, length = plain.text.replace("..", ":").partition(":")
        base = sound.rstrip("^_")
        items: list[Node] = [
            (shared.Integer if base.isdigit() else model.Pitch)(base, plain.span)
        ]
        items += [shared.Postfix(mark, plain.span) for mark in sound[len(base) :]]
        if length:
            items += [shared.Infix(":", plain.span), model.Ratio(length, plain.span)]
        return self.precedence.arrange(items)

    # What a space means

    def regrouped(self, items: Sequence[Node]) -> Sequence[Node]:
        """`f (x)` calls if `f` is a function, and `C:1/4 :1/2` is two notes."""
        if len(items) == 1:
            return items
        regrouped: list[Node] = []
        is_timed = False
        for item in items:
            previous = regrouped[-1] if regrouped else None
            if isinstance(item, shared.Group) and self._is_callee(previous):
                arguments = shared.Arguments()
                arguments.items, arguments.span = item.items, item.span
                item = arguments
            elif isinstance(item, shared.Infix | shared.Prefix):
                is_colon = item.text in COLONS
                if (
                    is_colon
                    and is_timed
                    and previous
                    and previous.span.end < item.span.start
                ):
                    item = shared.Prefix(item.text, item.span)
                is_timed = is_colon
            elif (
                previous
                and not isinstance(item, shared.Suffix)
                and not isinstance(previous, shared.Infix | shared.Prefix)
            ):
                is_timed = False
            is_timed |= isinstance(item, model.Ratio)
            regrouped.append(item)
        return regrouped

    def _is_callee(self, node: Node | None) -> bool:
        if isinstance(node, shared.Field):
            return node.name.text in self.program.method_names
        if not isinstance(node, shared.Name):
            return False
        if "::" in node.text:
            module = self.scope.find(f"{node.text.split('::')[0].strip()}::")
            return node.text.split("::")[-1].strip() not in getattr(
                module, "members", ()
            )
        return not self.scope.find(node.text) and bool(
            self.scope.find(function_key(node.text))
        )

    def _items(self, nodes: Sequence[Node]) -> list[Node]:
        """The items between brackets, where a function takes the `( )` that follows it."""
        items: list[Node] = []
        for node in nodes:
            last = items[-1] if items else None
            if (
                isinstance(last, shared.Expression)
                and isinstance(node, shared.Expression)
                and isinstance(node.items[0], shared.Group)
                and self._is_callee(last.items[-1])
            ):
                items[-1] = both = shared.Expression()
                both.items, both.span = [*last.items, *node.items], last.span.to(
                    node.span
                )
            else:
                items.append(node)
        return items

    # Names, fields and indices

    def _name(self, name: Token) -> Value:
        match self.find(
            name, str, "member" if "::" in name.text else "variable", ("true", "false")
        ):
            case Field() as field if self.receiver:
                return Value(
                    py.Member(py.Reference(self.receiver), field), field.type, name.span
                )
            case Field():
                return self.error(
                    name.span, "the default of a field cannot use another field"
                )
            case Variable() as variable:
                return Value.of(variable, name.span)
            case Constant() as constant:
                return Value(constant.node, constant.type, name.span)
        return unknown(name.span)

    def _character(self, token: Token) -> Value:
        text = literals.string(token, self.report)
        if len(text) != 1:
            return self.error(
                token.span,
                "single quotes hold one character",
                'write a string in `" "`',
            )
        return Value(py.constant(text), CHAR, token.span)

    def _suffixed(self, node: Suffixed) -> Value:
        match node.operand, node.suffix:
            case shared.Name() as name, shared.Arguments(items=items):
                return self.call(name, items, node.span)
            case Suffixed(
                operand=owner, suffix=shared.Field(name=name)
            ), shared.Arguments(items=items):
                return self.method(self.expression(owner), name, items, node.span)
            case _, shared.Field(name=name):
                return self.field(self.expression(node.operand), name)
            case _, model.Subscript() as subscript:
                return self._subscript(
                    self.expression(node.operand), subscript, node.span
                )
            case _, shared.Postfix() as mark:
                return self.octave(node.operand, mark, node.span)
        return self.error(
            node.suffix.span,
            "only a function can be called",
            "put a space before the `(`",
        )

    def field(self, owner: Value, name: Token) -> Value:
        span = owner.span.to(name.span)
        if isinstance(owner.type, StructType):
            if field := owner.type.fields.get(name.text):
                return Value(py.Member(owner.node, field), field.type, span)
            return self.no_member(owner, name, list(owner.type.fields))
        if name.text == "length" and has_length(self.as_chord(owner).type):
            return self.length(owner, span)
        if owner.type is DURATION:
            cure = "a dotted duration is a fraction, such as `3/8`"
            return self.error(span, "a duration takes no dot", cure)
        fields = library.FIELDS.get(owner.type, {})
        if name.text not in fields:
            return self.no_member(
                owner, name, [*fields, *["length"] * has_length(owner.type)]
            )
        self.program.has_key |= owner.type is SCORE and name.text.endswith("Signature")
        type, python_name = fields[name.text]
        return Value(py.attribute(owner.node, python_name), type, span)

    def _subscript(self, owner: Value, node: model.Subscript, span: Span) -> Value:
        lower, upper, step = (
            self.expecting(bound, INT, "an index").node if bound else None
            for bound in (node.lower, node.upper, node.step)
        )
        if owner.type is UNKNOWN:
            return unknown(span)
        owner = self.as_chord(owner)
        item = item_type(owner.type)
        if item is None:
            return self.error(owner.span, f"{owner.type.noun} cannot be indexed")
        index = ast.Slice(lower, upper, step) if node.colon else lower
        if index is None:
            return self.error(node.span, "an index is missing between these brackets")
        part = py.item(owner.node, index)
        if owner.type is STRING:
            self.substrings.add(part)
        return Value(part, owner.type if node.colon else item, span)

    # Arrays, structs and parts

    def _array(self, nodes: Sequence[Node], type: Array, span: Span) -> Value:
        """Arrays among the items are flattened into it."""
        role = f"an item of {type.noun}"
        joined: ast.expr | None = None
        for node in nodes:
            is_list = isinstance(self.arranged(node), shared.List)
            nests = (
                type.item.copy
                and type.item is not NOTE
                and not isinstance(type.item, StructType)
            )
            value = self.wanting(node, type if is_list and not nests else type.item)
            part: ast.expr
            if value.type is type:
                part = arrays.contents(value)
            elif value.type is SEQ and type.item is NOTE:
                part = deep_copy(py.call(py.builtin("list"), value.node))
            else:
                part = ast.List([self.convert(value, type.item, role).owned])
            joined = part if joined is None else arrays.join(joined, part)
        if joined and not isinstance(joined, ast.List | ast.BinOp):
            joined = Value(joined, type, span).owned
        return Value(joined or ast.List([]), type, span)

    def _array_of_its_own(self, node: shared.List) -> Value:
        """Where nothing is expected, its type is the first that all the items fit."""
        values = [self.expression(item) for item in self._items(node.items)]
        for type in dict.fromkeys(value.type for value in values):
            if nodes := self.fitted(values, [type] * len(values)):
                values = [
                    Value(n, type, v.span) for n, v in zip(nodes, values, strict=True)
                ]
                break
        return arrays.literal(self, values, node.span)

    def _struct(self, node: model.Braces, type: Type) -> Value:
        if isinstance(type, StructType):
            fields = [(name, field.type) for name, field in type.fields.items()]
        else:
            fields = [
                (name, field.type) for name, field in library.FIELDS[type].items()
            ]
        items = self._items(node.items)
        if len(items) > len(fields):
            return self.error(
                node.span,
                f"`{type.name}` has {counted(len(fields), 'field')}, but this gives"
                f" {len(items)}",
            )
        values = [
            self.expecting(item, field, f"the field `{name}`").owned
            for item, (name, field) in zip(items, fields, strict=False)
        ]
        if type is METER and items[1:] and items[1].span.text in ("2", "4", "8", "16"):
            unit = items[1].span
            self.report.warn(
                unit, f"this means {unit.text} whole notes", f"write `1/{unit.text}`"
            )
        return Value(py.call(type.annotation, *values), type, node.span)

    def _placed(self, node: Node) -> ast.expr:
        """An item of a part's list, where `seq * n` starts at measure n."""
        node = self.arranged(node)
        if isinstance(node, Binary) and node.operator.text == "*":
            seq = self.expecting(node.left, SEQ, "an item of a part").node
            measure = self.expecting(node.right, INT, "a measure number").node
            return py.call(SEQUENCE.annotation, seq, measure=measure)
        value = self.wanting(node, SEQ)
        return (
            value.node
            if value.type is SEQUENCE
            else self.convert(value, SEQ, "an item of a part").node
        )


def item_type(type: Type) -> Type | None:
    return type.item if isinstance(type, Array) else ITEMS.get(type)
