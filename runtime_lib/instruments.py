"""The General MIDI instruments."""

import re
from typing import NamedTuple

from runtime_lib.errors import MusicError

# In the order of their program numbers, four to a line.
_GENERAL_MIDI = """
    piano, bright piano, electric grand piano, honky-tonk piano,
    electric piano, electric piano 2, harpsichord, clavinet,
    celesta, glockenspiel, music box, vibraphone,
    marimba, xylophone, tubular bells, dulcimer,
    drawbar organ, percussive organ, rock organ, church organ,
    reed organ, accordion, harmonica, tango accordion,
    guitar, steel guitar, jazz guitar, electric guitar,
    muted guitar, overdriven guitar, distortion guitar, guitar harmonics,
    acoustic bass, electric bass, picked bass, fretless bass,
    slap bass, slap bass 2, synth bass, synth bass 2,
    violin, viola, cello, contrabass,
    tremolo strings, pizzicato strings, harp, timpani,
    strings, slow strings, synth strings, synth strings 2,
    choir, voice, synth voice, orchestra hit,
    trumpet, trombone, tuba, muted trumpet,
    french horn, brass section, synth brass, synth brass 2,
    soprano sax, alto sax, tenor sax, baritone sax,
    oboe, english horn, bassoon, clarinet,
    piccolo, flute, recorder, pan flute,
    blown bottle, shakuhachi, whistle, ocarina,
    square lead, sawtooth lead, calliope lead, chiff lead,
    charang lead, voice lead, fifths lead, bass lead,
    new age pad, warm pad, polysynth pad, choir pad,
    bowed pad, metallic pad, halo pad, sweep pad,
    rain, soundtrack, crystal, atmosphere,
    brightness, goblins, echoes, sci-fi,
    sitar, banjo, shamisen, koto,
    kalimba, bagpipe, fiddle, shanai,
    tinkle bell, agogo, steel drums, woodblock,
    taiko drum, melodic tom, synth drum, reverse cymbal,
    fret noise, breath noise, seashore, bird tweet,
    telephone ring, helicopter, applause, gunshot
"""
NAMES = tuple(name.strip() for name in _GENERAL_MIDI.split(","))

# The standard's own longer names, and some everyday ones.
_OTHER_NAMES = {
    "acoustic grand piano": 0,
    "grand piano": 0,
    "bright acoustic piano": 1,
    "electric piano 1": 4,
    "organ": 19,
    "acoustic guitar": 24,
    "acoustic guitar nylon": 24,
    "acoustic guitar steel": 25,
    "electric guitar jazz": 26,
    "electric guitar clean": 27,
    "electric guitar muted": 28,
    "bass": 32,
    "electric bass finger": 33,
    "electric bass pick": 34,
    "violoncello": 42,
    "double bass": 43,
    "orchestral harp": 46,
    "string ensemble": 48,
    "string ensemble 1": 48,
    "string ensemble 2": 49,
    "choir aahs": 52,
    "voice oohs": 53,
    "horn": 60,
    "sax": 65,
    "saxophone": 65,
}


class Instrument(NamedTuple):
    """A General MIDI program. On a drum kit, a note's key chooses the drum."""

    program: int = 0
    is_drums: bool = False

    @property
    def name(self) -> str:
        return "drums" if self.is_drums else NAMES[self.program]

    @staticmethod
    def named(name: str) -> "Instrument":
        """The instrument called `name`, such as "cello", "french horn" or "drums"."""
        instrument = find_instrument(name)
        if instrument is None:
            raise MusicError(
                f"there is no instrument named {name!r}",
                help="use a General MIDI name, such as piano, violin, flute or drums",
            )
        return instrument


PIANO = Instrument(0)
DRUMS = Instrument(0, is_drums=True)
DRUM_CHANNEL = 9  # the tenth, as musicians count


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


_PROGRAMS = {name: program for program, name in enumerate(NAMES)} | _OTHER_NAMES
_BY_NAME = {_letters(name): Instrument(program) for name, program in _PROGRAMS.items()}
_BY_NAME["drums"] = DRUMS


def find_instrument(name: str) -> Instrument | None:
    """The instrument called `name`, whatever its case, spaces and underscores."""
    return _BY_NAME.get(name) or _BY_NAME.get(_letters(name))
