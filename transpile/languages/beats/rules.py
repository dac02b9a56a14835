"""Beats++'s rules, and the function for each class of its model."""

from transpile.core import model as shared, nodes as py
from transpile.core.cures import Habit
from transpile.core.precedence import Binary, Precedence, Suffixed, Unary
from transpile.core.rules import Rules
from transpile.core.standard import STANDARD
from transpile.core.types import Value
from transpile.languages.beats import (
    calls,
    coercions,
    declarations,
    expressions,
    lasting,
    library,
    model,
    names,
    operators,
    statements,
)
from transpile.languages.beats.state import BeatsChecker
from transpile.languages.beats.types import CONVERSIONS, NULL, STRING
from transpile.source.model import Token

RULES: Rules[BeatsChecker] = STANDARD._replace(
    expressions={
        Token: expressions.lower_literal,
        shared.Null: lambda _, node: Value(py.Null(), NULL, node.span),
        shared.Name: names.lower_name,
        shared.Group: expressions.lower_note,
        model.New: expressions.lower_new,
        Suffixed: calls.lower_suffixed,
        Binary: operators.lower_binary,
        Unary: operators.lower_unary,
    },
    statements={
        **STANDARD.statements,
        model.Declaration: declarations.lower_declaration,
        model.Delete: lasting.lower_delete,
        model.Unpacking: declarations.lower_unpacking,
        model.ForRange: statements.lower_for_range,
        shared.Return: statements.lower_return,
    },
    precedence=Precedence(
        *("++", "* / %", "+ -", operators.ORDERINGS, operators.ALL_EQUALITIES),
        *("&&", "||", "&", "|"),
        assignments="= += -= *= /= %= ++=",
    ),
    operators=library.OPERATORS,
    operate=operators.operate,
    operands_convert=False,
    text=STRING,
    conversions=CONVERSIONS,
    conversion=coercions.conversion,
    convert=coercions.convert,
    condition=operators.lower_condition,
    declare=declarations.declare,
    target=statements.lower_target,
    assigned=statements.assigned,
    store=statements.store,
    result=statements.lower_result,
    has_several_results=True,
    needs_a_body=True,
    habits=(
        Habit(
            r"[A-G]b?\d",
            "a pitch is a number of semitones from middle C: C4 is 0, and A4 is 9",
        ),
        Habit("[whq]", "a duration is a whole number of beats"),
        Habit(
            "[Tt]empo|bpm",
            "a beat lasts a second, unless the score opens with `<-- @tempo 90 -->`",
        ),
        Habit("[Tt]rue|[Ff]alse", "truth is 1 or 0", lambda w: str(int(w[0] in "Tt"))),
    ),
    advice=coercions.advice,
    operator_advice=operators.operator_advice,
)
