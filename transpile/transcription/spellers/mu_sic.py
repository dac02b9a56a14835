"""μ-sic: one line of commands, since its clock never goes back."""

from collections.abc import Iterator, Sequence

from runtime_lib.durations import Beats
from runtime_lib.limits import SLOWEST_MIDI_TEMPO
from transpile.languages.mu_sic.words import WORDS
from transpile.source.wording import listed
from transpile.transcription.plan import Entry, Passage, Plan, Step, Tone
from transpile.transcription.spellers import text

_COMMENT = WORDS.lexicon.comments[0]
_OCTAVES = range(9)
_MOST_OVERLAPS = 0.25  # of the steps of a tune, which is written in chains
_ACCIDENTALS = {-1: " flat", 0: "", 1: " sharp"}


def spell(plan: Plan) -> str:
    tempo = max(round(plan.sections[0].bpm), SLOWEST_MIDI_TEMPO)
    [[voice]] = plan.voices
    players = f"{listed(plan.players, 'and')} share the one clock"
    steps = list(plan.steps())
    is_tune = sum(map(_overlaps, steps)) < _MOST_OVERLAPS * len(steps)
    return text.paragraphs(
        text.opening(plan, _COMMENT),
        f"tempo: {tempo}",
        _COMMENT.around(players) if len(plan.players) > 1 else "",
        *(_function(passage, is_tune) for passage in plan.passages),
        "\n".join(_far_notes(plan)),
        f"call {voice.name}",
    )


def _overlaps(step: Step) -> bool:
    return any(tone.length != step.length for tone in step.tones)


def _function(passage: Passage, is_tune: bool) -> str:
    words = (_commands(entry, is_tune) for entry in passage.entries)
    body = text.block(passage, words, _COMMENT, "  ", " " if is_tune else "   ")
    return f"function {passage.name}\n{body}\nend function"


def _commands(entry: Entry, is_tune: bool) -> list[str]:
    if isinstance(entry.music, Passage):
        call = f"call {entry.music.name}"
        return [f"repeat {entry.times} {call} end repeat" if entry.times > 1 else call]
    if entry.times > 1:
        return [f"wait {entry.music[0].length * entry.times}"]
    moments = list(_moments(entry.music))
    return list(_chains(moments) if is_tune else map(_moment, moments))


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


def _chains(moments: Sequence[Step]) -> Iterator[str]:
    """`then after` cannot reach back into a note, so an overlap ends a chain."""
    link = ""
    for count, step in enumerate(moments, 1):
        lengths = {tone.length for tone in step.tones}
        gap = step.length - max(lengths, default=0)
        if len(lengths) == 1 and gap >= 0 and count < len(moments):
            yield link + _plays(step.tones)
            link = f"then after {gap} "
        else:
            yield link + _moment(step)
            link = ""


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
