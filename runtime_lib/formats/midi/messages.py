"""The bytes of each message, from mido.

Music repeats itself, so mido builds each distinct message once. A `mido.MidiFile` would
need an object for every occurrence, and take several times as long to save.
"""

from functools import lru_cache

from mido import Message, MetaMessage, UnknownMetaMessage

from runtime_lib.durations import Beats
from runtime_lib.formats.midi.ticks import CLOCKS
from runtime_lib.signatures import Key, Meter, within_seven

# Tonics by fifths, from the major key of seven flats to the minor key of seven sharps.
_TONICS = "Cb Gb Db Ab Eb Bb F C G D A E B F# C# G# D# A#".split()  # noqa: SIM905

# For each kind of event and length of its data: mido's message, and the fields in turn.
_CHANNEL_MESSAGES = {
    ("control", 2): ("control_change", "control", "value"),
    ("bend", 1): ("pitchwheel", "pitch"),
    ("pressure", 1): ("aftertouch", "value"),
    ("pressure", 2): ("polytouch", "value", "note"),
    ("program", 1): ("program_change", "program"),
}

_DATA_BYTES = [bytes([value]) for value in range(128)]
_CACHE_SIZE = 2**15

END_OF_TRACK = bytes(MetaMessage("end_of_track").bytes())


@lru_cache(_CACHE_SIZE)
def note_ons(channel: int, key: int) -> list[bytes]:
    """The message for each velocity, which is its last byte."""
    head = bytes(Message("note_on", channel=channel, note=key).bytes()[:-1])
    return [head + velocity for velocity in _DATA_BYTES]


@lru_cache(_CACHE_SIZE)
def note_off(channel: int, key: int) -> bytes:
    return bytes(Message("note_off", channel=channel, note=key).bytes())


@lru_cache(_CACHE_SIZE)
def on_channel(channel: int, kind: str, data: tuple[int, ...]) -> bytes:
    """A controller, bend, pressure or program, with `data` as in an `Event`."""
    name, *fields = _CHANNEL_MESSAGES[kind, len(data)]
    values = dict(zip(fields, data, strict=True))
    return bytes(Message(name, channel=channel, **values).bytes())


def sysex(data: tuple[int, ...]) -> bytes:
    """In a file, unlike on a cable, a length follows the status byte."""
    status, *rest = Message("sysex", data=data).bytes()
    return bytes([status, *variable_length(len(rest)), *rest])


def meta_text(meta_type: int, words: bytes) -> bytes:
    # mido's own text messages take their encoding from a global, Latin-1 by default.
    return bytes(UnknownMetaMessage(meta_type, words).bytes())


def port(number: int) -> bytes:
    return bytes(MetaMessage("midi_port", port=number).bytes())


def tempo(microseconds: int) -> bytes:
    return bytes(MetaMessage("set_tempo", tempo=microseconds).bytes())


@lru_cache(_CACHE_SIZE)
def time_signature(meter: Meter, click: Beats | None) -> bytes:
    clocks = min(round((click or 1) * CLOCKS), 255)
    fields = {"numerator": meter.numerator, "denominator": meter.denominator}
    return bytes(
        MetaMessage("time_signature", **fields, clocks_per_click=clocks).bytes()
    )


def key_signature(key: Key) -> bytes:
    sharps = within_seven(key).sharps
    name = _TONICS[sharps + 10] + "m" if key.minor else _TONICS[sharps + 7]
    return bytes(MetaMessage("key_signature", key=name).bytes())


@lru_cache(_CACHE_SIZE)
def variable_length(number: int) -> bytes:
    """Seven bits to a byte, with the top bit set on all but the last."""
    groups = [number & 0x7F]
    while number := number >> 7:
        groups.append(number & 0x7F | 0x80)
    return bytes(reversed(groups))
