"""Beethoven's pitches, notes, chords and sequences."""

from collections.abc import Sequence

from transpile.core import model as shared, nodes as py
from transpile.core.symbols import Type
from transpile.core.types import INT, UNKNOWN, Array, Value
from transpile.languages.beethoven import model
from transpile.languages.beethoven.coercions import SOUNDS
from transpile.languages.beethoven.habits import hint_at_fraction
from transpile.languages.beethoven.music import bare_duration, word_of_pitch
from transpile.languages.beethoven.state import BeethovenChecker
from transpile.languages.beethoven.types import CHORD, DURATION, NOTE, PITCH, SEQ
from transpile.source.model import Node
from transpile.source.text import Span


def lower_pitch(checker: BeethovenChecker, node: model.Pitch) -> Value:
    return Value(
        checker.music.pitch(py.constant(node.text), node.span), PITCH, node.span
    )


def spelt_out(checker: BeethovenChecker, plain: model.Plain) -> Node:
    """A note that was read in one step, as the tokens that it is made of."""
    sound, _, length = plain.text.replace("..", ":").partition(":")
    base = sound.rstrip("^_")
    items: list[Node] = [
        (shared.Integer if base.isdigit() else model.Pitch)(base, plain.span)
    ]
    items += [shared.Postfix(mark, plain.span) for mark in sound[len(base) :]]
    if length:
        items += [shared.Infix(":", plain.span), model.Ratio(length, plain.span)]
    return checker.rules.precedence.arrange(items)


def lower_octave(
    checker: BeethovenChecker, operand: Node, mark: shared.Postfix, span: Span
) -> Value:
    value = checker.expression(operand)
    if value.type not in (NOTE, CHORD, SEQ):
        value = checker.convert(value, PITCH, f"what `{mark.text}` moves")
    if word := word_of_pitch(value.node):
        return Value(
            checker.music.pitch(py.constant(word + mark.text), span), PITCH, span
        )
    return Value(
        py.offset(value.node, 12 if mark.text == "^" else -12), value.type, span
    )


def lower_note(
    checker: BeethovenChecker, sound: Node | None, length: Node, span: Span
) -> Value:
    value = checker.expression(sound) if sound else None
    duration = checker.expecting(length, DURATION, "a note's duration").node
    hint_at_fraction(checker.report, length.span)
    if value and value.type in (NOTE, CHORD):
        return Value(
            py.method(value.node, "lasting", bare_duration(duration)), value.type, span
        )
    pitch = checker.convert(value, PITCH, "a note's pitch").node if value else None
    return Value(checker.music.note(pitch, duration, span), NOTE, span)


def lower_collection(
    checker: BeethovenChecker, type: Type, nodes: Sequence[Node], span: Span
) -> Value:
    """A sequence or a chord of these items."""
    items = [_material(checker, node, type) for node in nodes]
    return Value(checker.music.collection(type, items), type, span)


def _material(checker: BeethovenChecker, node: Node, whole: Type) -> Value:
    if isinstance(node, model.Plain):
        return Value(py.constant(node.text.replace("..", ":")), NOTE, node.span)
    node = checker.arranged(node)
    value = checker.wanting(node, whole if isinstance(node, shared.List) else None)
    type = value.type.item if isinstance(value.type, Array) else value.type
    if value.type is INT:
        return checker.convert(value, PITCH, "a degree")
    if type in SOUNDS or type is UNKNOWN or (whole is SEQ and type in (SEQ, DURATION)):
        return value
    kinds = (
        "notes, pitches, chords, durations and sequences"
        if whole is SEQ
        else "notes and pitches"
    )
    return checker.error(
        value.span, f"{whole.noun} holds {kinds}, but this is {value.type.noun}"
    )
