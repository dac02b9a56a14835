"""C♭: an array of notes for each voice, which the heading bars.

Voices sound together only within a measure, and no note can leave one. So all that is
played at one tempo is one measure. But where the meter changes, a voice is an array of
measures, if the plan has found that those can say so.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import count

from runtime_lib.dialects.cflat.notes import RHYTHMS
from runtime_lib.durations import Beats
from transpile.languages.cflat.words import WORDS
from transpile.transcription.plan import Entry, Passage, Plan, Step
from transpile.transcription.spellers import text, units

_COMMENT = WORDS.lexicon.comments[0]
_TICK = Fraction(1, 8)
_RHYTHMS = {int(beats / _TICK): name for name, beats in RHYTHMS.items()}
_LONGEST_FIRST = sorted(_RHYTHMS, reverse=True)
_ACCIDENTALS = {-1: "-", 0: "", 1: "+"}

_MEASURE_OF = """\
def measure measureOf(int beats, note[] notes) {
    measure whole[beats] = notes;
    return whole;
}"""
_TOGETHER = """\
def measure[] together(measure[] bars, measure[] others) {
    for i in range(len(bars)) {
        bars[i].addVoice(others[i]);
    }
    return bars;
}"""


def spell(plan: Plan) -> str:
    is_polyphonic = len(plan.voices) > 1
    measures = [each.length for each in plan.sections[:-1]] if is_polyphonic else []
    unit = plan.measure_unit
    tick = 4 * unit * _TICK if unit else units.choose_tick(plan, _TICK, _cost, measures)
    plan.losses.add("lengths", _shortened(plan, tick))
    naturals = set(_naturals(plan))
    bare = {each for voice in plan.voices for each in voice if _meant(each) is not each}
    arrays = [passage for passage in plan.passages if passage not in bare]
    return text.paragraphs(
        text.opening(
            plan,
            _COMMENT,
            units.unit_of(tick, _TICK),
            units.spelling(tick, _RHYTHMS.get),
        ),
        _MEASURE_OF if is_polyphonic or unit else "",
        _TOGETHER if is_polyphonic and unit else "",
        *(_array(passage, tick, naturals, bool(unit)) for passage in arrays),
        *_performance(plan, tick),
    )


def _performance(plan: Plan, tick: Fraction) -> Iterator[str]:
    for index, section in enumerate(plan.sections):
        played, *others = (_meant(voice[index]).name for voice in plan.voices)
        lines = []
        if others and plan.measure_unit:
            lines = [f"{'' if index else 'measure[] '}song = {played};"]
            lines += [f"song = together(song, {name});" for name in others]
        elif others:
            beats = math.ceil(section.length / tick * _TICK)
            lines = [
                f"{'' if index else 'measure '}song = measureOf({beats}, {played});"
            ]
            lines += [f"song.addVoice(measureOf({beats}, {name}));" for name in others]
        played = "song" if others else played
        if len(plan.sections) > 1:
            yield "\n".join([*lines, f"bplay({played}, {section.bpm});"])
        else:
            yield "\n".join([*lines, f"play({played});"])


def _meant(passage: Passage) -> Passage:
    """One that only names another need not be written."""
    match passage.entries:
        case [Entry(music=Passage() as named, times=1)]:
            return named
    return passage


def _array(
    passage: Passage,
    tick: Fraction,
    naturals: set[tuple[Entry, int]],
    in_measures: bool,
) -> str:
    words: list[list[str]] = []
    for entry in passage.entries:
        if isinstance(entry.music, Passage):
            own = [entry.music.name]
        else:
            signs = ((entry, index) in naturals for index in count())
            notes = [
                word
                for group in text.tuplets(entry.music)
                for word in _words(group, tick, signs)
            ]
            own = [*(f"{note}," for note in notes[:-1]), f"{notes[-1]}]"]
            own[0] = f"[{own[0]}"
            if in_measures:
                beats = sum(step.length for step in entry.music) / tick * _TICK
                own[0] = f"measureOf({beats}, {own[0]}"
                own[-1] += ")"
            if in_measures and len(passage.entries) == 1:  # which is not yet an array
                own[0] = f"[{own[0]}"
                own[-1] += "]"
        own[0] = ("+ " if words else "  ") + own[0]
        own[-1] = text.times(own[-1], entry)
        words.append(own)
    words[-1][-1] += ";"
    kind = "measure" if in_measures else "note"
    return f"{kind}[] {passage.name} =\n{text.block(passage, words, _COMMENT, '  ')}"


def _words(
    group: Sequence[Step], tick: Fraction, naturals: Iterator[bool]
) -> list[str]:
    """A tuplet is one word, unless rests have had to be added to it."""
    notes = [note for step in group for note in _notes(step, tick, next(naturals))]
    return [", ".join(notes)] if len(notes) == len(group) else notes


def _notes(step: Step, tick: Fraction, is_natural: bool) -> Iterator[str]:
    """A length that no rhythm has is made up with rests."""
    rhythms = iter(_rhythms(step.length // tick))
    for tone in step.tones:
        sign = "." if is_natural else _ACCIDENTALS[tone.spelling.alteration]
        yield f"({tone.spelling.letter}{sign} {tone.pitch.octave - 4} {next(rhythms)})"
    yield from (f"(R 0 {rhythm})" for rhythm in rhythms)


@cache
def _rhythms(ticks: int) -> list[str]:
    """Those that add up to `ticks`, longest first. None is as short as one tick."""
    rhythms = []
    while ticks:
        size = next(n for n in _LONGEST_FIRST if n == ticks or n + 1 < ticks)
        rhythms.append(_RHYTHMS[size])
        ticks -= size
    return rhythms


def _cost(ticks: int) -> float:
    if ticks == 1:
        return math.inf
    first, *rests = _rhythms(ticks)
    return 10 * len(rests) + len(first)


def _shortened(plan: Plan, tick: Fraction) -> Iterator[Beats]:
    for voice in plan.voices:
        now: Beats = 0
        for step in (
            s for passage in voice for _, line in passage.played() for s in line
        ):
            if step.tones and step.length // tick not in _RHYTHMS:
                yield now
                break
            now += step.length


def _naturals(plan: Plan) -> Iterator[tuple[Entry, int]]:
    """The steps that an earlier accidental would reach, in any of their playings."""
    for passage in (passage for voice in plan.voices for passage in voice):
        in_force: dict[tuple[str, int], int] = {}
        for entry, line in passage.played():
            if plan.measure_unit:
                in_force = {}
            for index, step in enumerate(line):
                for tone in step.tones:
                    letter, alteration = tone.spelling
                    place = letter, tone.pitch.octave
                    if in_force.get(place) and not alteration:
                        yield entry, index
                    in_force[place] = alteration
