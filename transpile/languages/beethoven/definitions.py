"""Beethoven's enums and structs."""

import ast
import re

from runtime_lib.instruments import NAMES, find_instrument
from transpile.core import nodes as py, tree
from transpile.core.naming import duplicate, suggestion
from transpile.core.rules import Statements
from transpile.core.scopes import Scope
from transpile.core.symbols import External, Routine, Symbol, Variable
from transpile.languages.beethoven import model
from transpile.languages.beethoven.functions import lower_function, signature_of
from transpile.languages.beethoven.names import bind, type_named
from transpile.languages.beethoven.state import BeethovenChecker
from transpile.languages.beethoven.types import (
    DURATION,
    INSTRUMENT,
    PITCH,
    Constant,
    EnumType,
    Field,
    Procedure,
    StructType,
    TypeName,
    default,
    function_key,
    type_key,
)
from transpile.source.model import Token

_SAFE = ast.Constant | ast.Name | py.Member | ast.UnaryOp | ast.BinOp
_KEPT_BY_ENUM = re.compile(r"mro|_[^_].*_")


def lower_enum(checker: BeethovenChecker, node: model.Enum) -> tree.Class:
    symbol = TypeName(node.name, kind="enum")
    type = symbol.type = EnumType(node.name.text, py.Reference(symbol))
    bind(checker, type_key(symbol.name), node.name, symbol, node.span)
    lines: Statements = []
    for name in node.members:
        if name.text in symbol.members:
            duplicate(checker, name, name.span)
        is_text = symbol.name == "Instrument"  # whose members are strings too
        is_kept = _KEPT_BY_ENUM.fullmatch(name.text) or (
            is_text and hasattr(str, name.text)
        )
        suffix = "_" if is_kept else ""
        member = Variable(name.text + suffix, type, name.span)
        access = py.Member(type.annotation, member)
        symbol.members[name.text] = Constant(name.text, access, type, name.span)
        checker.index.define(symbol.members[name.text], name.span)
        type.first = type.first if lines else access
        lines.append(
            tree.Assign(py.Reference(member), py.constant(name.text), name.span)
        )
        if symbol.name == "Instrument":
            _check_instrument(checker, name)
    definition = tree.Class(symbol, tree.Block(lines, node.span), node.span)
    definition.bases = [
        py.external("enum", "StrEnum" if symbol.name == "Instrument" else "Enum")
    ]
    return definition


def _check_instrument(checker: BeethovenChecker, name: Token) -> None:
    if not find_instrument(name.text):
        message = (
            f"`{name.text}` is no General MIDI instrument, so it sounds as a piano"
        )
        known = [each.replace(" ", "_") for each in NAMES]
        checker.warn(name.span, message, suggestion(checker, name, known))


def name_struct(checker: BeethovenChecker, node: model.Struct) -> StructType:
    symbol = TypeName(node.name, kind="struct")
    struct = symbol.type = StructType(symbol)
    struct.has_gap = node.span.has_gap
    bind(checker, type_key(symbol.name), node.name, symbol, node.span)
    return struct


def type_members(
    checker: BeethovenChecker, node: model.Struct, struct: StructType
) -> dict[model.Function, Procedure]:
    methods = {}
    for member in node.members:
        if isinstance(member, model.Declaration):
            for each in member.variables:
                _check_new_member(checker, struct, each.name)
                type = type_named(checker, member.type, each.brackets)
                field = Field(each.name.text, type, each.name.span)
                struct.add_field(field)
                checker.index.define(field, each.span)
        elif isinstance(member, model.Function) and member.body:
            method = methods[member] = signature_of(checker, member, struct)
            if member.name:
                _check_new_member(checker, struct, member.name)
                struct.methods[member.name.text] = method
                checker.program.method_names.add(member.name.text)
            else:
                _add_operator(checker, struct, method)
    return methods


def _check_new_member(
    checker: BeethovenChecker, struct: StructType, name: Token
) -> None:
    if earlier := struct.fields.get(name.text) or struct.methods.get(name.text):
        duplicate(checker, name, earlier.span)


def _add_operator(
    checker: BeethovenChecker, struct: StructType, method: Procedure
) -> None:
    def takes(form: Routine) -> list[object]:
        return [parameter.type for parameter in form.parameters]

    if method.span and takes(method) in map(takes, struct.operators):
        checker.error(
            method.span, f"`{struct.name}` already has an `operator <` for these types"
        )
    struct.operators.append(method)


def lower_struct(
    checker: BeethovenChecker,
    node: model.Struct,
    struct: StructType,
    methods: dict[model.Function, Procedure],
) -> Statements:
    """The class, and then any functions that its defaults need."""
    scope = Scope(checker.scope)
    scope.names |= struct.fields
    scope.names |= {function_key(name): each for name, each in struct.methods.items()}
    checker.index.scope(node.span, scope)
    members: Statements = []
    makers: Statements = []
    with checker.within(scope):
        for member in node.members:
            if isinstance(member, model.Declaration):
                members += [
                    _field(checker, struct, v, member, makers) for v in member.variables
                ]
            elif isinstance(member, model.Function) and member in methods:
                members.append(lower_function(checker, member, methods[member]))
    definition = tree.Class(struct.symbol, tree.Block(members, node.span), node.span)
    definition.decorators = [py.external("dataclasses", "dataclass")]
    definition.maker = struct.maker
    return [definition, *makers]


def _field(
    checker: BeethovenChecker,
    struct: StructType,
    node: model.Declarator,
    declaration: model.Declaration,
    makers: Statements,
) -> tree.Statement:
    field = struct.fields[node.name.text]
    type, degrees = field.type, len(checker.music.relative)
    if node.value:
        value = checker.expecting(
            node.value, type, f"the default of `{field.name}`"
        ).owned
    elif type is struct or (isinstance(type, StructType) and type.contains(struct)):
        value = py.Null()  # or making one would never end
    else:
        value = default(type)
    if _needs_statements(value):
        maker = Routine(f"default_{field.name}", type)
        body = tree.Block([tree.Return(value, declaration.span)])
        start = declaration.span._replace(end=declaration.span.start)
        makers.append(tree.Function(maker, body, start))
        value = py.invocation(maker, [])
    is_relative = degrees < len(checker.music.relative)
    if not py.is_none(value) and (
        type.copy or is_relative or not _is_fixed(value, node)
    ):
        value = py.call(
            py.external("dataclasses", "field"), default_factory=_factory(value)
        )
    return tree.Assign(py.Reference(field), value, declaration.span)


def _needs_statements(value: ast.expr) -> bool:
    """Whether it assigns, or has effects whose order a `lambda` might not keep."""
    nodes = list(py.walk(value))
    calls = sum(isinstance(each, py.Action) for each in nodes)
    return calls > 1 or any(isinstance(each, tree.Embedded) for each in nodes)


def _is_fixed(value: ast.expr, field: model.Declarator) -> bool:
    """Whether a default can be worked out once, where the class is defined."""

    def is_ready(symbol: Symbol) -> bool:
        above = (
            symbol.span
            and symbol.span.source is field.span.source
            and symbol.span.start < field.span.start
        )
        return isinstance(symbol, External) or (
            isinstance(symbol, TypeName) and bool(above)
        )

    return not any(map(_may_fail, py.walk(value))) and all(
        is_ready(each.symbol)
        for each in py.walk(value)
        if isinstance(each, py.Reference)
    )


def _may_fail(node: ast.expr) -> bool:
    """Anything may, but for literals, names and the plainest arithmetic."""
    node = node.plain if isinstance(node, py.SignGuard) else node
    match node:
        case ast.BinOp(op=ast.Div() | ast.FloorDiv() | ast.Mod()):
            return not py.known_number(node.right)
        case ast.BinOp(op=ast.Sub()):  # a rest is no distance from anything
            return py.type_of(node.right) is PITCH
        case ast.Call() if node.func is DURATION.annotation:
            return not all(map(py.known_number, node.args[1:]))
        case ast.Attribute() if node.value is INSTRUMENT.annotation:
            return False
        case ast.Call() if node.func is PITCH.annotation:
            return not all(isinstance(each, ast.Constant) for each in node.args)
    return not isinstance(node, _SAFE)


def _factory(value: ast.expr) -> ast.expr:
    match value:
        case ast.List(elts=[]):
            return py.builtin("list")
        case ast.Call(func=py.Reference(symbol=External()), args=[], keywords=[]):
            return value.func
    return ast.Lambda(ast.arguments([], [], None, [], [], None, []), value)
