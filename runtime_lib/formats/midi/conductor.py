"""The first track of a file: tempos, meters and keys."""

from collections.abc import Iterator, Sequence

from runtime_lib.errors import MusicError
from runtime_lib.formats.midi import messages
from runtime_lib.formats.midi.places import place
from runtime_lib.formats.midi.ticks import MINUTE, tick_at
from runtime_lib.limits import SLOWEST_MIDI_TEMPO
from runtime_lib.signatures import Meter, fitting_meter
from runtime_lib.timeline import Bar, Timeline

_SLOWEST_IN_A_FILE = MINUTE / 0xFFFFFF
_UNITS = (1, 2, 4, 8, 16, 32, 64, 128)


def conduct(timeline: Timeline, division: int) -> Iterator[tuple[int, bytes]]:
    """Each message, with its tick."""
    yield from _tempos(timeline, division)
    yield from _meters(timeline.bars, division)
    key = None
    for bar in timeline.bars:
        if bar.key and bar.key != key:
            key = bar.key
            yield tick_at(bar.start, division), messages.key_signature(key)


def _tempos(timeline: Timeline, division: int) -> Iterator[tuple[int, bytes]]:
    # What came from a MIDI file can go back into one, though it is a little below 4.
    imported = any(s.track and s.track.channel is not None for s in timeline.sounds)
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


def _meters(bars: Sequence[Bar], division: int) -> Iterator[tuple[int, bytes]]:
    """After a bar that no signature fits, the next one restarts the count."""
    meter, length = None, None
    in_step = False
    for bar in bars:
        if in_step and bar.meter == meter and bar.duration == length:
            continue
        wanted = _signature(bar, is_last=bar is bars[-1]) or meter or Meter()
        if wanted != meter or not in_step:
            yield tick_at(bar.start, division), messages.time_signature(wanted)
        meter, length = wanted, wanted.duration
        in_step = bar.duration == length


def _signature(bar: Bar, is_last: bool) -> Meter | None:
    meter = bar.meter
    if not (meter and 0 < meter.numerator < 256 and meter.denominator in _UNITS):
        return fitting_meter(bar.duration)
    if bar.duration == meter.duration or (is_last and bar.duration < meter.duration):
        return meter
    return fitting_meter(bar.duration) or meter
