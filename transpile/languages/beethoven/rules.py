"""Beethoven's rules, and the function for each class of its model."""

from transpile.core import model as shared, nodes as py
from transpile.core.precedence import SIDE_BY_SIDE, Binary, Precedence, Suffixed, Unary
from transpile.core.rules import Rules
from transpile.core.standard import STANDARD
from transpile.core.types import Value
from transpile.languages.beethoven import (
    brackets,
    coercions,
    expressions,
    habits,
    library,
    loops,
    model,
    names,
    notes,
    operators,
    spacing,
    statements,
)
from transpile.languages.beethoven.state import BeethovenChecker
from transpile.languages.beethoven.types import DOUBLE, NULL

RULES: Rules[BeethovenChecker] = STANDARD._replace(
    expressions={
        **STANDARD.expressions,
        model.Pitch: notes.lower_pitch,
        model.Plain: lambda checker, node: checker.wanting(node, None),
        model.Ratio: lambda checker, node: checker.wanting(node, None),
        model.Character: expressions.lower_character,
        model.Braces: brackets.lower_braces,
        shared.List: brackets.lower_list,
        shared.Group: brackets.lower_group,
        shared.Null: lambda _, node: Value(py.Null(), NULL, node.span),
        shared.Name: expressions.lower_name,
        Suffixed: expressions.lower_suffixed,
        Binary: operators.lower_binary,
        Unary: operators.lower_unary,
    },
    statements={
        **STANDARD.statements,
        model.Declaration: statements.lower_simple,
        shared.Evaluation: statements.lower_simple,
        model.Using: names.lower_using,
        shared.ForEach: loops.lower_for_each,
        model.Match: loops.lower_match,
        model.Function: statements.lower_inner_definition,
        model.Struct: statements.lower_inner_definition,
        model.Enum: statements.lower_inner_definition,
        model.Module: statements.lower_inner_definition,
    },
    precedence=Precedence(
        *(": ..", "* / % \\", "+ -", "&", SIDE_BY_SIDE, "== != < <= > >="),
        *("&& and", "|| or"),
        assignments="=",
    ),
    regrouped=spacing.regrouped,
    operators=library.OPERATORS,
    real=DOUBLE,
    conversions=coercions.CONVERSIONS,
    conversion=coercions.conversion,
    convert=coercions.convert,
    wanting=expressions.wanting,
    target=statements.lower_target,
    assigned=statements.assigned,
    store=statements.store,
    evaluation=statements.lower_evaluation,
    result=statements.lower_result,
    may_drop_results=True,
    habits=habits.HABITS,
    advice=habits.advice,
    operator_advice=habits.operator_advice,
)
