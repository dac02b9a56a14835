"""C♭'s rules, and the function for each class of its model."""

from transpile.core import model as shared
from transpile.core.cures import Habit
from transpile.core.precedence import Binary, Precedence, Suffixed, Unary
from transpile.core.rules import Rules
from transpile.core.standard import STANDARD
from transpile.languages.cflat import (
    calls,
    declarations,
    expressions,
    library,
    model,
    operators,
    statements,
)
from transpile.languages.cflat.state import CFlatChecker

RULES: Rules[CFlatChecker] = STANDARD._replace(
    expressions={
        **STANDARD.expressions,
        model.Note: expressions.lower_note,
        model.Tone: expressions.lower_note_item,
        model.Slashed: expressions.lower_note_item,
        model.SignedInteger: expressions.lower_note_item,
        model.Make: expressions.lower_make,
        model.Call: calls.lower_call,
        shared.Name: expressions.lower_name,
        shared.List: expressions.lower_array,
        shared.Group: expressions.lower_group,
        Suffixed: expressions.lower_suffixed,
        Binary: operators.lower_binary,
        Unary: operators.lower_unary,
    },
    statements={
        **STANDARD.statements,
        model.Declaration: declarations.lower_declaration,
        model.DoWhile: statements.lower_do_while,
        shared.ForEach: statements.lower_for_each,
    },
    precedence=Precedence(
        *("* / %", "+ -", "<< >>", "< <= > >=", "== !=", "&", "^", "|", "&&", "||"),
        assignments="= += -= *= /= %= &= |= ^= <<= >>= ?",
    ),
    operators=library.OPERATORS,
    operate=operators.operate,
    conversion=operators.conversion,
    wanting=expressions.wanting,
    declare=declarations.declare,
    is_assignment=operators.is_assignment,
    target=statements.lower_target,
    assigned=statements.assigned,
    store=statements.store,
    result=lambda checker, routine, node: checker.inference.result(routine, node),
    habits=(
        Habit("[A-G]b", "a flat is `-` after the tone: `B-`", lambda w: f"{w[0]}-"),
        Habit(
            r"[A-G]\d",
            "a space parts the tone from the octave, which is 0 at middle C: `(C 0 q)`",
        ),
        Habit("[Tt]empo|bpm", "give a tempo when you play: `bplay(song, 90)`"),
    ),
    advice=operators.advice,
    operator_advice=operators.operator_advice,
)
