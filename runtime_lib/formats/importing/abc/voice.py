"""One voice of a tune, as it grows note by note."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from music21.dynamics import Dynamic

from runtime_lib.durations import Beats, exact
from runtime_lib.formats.importing.abc import values
from runtime_lib.formats.importing.repeats import Mark, Signs
from runtime_lib.formats.importing.written import Head
from runtime_lib.instruments import PIANO, Instrument
from runtime_lib.pitch import Pitch, Spelling
from runtime_lib.signatures import Meter
from runtime_lib.timeline import DEFAULT_VELOCITY, Bar


@dataclass
class Settings:
    """What fields have set. A voice starts with those of the tune's header."""

    meter: Meter | None = None
    unit: Beats = 0  # until it is said, or follows from the meter
    signature: values.Signature = field(default=values.Signature(None, {}))
    propagation: str = "pitch"  # an accidental holds in every octave, one, or "not"
    instrument: Instrument = PIANO
    name: str = ""
    clef_octaves: int = 0
    octaves: int = 0
    semitones: int = 0


class Typed(NamedTuple):
    """A note as typed: `^`, `c'`, and its length in plain notes."""

    accidental: str
    name: str
    length: Beats
    is_tied: bool


class Voice:
    """`signs` has an item for each of `bars`, and one more for the bar being filled."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.heads: list[Head] = []
        self.bars: list[Bar] = []
        self.signs = [Signs()]
        self.line = 0  # of the file, which is being read
        self.lines: list[int] = []  # the one on which each of `bars` ends
        self.dynamics: list[tuple[Beats, Dynamic]] = []
        self.now: Beats = 0
        self.in_grace = False
        self.tuplet = (Fraction(1), 0)  # its ratio, and how many notes it has left
        self._bar = Bar(0, 0)
        self._layer = 1
        self._accidentals: dict[object, int] = {}
        self._latest = range(0)  # the heads of the last note or chord
        self._latest_length: Beats = 0
        self._next_factor: Beats = 1
        self._tied: dict[tuple[str, int], Pitch] = {}
        self._places: list[tuple[str, int]] = []  # on the staff, of `_latest`

    def add(self, notes: Sequence[Typed], length: Beats) -> None:
        """A note, a chord or (with no notes) a rest, of `length` plain notes."""
        if self.now == self._bar.start:
            settings = self.settings
            self._bar = self._bar._replace(
                meter=settings.meter, key=settings.signature.key
            )
        scale = 0 if self.in_grace else self._take_scale()
        first, player = len(self.heads), self.settings.instrument
        places = [values.letter_and_octave(note.name) for note in notes]
        self.heads += [
            Head(
                self.now,
                exact(note.length * scale),
                self._pitch(note.accidental, *place),
                player,
                DEFAULT_VELOCITY,
                self._layer,
                note.is_tied,
                turn=first,
            )
            for note, place in zip(notes, places, strict=True)
        ]
        if not self.in_grace:
            self._latest, self._places = range(first, len(self.heads)), places
            self._latest_length = exact(length * scale)
            self.now = exact(self.now + self._latest_length)
            self._note_ties()

    def rest_for(self, bars: int) -> None:
        whole = (self.settings.meter or Meter()).duration
        for number in range(bars):
            if number:
                self.end_bar()
            self.add([], Fraction(whole) / self.settings.unit)

    def tie(self) -> None:
        for index in self._latest:
            self.heads[index] = self.heads[index]._replace(starts_tie=True)
        self._note_ties()

    def break_rhythm(self, sign: str) -> None:
        """`>` dots the last note and halves the next; `<` does the reverse."""
        short = Fraction(1, 2 ** len(sign))
        factor = 2 - short if sign[0] == ">" else short
        if self.now > self._bar.start:
            for index in self._latest:
                head = self.heads[index]
                self.heads[index] = head._replace(length=exact(head.length * factor))
            self.now = exact(self.now + self._latest_length * (factor - 1))
            for index in range(self._latest.stop, len(self.heads)):  # grace notes
                self.heads[index] = self.heads[index]._replace(start=self.now)
            self._latest_length = exact(self._latest_length * factor)
            self._next_factor = 2 - factor

    def overlay(self) -> None:
        """Go back to the bar line, for another voice on the same staff."""
        self._stretch_bar()
        self.now, self._layer = self._bar.start, self._layer + 1

    def end_bar(self) -> None:
        """Two bar lines with nothing between them are one."""
        self._stretch_bar()
        if self._bar.duration:
            self.bars.append(self._bar)
            self.lines.append(self.line)
            self.signs.append(Signs())
            self.now = exact(self._bar.start + self._bar.duration)
            self._bar = Bar(self.now, 0)
        self._layer, self._accidentals, self.in_grace = 1, {}, False

    def mark(self, mark: Mark) -> None:
        """A coda sign on a bar line, or words after a double bar, end the bar before."""
        signs, is_on_line = self.signs[-1], self.now == self._bar.start
        if is_on_line and mark != "segno":
            ended = self.ended()
            if mark == "to coda" or ended.times or ended.ends_section:
                signs = ended
        signs.marks.add(mark)

    def ended(self) -> Signs:
        """The signs of the last whole bar, or else of the one being filled."""
        return self.signs[-2] if self.bars else self.signs[-1]

    def _stretch_bar(self) -> None:
        length = max(self._bar.duration, exact(self.now - self._bar.start))
        self._bar = self._bar._replace(duration=length)

    def _take_scale(self) -> Beats:
        """The beats in a plain note here, within any tuplet and broken rhythm."""
        scale, self._next_factor = self.settings.unit * self._next_factor, 1
        ratio, left = self.tuplet
        if left:
            scale, self.tuplet = scale * ratio, (ratio, left - 1)
        return scale

    def _note_ties(self) -> None:
        self._tied = {
            place: self.heads[index].pitch
            for place, index in zip(self._places, self._latest, strict=True)
            if self.heads[index].starts_tie
        }

    def _pitch(self, accidental: str, letter: str, octave: int) -> Pitch:
        """An accidental lasts to the bar line, and beyond it along a tie."""
        settings = self.settings
        reach = letter if settings.propagation == "pitch" else (letter, octave)
        if accidental:
            alteration = values.ACCIDENTALS[accidental]
            if settings.propagation != "not":
                self._accidentals[reach] = alteration
        elif (letter, octave) in self._tied:
            return self._tied[letter, octave]
        else:
            in_key = settings.signature.alterations.get(letter, 0)
            alteration = self._accidentals.get(reach, in_key)
        octave += settings.octaves + settings.clef_octaves
        pitch = Pitch.spelt(Spelling(letter, alteration), octave)
        return pitch.transposed(settings.semitones) if settings.semitones else pitch
