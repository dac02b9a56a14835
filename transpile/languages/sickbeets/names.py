"""Sick Beets' names, and its rule of scope."""

import re

from transpile.core import control, naming, tree
from transpile.core.control import open_body
from transpile.core.cures import Advice, rewrite
from transpile.core.naming import undefined
from transpile.core.symbols import Type, Variable
from transpile.core.types import UNKNOWN, Value, with_brackets
from transpile.languages.sickbeets.state import Braces, SickBeetsChecker
from transpile.languages.sickbeets.types import NAMED, is_duration
from transpile.languages.sickbeets.words import INSTRUMENTS
from transpile.source.model import Node, Token

_FOREIGN_NOTE = re.compile(r"([A-Ga-g])([b#]?)(\d)?")
_KEYWORDS = {
    "elif",
    "else",
    "false",
    "for",
    "function",
    "if",
    "return",
    "true",
    "while",
}


def lower_name(checker: SickBeetsChecker, name: Token) -> Value:
    variable = checker.scope.find(name.text)
    if isinstance(variable, Variable):
        checker.index.use(name, variable)
        return Value.of(variable, name.span)
    if checker.routine and name.text in checker.global_names:
        type = checker.foreseen.get(name.text, UNKNOWN)
        awaited = checker.awaited.setdefault(
            name.text, Variable(name.text, type, name.span)
        )
        awaited.is_global = True
        checker.index.use(name, awaited)
        return Value.of(awaited, name.span)
    return _undefined_variable(checker, name)


def _undefined_variable(checker: SickBeetsChecker, name: Token) -> Value:
    word, earlier = name.text, name.span.source.text[: name.span.start]
    if word in checker.functions or word in checker.builtins:
        return checker.error(
            name.span, f"`{word}` is a function", f"call it: `{word}(...)`"
        )
    if note := _FOREIGN_NOTE.fullmatch(word):
        octave = int(note[3] or 4) - 4
        offset = f"({octave})" if octave else ""
        proper = f"{note[1].lower()}{note[2]}{offset}"
        respelt = rewrite(name.span, proper, f"the note is written `{proper}`")
        return checker.error(name.span, f"there is no variable named `{word}`", respelt)
    cure: Advice
    if word in INSTRUMENTS:
        cure = rewrite(name.span, f"${word}", f"the instrument is `${word}`")
    elif re.search(rf"\b{re.escape(word)}\s*=(?!=)", earlier):
        cure = (
            "a variable that is first assigned inside braces ends with the outermost of"
            " them"
        )
    else:
        cure = "assign it before this line"
    words = [*checker.scope.visible(), "true", "false", "print", "return"]
    return undefined(checker, name, "variable", words, cure)


def type_named(checker: SickBeetsChecker, token: Token) -> Type:
    name = Token(token.text.split("[")[0].strip(), token.span)
    type = NAMED.get(name.text) or undefined(checker, name, "type", NAMED).type
    return with_brackets(type, token.text.count("["))


def declare(checker: SickBeetsChecker, name: Token, type: Type) -> Variable:
    check_name(checker, name)
    if checker.scope is checker.globals and (awaited := checker.awaited.get(name.text)):
        awaited.type, awaited.annotation = type, type.annotation
        awaited.span = name.span
        checker.scope.names[name.text] = awaited
        return awaited
    return naming.declare(checker, name, type)


def check_name(checker: SickBeetsChecker, name: Token) -> None:
    word = name.text
    if is_duration(word):
        reason = "it spells a duration"
    elif word == "r":
        reason = "it is the rest"
    elif (
        word[0] in "abcdefg" and word[1:2] in ("", "b", "#") and word[2:3] in ("", "(")
    ):
        reason = "it spells a note"
    elif word in _KEYWORDS:
        reason = "it is a keyword"
    elif word.startswith("_"):
        reason = "it starts with `_`"
    else:
        return
    better = word.lstrip("_") if word.startswith("_") else f"{word.rstrip('#')}1"
    checker.error(
        name.span,
        f"`{word}` cannot be a name, because {reason}",
        f"choose another, such as `{better}`",
    )


def lower_body(checker: SickBeetsChecker, node: Node) -> tree.Block:
    if checker.braces:
        return control.lower_body(checker, node)
    with checker.nested(node.span):
        return outermost(checker, node)


def outermost(checker: SickBeetsChecker, node: Node) -> tree.Block:
    braces = Braces(checker.scope)
    outer, checker.braces = checker.braces, braces
    block = open_body(checker, node)
    checker.braces = outer
    block.statements[:0] = [
        tree.Declare(v, None, implicit=True) for v in braces.conditional
    ]
    return block
