"""Small pieces, and their MusicXML as other programs read it."""

import io
from collections import Counter
from fractions import Fraction
from xml.etree import ElementTree

import music21

from runtime_lib import Instrument, Pitch
from runtime_lib.formats.importing import streams
from runtime_lib.formats.notation import musicxml
from runtime_lib.instruments import PIANO
from runtime_lib.signatures import COMMON_TIME
from runtime_lib.timeline import Sound, Timeline, regular_bars

FLUTE = Instrument.named("flute")


def line(text, instrument=PIANO, track=None, **fields):
    """`C4:1 r:1/2 60+64:2`, where a number is a pitch that nobody has spelt."""
    sounds, start = [], Fraction(0)
    for word in text.split():
        names, _, beats = word.partition(":")
        length = Fraction(beats or 1)
        for name in names.split("+") if names != "r" else ():
            pitch = Pitch.from_midi(int(name)) if name.isdigit() else Pitch(name)
            sounds.append(
                Sound(start, length, pitch, instrument, track=track, **fields)
            )
        start += length
    return sounds


def piece(sounds, meter=COMMON_TIME, key=None, bars=None, **settings):
    end = max(sound.start + sound.duration for sound in sounds)
    bars = bars or regular_bars(-(-end // meter.duration) * meter.duration, meter, key)
    return Timeline(bars, sorted(sounds, key=lambda sound: sound.start), **settings)


def written(timeline):
    file = io.BytesIO()
    musicxml.write(timeline, file)
    return file.getvalue().decode()


def read(timeline):
    return music21.converter.parseData(written(timeline), format="musicxml")


def texts(timeline, path):
    return [e.text for e in ElementTree.fromstring(written(timeline)).iterfind(path)]


def heard(timeline):
    return Counter((s.start, s.duration, s.pitch.midi) for s in timeline.sounds)


def read_back(timeline):
    return streams.convert(read(timeline))


def tree(timeline):
    return ElementTree.fromstring(written(timeline))


def staves(timeline):
    """The names of the notes on each staff."""
    return [
        " ".join(
            p.nameWithOctave for note in part.recurse().notes for p in note.pitches
        )
        for part in read(timeline).parts
    ]
