"""The General MIDI instruments."""

from collections.abc import Iterator
from functools import cache, lru_cache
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

# The standard's own names, as its editions spell them, and some everyday ones.
_OTHER_NAMES = {
    "piano": "acoustic grand piano, acoustic grand, grand piano, acoustic piano",
    "bright piano": "bright acoustic piano, bright acoustic",
    "electric grand piano": "electric grand",
    "honky-tonk piano": "honky-tonk",
    "electric piano": "electric piano 1, rhodes piano, rhodes",
    "electric piano 2": "chorused piano",
    "clavinet": "clavi, clav, clavichord",
    "tubular bells": "tubular bell",
    "dulcimer": "santur",
    "drawbar organ": "hammond organ",
    "church organ": "organ",
    "accordion": "accordian",
    "tango accordion": "tango accordian, bandoneon",
    "guitar": "acoustic guitar, acoustic guitar nylon, nylon guitar, nylon string guitar",
    "steel guitar": "acoustic guitar steel, steel string guitar",
    "jazz guitar": "electric guitar jazz, electric jazz guitar",
    "electric guitar": "electric guitar clean, electric clean guitar, clean guitar",
    "muted guitar": "electric guitar muted, electric muted guitar",
    "overdriven guitar": "overdrive guitar, electric guitar overdriven",
    "distortion guitar": "electric guitar distortion",
    "guitar harmonics": "electric guitar harmonics",
    "acoustic bass": "bass",
    "electric bass": "electric bass finger, fingered bass",
    "picked bass": "electric bass pick, electric bass picked",
    "fretless bass": "electric bass fretless",
    "slap bass": "slap bass 1",
    "synth bass": "synth bass 1",
    "cello": "violoncello",
    "contrabass": "double bass",
    "harp": "orchestral harp",
    "strings": "string ensemble, string ensemble 1",
    "slow strings": "string ensemble 2",
    "synth strings": "synth strings 1",
    "choir": "choir aahs",
    "voice": "voice oohs",
    "synth voice": "synth choir",
    "orchestra hit": "orchestral hit",
    "french horn": "horn",
    "synth brass": "synth brass 1",
    "soprano sax": "soprano saxophone",
    "alto sax": "alto saxophone, sax, saxophone",
    "tenor sax": "tenor saxophone",
    "baritone sax": "baritone saxophone",
    "english horn": "cor anglais",
    "blown bottle": "bottle blow",
    "shakuhachi": "skakuhachi",
    "square lead": "square wave",
    "sawtooth lead": "saw wave",
    "bass lead": "lead 8 bass lead, lead 8 bass and lead, lead 8 brass lead",
    "voice lead": "lead 6 space voice",
    "choir pad": "pad 4 space voice",
    "bowed pad": "pad 5 bowed glass",
    "echoes": "fx 7 echo drops",
    "bagpipe": "bagpipes",
    "shanai": "shehnai, shenai",
    "agogo": "agogô",
    "steel drums": "steel drum",
    "taiko drum": "taiko",
    "fret noise": "guitar fret noise",
    "telephone ring": "telephone",
}
# The standard numbers the members of these families: "Lead 2 (sawtooth)".
_NUMBERED_FAMILIES = {"lead": 80, "pad": 88, "fx": 96}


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
CHANNELS = 16  # of one MIDI port
DRUM_CHANNEL = 9  # the tenth, as musicians count


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, name.lower()))


def _spellings() -> Iterator[tuple[str, int]]:
    for program, name in enumerate(NAMES):
        yield name, program
        if name in _OTHER_NAMES:
            yield from ((other, program) for other in _OTHER_NAMES[name].split(","))
    for family, first in _NUMBERED_FAMILIES.items():
        for number, name in enumerate(NAMES[first : first + 8], start=1):
            for ending in ("", name, name.removesuffix(family)):
                yield f"{family} {number} {ending}", first + number - 1


@cache
def _by_name() -> dict[str, Instrument]:
    melodic = {_letters(name): Instrument(program) for name, program in _spellings()}
    return melodic | {"drums": DRUMS}


@lru_cache(256)
def find_instrument(name: str) -> Instrument | None:
    """The instrument called `name`, whatever its case, spaces and punctuation."""
    return _by_name().get(_letters(name))
