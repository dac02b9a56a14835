"""The statements of earlier cells that later ones need, and what replaces them.

A function calls the latest definition of a name, as in Python. But a variable's first
value is written out only to give it its type, and must go on meaning what it meant. So
a definition that is replaced is retired under another name, for as long as the
declaration of a variable mentions it.
"""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from transpile.core.symbols import clock
from transpile.integrations.cells.splitting import Piece

_RETIRED = re.compile(r"_earlier\d+\Z")


class Mention(NamedTuple):
    """A top-level name, and where it starts in a statement's text."""

    start: int
    name: str


class Kept(NamedTuple):
    """`names` are those that it defines, and `setting` is what it sets, if anything.

    `values` are those of its variables as they are now, in the order of their coming.
    """

    piece: Piece
    names: frozenset[str]
    mentions: Sequence[Mention]
    is_definition: bool  # of a function or a type, and not of variables
    setting: str | None
    values: Sequence[object] = ()

    @property
    def live_names(self) -> list[str]:
        return sorted(name for name in self.names if name == first_name(name))

    def mentions_any(self, names: Collection[str]) -> bool:
        return any(mention.name in names for mention in self.mentions)


def first_name(name: str) -> str:
    """What it was called before it was retired, if it was."""
    return _RETIRED.sub("", name)


def replaced(
    memory: Sequence[Kept], names: Collection[str], statements: Collection[str]
) -> list[Kept]:
    """What is left for a cell that defines `names`, and whose text has `statements`.

    A definition that the cell only repeats is the same one still.
    """
    kept = [
        each
        for each in memory
        if not (each.is_definition and each.piece.text.strip() in statements)
    ]
    spellings = {
        name: f"{name}_earlier{clock()}"
        for each in kept
        for name in each.names
        if name in names
    }
    return _needed(
        [
            (
                each
                if each.is_definition and set(each.live_names) - set(spellings)
                else _renamed(each, spellings)
            )
            for each in kept
        ]
    )


def _renamed(kept: Kept, spellings: dict[str, str]) -> Kept:
    text, mentions, growth = kept.piece.text, [], 0
    for start, name in kept.mentions:
        start, spelling = start + growth, spellings.get(name, name)
        text = text[:start] + spelling + text[start + len(name) :]
        mentions.append(Mention(start, spelling))
        growth += len(spelling) - len(name)
    return kept._replace(
        piece=kept.piece._replace(text=text),
        names=frozenset(spellings.get(name, name) for name in kept.names),
        mentions=mentions,
    )


def _needed(memory: list[Kept]) -> list[Kept]:
    """All but the retired statements that nothing needed mentions."""
    is_needed = [bool(each.live_names or not each.names) for each in memory]
    pending = [each for each, needed in zip(memory, is_needed, strict=True) if needed]
    retired = {name: n for n, each in enumerate(memory) for name in each.names}
    while pending:
        for mention in pending.pop().mentions:
            number = retired.get(mention.name)
            if number is not None and not is_needed[number]:
                is_needed[number] = True
                pending.append(memory[number])
    return [each for each, needed in zip(memory, is_needed, strict=True) if needed]
