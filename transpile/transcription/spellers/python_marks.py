"""The Python module's statements for all that is not notes: changes, words, pedals."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from runtime_lib.durations import Beats
from runtime_lib.formats.controls import SUSTAIN
from runtime_lib.signatures import COMMON_TIME
from runtime_lib.timeline import Event, Timeline, Track, channel_of
from transpile.python.escaping import string_literal
from transpile.transcription.plan import Plan

_WIDTH = 88
_MOST_IN_A_CALL = 56  # characters of its values
_CONDUCTOR = -1  # the last of the parts
_INDENT = "    "


class _Run(NamedTuple):
    """Events of one kind that follow each other in a bar: a method, and its values."""

    method: str
    arguments: tuple[str, ...]
    values: dict[Beats, str]


def number(beats: Beats) -> str:
    return str(beats) if beats.denominator == 1 else f'"{beats}"'


def call(function: str, arguments: Sequence[str]) -> str:
    """A statement of a function's body, on one line if it fits."""
    line = f"{_INDENT}{function}({', '.join(arguments)})"
    if _fits(line):
        return line
    lines = [f"{function}(", *(f"{_INDENT}{each}," for each in arguments), ")"]
    return "\n".join(_INDENT + each for each in lines)


def _fits(line: str) -> bool:
    """Beyond ASCII, a character may be two columns wide."""
    return sum(1 if each.isascii() else 2 for each in line) <= _WIDTH


def changes(music: Timeline) -> Iterator[str]:
    """Each change of meter, key or tempo, and each bar that its meter does not fit."""
    found: dict[tuple[int, Beats], list[str]] = defaultdict(list)
    for count, (before, bar) in enumerate(pairwise(music.bars), music.first_bar + 1):
        meter = bar.meter or COMMON_TIME
        if bar.meter != before.meter:
            found[count, 1].append(f'meter="{meter}"')
        if bar.key and bar.key != before.key:
            found[count, 1].append(f'key="{bar.key.name}"')
        if bar.duration != meter.duration and bar is not music.bars[-1]:
            found[count, 1].append(f"length={number(bar.duration)}")
    for start, bpm in music.tempos[1:]:
        found[music.position(start)].append(f"tempo={bpm}")
    for (count, beat), settings in sorted(found.items()):
        place = [f"bar={count}", *([f"beat={number(beat)}"] if beat != 1 else [])]
        yield call("piece.change", place + settings)


def events_by_part(plan: Plan) -> list[list[str]]:
    """The statements of each part, and last those of none.

    A controller goes to every part that shared its channel, and a lyric to just one.
    """
    singers: dict[object, int] = {}
    by_channel: dict[object, list[int]] = defaultdict(list)
    for index, part in enumerate(plan.parts):
        if not part.instrument.is_drums:
            singers.setdefault(_file_track(part.track), index)
        by_channel[channel_of(part.track)].append(index)
    events: list[list[Event]] = [[] for _ in range(len(plan.parts) + 1)]
    for event in plan.music.events:
        if event.kind == "lyric":
            takers = [singers.get(_file_track(event.track), _CONDUCTOR)]
        elif event.kind == "sysex" or isinstance(event.data, str):
            takers = [_CONDUCTOR]
        else:
            takers = by_channel[channel_of(event.track)]
        for index in takers:
            events[index].append(event)
    return [list(_statements(own, plan.music)) for own in events]


def _file_track(track: Track | None) -> object:
    return track and (track.source, track.number)


def _statements(events: Sequence[Event], music: Timeline) -> Iterator[str]:
    runs: list[_Run] = []
    width = 0
    for event in events:
        bar, beat = music.position(event.start)
        method, arguments, value = _spelt(event)
        run, item = _Run(method, (*arguments, str(bar)), {}), f"{number(beat)}: {value}"
        width += len(item.encode()) + len(", ")
        if (
            not runs
            or runs[-1][:2] != run[:2]
            or beat in runs[-1].values
            or width > _MOST_IN_A_CALL
        ):
            runs.append(run)
            width = len(item.encode())
        runs[-1].values[beat] = item
    for method, arguments, values in runs:
        yield call(f"part.{method}", [*arguments, _dictionary(list(values.values()))])


def _dictionary(items: Sequence[str]) -> str:
    """As an argument, which may get a line of its own."""
    line = f"{{{', '.join(items)}}}"
    if _fits(f"{2 * _INDENT}{line},"):
        return line
    return "\n".join(
        ["{", *(f"{3 * _INDENT}{item}," for item in items), f"{2 * _INDENT}}}"]
    )


def _spelt(event: Event) -> tuple[str, tuple[str, ...], str]:
    """The method that adds it, any arguments before the bar, and its value."""
    match event.kind, event.data:
        case "lyric", str(text):
            return "sing", (), string_literal(text)
        case kind, str(text):
            return "mark", (f'"{kind}"',), string_literal(text)
        case "control", (controller, value) if controller == SUSTAIN:
            return "pedal", (), str(value)
        case "control", (controller, value):
            return "control", (str(controller),), str(value)
        case "bend", (amount,):
            return "bend", (), str(amount)
    data = " ".join(f"{byte:02x}" for byte in event.data)
    return "send", (f'"{event.kind}"',), f'"{data}"'
