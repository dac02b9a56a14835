"""Bringing the notes within what a language can hold, and noting what that loses."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction

from runtime_lib.durations import Beats, exact
from runtime_lib.formats.controls import PEDAL_DOWN, SUSTAIN
from runtime_lib.pitch import Pitch, Spelling
from runtime_lib.shaping import in_key
from runtime_lib.signatures import Key
from runtime_lib.timeline import DEFAULT_VELOCITY, Event, Sound, Timeline
from transpile.transcription.abilities import Abilities, Feature
from transpile.transcription.fair_copy import FairCopy, Player, misspelt
from transpile.transcription.losses import Losses

_MIDI_KEYS = range(128)
# The most parts of a beat that a `@unit` is asked for: 3, 5, 7 and 9 with eighths.
_FINEST_DIVISION = 2520
_COARSEST_ROUNDING = 32
_TEXTS: dict[str, Feature] = {
    "lyric": "lyrics",
    "text": "texts",
    "marker": "texts",
    "copyright": "texts",
}


def fitted(copy: FairCopy, target: Abilities, losses: Losses) -> FairCopy:
    players = copy.players
    if not target.holds("dynamics"):
        losses.add("dynamics", _changes_of_level(players))
    players = [each.changed(lambda s: _sound(s, target, losses)) for each in players]
    if not target.holds("keys"):
        _note_respellings(players, copy.music.bars[0].key or Key(), target, losses)
    for event in copy.music.events:
        if (kind := _kind_of(event)) and not target.holds(kind):
            losses.add(kind, [event.start])
    copy = copy._replace(players=players)
    return copy if target.holds("tuplets") else _on_one_grid(copy, losses)


def _changes_of_level(players: Sequence[Player]) -> Iterator[Beats]:
    """A sequencer must give some velocity, so one for all its notes says nothing."""
    sounds = [sound for player in players for sound in player.sounds]
    first = min(sounds, key=lambda sound: sound.start)
    is_level = all(sound.velocity == first.velocity for sound in sounds)
    level = DEFAULT_VELOCITY if is_level and not first.is_sequenced else first.velocity
    return (sound.start for sound in sounds if sound.velocity != level)


def _note_respellings(
    players: Sequence[Player], key: Key, target: Abilities, losses: Losses
) -> None:
    """A heading's key spells its own notes, and the page spells bare numbers."""
    for hand in (hand for player in players for hand in player.hands):
        if hand[0].is_sequenced or hand[0].instrument.is_drums:
            continue
        written = [sound for sound in hand if not sound.pitch.is_free]
        for old, new in zip(
            written, in_key(Timeline([], written), key).sounds, strict=True
        ):
            if old.pitch.spelling != new.pitch.spelling:
                losses.add("spelling", [old.start], "keys")
        if not target.holds("spelling"):
            losses.add("spelling", (sound.start for sound in misspelt(written, key)))


def _sound(sound: Sound, target: Abilities, losses: Losses) -> Sound:
    pitch = sound.pitch
    if pitch.is_free and not target.holds("frequencies"):
        losses.add("frequencies", [sound.start])
        pitch = Pitch.from_midi(pitch.midi)
    if abs(pitch.spelling.alteration) > 1 and not target.holds("double accidentals"):
        losses.add("spelling", [sound.start], "double accidentals")
        pitch = Pitch.from_midi(pitch.midi, _simpler(pitch.spelling))
    if pitch.midi not in _MIDI_KEYS and not target.holds("range"):
        losses.add("range", [sound.start])
        while pitch.midi not in _MIDI_KEYS:
            pitch = pitch.transposed(12 if pitch.midi < 0 else -12)
    velocity = sound.velocity if target.holds("dynamics") else DEFAULT_VELOCITY
    return sound._replace(pitch=pitch, velocity=velocity)


def _simpler(spelling: Spelling) -> Spelling:
    while abs(spelling.alteration) > 1:
        turn = 12 if spelling.alteration < 0 else -12
        spelling = Spelling.from_fifths(spelling.fifths + turn)
    return spelling


def _kind_of(event: Event) -> Feature | None:
    """None for a pedal that only comes up."""
    if event.kind == "control" and event.data[0] == SUSTAIN:
        return "pedal" if int(event.data[1]) >= PEDAL_DOWN else None
    return _TEXTS.get(event.kind, "controllers")


def _on_one_grid(copy: FairCopy, losses: Losses) -> FairCopy:
    """With one `@unit` for all. Where none will do, the commonest tuplets stay exact."""
    sounds = [sound for player in copy.players for sound in player.sounds]
    wanted = Counter(t.denominator for s in sounds for t in (s.start, s.duration))
    wanted.update(bar.duration.denominator for bar in copy.music.bars)
    if math.lcm(*wanted) <= _FINEST_DIVISION:
        return copy
    division = 1
    for each, _ in wanted.most_common():
        if math.lcm(division, each) <= _FINEST_DIVISION:
            division = math.lcm(division, each)
    while division < _COARSEST_ROUNDING:
        division *= 2

    def snapped(sound: Sound) -> Sound:
        start, length = _span(sound.start, sound.duration, division)
        moved = sound._replace(start=start, duration=length or Fraction(1, division))
        losses.add("tuplets", [sound.start] if moved[:2] != sound[:2] else [])
        return moved

    players = [player.changed(snapped) for player in copy.players]
    end = max(s.start + s.duration for player in players for s in player.sounds)
    return copy._replace(
        music=_snapped_bars(copy.music, division, end), players=players
    )


def _snapped_bars(music: Timeline, division: int, least_end: Beats) -> Timeline:
    bars = []
    for bar in music.bars:
        start, length = _span(bar.start, bar.duration, division)
        bars.append(bar._replace(start=start, duration=length))
    bars[-1] = bars[-1]._replace(duration=max(length, least_end - start))
    return music.replace(bars=bars)


def _span(start: Beats, length: Beats, division: int) -> tuple[Beats, Beats]:
    first, last = round(start * division), round((start + length) * division)
    return exact(Fraction(first, division)), exact(Fraction(last - first, division))
