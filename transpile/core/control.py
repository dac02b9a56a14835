"""The statements that the curly-bracket languages have in common."""

import ast
from collections.abc import Callable, Iterable, Sequence

from transpile.core import elements, model, tree
from transpile.core import nodes as py
from transpile.core.assignments import Assignments
from transpile.core.precedence import Binary
from transpile.core.symbols import Routine, Type, Variable
from transpile.core.types import INT, NOTHING, UNKNOWN, Value, array_of, deep_copy
from transpile.source.model import Node, Token
from transpile.source.text import Span


class ControlFlow(Assignments):
    """A language adds its own statements in `statement`, and passes the rest here."""

    has_several_results = False
    needs_a_body = False  # whether `while (x);` is an error, and not just suspect

    def statement(self, node: Node) -> list[tree.Statement]:
        match node:
            case model.Evaluation():
                return spanning(self.evaluation(node.expression), node.span)
            case model.If():
                return [self._if(node)]
            case model.While():
                test = self.condition(node.condition)
                return [tree.While(test, self.body(node.body), node.span)]
            case model.For():
                return [self._for(node)]
            case model.Block():
                return [self.body(node)]
            case model.Jump():
                return [tree.Jump(node.keyword.text, node.span)]
            case model.Return():
                return self._return(node)
            case model.Empty():
                return []
        return self.evaluation(node)

    def statements(self, nodes: Iterable[Node]) -> list[tree.Statement]:
        return [lowered for node in nodes for lowered in self.statement(node)]

    def body(self, node: Node) -> tree.Block:
        """A block, or the single statement that stands for one."""
        if isinstance(node, model.Empty):
            tell = self.report.error if self.needs_a_body else self.report.warn
            tell(
                node.span,
                "this `;` leaves the statement before it with nothing to run",
                "remove it, or write `{ }` for an empty body",
            )
        with self.nested(node.span):
            return self.open_body(node)

    def open_body(self, node: Node) -> tree.Block:
        """A body that shares the current scope, as a function's does its parameters'."""
        nodes = node.statements if isinstance(node, model.Block) else [node]
        return tree.Block(self.statements(nodes), node.span)

    def evaluation(self, node: Node) -> list[tree.Statement]:
        """An expression that stands as a statement."""
        node = self.arranged(node)
        if self.is_assignment(node):
            return self.assignment(node)
        value = self.effect(node)
        if value.type not in (UNKNOWN, NOTHING) and not py.has_effects(value.node):
            self.unused_value(node, value)
        return [tree.Evaluate(value.node, node.span)]

    def unused_value(self, node: Node, value: Value) -> None:
        equality = isinstance(node, Binary) and node.operator.text in ("==", "=:=")
        self.report.warn(
            node.span,
            f"this gives {value.type.noun}, but nothing is done with it",
            (
                "to assign, write `=`"
                if equality
                else "assign it to a variable, or remove it"
            ),
        )

    def define(
        self, name: Token, type: Type, value: Value, span: Span
    ) -> tuple[Variable, tree.Statement]:
        """Declare a variable with its first value, which already has its type."""
        variable = self.declare(name, type)
        node = value.node
        # Python cannot tell the type from None or an empty list.
        vague = isinstance(node, ast.List) and not node.elts or py.is_none(node)
        return variable, tree.Assign(py.Reference(variable), value.owned, span, vague)

    def parameter(self, name: Token, type: Type) -> Variable:
        variable = self.declare(name, type)
        variable.is_parameter = True
        return variable

    def function(
        self, routine: Routine, body: tree.Block, span: Span | None
    ) -> tree.Function:
        """Changeable arguments that are passed by value are copied on the way in."""
        for parameter in reversed(routine.parameters):
            if (copy := parameter.type.copy) and not parameter.by_reference:
                name = py.Reference(parameter)
                body.statements.insert(
                    0, tree.Assign(name, py.Copy(copy(name), name), None)
                )
        return tree.Function(routine, body, span)

    def result(self, routine: Routine, node: model.Return) -> ast.expr:
        """What a `return` gives, checked against the function's result."""
        if not node.values:
            if routine.result not in (NOTHING, UNKNOWN):
                self.error(
                    node.span, f"`{routine.name}` must return {routine.result.noun}"
                )
            return py.constant(None)
        if routine.result is NOTHING:
            self.effect(node.values[0])
            message = f"`{routine.name}` has no result, so it cannot return a value"
            return self.error(node.values[0].span, message).node
        role = f"the result of `{routine.name}`"
        return released(self.expecting(node.values[0], routine.result, role))

    def for_each(
        self,
        name: Token,
        items: Value,
        type: Type,
        body: Callable[[Variable], tree.Block],
        span: Span,
    ) -> list[tree.Statement]:
        """A loop whose variable is the element itself: assigning it changes `items`."""
        with self.inner_scope():
            variable = self.declare(name, type)
            held = py.root_of(items.node)[0] is not None
            if held:
                variable.element_of = items.node
            # Made before the body is, since they must outlive all that is in it.
            index = self.temporary("index", INT)
            holder = self.temporary("items", items.type)
            block = body(variable)
            is_rivalled = held and elements.stores_into(block, items.node)
            if not is_rivalled and not (held and elements.assigns(block, variable)):
                return [tree.ForEach([variable], items.node, block, span)]
            prelude: list[tree.Statement] = []
            array = items.node
            if not py.variable_of(array):
                holder.element_of, array = array, py.Reference(holder)
                prelude = [tree.Assign(array, items.node, span)]
            elements.tie(
                block, variable, py.item(array, py.Reference(index)), is_rivalled
            )
            counted = py.call(py.builtin("enumerate"), array)
            return [*prelude, tree.ForEach([index, variable], counted, block, span)]

    def range_of(self, name: Token, nodes: Sequence[Node], span: Span) -> Value:
        """`range(stop)` or `range(start, stop)`, which leave out `stop`."""
        if len(nodes) not in (1, 2):
            return self.wrong_count(name, (1, 2), len(nodes))
        bounds = [py.constant(0), *self.arguments(name, nodes, [INT] * len(nodes))]
        return Value(py.counting(bounds[-2], bounds[-1]), array_of(INT), span)

    def _if(self, node: model.If) -> tree.If:
        branches = [
            tree.Branch(self.condition(each.condition), self.body(each.body), each.span)
            for each in node.branches
        ]
        if node.otherwise:
            branches.append(tree.Branch(None, self.body(node.otherwise), None))
        return tree.If(branches, node.span)

    def _for(self, node: model.For) -> tree.For:
        with self.inner_scope():
            start = self.statement(node.start) if node.start else []
            test = (
                self.condition(node.condition) if node.condition else py.constant(True)
            )
            step = self.evaluation(node.step) if node.step else []
            body = self.body(node.body)
        return tree.For(tree.Block(start), test, tree.Block(step), body, node.span)

    def _return(self, node: model.Return) -> list[tree.Statement]:
        if self.routine is None:
            self.error(node.span, "`return` can only stand inside a function")
            return []
        if len(node.values) > 1 and not self.has_several_results:
            self.error(node.values[1].span, "a function returns only one value")
        return [tree.Return(self.result(self.routine, node), node.span)]


def spanning(lowered: list[tree.Statement], span: Span) -> list[tree.Statement]:
    for statement in lowered:
        statement.span = span
    return lowered


def or_null(type: Type) -> ast.expr:
    return ast.BinOp(type.annotation, ast.BitOr(), py.constant(None))


def copy_null_safely(module: tree.Module) -> None:
    """For a program whose values may be None, which has no `copy` method."""
    for statement in tree.descendants(*module.files):
        for node in statement.landmarks:
            if isinstance(node, py.Copy):
                node.careful = node.chosen = deep_copy(node.plain)


def released(value: Value) -> ast.expr:
    """A function's result, copied if it outlives the call under another name."""
    root, _ = py.root_of(value.node)
    return value.owned if root and root.is_shared else value.node
