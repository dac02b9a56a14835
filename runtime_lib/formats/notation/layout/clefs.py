"""The clef of each bar of a staff."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from runtime_lib.formats.notation.layout.ticks import Tone
from runtime_lib.formats.notation.layout.written_bars import Barring
from runtime_lib.instruments import Instrument


class Clef(NamedTuple):
    """`middle` is the MIDI number of the note on the middle line."""

    sign: str
    line: int
    middle: int
    octaves: int = 0


TREBLE = Clef("G", 2, 71)
BASS = Clef("F", 4, 50)
PERCUSSION = Clef("percussion", 3, 71)
_ALTO = Clef("C", 3, 60)
_TENOR = Clef("C", 4, 57)
_HIGH_TREBLE = Clef("G", 2, 83, octaves=1)
_LOW_TREBLE = Clef("G", 2, 59, octaves=-1)
_LOW_BASS = Clef("F", 4, 38, octaves=-1)

# What the player of each General MIDI program reads, the most usual first.
_CUSTOMARY = {
    **dict.fromkeys(range(24, 32), (_LOW_TREBLE,)),  # guitars
    **dict.fromkeys((*range(32, 40), 43), (_LOW_BASS,)),  # basses
    **dict.fromkeys((42, 57, 70), (BASS, _TENOR, TREBLE)),  # cello, trombone, bassoon
    **dict.fromkeys((47, 58), (BASS,)),  # timpani, tuba
    **dict.fromkeys((40, 56, 59, 64, 65, 68, 69, 71, 73, 74, 110), (TREBLE,)),
    41: (_ALTO, TREBLE),  # viola
    66: (_LOW_TREBLE, TREBLE),  # tenor sax
    72: (_HIGH_TREBLE,),  # piccolo
}
# A part's name says more than a general sound does, such as strings or a choir.
_BY_NAME = {
    "viola": _CUSTOMARY[41],
    "cello": _CUSTOMARY[42],
    "violoncello": _CUSTOMARY[42],
    "tenor": (_LOW_TREBLE,),
    **dict.fromkeys(("bass", "basses", "basso", "baritone"), (BASS,)),
}
# For music that lies far from where its instrument is at home.
_LAST_RESORTS = (TREBLE, BASS, _HIGH_TREBLE, _LOW_BASS)

# Distances from the middle line, in semitones.
_ON_THE_STAFF = 11
_EASILY_READ = 13

# In the units of `_strain`, where a note on the third ledger line costs 4.
_LEAVING_COST, _RETURNING_COST = 18, 6  # from and to the usual clef
_OPENING_COST = 10  # of another clef than the usual one
# For each bar in a clef that the player does not use. A customary one costs its rank.
_UNCUSTOMARY_COST = 50


def customary_clefs(instrument: Instrument, name: str) -> Sequence[Clef]:
    named = (_BY_NAME[word] for word in name.lower().split() if word in _BY_NAME)
    return _CUSTOMARY.get(instrument.program) or next(named, (TREBLE, BASS))


def usual_clef(tones: Sequence[Tone], customary: Sequence[Clef]) -> Clef:
    """The one clef that suits `tones` best."""
    keys = Counter(tone.key for tone in tones)

    def awkwardness(clef: Clef) -> float:
        ledgers = sum(
            max(abs(key - clef.middle) - _ON_THE_STAFF, 0) * count
            for key, count in keys.items()
        )
        surprise = 0 if clef == customary[0] else 0.5 if clef in customary else 6
        return ledgers + surprise * len(tones)

    return min((*customary, *_LAST_RESORTS), key=awkwardness)


def plan_clefs(
    tones: Sequence[Tone], customary: Sequence[Clef], barring: Barring
) -> list[Clef]:
    """A clef for each bar: it changes where that saves enough ledger lines."""
    usual = usual_clef(tones, customary)
    home = customary[0] if usual in customary else usual
    rents = dict.fromkeys((TREBLE, BASS), _UNCUSTOMARY_COST)
    rents |= {clef: max(rank, 1) for rank, clef in enumerate(customary)} | {home: 0}
    passages = _passages(tones, barring)
    chosen = _cheapest(passages.values(), rents)
    changes = dict(zip(passages, chosen, strict=True))
    clefs = [chosen[0] if chosen else home]
    for index in range(1, len(barring.bars)):
        clefs.append(changes.get(index, clefs[-1]))
    return clefs


def _passages(tones: Sequence[Tone], barring: Barring) -> dict[int, Counter[int]]:
    """How often each key is read in each bar that has any, by its index."""
    keys: dict[int, Counter[int]] = defaultdict(Counter)
    for tone in tones:
        first, last = barring.index_at(tone.start), barring.index_at(tone.end - 1)
        for index in range(first, last + 1):
            keys[index][tone.key] += 1
    return dict(sorted(keys.items()))


def _cheapest(passages: Collection[Counter[int]], rents: dict[Clef, int]) -> list[Clef]:
    """Viterbi's search for the run of clefs with the least strain and change."""
    totals = {clef: _OPENING_COST if rent else 0.0 for clef, rent in rents.items()}
    trail = []
    for keys in passages:
        best = min(totals, key=totals.__getitem__)
        least, came_from = totals[best], {}
        for clef, rent in rents.items():
            changed = least + (_LEAVING_COST if rent else _RETURNING_COST)
            came_from[clef] = clef if totals[clef] < changed else best
            totals[clef] = min(totals[clef], changed) + rent + _strain(keys, clef)
        trail.append(came_from)
    clefs = [min(totals, key=totals.__getitem__)]
    for came_from in reversed(trail):
        clefs.append(came_from[clefs[-1]])
    return clefs[-2::-1]


def _strain(keys: Counter[int], clef: Clef) -> float:
    """The ledger lines of one bar. A note that keeps recurring is soon known."""
    strain = 0
    for key, count in keys.items():
        if (beyond := abs(key - clef.middle) - _EASILY_READ) > 0:
            strain += beyond * beyond * min(count, 3)
    return strain / 4
