"""Python: a line for each voice, and a function that makes a piece of them.

The text is laid out as black would leave it, which spares a long piece the wait.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from runtime_lib.durations import Beats
from runtime_lib.generated import MARK
from runtime_lib.instruments import PIANO, Instrument
from runtime_lib.signatures import within_seven
from runtime_lib.timeline import DEFAULT_VELOCITY
from transpile.python.escaping import docstring, string_literal
from transpile.transcription.plan import Entry, Part, Passage, Plan, Step
from transpile.transcription.spellers import text
from transpile.transcription.spellers.python_marks import (
    call,
    changes,
    events_by_part,
    number,
)

_LONGEST_TEXT = 60  # so that the bar numbers fit beside it


def spell(plan: Plan) -> str:
    velocities = Counter(tone.velocity for step in plan.steps() for tone in step.tones)
    [(velocity, _)] = velocities.most_common(1)
    has_kit = any(_is_kit(part.instrument) for part in plan.parts)
    imports = [
        f"from runtime_lib import {'Instrument, ' * has_kit}Sheet",
        "from runtime_lib.dialects.parts import Line, Piece",
    ]
    top = text.paragraphs(
        docstring(f"{MARK} from {plan.files.source}."),
        "\n".join(imports),
        *(_line(passage, velocity) for passage in plan.passages),
    )
    saving = call("compose().save", [string_literal(plan.files.safe_midi)])
    return "\n\n".join(
        [
            top,
            "\n".join(["def compose() -> Sheet:", *_composing(plan, velocity), ""]),
            f"def main() -> None:\n{saving}\n",
            'if __name__ == "__main__":\n    main()\n',
        ]
    )


def _composing(plan: Plan, velocity: int) -> Iterator[str]:
    literals = {word: string_literal(value) for word, value in plan.heading.items()}
    literals["tempo"] = plan.heading["tempo"]
    if "pickup" in literals:
        literals["pickup"] = number(plan.music.bars[0].duration)
    if velocity != DEFAULT_VELOCITY:
        literals["velocity"] = str(velocity)
    if plan.music.first_bar != ("pickup" not in literals):
        literals["first_bar"] = str(plan.music.first_bar)
    yield call("piece = Piece", [f"{word}={each}" for word, each in literals.items()])
    yield from changes(plan.music)
    *events, others = events_by_part(plan)
    for part, own in zip(plan.parts, events, strict=True):
        yield call(f"{'part = ' if own else ''}piece.add_part", list(_arguments(part)))
        yield from own
    if others:
        yield "    part = piece.conductor"
        yield from others
    yield "    return piece.to_sheet()"


def _arguments(part: Part) -> Iterator[str]:
    yield string_literal(part.title)
    yield from (voice.name for [voice] in part.voices)
    if _is_kit(part.instrument):
        yield f"instrument=Instrument({part.instrument.program}, is_drums=True)"
    elif part.instrument != PIANO:
        yield f"instrument={string_literal(part.instrument.name)}"
    if part.track and part.track.key:
        yield f"key={string_literal(within_seven(part.track.key).name)}"


def _is_kit(instrument: Instrument) -> bool:
    """Whether it is one of the drum kits that have no name."""
    return instrument.is_drums and instrument.program != 0


def _line(passage: Passage, velocity: int) -> str:
    lines = []
    for entry in passage.entries:
        first, *others = _items(entry, velocity)
        lines += [f"    {first},  # {text.bars_of(entry)}"]
        lines += [f"    {item}," for item in others]
    return "\n".join([f"{passage.name} = Line(", *lines, ")"])


def _items(entry: Entry, velocity: int) -> list[str]:
    if isinstance(entry.music, Passage):
        return [text.times(entry.music.name, entry)]
    items = [f'"{each}"' for each in _strings(entry.music, velocity)]
    return [text.times(f"Line({items[0]})", entry)] if entry.times > 1 else items


def _strings(steps: Sequence[Step], usual: int) -> Iterator[str]:
    """A length or a velocity is said where it changes, and afresh in each string."""
    string = ""
    in_force: tuple[Beats, int] = 1, usual
    for group in text.tuplets(steps):
        word, after = _words(group, *in_force)
        if string and len(string) + len(word) >= _LONGEST_TEXT:
            yield string
            string, (word, after) = "", _words(group, 1, usual)
        string, in_force = f"{string} {word}".lstrip(), after
    yield string


def _words(
    steps: Sequence[Step], length: Beats, velocity: int
) -> tuple[str, tuple[Beats, int]]:
    """Their text, and the length and the velocity that are in force after it."""
    words = []
    for step in steps:
        pitches = []
        for tone in reversed(step.tones):
            name = f"{tone.pitch.hertz!r}Hz" if tone.pitch.is_free else tone.pitch.name
            pitches.append(
                name + ("" if tone.velocity == velocity else f"@{tone.velocity}")
            )
            velocity = tone.velocity
        ending = "" if step.length == length else f":{step.length}"
        words.append(("&".join(pitches) or "r") + ending)
        length = step.length
    return " ".join(words), (length, velocity)
