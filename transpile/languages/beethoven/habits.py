"""Cures for what a musician would write, but Beethoven reads otherwise."""

import re
from collections.abc import Sequence

from transpile.core.cures import Advice, Habit, rewrite
from transpile.core.symbols import Type
from transpile.core.types import BOOL, INT, STRING, Value
from transpile.languages.beethoven.types import (
    CHORD,
    DOUBLE,
    DURATION,
    METER,
    NOTE,
    PITCH,
    SEQ,
)
from transpile.source import heading
from transpile.source.diagnostics import Fix, Report
from transpile.source.text import Source, Span

_METER = re.compile(r'["{]?\s*(\d+)\s*(?:/|,\s*(?:1/)?)\s*(\d+)\s*["}]?')


def _meter_call(call: str) -> str:
    return "Score." + _METER.sub(r"{\1, 1/\2}", call)


HABITS = (
    Habit(r"[a-g]b?\d?", "a pitch starts with a capital: `C`, `Bb3`", str.capitalize),
    Habit("[Rr]|rest", "a rest is `0`", lambda _: "0"),
    Habit("tempo|Tempo|bpm", "write `Score.tempo`", lambda _: "Score.tempo"),
    Habit("setTempo", "write `Score.tempo = 90;`"),
    Habit(
        r"setTimeSignature(?:\([^(){};]*\))?",
        "write `Score.setTimeSignature({6, 1/8});`, or open the score with"
        " `// @meter 6/8`",
        _meter_call,
    ),
    Habit(
        r"setKeySignature(?:\([A-G][#b]?\))?",
        "write `Score.setKeySignature(KeyMajor(D));`",
        lambda call: "Score." + re.sub(r"\(.*", r"(KeyMajor\g<0>)", call),
    ),
)

_NOTE_VALUES = {
    "2": "a half",
    "4": "a quarter",
    "8": "an eighth",
    "16": "a sixteenth",
    "32": "a thirty-second",
}
_DOTTED = "a dotted duration is a fraction, such as `3/8`"


def advice(value: Value, wanted: Type) -> Advice:
    if wanted is METER and value.type in (DURATION, INT, STRING):
        return meter_advice(value.span)
    if wanted is BOOL:
        return "compare it with something, as in `n != 0`"
    if (value.type, wanted) == (NOTE, PITCH):
        return "take its `.pitch`"
    if (value.type, wanted) == (DOUBLE, DURATION):
        if (written := value.span.text.removesuffix(".")) in _NOTE_VALUES:
            return rewrite(value.span, f"3/{2 * int(written)}", _DOTTED)
        return "write a fraction of a whole note, such as `1/4`"
    return None


def operator_advice(operator: str, operands: Sequence[Value]) -> Advice:
    types = [operand.type for operand in operands]
    if types[0] in (NOTE, CHORD) and (DURATION in types or operator == "/"):
        both = operands[0].span.to(operands[-1].span)
        if dotted := re.search(r":(1/\d+)\.$", both.text):
            return dot_advice(
                both._replace(start=both.start + dotted.start(1), end=both.end - 1)
            )
        if not (timed := re.fullmatch(r"([^:()]+):([^:()]+)", both.text)):
            return "`:` comes first, so bracket the duration: `C:(1/4 + 1/8)`"
        note = f"{timed[1]}:({timed[2].strip()})"
        return rewrite(
            both, note, f"`:` comes first, so bracket the duration: `{note}`"
        )
    if operator in ("+", "||") and types == [SEQ, SEQ]:
        return "sequences join when they stand side by side: `a b`"
    return None


def meter_advice(written: Span) -> Advice:
    """For `6/8`, `"6/8"`, `{6/8}` or `6, 8`."""
    match = _METER.fullmatch(written.text)
    count, unit = match.groups() if match else ("6", "8")
    meter = f"{{{count}, 1/{unit}}}"
    help = f"write `{meter}`, or open the score with `// @meter {count}/{unit}`"
    return rewrite(written, meter, help) if match else help


def dot_advice(duration: Span) -> Advice:
    """For a duration that a dot follows."""
    unit = re.fullmatch(r"1/(\d{1,3})", duration.text)
    dotted = duration._replace(end=duration.end + 1)
    if not (unit and dotted.text.endswith(".")):
        return _DOTTED
    return rewrite(dotted, f"3/{2 * int(unit[1])}", _DOTTED)


def hint_at_fraction(report: Report, length: Span) -> None:
    """Other notations write `C:4` for a quarter note."""
    if (number := length.text) in _NOTE_VALUES:
        report.hint(
            length,
            f"this lasts {number} whole notes, which is {4 * int(number)} beats",
            f"for {_NOTE_VALUES[number]} note, write `1/{number}`",
            Fix(length, f"1/{number}"),
        )


def hint_at_key(source: Source, report: Report) -> None:
    """For a score with degrees, whose only key stands in its heading."""
    for line in heading.lines(source):
        key = re.fullmatch(r"([A-G][#b]?) ?(?:major|(m|minor))?", line.text)
        if line.name == "key" and key and (key[1] != "C" or key[2]):
            scale = f"Key{'Minor' if key[2] else 'Major'}({key[1]})"
            report.hint(
                line.value,
                "`@key` changes no pitch, so this score's degrees are those of C major",
                f"to move them, write `Score.setKeySignature({scale});`",
            )
