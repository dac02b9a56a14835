"""What Beethoven's names mean, within modules and across files."""

from collections.abc import Callable, Iterable, Sequence

from transpile.core import model as shared
from transpile.core.cures import Advice
from transpile.core.naming import duplicate, meant, suggestion, undefined
from transpile.core.rules import Statements
from transpile.core.symbols import Symbol, Type
from transpile.core.types import UNKNOWN, with_brackets
from transpile.languages.beethoven import model
from transpile.languages.beethoven.state import BeethovenChecker
from transpile.languages.beethoven.types import (
    INSTRUMENT,
    TypeName,
    function_key,
    type_key,
)
from transpile.source.model import Token
from transpile.source.text import Span
from transpile.source.wording import listed

_Key = Callable[[str], str]


def bind(
    checker: BeethovenChecker,
    key: str,
    name: Token,
    symbol: Symbol,
    extent: Span | None = None,
) -> None:
    earlier = checker.scope.names.get(key)
    if earlier and earlier.span:  # the library's own may be replaced
        duplicate(checker, name, earlier.span)
    checker.scope.names[key] = symbol
    checker.index.define(symbol, extent)


def find(
    checker: BeethovenChecker,
    name: Token,
    key: _Key,
    kind: str,
    also: Sequence[str] = (),
) -> Symbol | None:
    """What `name` or `Module::name` means. If nothing, that is reported."""
    path, _, last = (part.strip() for part in name.text.rpartition("::"))
    end = name.span.start + len(name.text)
    word = Token(last, name.span._replace(start=end - len(last), end=end))
    if path:
        module = _find_module(checker, Token(path, name.span))
        if module and key(last) not in module.members:
            cure = _members_like(checker, word, module, key)
            checker.error(name.span, f"`{path}` has no {kind} named `{last}`", cure)
        symbol = module and module.members.get(key(last))
        checker.index.use(word, symbol)
        return symbol
    symbol = checker.scope.find(key(last))
    checker.index.use(word, symbol)
    if checker.scope.is_ambiguous(key(last)):
        message = f"two of the modules in use have a {kind} named `{last}`"
        checker.error(name.span, message, f"say which: `Module::{last}`")
    if symbol is None and not checker.lacks_a_module:
        cure = _elsewhere(checker, word, key)
        names = [] if cure else [*_of_kind(checker.scope.visible(), key), *also]
        undefined(checker, name, kind, names, cure)
    return symbol


def _members_like(
    checker: BeethovenChecker, word: Token, module: TypeName, key: _Key
) -> Advice:
    members = _of_kind(module.members, key)
    quoted = [f"`{each}`" for each in members[:12]]
    known = f"it has {listed(quoted, 'and')}" if members else None
    if module.type is not INSTRUMENT and module.name == "Instrument":
        known = f"{known}; yours replaces the built-in one, so add `{word.text}` to it"
    elif module.type is INSTRUMENT:
        known = f"{known}; for others, declare `Enum Instrument {{{word.text}}}`"
    return suggestion(checker, word, members) or known


def _elsewhere(checker: BeethovenChecker, name: Token, key: _Key) -> Advice:
    """A cure for a name that exists, but in a module or as another kind of thing."""
    for owner in _of_kind(checker.scope.visible(), type_key):
        module = checker.scope.find(type_key(owner))
        if isinstance(module, TypeName) and key(name.text) in module.members:
            return meant(name, f"{owner}::{name.text}")
    if checker.scope.find(function_key(name.text)):
        return f"to call the function, write `{name.text}(...)` with no space"
    return None


def _of_kind(keys: Iterable[str], key: _Key) -> list[str]:
    """The names among `keys` that are of the kind that `key` makes."""
    return [name for each in keys if key(name := each.rstrip("():")) == each]


def _find_module(checker: BeethovenChecker, name: Token) -> TypeName | None:
    if "::" not in name.text and not checker.scope.find(type_key(name.text)):
        if module := _load_module(checker, name):
            span = name.span._replace(end=name.span.start + len(name.text))
            checker.index.use(Token(name.text, span), module)
            return module
        cure = f"declare `module {name.text} {{ }}`, or put it in {name.text}.bt"
        undefined(
            checker, name, "module", _of_kind(checker.scope.visible(), type_key), cure
        )
        return None
    symbol = find(checker, name, type_key, "module")
    return symbol if isinstance(symbol, TypeName) else None


def _load_module(checker: BeethovenChecker, name: Token) -> TypeName | None:
    """The module in the file of that name, if there is such a file."""
    file_name, packages = f"{name.text}.bt", checker.program.packages
    if not packages.exists(file_name, name.span.source):
        return None
    members = packages.load(file_name, name.span) or {}
    declared = members.get(type_key(name.text))
    if isinstance(declared, TypeName) and declared.type is None:
        return declared
    module = TypeName(name.text)
    module.members = members
    return module


def lower_using(checker: BeethovenChecker, node: model.Using) -> Statements:
    """A module's members come into sight, behind this scope's own names."""
    if module := _find_module(checker, node.name):
        checker.scope.borrow(module.members)
    else:
        checker.lacks_a_module = True
    return []


def type_named(
    checker: BeethovenChecker, node: shared.Type, brackets: Sequence[Token] = ()
) -> Type:
    symbol = find(checker, node.name, type_key, "type", ("return", "using"))
    type = symbol.type if isinstance(symbol, TypeName) else UNKNOWN
    if type is None:
        return checker.error(
            node.span, f"`{node.name.text}` is a module, not a type"
        ).type
    return with_brackets(type, len(node.brackets) + len(brackets))
