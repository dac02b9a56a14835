"""How a result gets its bar lines: from its heading, or from measures of its own."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from runtime_lib.durations import Beats, in_words
from runtime_lib.formats.notation.bars import barred
from runtime_lib.heading import Heading
from runtime_lib.shaping import barred_anew, in_unit
from runtime_lib.signatures import COMMON_TIME, fitting_meter
from runtime_lib.timeline import Bar, Sound, Timeline
from transpile.transcription.abilities import Abilities, Feature
from transpile.transcription.fair_copy import FairCopy
from transpile.transcription.losses import Losses

_UNITS = [Fraction(1, each) for each in (4, 8, 6, 12, 16)]
_PARTS_OF_A_BEAT = 4  # of which C♭ can write any number


class Metering(NamedTuple):
    """`music` has the bars that lines are cut at, and `page` those that the result shows.

    `lines` are for the heading. With a `unit`, each bar is a measure of whole units.
    """

    music: Timeline
    page: Timeline
    lines: dict[str, str]
    unit: Fraction | None = None


def metering(copy: FairCopy, target: Abilities, losses: Losses) -> Metering:
    music = copy.music
    first = music.bars[0]
    meter = first.meter or COMMON_TIME
    pickup = first.duration if first.duration < meter.duration and music.bars[1:] else 0
    lines = {"meter": str(meter)} | _pickup_line(pickup)
    if target.holds("any meters"):
        return Metering(music, music, lines)
    for bar, change in _changes(music.bars):
        measured = next(_in_measures(copy, pickup), None)
        if measured and target.holds("meters"):
            return measured
        needs: list[Feature] = [] if measured else ["any meters"]
        losses.add("meters", [bar.start], *needs, detail=f"{meter}, so {change}")
        break
    return Metering(music, barred_anew(music, meter, pickup), lines)


def _pickup_line(beats: Beats) -> dict[str, str]:
    """As a fraction, 3/8 of a beat would be queried as a slip for the note value."""
    text = str(float(beats) if beats.denominator in (8, 16) else beats)
    return {"pickup": text} if beats else {}


def _changes(bars: Sequence[Bar]) -> Iterator[tuple[Bar, str]]:
    """The bars that one meter does not suit, and what becomes of each."""
    meter = bars[0].meter or COMMON_TIME
    for bar in bars[1:]:
        if bar.meter != meter:
            yield bar, f"the change to {bar.meter} is lost"
        elif bar.duration != meter.duration and bar is not bars[-1]:
            length = in_words(bar.duration)
            yield bar, f"a bar of only {length} moves all later bar lines"


def _in_measures(copy: FairCopy, pickup: Beats) -> Iterator[Metering]:
    """The ways in which measures, which have only a length, give the same page.

    There is none if a note crosses a bar line, since notes matter more than meters.
    """
    *bars, last = copy.music.bars
    bars.append(last._replace(duration=(last.meter or COMMON_TIME).duration))
    sounds = sorted((s for p in copy.players for s in p.sounds), key=lambda s: s.start)
    if _is_tied(sounds, bars):
        return
    times = {time for sound in sounds for time in (sound.start, sound.duration)}
    for unit in _UNITS:
        beat = 4 * unit
        if any(b.duration % beat for b in bars) or any(
            time * _PARTS_OF_A_BEAT % beat for time in times
        ):
            continue
        written = in_unit(Timeline(bars, sounds), 1 / (4 * beat))
        own = [bar._replace(meter=fitting_meter(bar.duration)) for bar in written.bars]
        # A `@pickup` would bar anew each stretch that is played at a tempo of its own.
        for said in (pickup, 0) if pickup and len(copy.music.tempos) == 1 else (0,):
            heading = Heading(unit=unit, pickup=said or None)
            page = barred(heading.shape(written.replace(bars=own)))
            if _as_printed(page.bars) == _as_printed(bars):
                lines = _pickup_line(said)
                yield Metering(copy.music.replace(bars=bars), page, lines, unit)


def _is_tied(sounds: Sequence[Sound], bars: Sequence[Bar]) -> bool:
    ends = [bar.start + bar.duration for bar in bars]
    return any(s.start + s.duration > ends[bisect_right(ends, s.start)] for s in sounds)


def _as_printed(bars: Sequence[Bar]) -> list[object]:
    """A short bar after the first is printed with a meter of its own."""
    own = [
        (
            bar.meter
            if bar.meter and bar.duration == bar.meter.duration
            else fitting_meter(bar.duration)
        )
        for bar in bars
    ]
    return [bars[0].meter, *own, *(bar.start for bar in bars)]
