"""The statements of earlier cells that later ones need, and what replaces them.

A function calls the latest definition of a name, as in Python. But a variable's first
value is written out only to give it its type, and must go on meaning what it meant. So
what is replaced is retired under another name, with a copy of each function that used
it, for as long as the declaration of a variable needs it.
"""

import re
from collections.abc import Collection, Mapping, Sequence, Set
from typing import NamedTuple

from transpile.core.symbols import clock
from transpile.integrations.cells.splitting import Piece

_RETIRED = re.compile(r"_earlier\d+\Z")


class Name(NamedTuple):
    """A top-level name. Its `kind` is an index's, but a constant is a "variable"."""

    text: str
    kind: str

    @property
    def is_live(self) -> bool:
        return self.text == first_name(self.text)


class Kept(NamedTuple):
    """A statement, the names that it defines, and where in its text any name starts.

    `setting` is what it sets, if it defines nothing. `values` are those of its variables
    as they are now, in the order of their coming.
    """

    piece: Piece
    names: Set[Name] = frozenset()
    mentions: Sequence[tuple[int, Name]] = ()
    setting: str | None = None
    values: Sequence[object] = ()

    @property
    def live_names(self) -> set[Name]:
        return {name for name in self.names if name.is_live}

    @property
    def is_definition(self) -> bool:
        """Whether it has a function or a type in use, and no variable."""
        kinds = {name.kind for name in self.live_names}
        return bool(kinds) and "variable" not in kinds

    def mentions_any(self, names: Collection[Name]) -> bool:
        return any(name in names for _, name in self.mentions)


def first_name(name: str) -> str:
    """What it was called before it was retired, if it was."""
    return _RETIRED.sub("", name)


def replaced(
    memory: Sequence[Kept], names: Set[Name], statements: Collection[str]
) -> list[Kept]:
    """What is left for a cell that has `statements`, and defines `names` anew.

    A definition that the cell only repeats is the same one still.
    """
    kept = [
        each
        for each in memory
        if not (each.is_definition and each.piece.text.strip() in statements)
    ]
    going = {name for each in kept for name in each.names & names}
    retired = _with_users(going, kept)
    spellings = {n: n._replace(text=f"{n.text}_earlier{clock()}") for n in retired}
    left = []
    for each in kept:
        stays = each.is_definition and not each.names & going
        if not stays or each.names & retired:
            left.append(_renamed(each, spellings))
        if stays:
            left.append(each)
    return _needed(left)


def _with_users(names: set[Name], memory: Sequence[Kept]) -> set[Name]:
    """`names`, and the functions that use them, however indirectly."""
    users = {
        name
        for each in memory
        if each.mentions_any(names)
        for name in each.live_names
        if name.kind == "function" and name.text.isidentifier()
    }
    return names if users <= names else _with_users(names | users, memory)


def _renamed(kept: Kept, spellings: Mapping[Name, Name]) -> Kept:
    text, mentions, growth = kept.piece.text, [], 0
    for start, old in kept.mentions:
        start, new = start + growth, spellings.get(old, old)
        text = text[:start] + new.text + text[start + len(old.text) :]
        mentions.append((start, new))
        growth += len(new.text) - len(old.text)
    return kept._replace(
        piece=kept.piece._replace(text=text),
        names={spellings.get(name, name) for name in kept.names},
        mentions=mentions,
    )


def _needed(memory: list[Kept]) -> list[Kept]:
    """All but the retired statements that nothing needed mentions."""
    homes = {name: number for number, each in enumerate(memory) for name in each.names}
    pending = [n for n, each in enumerate(memory) if each.live_names or not each.names]
    needed = set(pending)
    while pending:
        for _, name in memory[pending.pop()].mentions:
            if name in homes and homes[name] not in needed:
                needed.add(homes[name])
                pending.append(homes[name])
    return [memory[number] for number in sorted(needed)]
