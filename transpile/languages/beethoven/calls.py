"""Beethoven's names and calls: modules, functions, methods, and `<`."""

import ast
from collections.abc import Callable, Iterable, Sequence

from transpile.core import model as shared
from transpile.core import nodes as py
from transpile.core.checker import unknown
from transpile.core.precedence import Binary
from transpile.core.scopes import Scope
from transpile.core.signatures import Builtin
from transpile.core.symbols import Symbol, Type, Variable
from transpile.core.types import (
    INT,
    NOTHING,
    STRING,
    UNKNOWN,
    Array,
    Value,
    array_of,
    with_brackets,
)
from transpile.languages.beethoven import library
from transpile.languages.beethoven.library import Music
from transpile.languages.beethoven.operators import Operators
from transpile.languages.beethoven.types import (
    CHORD,
    DOUBLE,
    DURATION,
    FILE,
    INSTRUMENT,
    NOTE,
    PART,
    PITCH,
    SCORE,
    SEQ,
    Procedure,
    StructType,
    TypeName,
    dialect,
    function_key,
    is_printable,
    type_key,
)
from transpile.source.diagnostics import Report
from transpile.source.model import Node, Token
from transpile.source.text import Span
from transpile.source.wording import listed

Key = Callable[[str], str]

_WIDENING = (PITCH, NOTE, CHORD, SEQ)


class Shared:
    """What all the files of a program have in common."""

    def __init__(self, stem: str) -> None:
        self.stem = stem
        self.score = Variable("score", SCORE)
        self.score.is_global = True
        self.prelude = Scope()
        self.prelude.names = library.prelude(self.score, stem)
        self.music = Music()
        self.method_names = set(library.SETTERS)
        self.has_key = False  # whether the score's key or meter is ever mentioned


class Calls(Operators):
    def __init__(self, report: Report, program: Shared) -> None:
        super().__init__(report, program.music)
        self.program = program
        self.scope = Scope(program.prelude)
        self.receiver: Variable | None = None  # `self`, inside a method
        self.lacks_a_module = False  # a `using` failed, so any name may be in there
        self.substrings: set[ast.expr] = set()  # these look assignable, but are not

    # Names

    def load_module(self, name: Token) -> TypeName | None:
        """The module in the file of that name, if there is such a file."""
        raise NotImplementedError

    def find(
        self, name: Token, key: Key, kind: str, also: Sequence[str] = ()
    ) -> Symbol | None:
        """What `name` or `Module::name` means. If nothing, that is reported."""
        path, _, last = (part.strip() for part in name.text.rpartition("::"))
        if not path:
            symbol = self.scope.find(key(last))
            if self.scope.is_ambiguous(key(last)):
                message = f"two of the modules in use have a {kind} named `{last}`"
                self.error(name.span, message, f"say which: `Module::{last}`")
            if symbol is None and not self.lacks_a_module:
                cure = self._elsewhere(last, key)
                names = [] if cure else [*_of_kind(self.scope.visible(), key), *also]
                self.undefined(name, kind, names, cure)
            return symbol
        module = self.module(Token(path, name.span))
        if module and key(last) not in module.members:
            members = _of_kind(module.members, key)
            known = (
                f"it has {listed([f'`{each}`' for each in members[:12]], 'and')}"
                if members
                else None
            )
            if module.type is INSTRUMENT:
                known = f"{known}; for others, declare `Enum Instrument {{{last}}}`"
            self.error(
                name.span,
                f"`{path}` has no {kind} named `{last}`",
                self.suggestion(last, members) or known,
            )
        return module and module.members.get(key(last))

    def module(self, name: Token) -> TypeName | None:
        if "::" not in name.text and not self.scope.find(type_key(name.text)):
            if module := self.load_module(name):
                return module
            cure = f"declare `module {name.text} {{ }}`, or put it in {name.text}.bt"
            self.undefined(
                name, "module", _of_kind(self.scope.visible(), type_key), cure
            )
            return None
        symbol = self.find(name, type_key, "module")
        return symbol if isinstance(symbol, TypeName) else None

    def _elsewhere(self, name: str, key: Key) -> str | None:
        """A cure for a name that exists, but in a module or as another kind of thing."""
        for owner in _of_kind(self.scope.visible(), type_key):
            module = self.scope.find(type_key(owner))
            if isinstance(module, TypeName) and key(name) in module.members:
                return f"did you mean `{owner}::{name}`?"
        if self.scope.find(function_key(name)):
            return f"to call the function, write `{name}(...)` with no space"
        return None

    def type(self, node: shared.Type, brackets: Sequence[Token] = ()) -> Type:
        symbol = self.find(node.name, type_key, "type", ("return", "using"))
        type = symbol.type if isinstance(symbol, TypeName) else UNKNOWN
        if type is None:
            return self.error(
                node.span, f"`{node.name.text}` is a module, not a type"
            ).type
        return with_brackets(type, len(node.brackets) + len(brackets))

    # Calls

    def call(self, name: Token, items: Sequence[Node], span: Span) -> Value:
        function = self.find(name, function_key, "function")
        if isinstance(function, Procedure):
            receiver = (
                Value.of(self.receiver, span)
                if function.owner and self.receiver
                else None
            )
            return self._invoke(name, function, receiver, items, span)
        if not isinstance(function, Builtin):
            return self.checking_only(items, span)
        forms = [
            each for each in function.signatures if len(each.parameters) == len(items)
        ]
        if forms:
            parameters, result, build = forms[0]
            return Value(build(*self.arguments(name, items, parameters)), result, span)
        if function.signatures:
            self.wrong_count(
                name, [len(s.parameters) for s in function.signatures], len(items)
            )
            return self.checking_only(items, span)
        return self._special(name, function, items, span)

    def checking_only(self, items: Sequence[Node], span: Span) -> Value:
        for item in items:
            self.wanting(item, UNKNOWN)
        return unknown(span)

    def _invoke(
        self,
        name: Token,
        function: Procedure,
        receiver: Value | None,
        items: Sequence[Node],
        span: Span,
    ) -> Value:
        parameters = function.parameters[1:] if function.owner else function.parameters
        arguments = self.arguments(name, items, [each.type for each in parameters])
        return self._invocation(function, receiver, arguments, span)

    def _invocation(
        self,
        function: Procedure,
        receiver: Value | None,
        arguments: list[ast.expr],
        span: Span,
    ) -> Value:
        call = py.invocation(function, arguments)
        if receiver:
            call.func, call.operands = py.Member(receiver.node, function), [
                receiver.node,
                *arguments,
            ]
        for parameter, operand in zip(function.parameters, call.operands, strict=False):
            if parameter is function.returned and parameter.by_reference:
                call.alias = operand
        return Value(call, function.result, span)

    def _special(
        self, name: Token, function: Builtin, items: Sequence[Node], span: Span
    ) -> Value:
        if function is library.PRINT:
            values = [self.expression(item) for item in items]
            for value in values:
                if not is_printable(value.type):
                    self.error(
                        value.span,
                        f"{value.type.noun} cannot be printed",
                        "print its fields one by one",
                    )
            return Value(
                py.output(dialect("write"), *[value.node for value in values]),
                NOTHING,
                span,
            )
        if function is library.RENDER_SEQS:
            return self._render_seqs(name, items, span)
        if function is library.NEW_CHORD:
            return self.collection(CHORD, items, span)
        if function is library.NEW_NOTE and len(items) == 2:
            return self.note(items[0], items[1], span)
        if function is library.RANGE:
            return self.error(span, "a range can only stand in `for i in range(0, n)`")
        if function is library.EXCEPTION:
            return self.error(span, "`Exception(...)` must be a statement of its own")
        if len(items) != 1:
            return self.wrong_count(name, [1], len(items))
        if function is library.NEW_NOTE:
            return self.expecting(items[0], NOTE, "the argument of `Note`")._replace(
                span=span
            )
        return self.length(self.expression(items[0]), span)

    def length(self, value: Value, span: Span) -> Value:
        value = self.as_chord(value)
        if not has_length(value.type) and value.type is not UNKNOWN:
            return self.error(value.span, f"{value.type.noun} has no length")
        return Value(py.length(value.node), INT, span)

    def _render_seqs(self, name: Token, items: Sequence[Node], span: Span) -> Value:
        count, *seqs = self.arguments(
            name, items, [INT, *[SEQ] * max(len(items) - 1, 1)]
        ) or [py.constant(0)]
        known, chosen = py.known_number(count), ast.List(seqs)
        if seqs and known not in (None, len(seqs)):
            self.error(
                items[0].span, f"this says {known} sequences, but {len(seqs)} follow"
            )
        together = (
            chosen if known is not None else py.item(chosen, ast.Slice(None, count))
        )
        render = py.attribute(py.Reference(self.program.score), "render_midi")
        return Value(
            py.output(render, py.constant(f"{self.program.stem}.mid"), together),
            FILE,
            span,
        )

    def method(
        self, receiver: Value, name: Token, items: Sequence[Node], span: Span
    ) -> Value:
        type = receiver.type
        methods = type.methods if isinstance(type, StructType) else {}
        if name.text in methods:
            return self._invoke(name, methods[name.text], receiver, items, span)
        if name.text == "length" and not items:
            return self.length(receiver, span)
        setters = library.SETTERS if type is SCORE else {}
        if name.text in setters:
            return self.error(
                span,
                f"`{name.text}` gives no value, so it must be a statement of its own",
            )
        self.no_member(receiver, name, [*methods, *setters])
        return self.checking_only(items, span)

    # `<`, which adds to a part, to the score, or to a struct

    def feed(self, left: Value, node: Binary) -> Value | None:
        group = node.right
        items = group.items if isinstance(group, shared.Group) else [group]
        if isinstance(left.type, StructType):
            return self._feed_struct(left, left.type, items, node)
        if left.type is array_of(PART):
            return self._feed_score(left, node)
        if left.type is UNKNOWN:
            return self.checking_only(items, node.span)
        if left.type is not PART:
            return None
        if len(items) not in (1, 2):
            return self.error(group.span, "a part takes `seq`, or `(seq, start)`")
        arguments = [
            self.music.bare(
                self.expecting(items[0], SEQ, "what is added to a part").node
            )
        ]
        for item in items[1:]:
            start = self.wanting(item, DURATION)
            is_exact = start.type in (INT, DURATION)
            arguments.append(
                start.node if is_exact else self.convert(start, DOUBLE, "a start").node
            )
        call = py.mutation(left.node, "add", *arguments)
        call.alias = left.node
        return Value(call, PART, node.span)

    def _feed_score(self, left: Value, node: Binary) -> Value:
        part = self.expecting(node.right, PART, "what is added to the score").node
        score = py.Reference(self.program.score)
        if variable := py.variable_of(part):
            variable.element_of = variable.element_of or score
        match left.node:
            case py.Action(func=ast.Attribute(attr="add")) as call:
                call.args.append(part)
            case ast.Attribute(attr="parts") if not isinstance(left.node, py.Member):
                call = py.mutation(score, "add", part)
            case _:
                return self.error(left.span, "parts are added only to `Score.parts`")
        call.changes = [score, *call.args]
        return Value(call, left.type, node.span)

    def _feed_struct(
        self, left: Value, struct: StructType, items: Sequence[Node], node: Binary
    ) -> Value:
        forms = [
            each for each in struct.operators if len(each.parameters) == len(items) + 1
        ]
        if len(forms) == 1:
            return self._invoke(node.operator, forms[0], left, items, node.span)
        values = [self.expression(item) for item in items]
        given = [value.type for value in values]
        for form in sorted(forms, key=lambda each: _distance(given, each)):
            arguments = self.fitted(values, [each.type for each in form.parameters[1:]])
            if arguments is not None:
                return self._invocation(form, left, arguments, node.span)
        nouns = listed([type.noun for type in given] or ["nothing"], "and")
        return self.error(
            node.operator.span,
            f"`{struct.name}` has no `operator <` that takes {nouns}",
        )


def _distance(given: Sequence[Type], operator: Procedure) -> int:
    """How far the arguments must be converted. A pitch is nearer a note than a `Seq`."""
    wanted = [parameter.type for parameter in operator.parameters[1:]]
    return sum(
        _WIDENING.index(b) + 1 if b in _WIDENING else 1
        for a, b in zip(given, wanted, strict=True)
        if a is not b
    )


def has_length(type: Type) -> bool:
    return isinstance(type, Array) or type in (SEQ, CHORD, STRING)


def _of_kind(keys: Iterable[str], key: Key) -> list[str]:
    """The names among `keys` that are of the kind that `key` makes."""
    return [name for each in keys if key(name := each.rstrip("():")) == each]
