"""The music as the page reads it: barred, keyed, spelt and in written rhythm."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from runtime_lib.durations import Beats, exact
from runtime_lib.formats.notation.bars import barred
from runtime_lib.formats.notation.layout.keys import choose_keys
from runtime_lib.formats.notation.layout.players import find_players
from runtime_lib.formats.notation.layout.spelling import spell
from runtime_lib.formats.notation.layout.staves import is_keyboard
from runtime_lib.formats.notation.layout.ticks import Tone, to_ticks
from runtime_lib.formats.notation.layout.written_bars import Barring
from runtime_lib.formats.parts import find_parts
from runtime_lib.instruments import Instrument
from runtime_lib.pitch import Pitch
from runtime_lib.signatures import Key
from runtime_lib.timeline import Bar, Event, Sound, Tempo, Timeline, Track


class Player(NamedTuple):
    """What one instrument plays of one track. Only a keyboard has two `hands`."""

    name: str
    instrument: Instrument
    track: Track | None
    hands: Sequence[Sequence[Sound]]

    @property
    def sounds(self) -> list[Sound]:
        return [sound for hand in self.hands for sound in hand]

    @property
    def entrance(self) -> Beats:
        return min(hand[0].start for hand in self.hands)

    def changed(self, change: Callable[[Sound], Sound]) -> "Player":
        return self._replace(hands=[list(map(change, hand)) for hand in self.hands])


class FairCopy(NamedTuple):
    """The sounds are with the `players`, and all else is in `music`.

    `rounded` is the beat of the first performed note that had to move.
    """

    music: Timeline
    players: list[Player]
    rounded: Beats | None


def fair_copy(music: Timeline) -> FairCopy:
    """Only what came from MIDI is rounded. An author's values stay, however odd."""
    barring = Barring(music)
    readers = find_players(barring)
    keys = choose_keys(readers, barring)
    sounds, hands = list(music.sounds), [0] * len(music.sounds)
    moved: list[Beats] = []
    for reader in readers:
        for staff, share in enumerate(reader.staves):
            pitches = spell(share.tones, lambda tick: keys[barring.index_at(tick)])
            for tone in share.tones:
                sound = _rounded(tone, barring)
                if sound[:2] != tone.sound[:2]:
                    moved.append(sound.start)
                sounds[tone.number] = _spelt(sound, pitches[tone.number])
                hands[tone.number] = staff if is_keyboard(reader.instrument) else 0
    barring.drop_spare_bars(max(barring.place(s.start + s.duration) for s in sounds))
    kept = barring.timeline.bars[: len(barring.bars)]
    bars = [bar._replace(key=key) for bar, key in zip(kept, keys, strict=False)]
    if sounds[0].is_sequenced:
        bars[-1] = _to_a_whole_beat(bars[-1])
    in_order = sorted(sounds, key=lambda sound: sound.start)
    page = barred(barring.timeline.replace(bars=bars, sounds=in_order))
    events = list(filter(_is_news, page.events))
    page = page.replace(sounds=[], tempos=list(_marked_tempos(page)), events=events)
    return FairCopy(page, list(_players(sounds, hands)), min(moved, default=None))


def misspelt(sounds: Sequence[Sound], key: Key) -> Iterator[Sound]:
    """Those that the page would spell otherwise, given only their MIDI numbers."""
    tones = [
        Tone(to_ticks(s.start), 0, s.pitch.midi, number, _unspelt(s))
        for number, s in enumerate(sounds)
    ]
    for number, pitch in spell(tones, lambda _: key).items():
        if pitch.spelling != sounds[number].pitch.spelling:
            yield sounds[number]


def _unspelt(sound: Sound) -> Sound:
    return sound._replace(pitch=Pitch.from_midi(sound.pitch.midi))


def _rounded(tone: Tone, barring: Barring) -> Sound:
    if not tone.sound.is_sequenced:
        return tone.sound
    start = exact(barring.source_of(tone.start))
    length = exact(barring.source_of(tone.end) - start)
    # There is none if the note fell in the padding of a bar that was too short.
    if length <= 0:
        return tone.sound
    return tone.sound._replace(start=start, duration=length)


def _spelt(sound: Sound, printed: Pitch) -> Sound:
    pitch = sound.pitch
    if pitch.is_spelt or pitch.is_free or sound.instrument.is_drums:
        return sound
    return sound._replace(pitch=Pitch.from_midi(pitch.midi, printed.spelling))


def _to_a_whole_beat(bar: Bar) -> Bar:
    """A MIDI file ends wherever its last key came up."""
    full = bar.meter.duration if bar.meter else bar.duration
    return bar._replace(duration=min(math.ceil(bar.duration), full))


def _is_news(event: Event) -> bool:
    """Notes know their instruments. What is restated is news only as an excerpt opens."""
    return event.kind != "program" and not (event.restated and event.start)


def _marked_tempos(music: Timeline) -> Iterator[Tempo]:
    """MIDI counts microseconds, so that its 90 is 90.00009."""
    last = None
    for start, bpm in dict(music.tempo_map).items():
        marked = round(float(bpm), 2) or bpm
        if marked != last and start < music.duration:
            yield Tempo(start, int(marked) if marked == int(marked) else marked)
        last = marked


def _players(sounds: Sequence[Sound], hands: Sequence[int]) -> Iterator[Player]:
    for part in find_parts(sounds):
        shares: dict[Instrument, dict[int, list[Sound]]] = {}
        for number in sorted(part.numbers, key=lambda number: sounds[number].start):
            own = shares.setdefault(sounds[number].instrument, defaultdict(list))
            own[hands[number]].append(sounds[number])
        for instrument, own in shares.items():
            yield Player(
                part.name, instrument, part.track, [own[n] for n in sorted(own)]
            )
