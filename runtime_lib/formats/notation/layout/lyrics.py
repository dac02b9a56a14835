"""Which part sings the words, and which note takes each syllable."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Literal, NamedTuple

from runtime_lib.formats.markup import printable, shortened
from runtime_lib.formats.notation.layout.ticks import BEAT, Tone, nearest, nearest_of
from runtime_lib.formats.notation.layout.written_bars import Barring
from runtime_lib.formats.parts import Part
from runtime_lib.timeline import Event, Track

_LONGEST_TEXT = 40  # on one note
_TOGETHER = BEAT // 4
# Between the syllables of a word there is no space: so in this share of them, at least,
# there is one, or else the file does not mark its words that way.
_SPACED_SHARE = 0.1


class Syllable(NamedTuple):
    start: int
    text: str
    ends_word: bool


class Lyric(NamedTuple):
    """What stands under one note, and its `place` in its word."""

    text: str
    place: Literal["single", "begin", "middle", "end"]


def assign_lyrics(
    parts: Sequence[Part], tones: Sequence[Sequence[Tone]], barring: Barring
) -> list[list[Syllable]]:
    """The lyrics of each part. Those of a track with no notes go where they fit best."""
    by_track: dict[Track | None, list[Event]] = defaultdict(list)
    for event in barring.timeline.events:
        if event.kind == "lyric":
            by_track[event.track].append(event)
    assigned: list[list[Syllable]] = [[] for _ in parts]
    for track, events in by_track.items():
        syllables = list(_syllables(events, barring))
        moments = {nearest(syllable.start, _TOGETHER) for syllable in syllables}
        fits = [
            (
                not part.instrument.is_drums,
                track is not None and part.track == track,
                _likeness(moments, {nearest(tone.start, _TOGETHER) for tone in own}),
                -len(own),
            )
            for part, own in zip(parts, tones, strict=True)
        ]
        assigned[fits.index(max(fits))] += syllables
    return assigned


def underlay(syllables: Sequence[Syllable], tones: Sequence[Tone]) -> dict[int, Lyric]:
    """The lyric at each onset that has one. A syllable goes to the nearest note.

    Those that come after the last note has ended have none to be sung to.
    """
    if not (syllables and tones):
        return {}
    onsets, end = [tone.start for tone in tones], max(tone.end for tone in tones)
    sung: dict[int, list[Syllable]] = defaultdict(list)
    for syllable in syllables:
        if syllable.start < end:
            sung[nearest_of(onsets, syllable.start)].append(syllable)
    lyrics = {}
    begins = True
    for onset, group in sorted(sung.items()):
        text = "".join(each.text + " " * each.ends_word for each in group).rstrip()
        text = shortened(text, _LONGEST_TEXT)
        if group[-1].ends_word:
            lyrics[onset] = Lyric(text, "single" if begins else "end")
        else:
            lyrics[onset] = Lyric(text, "begin" if begins else "middle")
        begins = group[-1].ends_word
    return lyrics


def _likeness(moments: set[int], onsets: set[int]) -> float:
    """Above all, a singer has a note for each syllable; and then, few others."""
    shared = len(moments & onsets)
    return 3 * shared / (len(moments) or 1) + shared / (len(onsets) or 1)


def _syllables(events: Sequence[Event], barring: Barring) -> Iterator[Syllable]:
    """A word goes on after a hyphen; in karaoke, it goes on until a space."""
    texts = [str(event.data) for event in events]
    is_spaced = sum(text != text.strip() for text in texts) > _SPACED_SHARE * len(texts)
    for event, text, following in zip_longest(events, texts, texts[1:]):
        is_apart = not following or text[-1:].isspace() or following[0].isspace()
        word = printable(text)
        ends_word = not word.endswith("-") and (is_apart or not is_spaced)
        if word := word.removesuffix("-").rstrip():
            yield Syllable(barring.place(event.start), word, ends_word)
