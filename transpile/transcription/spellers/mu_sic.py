"""μ-sic: one line of commands, since its clock never goes back."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from runtime_lib.durations import Beats
from runtime_lib.limits import SLOWEST_MIDI_TEMPO
from transpile.languages.mu_sic.words import WORDS
from transpile.transcription.plan import Entry, Passage, Plan, Step, Tone
from transpile.transcription.spellers import text

_COMMENT = WORDS.lexicon.comments[0]
_OCTAVES = range(9)
_ACCIDENTALS = {-1: " flat", 0: "", 1: " sharp"}


def spell(plan: Plan) -> str:
    tempo = max(round(plan.sections[0].bpm), SLOWEST_MIDI_TEMPO)
    [[voice]] = plan.voices
    is_one_line = all(
        tone.length == step.length for step in plan.steps() for tone in step.tones
    )
    return text.paragraphs(
        text.opening(plan, _COMMENT),
        f"tempo: {tempo}",
        *(_function(passage, is_one_line) for passage in plan.passages),
        "\n".join(_far_notes(plan)),
        f"call {voice.name}",
    )


def _function(passage: Passage, is_one_line: bool) -> str:
    words = (_commands(entry, is_one_line) for entry in passage.entries)
    body = text.block(passage, words, _COMMENT, "  ", " " if is_one_line else "   ")
    return f"function {passage.name}\n{body}\nend function"


def _commands(entry: Entry, is_one_line: bool) -> list[str]:
    if isinstance(entry.music, Passage):
        call = f"call {entry.music.name}"
        return [f"repeat {entry.times} {call} end repeat" if entry.times > 1 else call]
    if entry.times > 1:
        return [f"wait {entry.music[0].length * entry.times}"]
    moments = list(_moments(entry.music))
    return list(_chain(moments)) if is_one_line else list(map(_moment, moments))


def _moments(steps: Sequence[Step]) -> Iterator[Step]:
    """`steps`, each with any rest after it."""
    moment = steps[0]
    for step in steps[1:]:
        if step.tones:
            yield moment
            moment = step
        else:
            moment = moment._replace(length=moment.length + step.length)
    yield moment


def _chain(moments: list[Step]) -> Iterator[str]:
    if not moments[0].tones:
        yield f"wait {moments.pop(0).length}"
    if moments:
        yield _plays(moments[0].tones)
        for before, step in pairwise(moments):
            gap = before.length - before.tones[0].length
            yield f"then after {gap} {_plays(step.tones)}"
        yield f"wait {moments[-1].length}"


def _moment(step: Step) -> str:
    return f"{_plays(step.tones)} wait {step.length}".lstrip()


def _plays(tones: Sequence[Tone]) -> str:
    by_length: dict[Beats, list[str]] = {}
    for tone in tones:
        by_length.setdefault(tone.length, []).append(_note(tone))
    return " ".join(
        f"play {' & '.join(notes)} {length}" for length, notes in by_length.items()
    )


def _note(tone: Tone, octave: int | None = None) -> str:
    octave = tone.pitch.octave if octave is None else octave
    letter, accidental = (
        tone.spelling.letter.lower(),
        _ACCIDENTALS[tone.spelling.alteration],
    )
    if octave in _OCTAVES:
        return f"{letter}_{octave}{accidental}"
    side = f"lowest{-octave}" if octave < 0 else "highest"
    return f"chord {side}_{letter}{accidental.replace(' ', '_')}"


def _far_notes(plan: Plan) -> Iterator[str]:
    """A note beyond the octaves that have names is a shifted chord."""
    tones = (tone for step in plan.steps() for tone in step.tones)
    far = {_note(tone): tone for tone in tones if tone.pitch.octave not in _OCTAVES}
    for chord, tone in far.items():
        octave = tone.pitch.octave
        near = _OCTAVES[0 if octave < 0 else -1]
        yield f"{chord} = {_note(tone, near)}"
        yield f"shift {chord} {'down' if octave < 0 else 'up'} {12 * abs(octave - near)}"
