"""Small MIDI files spelt in hexadecimal, and what a synthesiser would make of a file."""

import struct
from collections import defaultdict, deque
from fractions import Fraction
from io import BytesIO
from typing import NamedTuple

import mido

from runtime_lib import Sheet
from runtime_lib.formats.midi import reader, writer

END = "00ff2f00"
PEDAL = 64


def chunk(track):
    data = bytes.fromhex(track)
    return b"MTrk" + len(data).to_bytes(4) + data


def header(tracks=1, division=96, type=1):
    return b"MThd" + struct.pack(">IHHH", 6, type, tracks, division)


def smf(*tracks, **settings):
    return header(len(tracks), **settings) + b"".join(chunk(t + END) for t in tracks)


def written(music, charset="utf-8"):
    """A sheet, measure or timeline as mido reads it."""
    timeline = music.to_sheet().timeline() if hasattr(music, "to_sheet") else music
    file = BytesIO()
    writer.write(timeline, file)
    return mido.MidiFile(file=BytesIO(file.getvalue()), charset=charset)


def meta(kind, data):
    return f"00ff{kind:02x}{len(data):02x}{data.hex()}"


def read(data):
    return reader.read(BytesIO(data))


def rewritten(timeline):
    file = BytesIO()
    writer.write(timeline, file)
    return read(file.getvalue())


def imported(folder, data):
    path = folder / "song.mid"
    path.write_bytes(data)
    return Sheet.from_midi(path)


def timed(midi, *types):
    """The messages of these types in the order of play, each with its beat."""
    tick = 0
    for message in mido.merge_tracks(midi.tracks):
        tick += message.time
        if not types or message.type in types:
            yield Fraction(tick, midi.ticks_per_beat), message


class Heard(NamedTuple):
    """A note, with the state of its channel when it was struck."""

    start: Fraction
    length: Fraction
    key: int
    velocity: int
    program: int
    channel: int
    bend: int
    controls: dict


def heard(midi):
    notes, held = [], defaultdict(deque)
    programs, bends, controls = [0] * 16, [0] * 16, [{} for _ in range(16)]
    for beat, message in timed(midi):
        channel = getattr(message, "channel", None)
        if message.type == "program_change":
            programs[channel] = message.program
        elif message.type == "pitchwheel":
            bends[channel] = message.pitch
        elif message.type == "control_change":
            controls[channel] = controls[channel] | {message.control: message.value}
        elif message.type == "note_on":
            held[channel, message.note].append(len(notes))
            state = programs[channel], channel, bends[channel], controls[channel]
            notes.append(Heard(beat, None, message.note, message.velocity, *state))
        elif message.type == "note_off":
            index = held[channel, message.note].popleft()
            notes[index] = notes[index]._replace(length=beat - notes[index].start)
    assert not any(held.values()), "a note is never released"
    return notes


def rhythm(music):
    """The start, length and key of each note that is written."""
    return sorted(note[:3] for note in heard(written(music)))
