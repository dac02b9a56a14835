"""The first track of a file: the composer, tempos, meters and keys."""

from collections.abc import Iterator

from runtime_lib.durations import Beats
from runtime_lib.errors import MusicError
from runtime_lib.formats.midi import messages, text
from runtime_lib.formats.midi.places import place
from runtime_lib.formats.midi.ticks import MINUTE, is_plainly_pickup, tick_at
from runtime_lib.limits import SLOWEST_MIDI_TEMPO
from runtime_lib.signatures import Meter, fitting_meter
from runtime_lib.timeline import Bar, Timeline

_SLOWEST_IN_A_FILE = MINUTE / 0xFFFFFF


def conduct(timeline: Timeline, division: int) -> Iterator[tuple[int, bytes]]:
    """Each message, with its tick."""
    if timeline.composer:
        yield 0, messages.meta_text(
            text.TEXT, text.COMPOSER + text.encode(timeline.composer)
        )
    yield from _tempos(timeline, division)
    yield from _meters(timeline, division)
    key = None
    for bar in timeline.bars:
        if bar.key and bar.key != key:
            key = bar.key
            yield tick_at(bar.start, division), messages.key_signature(key)


def _tempos(timeline: Timeline, division: int) -> Iterator[tuple[int, bytes]]:
    # What came from a MIDI file can go back into one, though it is a little below 4.
    imported = any(sound.is_sequenced for sound in timeline.sounds)
    slowest = _SLOWEST_IN_A_FILE if imported else SLOWEST_MIDI_TEMPO
    for start, bpm in timeline.tempo_map:
        if not slowest <= bpm <= MINUTE:
            fault, cure = ("slow", "longer") if bpm < slowest else ("fast", "shorter")
            raise MusicError(
                f"the tempo {bpm:g} in {place(timeline, start)} is too {fault} for"
                f" MIDI, which holds {SLOWEST_MIDI_TEMPO} to {MINUTE:,} beats a minute",
                help=f"choose a tempo in that range, and write {cure} notes",
            )
        yield tick_at(start, division), messages.tempo(round(MINUTE / bpm))


def _meters(timeline: Timeline, division: int) -> Iterator[tuple[int, bytes]]:
    """After a bar that no signature fits, the next one restarts the count."""
    bars = timeline.bars
    meter: Meter | None = None
    length: Beats = 0
    click: Beats | None = None
    in_step = False
    for bar in bars:
        if in_step and (bar.meter, bar.duration, bar.click) == (meter, length, click):
            continue
        wanted = _signature(bar, is_last=bar is bars[-1]) or meter or Meter()
        if not meter and _is_long_pickup(timeline, wanted):
            # The signature that follows on this tick overrides it, but a reader sees it.
            assert bar.meter
            yield 0, messages.time_signature(bar.meter, bar.click)
        if (wanted, bar.click) != (meter, click) or not in_step:
            yield tick_at(bar.start, division), messages.time_signature(
                wanted, bar.click
            )
        meter, length, click = wanted, wanted.duration, bar.click
        in_step = bar.duration == length


def _is_long_pickup(timeline: Timeline, signature: Meter) -> bool:
    """Whether the first bar's own signature might be taken for the opening meter."""
    meter, length = timeline.bars[0].meter, timeline.bars[0].duration
    if not (meter and meter.can_be_written) or meter == signature:
        return False
    return length < meter.duration and not is_plainly_pickup(length, meter)


def _signature(bar: Bar, is_last: bool) -> Meter | None:
    meter = bar.meter
    if not (meter and meter.can_be_written):
        return fitting_meter(bar.duration)
    if bar.duration == meter.duration or (is_last and bar.duration < meter.duration):
        return meter
    return fitting_meter(bar.duration) or meter
