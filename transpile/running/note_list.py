"""The table that `--notes` prints: each note, and the line that placed it."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping

from runtime_lib.durations import Beats
from runtime_lib.timeline import Sound, Timeline
from transpile.source.text import Source

_HEADINGS = ("bar", "beat", "note", "length", "instrument", "placed by")
_LONGEST_QUOTE = 60


def table(timeline: Timeline, sources: Mapping[str, Source]) -> Iterator[str]:
    """Bars and beats count from 1, and lengths are in beats."""
    starts = [bar.start for bar in timeline.bars]
    rows: list[tuple[str, ...]] = [_HEADINGS]
    for sound in timeline.sounds:
        bar = max(bisect_right(starts, sound.start), 1)
        beat = sound.start - starts[bar - 1] + 1
        cells = (
            _mixed(beat),
            str(sound.pitch),
            str(sound.duration),
            sound.instrument.name,
        )
        rows.append((str(bar), *cells, _origin(sound, sources)))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  ".join(map(str.ljust, row, widths)).rstrip()


def _mixed(beat: Beats) -> str:
    """`2+1/3`, which reads more easily than `7/3`."""
    whole, part = divmod(beat, 1)
    return f"{whole}+{part}" if part else str(whole)


def _origin(sound: Sound, sources: Mapping[str, Source]) -> str:
    if sound.origin is None:
        return ""
    file, line = sound.origin.file, sound.origin.line
    text = " ".join(sources[file].line(line).text[:400].split())
    quote = text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}..."
    return f"{file}:{line}  {''.join(filter(str.isprintable, quote))}"
