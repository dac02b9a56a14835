"""Bars that hold more or fewer beats than their meter, by a slip in the typing."""

from collections.abc import Iterator, Sequence

from runtime_lib.durations import in_words
from runtime_lib.formats.importing.abc.voice import Voice
from runtime_lib.formats.importing.repeats import Signs
from runtime_lib.formats.importing.written import Written
from runtime_lib.timeline import bar_index


def miscounted(voices: Sequence[Voice], tune: Written) -> Iterator[str]:
    """Bars are numbered as they stand in the file, with a pickup as 0.

    One of twice its meter or more only lacks bar lines, as does a tune that has none.
    """
    for voice in (voice for voice in voices if len(voice.bars) > 1):
        opening = voice.bars[0]
        has_pickup = bool(opening.meter and opening.duration < opening.meter.duration)
        for index, bar in enumerate(voice.bars):
            full = bar.meter.duration if bar.meter else bar.duration
            if full < bar.duration < 2 * full or (
                bar.duration < full and not _may_be_short(voice, index, tune)
            ):
                yield (
                    f"bar {index + 1 - has_pickup} on line {voice.lines[index]} has"
                    f" {in_words(bar.duration)}, where {bar.meter} has {full}"
                )


def _may_be_short(voice: Voice, index: int, tune: Written) -> bool:
    """A section may start or end within a bar, and a bar may be typed in two halves."""
    if index in (0, len(voice.bars) - 1):
        return True
    before, bar, after = voice.bars[index - 1 : index + 2]
    if any(
        other.meter != bar.meter
        or (bar.meter and other.duration + bar.duration == bar.meter.duration)
        for other in (before, after)
    ):
        return True
    earlier, own, later = (
        tune.signs[bar_index(tune.bars, each.start)] for each in (before, bar, after)
    )
    return _is_edge(earlier, own) or _is_edge(own, later)


def _is_edge(before: Signs, after: Signs) -> bool:
    closes = before.times or before.ends_section or before.marks
    return bool(closes or after.opens or after.ending or after.marks)
