"""A written score as a timeline: as it stands, or with its repeats played out."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from runtime_lib.durations import Beats, exact
from runtime_lib.formats.importing.repeats import playing_order
from runtime_lib.formats.importing.sounding import sounds_of
from runtime_lib.formats.importing.written import Changes, Head, Part, Syllable, Written
from runtime_lib.limits import check_size
from runtime_lib.timeline import (
    USUAL_TEMPO,
    Bar,
    Event,
    Tempo,
    Timeline,
    bar_index,
    regular_bars,
    tempo_changes,
)

Placed = TypeVar("Placed", Head, Syllable, Tempo)


class _Turn(NamedTuple):
    """One playing of a bar: how much later than written, and after how many others."""

    bar: int
    delay: Beats
    times_before: int


def as_written(score: Written) -> Timeline:
    """Each bar once, with the first verse."""
    sounds = [s for part in score.parts for s in sounds_of(part.heads, part.track)]
    events = [
        Event(start, "lyric", text, part.track)
        for part in score.parts
        for start, text in _verse(part.syllables, _verses(part)[0]).items()
    ]
    tempos = tempo_changes(sorted(score.tempos.items()))
    sounds.sort(key=lambda sound: sound.start)
    events.sort(key=lambda event: event.start)
    return Timeline(score.bars, sounds, tempos, events, score.title, score.composer)


def played_out(score: Written) -> Timeline:
    """The bars in the order of play. A repeated bar takes its next verse, if it has one."""
    turns = list(_turns(score))
    bars = [
        score.bars[bar]._replace(start=exact(score.bars[bar].start + delay))
        for bar, delay, _ in turns
    ]
    heads = [_by_bar(part.heads, score.bars) for part in score.parts]
    check_size(sum(len(each[turn.bar]) for each in heads for turn in turns))
    parts = [
        Part(
            part.track,
            [head for turn in turns for head in _delayed(own[turn.bar], turn.delay)],
            list(_sung(part, score.bars, turns)),
        )
        for part, own in zip(score.parts, heads, strict=True)
    ]
    tempos = dict(_tempos(score, turns))
    return as_written(score._replace(bars=_mended(bars), parts=parts, tempos=tempos))


def _turns(score: Written) -> Iterator[_Turn]:
    now: Beats = 0
    played: Counter[int] = Counter()
    count = 0
    for stretch in score.form or [range(len(score.bars))]:
        order = playing_order(score.signs[stretch.start : stretch.stop])
        check_size(count := count + len(order), "measures")
        for index in (stretch[each] for each in order):
            bar = score.bars[index]
            yield _Turn(index, exact(now - bar.start), played[index])
            played[index] += 1
            now += bar.duration


def _by_bar(items: Iterable[Placed], bars: Sequence[Bar]) -> list[list[Placed]]:
    groups: list[list[Placed]] = [[] for _ in bars]
    for item in items:
        groups[bar_index(bars, item.start)].append(item)
    return groups


def _delayed(items: list[Placed], delay: Beats) -> list[Placed]:
    return [i._replace(start=exact(i.start + delay)) for i in items] if delay else items


def _tempos(score: Written, turns: Sequence[_Turn]) -> Iterator[Tempo]:
    """After a jump, the tempo is that of the place on the page."""
    marks = [Tempo(*mark) for mark in sorted(score.tempos.items())]
    marks = marks or [Tempo(0, USUAL_TEMPO)]
    in_force, within = Changes(marks, marks[0].bpm), _by_bar(marks, score.bars)
    for bar, delay, _ in turns:
        start = score.bars[bar].start
        yield from _delayed([Tempo(start, in_force.at(start)), *within[bar]], delay)


def _sung(part: Part, bars: Sequence[Bar], turns: list[_Turn]) -> Iterator[Syllable]:
    verses, by_bar = _verses(part), _by_bar(part.syllables, bars)
    for bar, delay, times_before in turns:
        present = {syllable.verse for syllable in by_bar[bar]}
        wanted = verses[times_before % len(verses)]
        words = _verse(by_bar[bar], wanted if wanted in present else verses[0])
        yield from (Syllable(exact(at + delay), 1, text) for at, text in words.items())


def _verses(part: Part) -> list[int]:
    return sorted({syllable.verse for syllable in part.syllables}) or [1]


def _verse(syllables: Sequence[Syllable], verse: int) -> dict[Beats, str]:
    """Where two voices sing at once, the words are those of the first."""
    return {each.start: each.text for each in syllables[::-1] if each.verse == verse}


def _mended(bars: Sequence[Bar]) -> list[Bar]:
    """Join the halves of a bar that a sign divides, and draw bar lines that are missing."""
    check_size(
        sum(bar.duration // bar.meter.duration for bar in bars if bar.meter), "measures"
    )
    mended: list[Bar] = []
    for bar in bars:
        if not bar.meter:
            mended.append(bar)
        elif len(mended) > 1 and _are_halves(mended[-1], bar):
            mended[-1] = mended[-1]._replace(duration=bar.meter.duration)
        elif bar.duration >= 2 * bar.meter.duration or len(bars) == 1:
            mended += regular_bars(bar.duration, bar.meter, bar.key, bar.start)
        else:
            mended.append(bar)
    return mended


def _are_halves(first: Bar, second: Bar) -> bool:
    return bool(
        first.meter
        and first.meter == second.meter
        and first.duration + second.duration == first.meter.duration
    )
