"""A picture of pitch against time."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from runtime_lib.durations import Beats
from runtime_lib.formats.markup import escaped, printable, shortened
from runtime_lib.formats.notation.bars import barred
from runtime_lib.formats.parts import Part, find_parts, note_id
from runtime_lib.pitch import MIDDLE_C, Pitch
from runtime_lib.timeline import Sound, Timeline

# The first seven are Okabe and Ito's, which colour-blind readers can tell apart.
_COLOURS = (
    *("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"),
    *("#7b3294", "#8c510a", "#a6d854", "#e7298a", "#777777", "#1b5e20", "#b2182b"),
    *("#1a237e", "#bcbd22"),
)
_BLACK_KEYS = (1, 3, 6, 8, 10)
_FEWEST_KEYS = 13

# In pixels.
_LEFT, _TOP, _MARGIN = 44, 44, 12
_BEAT_WIDTH = 48
_NARROWEST, _WIDEST = 320, 900
_KEY_HEIGHT, _TALLEST = 12, 480
_BAR_LINE_SPACE, _BAR_NUMBER_SPACE = 6, 32
_LEGEND_WIDTH, _LEGEND_HEIGHT = 160, 18


class Picture(str):
    """The text of an SVG file, which a notebook shows as the picture."""

    __slots__ = ()

    def _repr_svg_(self) -> str:
        return str(self)


class _Frame(NamedTuple):
    """The scales of the two axes."""

    keys: range
    key_height: float
    width: int
    beats: float

    @property
    def bottom(self) -> float:
        return _TOP + len(self.keys) * self.key_height

    def x(self, beat: Beats) -> float:
        return _LEFT + self.width * float(beat) / self.beats

    def y(self, key: float) -> float:
        """The top of the key's row."""
        return _TOP + (self.keys[-1] - key) * self.key_height


def draw(timeline: Timeline) -> Picture:
    frame, parts = _frame(timeline), find_parts(timeline.sounds)
    columns = frame.width // _LEGEND_WIDTH
    legend_height = math.ceil(len(parts) / columns) * _LEGEND_HEIGHT
    width = _LEFT + frame.width + _MARGIN
    height = math.ceil(frame.bottom) + legend_height + 2 * _MARGIN
    title = printable(timeline.title or "") or ("" if parts else "No notes")
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"'
        f' viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="10">',
        _box(0, 0, width, height, 'fill="white"'),
        _text(_LEFT, 20, shortened(title, frame.width // 8), 'font-size="14"'),
        *_keyboard(frame),
        *_bar_lines(barred(timeline), frame),
    ]
    for number, part in enumerate(parts):
        row, column = divmod(number, columns)
        x = _LEFT + column * _LEGEND_WIDTH
        y = frame.bottom + _MARGIN + row * _LEGEND_HEIGHT
        lines += [
            f'<g class="part" fill="{_COLOURS[number % len(_COLOURS)]}">',
            *_notes(part, timeline.sounds, frame),
            _box(x, y, 10, 10, 'class="legend"'),
            _text(x + 14, y + 9, shortened(part.name, 24), 'fill="black"'),
            "</g>",
        ]
    return Picture("\n".join([*lines, "</svg>"]))


def _frame(timeline: Timeline) -> _Frame:
    played = {sound.pitch.midi for sound in timeline.sounds} or {MIDDLE_C}
    low, high = min(played), max(played)
    spare = max(math.ceil((_FEWEST_KEYS - (high - low + 1)) / 2), 1)
    keys = range(low - spare, high + spare + 1)
    beats = float(timeline.end) or 4
    width = min(max(round(beats * _BEAT_WIDTH), _NARROWEST), _WIDEST)
    return _Frame(keys, min(_KEY_HEIGHT, _TALLEST / len(keys)), width, beats)


def _keyboard(frame: _Frame) -> Iterator[str]:
    """Shaded black keys, and the names of the white ones, or of each C if crowded."""
    for key in frame.keys:
        top, height = frame.y(key), frame.key_height
        if key % 12 in _BLACK_KEYS:
            yield _box(_LEFT, top, frame.width, height, 'fill="#f0f0f0"')
        elif key % 12 == 0 or height >= 10:
            name = Pitch.from_midi(key).name
            yield _text(_LEFT - 5, top + height / 2 + 3.5, name, 'text-anchor="end"')
        if key % 12 == 0:
            yield _box(_LEFT, top + height, frame.width, 0.5, 'fill="#bbb"')


def _bar_lines(timeline: Timeline, frame: _Frame) -> Iterator[str]:
    """As many lines and numbers as there is room for."""
    height = frame.bottom - _TOP
    last_line = last_number = -math.inf
    for number, bar in enumerate(timeline.bars, timeline.first_bar):
        x = frame.x(bar.start)
        if x - last_line < _BAR_LINE_SPACE:
            continue
        last_line = x
        yield _box(x, _TOP, 0.6, height, 'class="bar" fill="#aaa"')
        if x - last_number >= _BAR_NUMBER_SPACE:
            last_number = x
            yield _text(x, _TOP - 5, str(number), 'fill="#555" text-anchor="middle"')
    yield _box(_LEFT, _TOP, frame.width, height, 'fill="none" stroke="#888"')


def _notes(part: Part, sounds: Sequence[Sound], frame: _Frame) -> Iterator[str]:
    for number in part.numbers:
        sound = sounds[number]
        left, right = frame.x(sound.start), frame.x(sound.start + sound.duration)
        top = frame.y(sound.pitch.midi + sound.pitch.bend)
        width = max(right - left - 1, 0.8)  # the gap tells repeated notes apart
        attributes = f'id="{note_id(number)}" class="note" opacity=".85"'
        yield _box(left, top, width, frame.key_height, attributes)


def _box(x: float, y: float, width: float, height: float, attributes: str) -> str:
    size = f'width="{width:.1f}" height="{height:.1f}"'
    return f'<rect x="{x:.1f}" y="{y:.1f}" {size} {attributes}/>'


def _text(x: float, y: float, text: str, attributes: str) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {attributes}>{escaped(text)}</text>'
