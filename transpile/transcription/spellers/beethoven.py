"""Beethoven: a sequence for each voice, and a part for each player."""

import re
from collections.abc import Iterator
from fractions import Fraction
from functools import cache

from runtime_lib.dialects.beethoven.score import Instrument as BuiltIn
from runtime_lib.durations import Beats
from runtime_lib.instruments import PIANO, Instrument
from transpile.languages.beethoven.words import WORDS
from transpile.transcription.plan import Entry, Part, Passage, Plan, Step, Tone
from transpile.transcription.spellers import text

_COMMENT = WORDS.lexicon.comments[0]
_LETTERS = {4: ":w", 2: ":h", 1: "", Fraction(1, 2): ":e", Fraction(1, 4): ":s"}


def spell(plan: Plan) -> str:
    passages = iter(plan.passages)
    parts = [each for part in plan.parts for each in _part(part, passages)]
    additions = [f"Score.parts < {part.name};" for part in plan.parts]
    path = text.quoted(plan.files.safe_midi) if plan.files.clashes else ""
    return text.paragraphs(
        text.opening(plan, _COMMENT),
        _instruments(plan),
        *parts,
        "\n".join([*additions, f"RenderMIDI({path});"]),
    )


def _instruments(plan: Plan) -> str:
    names = dict.fromkeys(_instrument(part.instrument) for part in plan.parts)
    if names.keys() <= BuiltIn.__members__.keys():
        return ""
    return f"Enum Instrument {{{', '.join(names)}}}"


def _instrument(instrument: Instrument) -> str:
    return re.sub(r"\W", "_", instrument.name)


def _part(part: Part, passages: Iterator[Passage]) -> Iterator[str]:
    """The part, after the sequences of `passages` up to its last voice."""
    voices = [voice for [voice] in part.voices]
    own = next((voice for voice in voices if voice.name == part.name), None)
    for passage in passages:
        if passage is not own:
            yield f"Seq {passage.name} = {_sequence(passage)};"
        if passage is voices[-1]:
            break
    lines = [f"Part {part.name};"]
    if part.instrument != PIANO:
        lines += [
            f"{part.name}.instrument = Instrument::{_instrument(part.instrument)};"
        ]
    first, *others = voices
    lines += [f"{part.name} < {_sequence(first) if first is own else first.name};"]
    lines += [f"{part.name} < ({voice.name}, 0);" for voice in others]
    yield "\n".join(lines)


def _sequence(passage: Passage) -> str:
    return f"{{\n{text.block(passage, map(_items, passage.entries), _COMMENT)}\n}}"


def _items(entry: Entry) -> list[str]:
    if isinstance(entry.music, Passage):
        return [text.times(entry.music.name, entry)]
    items = [" ".join(map(_item, group)) for group in text.tuplets(entry.music)]
    return [text.times(f"{{{items[0]}}}", entry)] if entry.times > 1 else items


def _item(step: Step) -> str:
    pitches = " & ".join(map(_pitch, reversed(step.tones))) or "0"
    return (f"({pitches})" if len(step.tones) > 1 else pitches) + _duration(step.length)


def _pitch(tone: Tone) -> str:
    octave = tone.pitch.octave
    return f"{tone.spelling}{max(octave, 0)}{'_' * -octave}"


@cache
def _duration(beats: Beats) -> str:
    whole_notes = Fraction(beats, 4)
    return _LETTERS.get(beats, f":{whole_notes.numerator}/{whole_notes.denominator}")
