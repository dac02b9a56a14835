"""Beats++: a sheet of loose notes for each voice, which the heading bars.

A note may not overflow its measure, so voices are superimposed as one long measure each.
"""

import re
from collections.abc import Iterator
from fractions import Fraction

from runtime_lib.note import Note
from runtime_lib.pitch import MIDDLE_C
from transpile.languages.beats.words import WORDS
from transpile.transcription.plan import Entry, Passage, Plan, Step, Tone
from transpile.transcription.spellers import text, units

_COMMENT = WORDS.lexicon.comments[0]

_JOINED = """\
<-- A whole voice as one measure, so that its notes can cross bar lines -->
func _joined[Sheet Voice] returns [Measure] {
    Measure Whole = new Measure[Voice._duration];
    duration now = 0;
    for (int i = 0; i < Voice.length; i++) {
        for (int n = 0; n < Voice<i>.length; n++) Whole.add[Voice<i>[n], now];
        now += Voice<i>._duration;
    }
    return Whole;
}"""


def spell(plan: Plan) -> str:
    tick = units.choose_tick(plan, 1, float)
    chords = [step.tones for step in plan.steps() if len(step.tones) > 1]
    # A chord's function takes one type, and only `freq` has room for a free frequency.
    in_hertz = any(tone.pitch.is_free for chord in chords for tone in chord)
    sizes = sorted(set(map(len, chords)))
    sheets = [_sheet(passage, tick) for passage in plan.passages]
    body = "\n\n".join([*sheets, _ending(plan)])
    aliases = list(_aliases(plan, in_hertz))
    if "(rest, " in body:
        aliases.append("#alias rest 0.0")
    return text.paragraphs(
        text.opening(plan, _COMMENT, units.unit_of(tick, 1), units.spelling(tick, str)),
        "import io from 'io';",
        "\n".join(aliases),
        *(_chord_function(size, "freq" if in_hertz else "pitch") for size in sizes),
        _JOINED if len(plan.voices) > 1 else "",
        f"func start[None] returns [None] {{\n{body}\n}}",
    )


def _aliases(plan: Plan, in_hertz: bool) -> Iterator[str]:
    tones = (tone for step in plan.steps() for tone in step.tones)
    pitches = {_pitch(tone): tone.pitch for tone in tones if not tone.pitch.is_free}
    for name, pitch in sorted(pitches.items(), key=lambda item: item[1]):
        yield f"#alias {name} {Note(pitch).freq if in_hertz else pitch.midi - MIDDLE_C}"


def _chord_function(size: int, kind: str) -> str:
    names = [f"p{number}" for number in range(1, size + 1)]
    parameters = "".join(f"{kind} {name}, " for name in names)
    lines = [
        "Measure Chord = new Measure[beats];",
        *(f"Chord.add[({name}, beats), 0];" for name in names),
        "return Chord;",
    ]
    body = "".join(f"    {line}\n" for line in lines)
    return (
        f"func _chord{size}[{parameters}duration beats] returns [Measure] {{\n{body}}}"
    )


def _ending(plan: Plan) -> str:
    first, *others = names = [_name(voice) for [voice] in plan.voices]
    path = f", {text.quoted(plan.files.safe_midi)}" if plan.files.clashes else ""
    if not others:
        return f"    io.to_midi[{first}{path}];"
    lines = [f"Song ++= _joined[{name}];" for name in names[1:]]
    lines = [f"Measure Song = _joined[{first}];", *lines, f"io.to_midi[Song{path}];"]
    return "\n".join(f"    {line}" for line in lines)


def _sheet(passage: Passage, tick: Fraction) -> str:
    name = _name(passage)
    statements = [text.chained(_terms(each, tick), "+") for each in passage.entries]
    for words in statements:
        words[0] = f"{name} += {words[0]}"
        words[-1] += ";"
    return f"    Sheet {name};\n{text.block(passage, statements, _COMMENT)}"


def _terms(entry: Entry, tick: Fraction) -> list[str]:
    count = f"{entry.times} * " if entry.times > 1 else ""
    if isinstance(entry.music, Passage):
        return [count + _name(entry.music)]
    if count:
        return [f"{count}new Measure[{entry.music[0].length // tick}]"]
    return [
        " + ".join(_term(step, tick) for step in group)
        for group in text.tuplets(entry.music)
    ]


def _term(step: Step, tick: Fraction) -> str:
    pitches = ", ".join(map(_pitch, reversed(step.tones))) or "rest"
    items = f"{pitches}, {step.length // tick}"
    return f"_chord{len(step.tones)}[{items}]" if len(step.tones) > 1 else f"({items})"


def _pitch(tone: Tone) -> str:
    if tone.pitch.is_free:
        return repr(tone.pitch.hertz)
    return tone.pitch.name.replace("#", "s").replace("-", "m")


def _name(passage: Passage) -> str:
    """`RightHand2`, as the language's conventions ask."""
    return re.sub(r"(?:^|(?<!\d)_|_(?!\d))(.)", lambda m: m[1].upper(), passage.name)
