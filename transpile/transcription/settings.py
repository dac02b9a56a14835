"""The one key and tempo of a heading, and what a piece with more of them loses."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from runtime_lib.formats.markup import printable
from runtime_lib.instruments import Instrument
from runtime_lib.signatures import Key
from runtime_lib.timeline import DEFAULT_TEMPO, Tempo
from transpile.source.heading_words import fault_in
from transpile.transcription.abilities import Abilities
from transpile.transcription.fair_copy import FairCopy
from transpile.transcription.losses import Losses
from transpile.transcription.meters import Metering
from transpile.transcription.plan import Section


def heading_of(
    metered: Metering, title: str, bpm: float, guest: Instrument | None
) -> dict[str, str]:
    """The text of each heading line, by its word. `title` is for music that has none."""
    music = metered.music
    lines = {
        "title": printable(music.title or "") or title,
        "composer": printable(music.composer or ""),
        "key": (music.bars[0].key or Key()).name,
        **metered.lines,
        "tempo": str(bpm),
        "instrument": guest.name if guest else "",
    }
    return {word: text for word, text in lines.items() if text}


def note_key_changes(copy: FairCopy, target: Abilities, losses: Losses) -> None:
    if not target.holds("keys"):
        sharps = (copy.music.bars[0].key or Key()).sharps
        keys = [(bar.start, bar.key) for bar in copy.music.bars]
        keys += [(0, player.track.key) for player in copy.players if player.track]
        losses.add("keys", (at for at, key in keys if key and key.sharps != sharps))


def sections_of(copy: FairCopy, target: Abilities, losses: Losses) -> list[Section]:
    """The stretches that are played at a tempo of their own."""
    music = copy.music
    if target.holds("rubato"):
        return [Section(0, music.duration, music.tempos[0].bpm)]
    possible = list(_at_clear_bar_lines(copy))
    kept = possible if target.holds("tempos") else [Tempo(0, _first_heard(copy))]
    if fault_in("tempo", str(kept[0].bpm), {}):
        kept = [Tempo(0, DEFAULT_TEMPO)]
        losses.add("tempos", [0], "rubato")
    lost = (start for start, _ in set(music.tempos[1:]) - set(kept))
    if possible == music.tempos:
        losses.add("tempos", lost)
    else:
        losses.add("tempos", lost, "rubato")
    return [
        Section(start, end - start, bpm)
        for (start, bpm), (end, _) in pairwise([*kept, (music.duration, 0)])
    ]


def _first_heard(copy: FairCopy) -> float:
    """A sequencer's silent opening bar may be at any tempo."""
    first = min(player.entrance for player in copy.players)
    return [bpm for start, bpm in copy.music.tempos if start <= first][-1]


def _at_clear_bar_lines(copy: FairCopy) -> Iterator[Tempo]:
    """The tempos, each put off to a bar line across which no note is held."""
    tempos: Sequence[Tempo] = copy.music.tempos
    yield tempos[0]
    if len(tempos) == 1:
        return
    spans = sorted(
        (s.start, s.start + s.duration) for p in copy.players for s in p.sounds
    )
    held_until = [0, *accumulate((end for _, end in spans), max)]
    bpm, index = tempos[0].bpm, 0
    for bar in copy.music.bars:
        while index + 1 < len(tempos) and tempos[index + 1].start <= bar.start:
            index += 1
        is_clear = held_until[bisect_left(spans, (bar.start, 0))] <= bar.start
        if is_clear and bar.duration and tempos[index].bpm != bpm:
            bpm = tempos[index].bpm
            yield Tempo(bar.start, bpm)
