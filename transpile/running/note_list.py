"""The table that `--notes` prints: each note, and the line that placed it."""

from collections.abc import Iterator, Sequence

from runtime_lib.durations import Beats
from runtime_lib.formats.notation.bars import barred
from runtime_lib.formats.notation.layout.score import spelt_pitches
from runtime_lib.formats.parts import find_parts
from runtime_lib.origins import Origin
from runtime_lib.pitch import Pitch
from runtime_lib.timeline import Sound, Timeline
from transpile.core import tree

_HEADINGS = ("bar", "beat", "note", "length", "instrument")
_LONGEST_QUOTE = 60


def table(timeline: Timeline, module: tree.Module | None) -> Iterator[str]:
    """Bars are those of the page, beats count from 1, and lengths are in beats.

    A music file has no `module`, so its notes have their parts in place of lines.
    """
    timeline = barred(timeline)
    sounds = timeline.sounds
    labels = map(_Lines(module).label, sounds) if module else _part_names(sounds)
    rows: list[tuple[str, ...]] = [(*_HEADINGS, "placed by" if module else "part")]
    for sound, pitch, label in zip(sounds, spelt(timeline), labels, strict=True):
        bar, beat = timeline.position(sound.start)
        cells = str(pitch), str(sound.duration), sound.instrument.name
        rows.append((str(bar), mixed(beat), *cells, _printable(label)))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  ".join(map(str.ljust, row, widths)).rstrip()


def spelt(timeline: Timeline) -> Iterator[Pitch]:
    """Each sound's pitch as the page names it, unless the page can only come near."""
    written = spelt_pitches(timeline)
    for number, sound in enumerate(timeline.sounds):
        pitch = written.get(number, sound.pitch)
        is_same = pitch.midi == sound.pitch.midi and not sound.pitch.is_free
        yield pitch if is_same else sound.pitch


def mixed(beat: Beats) -> str:
    """`2+1/3`, which reads more easily than `7/3`."""
    whole, part = divmod(beat, 1)
    return f"{whole}+{part}" if part else str(whole)


class _Lines:
    """Which line of a score answers for each note."""

    def __init__(self, module: tree.Module) -> None:
        self._sources = {source.path: source for source in module.sources}
        self._statements: dict[tuple[str, int], range] = {}
        for statement in tree.descendants(*module.files):
            if (
                isinstance(statement, tree.Simple)
                and not statement.blocks
                and statement.span
            ):
                source, start, _ = span = statement.span
                end = source.line_number(start + len(span.text.rstrip()))
                lines = range(span.line, end + 1)
                if len(lines) > 1:
                    self._statements |= {(source.path, line): lines for line in lines}

    def label(self, sound: Sound) -> str:
        if sound.origin is None:
            return ""
        file, line = self._place(sound.origin)
        text = " ".join(self._sources[file].typed.line(line).text[:400].split())
        quote = text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}..."
        return f"{file}:{line}  {quote}"

    def _place(self, origin: Origin) -> tuple[str, int]:
        """Its own line if that is within the statement that placed it."""
        own = origin.file, origin.line
        placing = (origin.calls[0].file, origin.calls[0].line) if origin.calls else own
        is_within = own[0] == placing[0] and own[1] in self._statements.get(placing, ())
        return own if is_within else placing


def _part_names(sounds: Sequence[Sound]) -> list[str]:
    """That of each sound, as `--part` takes it."""
    names = {n: part.name for part in find_parts(sounds) for n in part.numbers}
    return [names[number] for number in range(len(sounds))]


def _printable(text: str) -> str:
    return text if text.isprintable() else "".join(filter(str.isprintable, text))
