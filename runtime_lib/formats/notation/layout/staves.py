"""How many staves a player reads, and which notes stand on each."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from runtime_lib.formats.notation.layout.chords import (
    by_onset,
    height,
    passages,
    struck_chords,
)
from runtime_lib.formats.notation.layout.clefs import (
    BASS,
    PERCUSSION,
    TREBLE,
    Clef,
    customary_clefs,
    usual_clef,
)
from runtime_lib.formats.notation.layout.graces import LONGEST_GRACE
from runtime_lib.formats.notation.layout.hands import (
    HAND_SPAN,
    share_around_voices,
    share_between_hands,
)
from runtime_lib.formats.notation.layout.ticks import BEAT, Tone
from runtime_lib.formats.parts import Part
from runtime_lib.instruments import Instrument
from runtime_lib.pitch import MIDDLE_C

# By General MIDI program: pianos, organs and the harp; and the guitars and basses.
_KEYBOARDS = frozenset((*range(9), *range(16, 22), 23, 46))
_FRETTED = range(24, 40)
_RIGHT_HAND, _LEFT_HAND = (TREBLE, BASS), (BASS, TREBLE)

_STRETCH, _WIDEST_STRETCH = 14, 16  # of a hand, in semitones: a ninth and a tenth

# Distances from the middle line, in semitones.
_EASY_REACH = 16  # three ledger lines
_TUNE_REACH = 19
_REACH = 21
_STRAY_SHARE = 0.04
_TWO_HANDED_SHARE = 0.2
_CROSSING_SHARE = 0.1
# A voice with less than this share of the longest one's time is no player's own line.
_MINOR_SHARE = 0.2
_MOST_STAVES = 6
_MOST_LINES = 24  # more are notes laid over one another, and no lines to follow


class Share(NamedTuple):
    """The tones of one staff, in time order, and the clefs that its player reads."""

    tones: Sequence[Tone]
    clefs: Sequence[Clef]


def share_out(tones: Sequence[Tone], part: Part) -> list[Share]:
    """The staves of one part, from the top. Each of the author's voices keeps to one."""
    instrument = part.instrument
    clefs = customary_clefs(instrument, part.name)
    if instrument.is_drums:
        return [Share(tones, [PERCUSSION])]
    if instrument.program in _FRETTED or not tones or _is_adorned_tune(tones):
        return [Share(tones, clefs)]
    if is_keyboard(instrument):
        hands = _hands(tones)
    elif len(lines := _authors_lines(tones)) > 1:
        return [Share(staff, clefs) for staff in _players_staves(tones, lines, clefs)]
    elif _strays(tones, clefs, _REACH) and needs_two_hands(tones):
        hands = share_between_hands(tones)
    else:
        hands = list(tones), []
    return grand_staff(*hands) if all(hands) else [Share(tones, clefs)]


def is_keyboard(instrument: Instrument) -> bool:
    return instrument.program in _KEYBOARDS and not instrument.is_drums


def grand_staff(upper: Sequence[Tone], lower: Sequence[Tone]) -> list[Share]:
    return [Share(upper, _RIGHT_HAND), Share(lower, _LEFT_HAND)]


def needs_two_hands(tones: Sequence[Tone], span: int = _WIDEST_STRETCH) -> bool:
    """Whether notes more than `span` apart often sound together."""
    chords = by_onset(tones)
    held: list[Tone] = []
    wide = 0
    for start, chord in chords.items():
        held = [tone for tone in held[-10:] if tone.end > start] + chord
        keys = [tone.key for tone in held]
        wide += max(keys) - min(keys) > span
    return wide > _TWO_HANDED_SHARE * len(chords)


def joined(lines: Sequence[Sequence[Tone]]) -> list[Tone]:
    return sorted((tone for line in lines for tone in line), key=lambda t: t.start)


def _hands(tones: Sequence[Tone]) -> tuple[list[Tone], list[Tone]]:
    """A keyboard's two staves. The second is empty if one will do."""
    voiced, loose = _voiced_and_loose(tones)
    unsaid = [tone for tone in voiced if not tone.sound.voice]
    if unsaid and _is_in_both_hands(unsaid, voiced):
        return share_around_voices(tones)
    lines = _authors_lines(voiced)
    if len(lines) < 2:
        if needs_two_hands(tones, _STRETCH) or not _fits_a_staff(tones):
            return share_between_hands(tones)
        return list(tones), []
    upper, lower = _share_lines(lines)
    upper, sunk = _within_reach(upper, 1)
    lower, risen = _within_reach(lower, -1)
    upper, lower = upper + risen, lower + sunk
    middle = (height(upper) + height(lower)) / 2
    for run in loose:
        if needs_two_hands(run):
            right, left = share_between_hands(run)
        else:
            right, left = (run, []) if height(run) >= middle else ([], run)
        upper += right
        lower += left
    return joined([upper]), joined([lower])


def _within_reach(tones: Sequence[Tone], side: int) -> tuple[list[Tone], list[Tone]]:
    """What one hand keeps, and the far notes of a voice's chords that the other takes.

    `side` is 1 for the right hand, and -1 for the left.
    """
    outermost: dict[tuple[int, int], int] = {}
    for tone in sorted(tones, key=lambda tone: side * tone.key):
        outermost[tone.start, tone.sound.voice] = tone.key
    shares: tuple[list[Tone], list[Tone]] = [], []
    for tone in tones:
        stretch = abs(outermost[tone.start, tone.sound.voice] - tone.key)
        is_over = side * (tone.key - MIDDLE_C + 0.5) < 0
        shares[stretch > _WIDEST_STRETCH and is_over].append(tone)
    return shares


def _is_in_both_hands(some: Sequence[Tone], tones: Sequence[Tone]) -> bool:
    """Whether `some` of `tones` lie both above and below their middle."""
    keys = [tone.key for tone in some]
    return min(keys) < height(tones) < max(keys)


def _voiced_and_loose(tones: Sequence[Tone]) -> tuple[list[Tone], list[list[Tone]]]:
    """The tones that keep to their voice's staff, and the runs of others between them.

    Those are passages with no voice, and lone chords that are too wide for one hand.
    """
    if not any(tone.sound.voice for tone in tones):
        return [], []
    voiced: list[Tone] = []
    loose = []
    found = (joined([c.tones for c in each]) for each in passages(struck_chords(tones)))
    for is_loose, run in groupby(found, _is_loose):
        if is_loose:
            loose.append(joined(list(run)))
        else:
            voiced += joined(list(run))
    return voiced, loose


def _is_loose(passage: Sequence[Tone]) -> bool:
    voices = {tone.sound.voice for tone in passage}
    is_chord = len(voices) == 1 and passage[0].start == passage[-1].start
    return voices == {0} or (is_chord and needs_two_hands(passage))


def _fits_a_staff(tones: Sequence[Tone]) -> bool:
    """Whether a change of clef now and then can follow them."""
    strays = 0
    for _, group in groupby(tones, lambda tone: tone.start // (4 * BEAT)):
        keys = [tone.key for tone in group]
        strays += min(
            sum(abs(key - clef.middle) > _TUNE_REACH for key in keys)
            for clef in _RIGHT_HAND
        )
    return strays <= _STRAY_SHARE * len(tones)


def _is_adorned_tune(tones: Sequence[Tone]) -> bool:
    """Whether it is a single line but for grace notes, in whatever voices they are."""
    main = [tone for tone in tones if tone.end - tone.start > LONGEST_GRACE]
    return (
        len(tones) / 2 <= len(main) < len(tones)
        and all(tone.end <= following.start for tone, following in pairwise(main))
        and _fits_a_staff(tones)
    )


def _strays(tones: Sequence[Tone], clefs: Sequence[Clef], reach: int) -> bool:
    """Whether too many notes lie beyond the reach of any one clef."""
    middle = usual_clef(tones, clefs).middle
    strays = sum(abs(tone.key - middle) > reach for tone in tones)
    return strays > _STRAY_SHARE * len(tones)


def _authors_lines(tones: Sequence[Tone]) -> list[list[Tone]]:
    """The author's voices, highest first, with those that only fill a chord joined."""
    voices: dict[int, list[Tone]] = defaultdict(list)
    for tone in tones:
        voices[tone.sound.voice].append(tone)
    if len(voices) > _MOST_LINES:
        return []
    ordered = sorted(voices.values(), key=height, reverse=True)
    if len(ordered) == 2 and all(len(by_onset(voice)) > 1 for voice in ordered):
        return ordered
    lines: list[list[Tone]] = []
    for voice in ordered:
        if lines and _is_one_hand(lines[-1], voice):
            lines[-1] = joined([lines[-1], voice])
        else:
            lines.append(voice)
    return lines


def _is_one_hand(upper: Sequence[Tone], lower: Sequence[Tone]) -> bool:
    """Whether one of the two only adds notes, within reach, to the other's chords."""
    tops = {(t.start, t.end): t.key for t in sorted(upper, key=lambda t: t.key)}
    shared = [tone for tone in lower if (tone.start, tone.end) in tops]
    spans = {(tone.start, tone.end) for tone in shared}
    return (len(shared) == len(lower) or len(spans) == len(tops)) and all(
        tops[tone.start, tone.end] - tone.key <= HAND_SPAN for tone in shared
    )


def _share_lines(lines: Sequence[Sequence[Tone]]) -> tuple[list[Tone], list[Tone]]:
    """The upper lines and the lower, cut near middle C and near their middle."""
    heights = [height(line) for line in lines]
    weights = [_time(line) for line in lines]

    def awkwardness(cut: int) -> float:
        trespass = sum(max(MIDDLE_C - each, 0) for each in heights[:cut])
        trespass += sum(max(each - MIDDLE_C, 0) for each in heights[cut:])
        crowding = max(sum(weights[:cut]), sum(weights[cut:])) / max(weights)
        return trespass + 6 * crowding - (heights[cut - 1] - heights[cut]) / 2

    cut = min(range(1, len(lines)), key=awkwardness)
    return joined(lines[:cut]), joined(lines[cut:])


def _players_staves(
    tones: Sequence[Tone], lines: Sequence[Sequence[Tone]], clefs: Sequence[Clef]
) -> list[Sequence[Tone]]:
    """A staff for each line, unless two that keep out of each other's way can share."""
    least = _MINOR_SHARE * max(map(_time, lines))
    main = [line for line in lines if _time(line) >= least][:_MOST_STAVES]
    if len(main) == 2 and not _strays(tones, clefs, _EASY_REACH):
        upper = {tone.start: tone.key for tone in main[0]}
        crossings = sum(tone.key > upper.get(tone.start, tone.key) for tone in main[1])
        if crossings <= _CROSSING_SHARE * len(main[1]):
            return [tones]
    heights = [height(line) for line in main]
    staves = [[line] for line in main]
    for line in lines:
        if line not in main:
            distances = [abs(each - height(line)) for each in heights]
            staves[distances.index(min(distances))].append(line)
    return [joined(staff) for staff in staves]


def _time(line: Sequence[Tone]) -> int:
    return sum({tone.start: tone.end - tone.start for tone in line}.values())
