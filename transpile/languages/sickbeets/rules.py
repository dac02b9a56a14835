"""Sick Beets' rules, and the function for each class of its model."""

from transpile.core import model as shared
from transpile.core.precedence import SIDE_BY_SIDE, Binary, Precedence, Suffixed, Unary
from transpile.core.rules import Rules
from transpile.core.standard import STANDARD
from transpile.languages.sickbeets import (
    calls,
    expressions,
    habits,
    library,
    model,
    names,
    operators,
    statements,
)
from transpile.languages.sickbeets.state import SickBeetsChecker

RULES: Rules[SickBeetsChecker] = STANDARD._replace(
    expressions={
        **STANDARD.expressions,
        model.Note: expressions.lower_note,
        model.Duration: expressions.lower_note,
        model.Instrument: expressions.lower_instrument,
        model.Run: expressions.lower_run,
        model.Phrase: expressions.lower_phrase,
        model.EmptyArray: expressions.lower_empty_array,
        shared.List: expressions.lower_array,
        shared.Group: expressions.lower_group,
        shared.Name: names.lower_name,
        Binary: operators.lower_binary,
        Unary: operators.lower_unary,
        Suffixed: calls.lower_suffixed,
    },
    statements={
        **STANDARD.statements,
        model.Print: statements.lower_print,
        model.ForEach: statements.lower_for_each,
        model.Function: statements.lower_inner_function,
    },
    precedence=Precedence(
        *("* /", "+ -", ":", SIDE_BY_SIDE, ".", "< <= > >=", "== !=", "&&", "||"),
        assignments="=",
    ),
    operators=library.OPERATORS,
    declare=names.declare,
    store=statements.store,
    evaluation=statements.lower_evaluation,
    body=names.lower_body,
    result=statements.lower_result,
    habits=habits.HABITS,
    advice=habits.advice,
    operator_advice=habits.operator_advice,
)
