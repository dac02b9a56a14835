"""The table that `--notes` prints: each note, and the line that placed it."""

from collections.abc import Iterator, Mapping

from runtime_lib.durations import Beats
from runtime_lib.formats.notation.bars import barred
from runtime_lib.timeline import Sound, Timeline
from transpile.source.text import Source

_HEADINGS = ("bar", "beat", "note", "length", "instrument")
_LONGEST_QUOTE = 60


def table(timeline: Timeline, sources: Mapping[str, Source]) -> Iterator[str]:
    """Bars are those of the page, beats count from 1, and lengths are in beats.

    The notes of a music file have no lines, so their parts are named.
    """
    timeline = barred(timeline)
    rows: list[tuple[str, ...]] = [(*_HEADINGS, "placed by" if sources else "part")]
    for sound in timeline.sounds:
        bar, beat = timeline.position(sound.start)
        cells = str(sound.pitch), str(sound.duration), sound.instrument.name
        last = _origin(sound, sources) if sources else _part(sound)
        rows.append((str(bar), mixed(beat), *cells, _printable(last)))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  ".join(map(str.ljust, row, widths)).rstrip()


def mixed(beat: Beats) -> str:
    """`2+1/3`, which reads more easily than `7/3`."""
    whole, part = divmod(beat, 1)
    return f"{whole}+{part}" if part else str(whole)


def _origin(sound: Sound, sources: Mapping[str, Source]) -> str:
    if sound.origin is None:
        return ""
    file, line = sound.origin.file, sound.origin.line
    text = " ".join(sources[file].line(line).text[:400].split())
    quote = text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}..."
    return f"{file}:{line}  {quote}"


def _part(sound: Sound) -> str:
    return sound.track.name if sound.track else ""


def _printable(text: str) -> str:
    return text if text.isprintable() else "".join(filter(str.isprintable, text))
