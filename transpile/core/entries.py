"""What an editor is told of a name or a literal, in no one language's terms."""

from collections.abc import Sequence
from textwrap import dedent
from typing import NamedTuple

from transpile.core.glossary import Glossary
from transpile.core.signatures import Builtin
from transpile.core.symbols import Namespace, Routine, Symbol, Type, Variable
from transpile.core.types import NOTHING, UNKNOWN
from transpile.source.text import Span


class Form(NamedTuple):
    """One way to call a function. Each of the `parameters` is a part of the `label`."""

    label: str
    parameters: tuple[str, ...]


class Entry(NamedTuple):
    """What a name means. `kind` is a word such as "variable", "method" or "module".

    `detail` is its type or signature, and `description` its comment, or the library's
    line about it. `span` is its name where it is defined, and None if the library has it.
    """

    name: str
    kind: str
    detail: str
    description: str
    span: Span | None
    forms: tuple[Form, ...] = ()


class Mention(NamedTuple):
    """A name where it stands in the text."""

    span: Span
    entry: Entry

    @property
    def is_definition(self) -> bool:
        return self.span == self.entry.span


class Outline(NamedTuple):
    """A definition, the whole of its text, and the definitions inside it."""

    entry: Entry
    extent: Span
    children: list["Outline"]


class OpenCall(NamedTuple):
    """A call that is being written, and which argument is, from 0."""

    entry: Entry
    argument: int


def entry_of(versions: Sequence[Symbol], glossary: Glossary) -> Entry:
    """One entry for a name, which may have been checked for several types."""
    symbol = versions[-1]
    name, kind = symbol.span.text if symbol.span else symbol.name, _kind(symbol)
    forms = {f.parameters: f for each in versions for f in _forms(name, each, glossary)}
    types = [getattr(each, "type", None) or UNKNOWN for each in versions]
    known = dict.fromkeys(type.name for type in types if type is not UNKNOWN)
    if forms:
        detail = "\n".join(form.label for form in forms.values())
    elif known and not isinstance(symbol, Namespace):
        detail = f"{name}: {' | '.join(known)}"
    else:
        detail = f"{kind} {name}"
    said = _comment(symbol.span) if symbol.span else glossary.descriptions.get(name, "")
    return Entry(
        name,
        kind,
        detail,
        said or symbol.description,
        symbol.span,
        tuple(forms.values()),
    )


def _kind(symbol: Symbol) -> str:
    if symbol.kind:
        return symbol.kind
    if isinstance(symbol, Variable):
        if symbol.is_parameter:
            return "parameter"
        return "constant" if symbol.is_constant else "variable"
    return "module" if isinstance(symbol, Namespace) else "function"


def _forms(name: str, symbol: Symbol, glossary: Glossary) -> list[Form]:
    opener, closer = glossary.brackets[0], glossary.brackets[1]

    def form(parameters: list[str], result: Type) -> Form:
        gives = "" if result in (NOTHING, UNKNOWN) else f" -> {result.name}"
        label = f"{name}{opener}{', '.join(parameters)}{closer}{gives}"
        return Form(label, tuple(parameters))

    if isinstance(symbol, Routine):
        written = [
            each.name if each.type is UNKNOWN else f"{each.type.name} {each.name}"
            for each in symbol.parameters
            if each.span or each.name == "_"
        ]
        return [form(written, symbol.result)]
    if not isinstance(symbol, Builtin):
        return []
    return [
        form([type.name for type in each.parameters], each.result)
        for each in symbol.signatures
    ] or [form(each.split(", "), NOTHING) for each in glossary.parameters.get(name, ())]


def _comment(name: Span) -> str:
    """The comments on the lines just above a definition, or else the one beside it."""
    source = name.source
    line = source.line(name.line)
    above: list[str] = []
    start = line.start
    for comment in reversed([c for c in source.comments if c.end <= line.start]):
        between = source.text[comment.end : start]
        own_line = source.line(source.line_number(comment.start))
        is_alone = not source.text[own_line.start : comment.start].strip()
        if between.strip() or between.count("\n") > 1 or not is_alone:
            break
        if not comment.text.lstrip().startswith("@"):  # a heading line
            above.insert(0, dedent(comment.text).strip())
        start = comment.start
    beside = (c.text.strip() for c in source.comments if name.end <= c.start < line.end)
    return "\n".join(above) or next(beside, "")
