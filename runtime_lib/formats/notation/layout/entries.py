"""The voices of one staff, written out bar by bar as notes and rests."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from runtime_lib.formats.notation.layout.beams import Figure, figures, grace_figures
from runtime_lib.formats.notation.layout.chords import Chord, by_onset, held
from runtime_lib.formats.notation.layout.graces import Graces
from runtime_lib.formats.notation.layout.lyrics import Lyric
from runtime_lib.formats.notation.layout.spelling import Accidentals
from runtime_lib.formats.notation.layout.ticks import Tone
from runtime_lib.formats.notation.layout.written import Entry, Head, Voice
from runtime_lib.formats.notation.layout.written_bars import Barring, WrittenBar
from runtime_lib.pitch import Pitch
from runtime_lib.signatures import Key


class Copyist:
    """Writes the bars of one staff, which must be asked for in order."""

    def __init__(
        self,
        lines: Sequence[Sequence[Chord]],
        pitches: dict[int, Pitch],
        lyrics: dict[int, Lyric],
        graces: Graces,
        barring: Barring,
    ) -> None:
        self._lines = [_by_bar(line, barring) for line in lines]
        self._pitches = pitches
        self._unsung = dict(lyrics)
        self._graces = dict(graces)
        self._pieces: dict[int, int] = defaultdict(int)

    def voices(self, bar: WrittenBar, key: Key | None) -> list[Voice]:
        """The voices of a bar. One with no key is for drums, whose stems never turn."""
        lines = {
            number: line[bar.number]
            for number, line in enumerate(self._lines)
            if bar.number in line
        }
        if not lines:
            return (
                [] if bar.is_full else [Voice(0, None, self._entries([], bar, False))]
            )
        voices = []
        for rank, (number, chords) in enumerate(lines.items()):
            is_filler = rank > 0 and (
                key is None or rank > 1 or _is_aside(chords, lines)
            )
            entries = self._entries(
                chords if key else _untied(chords, bar), bar, is_filler
            )
            if key is None or len(lines) > 1:
                is_upper = (number if key is None else rank) == 0
                voices.append(Voice(number, "up" if is_upper else "down", entries))
            else:
                voices.append(Voice(number, None, entries))
        if key is not None:
            _mark_accidentals(voices, key)
        return voices

    def _entries(
        self, chords: Sequence[Chord], bar: WrittenBar, hides_rests: bool
    ) -> list[Entry]:
        entries, zero = [], bar.zero
        for chord, tied in _with_figures(chords, bar):
            tones = sorted(chord.tones, key=lambda tone: tone.key)
            for figure in tied:
                if not tones:
                    is_hidden = hides_rests and not figure.value.tuplet
                    entries.append(Entry(figure, is_hidden=is_hidden))
                    continue
                heads = [self._head(tone, zero + figure.value.end) for tone in tones]
                lyric = None
                if self._unsung and not all(head.piece for head in heads):
                    lyric = self._unsung.pop(zero + figure.value.start, None)
                graces = self._take_graces(tones, figure) if self._graces else ()
                entries.append(Entry(figure, heads, lyric, graces=graces))
        return entries

    def _take_graces(self, tones: Sequence[Tone], figure: Figure) -> list[Entry]:
        """Those of `tones` that are still to be written."""
        run = [grace for tone in tones for grace in self._graces.pop(tone.number, ())]
        chords = by_onset(sorted(run, key=lambda tone: (tone.start, tone.key))).values()
        small = grace_figures(len(chords), figure.value.start)
        return [
            Entry(own, [self._head(tone, tone.end) for tone in chord])
            for own, chord in zip(small, chords, strict=True)
        ]

    def _head(self, tone: Tone, end: int) -> Head:
        number, sound = tone.number, tone.sound
        piece = self._pieces[number]
        self._pieces[number] = piece + 1
        pitch = self._pitches.get(number, sound.pitch)
        return Head(pitch, sound.velocity, number, piece, tone.end > end)


def _is_aside(chords: Sequence[Chord], lines: dict[int, list[Chord]]) -> bool:
    """Whether a lower line is only an overlap within a voice, whose rests mean nothing."""
    upper = next(iter(lines.values()))
    return chords[0].tones[0].sound.voice == upper[0].tones[0].sound.voice


def _by_bar(line: Sequence[Chord], barring: Barring) -> dict[int, list[Chord]]:
    """The chords of each bar that has any, by its number, cut at the bar lines."""
    found = defaultdict(list)
    for chord in line:
        bar = barring.bar_at(chord.start)
        while chord.end > bar.end:
            found[bar.number].append(Chord(chord.start, bar.end, chord.tones))
            chord, bar = Chord(bar.end, chord.end, chord.tones), barring.bar_at(bar.end)
        found[bar.number].append(chord)
    return found


def _untied(strokes: Sequence[Chord], bar: WrittenBar) -> list[Chord]:
    """Drum strokes, each cut down to its first value, since a drum holds no note."""
    while True:
        cut = [
            held(chord.tones, chord.start, bar.zero + tied[0].value.end)
            for chord, tied in _with_figures(strokes, bar)
            if chord.tones
        ]
        if cut == strokes:
            return cut
        strokes = cut


def _with_figures(
    chords: Sequence[Chord], bar: WrittenBar
) -> Iterator[tuple[Chord, list[Figure]]]:
    filled, zero = list(_with_rests(chords, bar)), bar.zero
    edges = (bar.lead, *[chord.end - zero for chord in filled])
    rests = tuple([not chord.tones for chord in filled])
    return zip(filled, figures(edges, rests, bar.meter), strict=True)


def _with_rests(chords: Sequence[Chord], bar: WrittenBar) -> Iterator[Chord]:
    position = bar.start
    for chord in chords:
        if position < chord.start:
            yield Chord(position, chord.start, ())
        yield chord
        position = chord.end
    if position < bar.end:
        yield Chord(position, bar.end, ())


def _mark_accidentals(voices: Sequence[Voice], key: Key) -> None:
    accidentals = Accidentals(key)
    entries = [
        each
        for voice in voices
        for entry in voice.entries
        for each in (*entry.graces, entry)
    ]
    if len(voices) > 1:
        entries.sort(key=lambda entry: (entry.figure.value.start, not entry.is_grace))
    for entry in entries:
        for head in entry.heads:
            head.shows_accidental = accidentals.needs_sign(head.pitch, head.piece > 0)
