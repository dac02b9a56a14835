"""Beats++'s imports, of libraries and of packages."""

import re

from transpile.core import literals
from transpile.core.cures import rewrite
from transpile.core.naming import suggestion
from transpile.core.symbols import Namespace, Symbol
from transpile.core.types import UNKNOWN
from transpile.languages.beats import model
from transpile.languages.beats.names import bind
from transpile.languages.beats.state import BeatsChecker, Members
from transpile.languages.beats.types import ValueAlias
from transpile.source.lexicon import without_invisibles
from transpile.source.model import Token
from transpile.source.text import Span


def check_import(checker: BeatsChecker, node: model.Import) -> None:
    if not node.ended:
        end = node.span._replace(start=node.span.end)
        checker.warn(end, "this import lacks its `;`", rewrite(end, ";", "add one"))
    origin = node.library or node.path
    if origin is None:
        for name in node.names:
            _import_names(checker, [name], name, name.text)
    else:
        path = literals.string(origin, checker.report) if node.path else origin.text
        _import_names(checker, list(node.names), origin, without_invisibles(path))


def _import_names(
    checker: BeatsChecker, names: list[Token], origin: Token, path: str
) -> None:
    members = checker.libraries.get(path) or _package(checker, path, origin)
    if members is None:
        checker.scope.names |= {n.text: ValueAlias(n.text, UNKNOWN) for n in names}
        return
    if not names:
        checker.scope.names |= members
    for name in names:
        is_library = path in checker.libraries
        whole = name.text == path if is_library else not name.text.startswith("_")
        if name.text in members:
            symbol = members[name.text]
            symbol.used = False
        elif whole and len(names) == 1:
            is_own_name = not is_library and name is not origin
            symbol = _namespace(
                checker, name, members, name.span if is_own_name else None
            )
        else:
            message = f"{path} has no function named `{name.text}`"
            checker.error(
                name.span, message, suggestion(checker, name, [*members, path])
            )
            symbol = ValueAlias(name.text, UNKNOWN)
        bind(checker, name, symbol)
        checker.index.use(name, symbol)
        checker.imports.append((name, symbol))


def _namespace(
    checker: BeatsChecker, name: Token, members: Members, span: Span | None
) -> Symbol:
    """The same one, if the import is a repeat. It has a `span` if the score names it."""
    earlier = checker.scope.names.get(name.text)
    if isinstance(earlier, Namespace) and earlier.members is members:
        return earlier
    return Namespace(name.text, members, span)


def _package(checker: BeatsChecker, path: str, origin: Token) -> Members | None:
    if re.fullmatch(r"\w+", path) and (
        hint := suggestion(checker, Token(path, origin.span), checker.libraries)
    ):
        checker.error(origin.span, f"there is no library named `{path}`", hint)
        return None
    has_ending = re.search(r"\.\w+$", path)
    return checker.program.packages.load(
        path if has_ending else f"{path}.bpm", origin.span
    )
