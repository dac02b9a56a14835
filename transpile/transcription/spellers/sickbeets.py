"""Sick Beets: a tune for each voice, and one phrase of them all."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import groupby

from runtime_lib.dialects.sickbeets.spelling import letters_of
from runtime_lib.instruments import PIANO
from transpile.languages.sickbeets.words import WORDS
from transpile.transcription.plan import Entry, Passage, Plan, Step, Tone
from transpile.transcription.spellers import text, units

_COMMENT = WORDS.lexicon.comments[0]
_TICK = Fraction(1, 8)
_LONGEST_RUN = 8  # notes in one array, so that the eye can pair them with durations
_MOST_WRITTEN_OUT = 4

_REPEATED = """\
function repeated(passage, count) {
    whole = passage
    played = 1
    while (played < count) {
        whole = whole . passage
        played = played + 1
    }
    return whole
}"""


def spell(plan: Plan) -> str:
    tick = units.choose_tick(plan, _TICK, lambda ticks: len(letters_of(ticks)))
    counts = (entry.times for passage in plan.passages for entry in passage.entries)
    path = f", {text.quoted(plan.files.safe_midi)}" if plan.files.clashes else ""
    return text.paragraphs(
        text.opening(
            plan, _COMMENT, units.unit_of(tick, _TICK), units.spelling(tick, letters_of)
        ),
        _REPEATED if max(counts) > _MOST_WRITTEN_OUT else "",
        *(_tune(passage, tick) for passage in plan.passages),
        f"render({_phrase(plan)}{path})",
    )


def _phrase(plan: Plan) -> str:
    items = [
        voice.name + ("" if part.instrument == PIANO else f" ${part.instrument.name}")
        for part in plan.parts
        for [voice] in part.voices
    ]
    if len(items) == 1:
        return items[0]
    if len(line := ", ".join(items)) < text.WIDTH:
        return f"{{ {line} }}"
    return "{\n" + ",\n".join(f"    {item}" for item in items) + "\n}"


def _tune(passage: Passage, tick: Fraction) -> str:
    words = text.summed(passage, partial(_terms, tick=tick), ".")
    words[0][0] = f"  {words[0][0]}"
    return f"{passage.name} = (\n{text.block(passage, words, _COMMENT, '  ')}\n)"


def _terms(entry: Entry, tick: Fraction) -> list[str]:
    if isinstance(entry.music, Passage):
        terms = [entry.music.name]
    else:
        terms = list(_bar(entry.music, tick))
    if entry.times > _MOST_WRITTEN_OUT:
        return [f"repeated({terms[0]}, {entry.times})"]
    return terms * entry.times


def _bar(steps: Sequence[Step], tick: Fraction) -> Iterator[str]:
    """Chords of one size in a row are a phrase, with an item for each of their notes."""
    for size, group in groupby(steps, lambda step: len(step.tones) or 1):
        for run in _runs(list(group), _LONGEST_RUN // size):
            items = [_run(run, depth, tick) for depth in range(size)]
            yield items[0] if size == 1 else f"{{ {', '.join(items)} }}"


def _runs(steps: Sequence[Step], longest: int) -> Iterator[list[Step]]:
    run: list[Step] = []
    for group in text.tuplets(steps):
        if run and len(run) + len(group) > longest:
            yield run
            run = []
        run += group
    yield run


def _run(steps: Sequence[Step], depth: int, tick: Fraction) -> str:
    durations = [letters_of(step.length // tick) for step in steps]
    notes = [_note(step.tones[depth]) if step.tones else "r" for step in steps]
    rhythm = _array(durations) if len(set(durations)) > 1 else durations[0]
    return f"{rhythm} : {_array(notes)}"


def _array(items: Sequence[str]) -> str:
    return items[0] if len(items) == 1 else f"[ {' '.join(items)} ]"


def _note(tone: Tone) -> str:
    octaves = tone.pitch.octave - 4
    return str(tone.spelling).lower() + (f"({octaves})" if octaves else "")
