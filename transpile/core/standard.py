"""C's rules, from which each language's own start."""

from typing import Any

from transpile.core import (
    assignments,
    control,
    conversions,
    literals,
    model,
    naming,
    overloads,
    routines,
    tree,
)
from transpile.core.precedence import Precedence
from transpile.core.rules import Rules
from transpile.core.types import BOOL, FLOAT, INT, STRING, to_float
from transpile.source.model import Token

STANDARD: Rules[Any] = Rules(
    expressions={Token: literals.lower_literal},
    statements={
        model.Evaluation: control.lower_expression_statement,
        model.Block: lambda checker, node: [checker.body(node)],
        model.If: control.lower_if,
        model.While: control.lower_while,
        model.For: control.lower_for,
        model.Jump: lambda _, node: [tree.Jump(node.keyword.text, node.span)],
        model.Return: routines.lower_return,
        model.Empty: lambda _, node: [],
    },
    precedence=Precedence(),
    regrouped=lambda _, items: items,
    operators={},
    operate=overloads.operate,
    operands_convert=True,
    real=FLOAT,
    text=STRING,
    conversions={(INT, FLOAT): to_float},
    conversion=conversions.conversion,
    convert=conversions.convert,
    wanting=lambda checker, node, type: checker.expression(node),
    condition=lambda checker, node: checker.expecting(node, BOOL, "a condition").node,
    declare=naming.declare,
    is_assignment=assignments.is_assignment,
    target=assignments.lower_target,
    assigned=assignments.assigned,
    store=assignments.store,
    evaluation=control.lower_evaluation,
    body=control.lower_body,
    result=routines.lower_result,
    has_several_results=False,
    may_drop_results=False,
    needs_a_body=False,
    habits=(),
    advice=lambda value, wanted: None,
    operator_advice=lambda operator, operands: None,
)
