"""The order in which bars are played: repeats, endings, da capo and dal segno.

music21's own expander refuses a piece whose signs do not balance, as those of many folk
tunes do not. Here every set of signs has a reading, and every bar is played.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from runtime_lib.limits import check_size

Mark: TypeAlias = Literal["segno", "to coda", "fine", "da capo", "dal segno"]

_WORDS: dict[Mark, str] = {
    "da capo": r"(\w+ )?(d(\. ?)?c|da ?capo)\b.*",
    "dal segno": r"(\w+ )?(d(\. ?)?s|dal ?segno)\b.*",
    "to coda": r"(to|al|da) ?coda|coda",  # one sign marks the way out and the way in
    "segno": r"segno",
    "fine": r"fine?",
}


@dataclass
class Signs:
    """What stands at one bar to direct the player.

    `times` is how often the passage that ends here is played, or 0 with no repeat sign.
    `ending` has the numbers of a bracket that starts here. A repeat that has no opening
    sign goes back no further than a bar that `ends_section`. A segno stands at the
    bar's start, and any other mark at its end.
    """

    opens: bool = False
    times: int = 0
    ending: frozenset[int] = frozenset()
    ends_section: bool = False
    marks: set[Mark] = field(default_factory=set)


class _Passage(NamedTuple):
    """The bars of each time through."""

    body: range
    endings: Sequence[Sequence[int]] = ((),)

    def in_full(self) -> Iterator[int]:
        for ending in self.endings:
            yield from (*self.body, *ending)

    def last_time(self) -> Iterator[int]:
        yield from (*self.body, *self.endings[-1])


def mark_in(words: str) -> Mark | None:
    """What words such as "D.C. al Fine" tell the player, if anything."""
    plain = " ".join(words.lower().split()).strip(".() ")
    return next((m for m, form in _WORDS.items() if re.fullmatch(form, plain)), None)


def playing_order(signs: Sequence[Signs]) -> list[int]:
    """The index of each bar in turn. After a jump back, repeats are not taken."""
    passages = list(_passages(signs))
    in_full = [bar for passage in passages for bar in passage.in_full()]
    in_brief = [bar for passage in passages for bar in passage.last_time()]
    last_turn = {bar: turn for turn, bar in enumerate(in_full)}
    order: list[int] = []
    for turn, bar in enumerate(in_full):
        order.append(bar)
        if last_turn[bar] == turn and signs[bar].marks & {"da capo", "dal segno"}:
            order += _reprise(signs, in_brief, bar)
            check_size(len(order), "measures")
    return order


def _reprise(signs: Sequence[Signs], in_brief: list[int], jump: int) -> Iterator[int]:
    """The bars played again. Whatever follows the jump, as a coda does, comes next."""
    first = 0
    if "dal segno" in signs[jump].marks:
        segnos = [bar for bar in range(jump + 1) if "segno" in signs[bar].marks]
        # Older books print the sign again where the player is to go back to it.
        first = max((bar for bar in segnos if bar < jump), default=0)
    exits: set[Mark] = {"fine", "to coda"} if jump + 1 < len(signs) else {"fine"}
    for bar in in_brief:
        if first <= bar <= jump:
            yield bar
            if signs[bar].marks & exits:
                return


def _passages(signs: Sequence[Signs]) -> Iterator[_Passage]:
    start = bar = count = 0
    while bar < len(signs):
        here = signs[bar]
        if here.opens and bar > start:
            yield _Passage(range(start, bar))
            start = bar
        is_open = signs[start].opens
        brackets = _brackets(signs, bar) if bar > start or is_open else []
        if brackets:
            passage = _Passage(range(start, bar), _endings(signs, brackets))
            start = bar = brackets[-1].stop
        elif here.times or (here.ends_section and not is_open):
            check_size(here.times, "repeats")
            passage = _Passage(range(start, bar + 1), [()] * max(here.times, 1))
            start = bar = bar + 1
        else:
            bar += 1
            continue
        count += sum(len(passage.body) + len(ending) for ending in passage.endings)
        check_size(count, "measures")
        yield passage
    yield _Passage(range(start, len(signs)))


def _brackets(signs: Sequence[Signs], start: int) -> list[range]:
    """The bars of each ending in a set that begins at `start`, if one does."""
    brackets: list[range] = []
    numbers: set[int] = set()
    while start < len(signs) and signs[start].ending - numbers:
        numbers |= signs[start].ending
        stop = start + 1
        while stop < len(signs) and not (
            signs[stop - 1].times or signs[stop].opens or signs[stop].ending
        ):
            stop += 1
        brackets.append(range(start, stop))
        start = stop
    if len(brackets) > 1:
        # The last runs on into what follows. With no double bar, it is as the first.
        last = brackets.pop()
        ends = (n for n, bar in enumerate(last, 1) if signs[bar].ends_section)
        return [*brackets, last[: next(ends, len(brackets[0]))]]
    return brackets if brackets and signs[brackets[0][-1]].times else []


def _endings(signs: Sequence[Signs], brackets: list[range]) -> list[Sequence[int]]:
    """The ending of each time through. After a lone bracket, the last time has none."""
    by_number = {n: bars for bars in brackets[::-1] for n in signs[bars[0]].ending}
    endings: list[Sequence[int]] = [by_number[number] for number in sorted(by_number)]
    return endings if len(brackets) > 1 else [*endings, ()]
