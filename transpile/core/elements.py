"""Making a loop variable the element itself, which Python's is not."""

import ast

from transpile.core import nodes as py
from transpile.core import tree
from transpile.core.symbols import Variable


def assigns(body: tree.Block, variable: Variable) -> bool:
    return any(_sets(statement, variable) for statement in tree.descendants(body))


def stores_into(body: tree.Block, array: ast.expr) -> bool:
    """Whether `body` gives an item of `array` a new value, by its index."""
    return any(
        isinstance(target, ast.Subscript)
        and not isinstance(target.slice, ast.Slice)
        and py.root_of(target.value) == py.root_of(array)
        for statement in tree.descendants(body)
        for target in statement.targets
    )


def tie(
    body: tree.Block, variable: Variable, element: ast.expr, both_ways: bool
) -> None:
    """Set `element` after each statement that sets `variable`.

    `both_ways` also reads it afresh before each statement that reads `variable`.
    """
    name = py.Reference(variable)
    for block in [
        each for each in tree.descendants(body) if isinstance(each, tree.Block)
    ]:
        statements: list[tree.Statement] = []
        if _sets(block, variable):
            statements.append(tree.Assign(element, name, None))
        for statement in block.statements:
            heads = [statement, *statement.blocks]
            if both_ways and any(
                variable in map(py.variable_of, h.landmarks) for h in heads
            ):
                statements.append(tree.Assign(name, element, None))
            statements.append(statement)
            if any(_sets(head, variable) for head in heads):
                statements.append(tree.Assign(element, name, statement.span))
        block.statements = statements


def _sets(statement: tree.Statement, variable: Variable) -> bool:
    walruses = [n.target for n in statement.landmarks if isinstance(n, ast.NamedExpr)]
    return variable in map(py.variable_of, (*statement.targets, *walruses))
