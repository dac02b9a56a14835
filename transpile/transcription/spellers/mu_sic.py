"""μ-sic: one line of commands, since its clock never goes back.

A tune is written in chains. Several voices are a table, with a column for each.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence

from runtime_lib.durations import Beats
from runtime_lib.limits import SLOWEST_MIDI_TEMPO
from transpile.languages.mu_sic.words import WORDS
from transpile.source.wording import listed
from transpile.transcription.plan import Passage, Plan, Step, Tone
from transpile.transcription.spellers import text

_COMMENT = WORDS.lexicon.comments[0]
_OCTAVES = range(9)
_MOST_COLUMNS = 6
_ACCIDENTALS = {-1: " flat", 0: "", 1: " sharp"}


def spell(plan: Plan) -> str:
    tempo = max(round(plan.sections[0].bpm), SLOWEST_MIDI_TEMPO)
    [[voice]], strands = plan.voices, plan.parts[0].strands
    is_crowded = len(strands) > _MOST_COLUMNS
    return text.paragraphs(
        text.opening(plan, _COMMENT),
        f"tempo: {tempo}",
        _COMMENT.around(f"For {listed(strands, 'and')}") if is_crowded else "",
        *(
            f"function {passage.name}\n{_body(passage, strands)}\nend function"
            for passage in plan.passages
        ),
        "\n".join(_far_notes(plan)),
        f"call {voice.name}",
    )


def _body(passage: Passage, strands: Sequence[str]) -> str:
    if not strands:
        return text.block(passage, _entries(passage, _chains), _COMMENT, "  ")
    if len(strands) > _MOST_COLUMNS:
        words = _entries(passage, lambda moments: map(_moment, moments))
        return text.block(passage, words, _COMMENT, "  ", "   ")
    return _table(passage, strands)


def _entries(
    passage: Passage, commands: Callable[[list[Step]], Iterable[str]]
) -> Iterator[list[str]]:
    for entry in passage.entries:
        if isinstance(entry.music, Passage):
            call, times = f"call {entry.music.name}", entry.times
            yield [f"repeat {times} {call} end repeat" if times > 1 else call]
        elif entry.times > 1:
            yield [f"wait {entry.music[0].length * entry.times}"]
        else:
            yield list(commands(list(_moments(entry.music))))


def _table(passage: Passage, strands: Sequence[str]) -> str:
    """A row for each moment, under the names of the voices."""

    def cells(step: Step) -> list[str]:
        own = ([t for t in step.tones if t.strand == n] for n in range(len(strands)))
        return list(map(_plays, own))

    def row(texts: Sequence[str]) -> str:
        return "".join(f"{each:{n}}  " for each, n in zip(texts, widths, strict=True))

    names = [_COMMENT.around(strands[0]), *strands[1:]]
    lines = [e.music for e in passage.entries if not isinstance(e.music, Passage)]
    table = [cells(step) for line in lines for step in line if step.tones]
    widths = [max(map(len, column)) for column in zip(names, *table, strict=True)]
    rows = _entries(passage, lambda ms: (f"{row(cells(m))}wait {m.length}" for m in ms))
    body = text.numbered(
        passage, [[f"  {each}" for each in own] for own in rows], _COMMENT
    )
    return f"  {row(names).rstrip()}\n{body}" if table else body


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
    letter = tone.spelling.letter.lower()
    accidental = _ACCIDENTALS[tone.spelling.alteration]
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
