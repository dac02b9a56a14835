"""Beethoven's functions, structs and enums.

Each may be used above its definition. So all are named first, then given their types,
and their bodies are checked last, when every top-level variable is known.
"""

import ast
import re

from runtime_lib.instruments import NAMES, find_instrument
from transpile.core import nodes as py
from transpile.core import tree
from transpile.core.control import or_null
from transpile.core.flow import can_finish
from transpile.core.scopes import Scope
from transpile.core.symbols import External, Routine, Symbol, Variable
from transpile.core.types import BOOL, NOTHING
from transpile.languages.beethoven import model
from transpile.languages.beethoven.statements import Statements
from transpile.languages.beethoven.types import (
    Constant,
    EnumType,
    Field,
    Procedure,
    StructType,
    TypeName,
    default,
    function_key,
    is_passed_by_reference,
    type_key,
)
from transpile.source.model import Token

_KEPT_BY_ENUM = re.compile(r"mro|_[^_].*_")


class Definitions(Statements):
    def bind(self, key: str, name: Token, symbol: Symbol) -> None:
        earlier = self.scope.names.get(key)
        if earlier and earlier.span:  # the library's own may be replaced
            self.duplicate(name, earlier.span)
        self.scope.names[key] = symbol

    # Enums

    def enum(self, node: model.Enum) -> tree.Class:
        symbol = TypeName(node.name)
        type = symbol.type = EnumType(node.name.text, py.Reference(symbol))
        self.bind(type_key(symbol.name), node.name, symbol)
        lines: list[tree.Statement] = []
        for name in node.members:
            if name.text in symbol.members:
                self.duplicate(name, name.span)
            suffix = "_" if _KEPT_BY_ENUM.fullmatch(name.text) else ""
            member = Variable(name.text + suffix, type, name.span)
            access = py.Member(type.annotation, member)
            symbol.members[name.text] = Constant(name.text, access, type)
            type.first = type.first if lines else access
            lines.append(
                tree.Assign(py.Reference(member), py.constant(name.text), name.span)
            )
            if symbol.name == "Instrument" and not find_instrument(name.text):
                self.report.warn(
                    name.span,
                    f"`{name.text}` is no General MIDI instrument, so it sounds as a"
                    " piano",
                    self.suggestion(
                        name.text, [each.replace(" ", "_") for each in NAMES]
                    ),
                )
        definition = tree.Class(symbol, tree.Block(lines, node.span), node.span)
        definition.bases = [
            py.external("enum", "StrEnum" if symbol.name == "Instrument" else "Enum")
        ]
        return definition

    # Structs

    def name_struct(self, node: model.Struct) -> TypeName:
        symbol = TypeName(node.name)
        symbol.type = StructType(symbol)
        self.bind(type_key(symbol.name), node.name, symbol)
        return symbol

    def type_members(
        self, node: model.Struct, struct: StructType
    ) -> dict[model.Function, Procedure]:
        methods = {}
        for member in node.members:
            if isinstance(member, model.Declaration):
                for each in member.variables:
                    self._check_new_member(struct, each.name)
                    type = self.type(member.type, each.brackets)
                    struct.fields[each.name.text] = Field(
                        each.name.text, type, each.name.span
                    )
            elif isinstance(member, model.Function) and member.body:
                method = methods[member] = self.signature(member, struct)
                if member.name:
                    self._check_new_member(struct, member.name)
                    struct.methods[member.name.text] = method
                    self.program.method_names.add(member.name.text)
                else:
                    self._add_operator(struct, method)
        return methods

    def _check_new_member(self, struct: StructType, name: Token) -> None:
        if earlier := struct.fields.get(name.text) or struct.methods.get(name.text):
            self.duplicate(name, earlier.span)

    def _add_operator(self, struct: StructType, method: Procedure) -> None:
        def takes(form: Routine) -> list[object]:
            return [parameter.type for parameter in form.parameters]

        if method.span and takes(method) in map(takes, struct.operators):
            self.error(
                method.span,
                f"`{struct.name}` already has an `operator <` for these types",
            )
        struct.operators.append(method)

    def struct(
        self,
        node: model.Struct,
        symbol: Symbol,
        struct: StructType,
        methods: dict[model.Function, Procedure],
    ) -> tree.Class:
        outer, self.scope = self.scope, Scope(self.scope)
        self.scope.names |= struct.fields
        self.scope.names |= {
            function_key(name): each for name, each in struct.methods.items()
        }
        members: list[tree.Statement] = []
        for member in node.members:
            if isinstance(member, model.Declaration):
                members += [
                    self._field(struct, each, member) for each in member.variables
                ]
            elif isinstance(member, model.Function) and member in methods:
                members.append(self.procedure(member, methods[member]))
        self.scope = outer
        definition = tree.Class(symbol, tree.Block(members, node.span), node.span)
        definition.decorators = [py.external("dataclasses", "dataclass")]
        return definition

    def _field(
        self, struct: StructType, node: model.Declarator, declaration: model.Declaration
    ) -> tree.Statement:
        field = struct.fields[node.name.text]
        type, degrees = field.type, len(self.music.relative)
        if node.value:
            value = self.expecting(
                node.value, type, f"the default of `{field.name}`"
            ).owned
        elif type is struct or (isinstance(type, StructType) and type.contains(struct)):
            value = py.constant(None)  # or making one would never end
        else:
            value = default(type)
        if py.is_none(value):
            field.annotation = or_null(type)
        elif (
            type.copy
            or degrees < len(self.music.relative)
            or not _is_fixed(value, node)
        ):
            value = py.call(
                py.external("dataclasses", "field"), default_factory=_factory(value)
            )
        return tree.Assign(py.Reference(field), value, declaration.span, annotated=True)

    # Functions

    def signature(
        self, node: model.Function, owner: StructType | None = None
    ) -> Procedure:
        name = node.name or node.operator
        assert name is not None
        if "::" in name.text or (node.operator and owner is None):
            place = "a struct" if node.operator else "its module"
            self.error(name.span, f"this can only be defined inside {place}")
        function = Procedure(name.text, NOTHING, name.span)
        function.owner = owner
        function.parameters = [Variable("self", owner)] if owner else []
        function.parameters += [
            Variable(
                each.name.text, self.type(each.type, each.brackets), each.name.span
            )
            for each in node.parameters
        ]
        for parameter in function.parameters:
            parameter.is_parameter = True
            parameter.by_reference = is_passed_by_reference(parameter.type)
        self._type_result(node, function)
        if node.operator:
            function.name = "is_less_than" if function.result is BOOL else "take"
        return function

    def _type_result(self, node: model.Function, function: Procedure) -> None:
        written = node.result.span.text if node.result else "unit"
        named = [
            p
            for p in function.parameters
            if p.span and p.name == (node.label.text if node.label else written)
        ]
        if named:
            function.returned = named[0]
        elif node.result and (written != "unit" or self.scope.find(type_key(written))):
            function.result = self.type(node.result)
            if node.label:
                function.returned = Variable(
                    node.label.text, function.result, node.label.span
                )
        elif node.operator and function.owner:
            function.returned = function.parameters[0]
        if function.returned:
            function.result = function.returned.type
        function.annotation = function.result.annotation

    def procedure(self, node: model.Function, function: Procedure) -> tree.Function:
        assert node.body is not None
        returned = function.returned
        own = [each for each in function.parameters if each.span]
        is_new = returned is not None and not returned.is_parameter
        with self.inside(function, self.scope):
            self.receiver = function.parameters[0] if function.owner else None
            for variable in [*own, returned] if returned and is_new else own:
                if variable.span:
                    self.bind(
                        variable.name, Token(variable.name, variable.span), variable
                    )
            body = self.open_body(node.body)
            self.receiver = None
        if returned and is_new and not _is_set_first(body, returned):
            first = default(returned.type)
            body.statements.insert(
                0,
                tree.Assign(
                    py.Reference(returned), first, None, isinstance(first, ast.List)
                ),
            )
        if returned and can_finish(body):
            body.statements.append(tree.Return(py.Reference(returned), None))
        return self.function(function, body, node.span)


def _is_set_first(body: tree.Block, variable: Variable) -> bool:
    """Whether `body` assigns `variable` before anything could read it."""
    for statement in body.statements:
        inside = tree.descendants(statement)
        if any(variable in map(py.variable_of, each.landmarks) for each in inside):
            return False
        if (
            isinstance(statement, tree.Assign)
            and py.variable_of(statement.targets[0]) is variable
        ):
            return True
    return False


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

    return all(
        is_ready(each.symbol)
        for each in py.walk(value)
        if isinstance(each, py.Reference)
    )


def _factory(value: ast.expr) -> ast.expr:
    match value:
        case ast.List(elts=[]):
            return py.builtin("list")
        case ast.Call(func=py.Reference(symbol=External()), args=[], keywords=[]):
            return value.func
    return ast.Lambda(ast.arguments([], [], None, [], [], None, []), value)
