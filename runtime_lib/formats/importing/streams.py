"""A music21 stream as a timeline, at sounding pitch and with its ties joined."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from music21 import bar, expressions, layout, metadata, repeat, spanner, stream, tempo

from runtime_lib.durations import Beats, exact
from runtime_lib.errors import MusicError
from runtime_lib.formats.importing import playing
from runtime_lib.formats.importing.repeats import Signs, mark_in
from runtime_lib.formats.importing.staves import Staff, Stream, timed
from runtime_lib.formats.importing.written import Changes, Head, Part, Written
from runtime_lib.formats.markup import printable
from runtime_lib.signatures import Key
from runtime_lib.timeline import Bar, Timeline, Track, bar_index, regular_bars

_FILE_ENDING = re.compile(r"\.(mxl|xml|musicxml|krn|abc|midi?)$", re.IGNORECASE)


def convert(source: Stream) -> Timeline:
    """Each measure once, whatever its repeat signs say."""
    if not isinstance(source, stream.Stream):
        raise MusicError(
            f"{source!r} is not a music21 stream",
            help="give a Score, a Part or a Stream, as music21.converter.parse returns",
        )
    if isinstance(source, stream.Opus):
        raise MusicError(
            "this music21 Opus holds several pieces",
            help="choose one of them, such as opus.scores[0]",
        )
    return playing.as_written(read(source))


def read(source: Stream) -> Written:
    parts: list[Stream] = list(source.getElementsByClass(stream.Part)) or list(
        source[stream.Part]
    )
    staves = [Staff(part, source) for part in parts or [source]]
    played = list(_parts(source, staves))
    ends = (head.start + head.length for part in played for head in part.heads)
    bars = _bars(staves, max(ends, default=0))
    about = source.metadata or metadata.Metadata()
    return Written(
        bars,
        played,
        _tempos(source, staves),
        # music21 names an untitled piece after its file.
        _FILE_ENDING.sub("", printable(about.bestTitle or "")) or None,
        printable(", ".join(about.composers)) or None,
        _signs(source, staves, bars),
    )


def _parts(source: Stream, staves: Sequence[Staff]) -> Iterator[Part]:
    """The staves of one instrument share a track and their dynamics."""
    ottavas = [ottava for ottava in source[spanner.Ottava] if ottava.transposing]
    common = _common_keys(staves)
    is_bare = staves[0].part is source and not isinstance(source, stream.Part)
    for number, group in enumerate(_instruments(source, staves)):
        first = group[0]
        keys = {first.keys.at(start) for start in first.keys.starts}
        is_own = len(keys) == 1 and keys != set(map(common.at, common.starts))
        track = Track(first.name, number, key=keys.pop() if is_own else None)
        marks = [mark for staff in group for mark in staff.dynamics]
        heads: list[Head] = []
        voice = 0 if is_bare and first.voice_count == 1 else 1
        for staff in group:
            heads += staff.heads(voice, marks, ottavas)
            voice += staff.voice_count
        syllables = [syllable for staff in group for syllable in staff.syllables()]
        yield Part(track if first.name or len(staves) > 1 else None, heads, syllables)


def _instruments(source: Stream, staves: Sequence[Staff]) -> list[list[Staff]]:
    """The staves of each instrument: those in its smallest group, or else side by side."""
    leaders = {
        id(part): id(group[0])
        for group in sorted(source[layout.StaffGroup], key=len, reverse=True)
        for part in group
    }
    groups: list[list[Staff]] = []
    previous = None
    for staff in staves:
        is_shared = isinstance(staff.part, stream.PartStaff)
        owner = leaders.get(id(staff.part), staff.name) if is_shared else None
        if owner is None or owner != previous:
            groups.append([])
        groups[-1].append(staff)
        previous = owner
    return groups


def _common_keys(staves: Sequence[Staff]) -> Changes[Key | None]:
    return next((staff.keys for staff in staves if staff.keys.starts), staves[0].keys)


def _bars(staves: Sequence[Staff], last_release: Beats) -> list[Bar]:
    """The measures of the longest part. Where it has none, its meters draw them."""
    longest = max(staves, key=lambda staff: staff.end)
    end, measures = max(longest.end, last_release), [at for at, _ in longest.measures]
    keys = _common_keys(staves)
    meters = next((s.meters for s in staves if s.meters.starts), longest.meters)
    edges = sorted({0, end, *(measures or meters.starts + keys.starts)})
    bars = []
    for start, following in pairwise(edges):
        length, signs = exact(following - start), (meters.at(start), keys.at(start))
        if measures:
            bars.append(Bar(start, length, *signs))
        else:
            bars += regular_bars(length, *signs, start)
    return bars


def _tempos(source: Stream, staves: Sequence[Staff]) -> dict[Beats, float]:
    marks = [
        *timed(source, tempo.MetronomeMark),
        *(mark for staff in staves for mark in staff.all(tempo.MetronomeMark)),
    ]
    return {
        start: round(bpm, 6)
        for start, mark in marks
        if (mark.number or mark.numberSounding)
        and (bpm := mark.getQuarterBPM())
        and bpm > 0
    }


def _signs(source: Stream, staves: Sequence[Staff], bars: list[Bar]) -> list[Signs]:
    """The signs of all staves together, since some scores put them on only one."""
    signs = [Signs() for _ in bars]
    by_measure = {
        id(measure): (measure, signs[bar_index(bars, start)])
        for staff in staves
        for start, measure in (staff.measures if bars else ())
    }
    for measure, here in by_measure.values():
        _read_measure(measure, here)
    for bracket in source[spanner.RepeatBracket]:
        if under := [by_measure[id(m)][1] for m in bracket if id(m) in by_measure]:
            under[0].ending = frozenset(bracket.numberRange)
            under[-1].ends_section = True
    return signs


def _read_measure(measure: stream.Measure, signs: Signs) -> None:
    for line in (measure.leftBarline, measure.rightBarline):
        if isinstance(line, bar.Repeat) and line.direction == "start":
            signs.opens = True
        elif isinstance(line, bar.Repeat):
            signs.times = max(line.times or 0, 2)
    for words in measure[repeat.RepeatExpression, expressions.TextExpression]:
        is_sign = isinstance(words, repeat.RepeatExpression)
        text = words.getText() if is_sign else words.content
        if mark := mark_in(text or ""):
            signs.marks.add(mark)
