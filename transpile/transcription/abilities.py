"""What each language, and the Python module, can hold."""

from collections.abc import Collection
from typing import Literal, NamedTuple, TypeAlias, get_args

from transpile.languages import LANGUAGES
from transpile.languages.sickbeets.words import INSTRUMENTS

PYTHON = "python"

Feature: TypeAlias = Literal[
    "instruments",  # any of General MIDI's, side by side
    "drums",  # beside other instruments
    "kits",  # of drums, other than the standard one
    "voices",  # one after another in the text, though they sound together
    "chords",  # within a voice
    "lengths",  # of any size
    "tuplets",  # of any kind, in any mixture
    "frequencies",
    "range",  # beyond MIDI's
    "spelling",
    "double accidentals",
    "dynamics",
    "tempos",  # that change at a bar line across which no note is held
    "rubato",  # tempos that change anywhere
    "meters",  # that change, where the length of a measure can say so
    "any meters",
    "keys",
    "lyrics",
    "pedal",
    "controllers",
    "texts",
    "file names",  # of the author's choice, for the MIDI that it writes
]


class Abilities(NamedTuple):
    """`instruments` are those that it has, if it has not all."""

    name: str
    features: Collection[Feature]
    instruments: Collection[str] = ("piano",)

    @property
    def title(self) -> str:
        return (
            "the Python module" if self.name == PYTHON else LANGUAGES[self.name].title
        )

    def holds(self, *features: Feature) -> bool:
        return all(feature in self.features for feature in features)


_USUAL: tuple[Feature, ...] = ("voices", "chords", "lengths", "file names")

# In the order in which they are recommended.
ABILITIES = {
    each.name: each
    for each in (
        Abilities(
            "beethoven", (*_USUAL, "instruments", "drums", "tuplets", "spelling")
        ),
        Abilities("sickbeets", (*_USUAL, "spelling"), INSTRUMENTS),
        Abilities("mu_sic", ("chords", "lengths", "tuplets", "spelling")),
        Abilities("beats", (*_USUAL, "frequencies")),
        Abilities(
            "cflat", ("voices", "range", "spelling", "tempos", "meters", "file names")
        ),
        Abilities(PYTHON, frozenset(get_args(Feature)) - {"range"}),
    )
}


def holder_of(features: Collection[Feature]) -> Abilities:
    return next(each for each in ABILITIES.values() if each.holds(*features))
