"""What Beats++'s names mean: variables, aliases, types, libraries and fields."""

import ast

from transpile.core import model as shared, nodes as py
from transpile.core.cures import rewrite
from transpile.core.naming import duplicate, meant, no_member, suggestion, undefined
from transpile.core.precedence import Suffixed
from transpile.core.symbols import Namespace, Routine, Symbol, Type, Variable
from transpile.core.types import UNKNOWN, Value
from transpile.languages.beats import library, model
from transpile.languages.beats.state import BeatsChecker
from transpile.languages.beats.types import (
    AUTO,
    NAMED,
    STRING,
    Synonym,
    TypeAlias,
    function_of,
    results_of,
)
from transpile.source.model import Node, Token
from transpile.source.text import Span

_MOST_SYNONYMS = 20


def bind(checker: BeatsChecker, name: Token, symbol: Symbol) -> None:
    earlier = checker.scope.names.get(name.text)
    is_replaceable = earlier is symbol or isinstance(earlier, Namespace)
    if earlier and earlier.span and not is_replaceable:
        duplicate(checker, name, earlier.span)
    checker.scope.names[name.text] = symbol


def find(checker: BeatsChecker, name: Token) -> Symbol | None:
    """What a name means, through any aliases. Reports nothing if it means nothing."""
    path = [name]
    for _ in range(_MOST_SYNONYMS):
        word = path[0].text
        symbol = checker.scope.find(word) or _built_in(checker, word, name.span)
        checker.index.use(path[0], symbol)
        if not isinstance(symbol, Synonym):
            break
        path[:1] = symbol.path
    if symbol:
        symbol.used = True
    for member in path[1:]:
        symbol = (
            symbol.members.get(member.text) if isinstance(symbol, Namespace) else None
        )
        checker.index.use(member, symbol)
    return None if isinstance(symbol, Synonym) else symbol


def _built_in(checker: BeatsChecker, name: str, span: Span) -> Symbol | None:
    if namespace := checker.unimported.get(name):
        if not namespace.used and name in checker.libraries:
            top = span._replace(start=checker.code_start, end=checker.code_start)
            help = f"add `import {name};` at the top of the file"
            cure = rewrite(top, f"import {name};\n", help)
            checker.warn(span, f"`{name}` is used without being imported", cure)
        return namespace

    return library.RANGE if name == "range" else None


def in_a_library(checker: BeatsChecker, name: Token) -> Symbol | None:
    """A function that is called without the name of its library or package."""
    for owner in (*checker.scope.visible(), *checker.libraries):
        home = checker.scope.find(owner) or checker.unimported.get(owner)
        if isinstance(home, Namespace) and name.text in home.members:
            find(checker, Token(owner, name.span))  # which counts as a use of it
            checker.index.use(name, home.members[name.text])
            return home.members[name.text]
    return None


def lower_name(checker: BeatsChecker, node: Node) -> Value:
    return value_of(checker, meaning_of(checker, node), node.span)


def meaning_of(checker: BeatsChecker, node: Node) -> Symbol | Value:
    """A name, or a member of a library, as its symbol; anything else as its value."""
    if isinstance(node, shared.Name):
        symbol = find(checker, node)
        if isinstance(symbol, TypeAlias) and symbol.type is STRING:
            return Namespace(symbol.name, library.STRING_MEMBERS)
        return symbol or unknown_name(checker, node)
    if isinstance(node, Suffixed) and isinstance(node.suffix, shared.Field):
        owner = meaning_of(checker, node.operand)
        if isinstance(owner, Namespace):
            return member_of(checker, owner, node.suffix.name)
        value = value_of(checker, owner, node.operand.span)
        return field_of(checker, value, node.suffix.name)
    return checker.expression(node)


def member_of(checker: BeatsChecker, owner: Namespace, name: Token) -> Symbol | Value:
    if member := owner.members.get(name.text):
        checker.index.use(name, member)
        return member
    message = f"`{owner.name}` has no function named `{name.text}`"
    known = f"it has {', '.join(owner.members)}"
    return checker.error(
        name.span, message, suggestion(checker, name, owner.members) or known
    )


def unknown_name(checker: BeatsChecker, name: Token, kind: str = "variable") -> Value:
    if isinstance(alias := checker.scope.find(name.text), Synonym):
        message = f"`{name.text}` stands for `{alias.target}`, which names nothing here"
        return checker.error(name.span, message)
    for library_name, members in checker.libraries.items():
        if name.text in members:
            message = f"there is no {kind} named `{name.text}`"
            return checker.error(
                name.span, message, meant(name, f"{library_name}.{name.text}")
            )
    if name.text == "value":
        return checker.error(
            name.span, "`value` exists only inside a `for value in ...` loop"
        )
    return undefined(
        checker, name, kind, [*checker.scope.visible(), *checker.libraries, "range"]
    )


def value_of(checker: BeatsChecker, meaning: Symbol | Value, span: Span) -> Value:
    match meaning:
        case Value():
            return meaning
        case TypeAlias():
            return checker.error(span, f"`{span.text}` is a type, not a value")
        case Variable():
            return Value.of(meaning, span)
        case Routine():
            parameters = tuple(parameter.type for parameter in meaning.parameters)
            type = function_of(parameters, meaning.result)
            return Value(py.Reference(meaning), type, span)
        case Namespace():
            return checker.error(span, f"`{span.text}` is a library, not a value")
    return checker.error(
        span, f"`{span.text}` must be called", f"write `{span.text}[...]`"
    )


def field_of(checker: BeatsChecker, owner: Value, name: Token) -> Value:
    checker.index.member(owner.type, name)
    fields = library.FIELDS.get(owner.type, {})
    if name.text in fields:
        type, build = fields[name.text]
        return Value(build(owner.node), type, owner.span.to(name.span))
    methods = library.METHODS.get(owner.type, {})
    if name.text in methods:
        return checker.error(
            name.span, f"`{name.text}` must be called", f"write `.{name.text}[...]`"
        )
    return no_member(checker, owner, name, [*fields, *methods])


def type_named(
    checker: BeatsChecker, node: Node, may_infer: bool = False
) -> tuple[Type, ast.expr]:
    """The type that `node` names, and its annotation, which keeps an alias's name."""
    type: Type
    if isinstance(node, model.FunctionType):
        type = _function_type(checker, node)
    elif not isinstance(node, shared.Name):
        type = NAMED[node.span.text]
    elif isinstance(alias := find(checker, node), TypeAlias):
        return alias.type, py.Reference(alias)
    else:
        scope = checker.scope
        aliases = [n for n in scope.visible() if isinstance(scope.find(n), TypeAlias)]
        words = [*NAMED, *aliases, "return", "delete", "const", "static"]
        type = undefined(checker, node, "type", words).type
    if type is AUTO and not may_infer:
        type = checker.error(
            node.span, "`auto` needs a first value to take its type from"
        ).type
    return type, type.annotation


def _function_type(checker: BeatsChecker, node: model.FunctionType) -> Type:
    parameters = [type_named(checker, each.type)[0] for each in node.parameters]
    results = [type_named(checker, each.type)[0] for each in node.results]
    if UNKNOWN in parameters + results:
        return UNKNOWN
    return function_of(tuple(parameters), results_of(*results))
