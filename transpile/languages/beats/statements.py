"""Beats++'s own statements: declarations, several results, and ranges."""

import ast
from collections.abc import Sequence

from transpile.core import model as shared
from transpile.core import nodes as py
from transpile.core import tree
from transpile.core.checker import unknown
from transpile.core.control import or_null, released, spanning
from transpile.core.precedence import Suffixed
from transpile.core.signatures import Builtin
from transpile.core.symbols import Lifetime, Namespace, Routine, Symbol, Type, Variable
from transpile.core.types import BOOL, INT, UNKNOWN, Value
from transpile.languages.beats import library, model
from transpile.languages.beats.expressions import Expressions
from transpile.languages.beats.types import (
    AUTO,
    DERIVED,
    NULL,
    NUMBERS,
    SHEET,
    Results,
    Synonym,
    ValueAlias,
    dialect,
    is_nullable,
)
from transpile.source.diagnostics import Report
from transpile.source.model import Node, Token
from transpile.source.text import Span


class Statements(Expressions):
    has_several_results = needs_a_body = True
    has_null = False  # whether any file of the program mentions it

    def __init__(self, report: Report, libraries: dict[str, dict[str, Symbol]]) -> None:
        super().__init__(report, libraries)
        self.declared: list[Variable] = []
        # Module-level homes of static variables.
        self.lasting: list[tree.Statement] = []
        self._resets: dict[Variable, tuple[Variable, bool | None]] = {}

    def statement(self, node: Node) -> list[tree.Statement]:
        match node:
            case model.Declaration():
                return spanning(self._declaration(node), node.span)
            case model.Unpacking():
                return self._unpack(
                    node.targets, self.expression(node.value), node.span
                )
            case model.ForRange():
                return [self._for_range(node)]
            case model.Delete():
                return self._delete(node)
        return super().statement(node)

    # Declarations

    def declare(self, name: Token, type: Type) -> Variable:
        """No name that is in sight may be declared again, but for aliases and imports."""
        earlier = self.scope.find(name.text)
        hideable = ValueAlias | Synonym | Namespace | Builtin
        if earlier and not isinstance(earlier, hideable) and name.text != "value":
            self.duplicate(name, earlier.span)
        self.scope.names.pop(name.text, None)
        self._check_case(name, type)
        return super().declare(name, type)

    def _check_case(self, name: Token, type: Type) -> None:
        first, rest = name.text[0], name.text.lstrip("_")
        if type in DERIVED and (first.islower() or first == "_"):
            rule, better = "a capital", rest[:1].upper() + rest[1:]
        elif type in NUMBERS and (first.isupper() or first == "_"):
            rule, better = "a small letter", rest[:1].lower() + rest[1:]
        else:
            return
        message = f"the name of {type.noun} should start with {rule}"
        self.report.warn(name.span, message, f"call it `{better}`" if better else None)

    def _declaration(self, node: model.Declaration) -> list[tree.Statement]:
        type, annotation = self.type(node.type, may_infer=True)
        modifiers = {modifier.text for modifier in node.modifiers}
        *others, last = node.variables
        may_unpack = others and not any(each.value for each in others)
        lowered = []
        early = self.expression(last.value) if may_unpack and last.value else None
        if early and isinstance(early.type, Results):
            return self._unpack(self._receivers(node), early, node.span)
        for each in node.variables:
            first = (early or self.expression(each.value)) if each.value else None
            lowered += self._variable(each.name, type, annotation, first, modifiers)
        return lowered

    def _variable(
        self,
        name: Token,
        type: Type,
        annotation: ast.expr,
        first: Value | None,
        modifiers: set[str],
    ) -> list[tree.Statement]:
        is_constant = bool(modifiers & {"const", "constant"})
        if type is AUTO:
            type = self._inferred(name, first)
            annotation = type.annotation
        if first is None and is_constant:
            self.error(name.span, f"the constant `{name.text}` needs a value")
            first = unknown(name.span)
        elif first is None and type is SHEET:
            first = Value(py.call(annotation), SHEET, name.span)
        statement: tree.Statement
        if first is None:
            variable = self.declare(name, type)
            statement = tree.Declare(variable, name.span)
        else:
            first = self.convert(first, type, f"a value for `{name.text}`")
            variable, statement = self.define(name, type, first, name.span)
            annotation = or_null(type) if py.is_none(first.node) else annotation
            variable.known_value = py.known_number(first.node) if is_constant else None
        variable.annotation, variable.is_constant = annotation, is_constant
        self.declared.append(variable)
        if modifiers & {"static", "heap"}:
            return self._lasting(variable, statement, "heap" in modifiers)
        return [statement]

    def _inferred(self, name: Token, first: Value | None) -> Type:
        if first is None or first.type is NULL or isinstance(first.type, Results):
            message = f"`auto` cannot tell the type of `{name.text}`"
            return self.error(
                name.span, message, "give it one value, or write its type"
            ).type
        return INT if first.type is BOOL else first.type

    def _lasting(
        self, variable: Variable, first: tree.Statement, on_heap: bool
    ) -> list[tree.Statement]:
        """Move a variable to module level, to be given its first value only once."""
        variable.is_global, variable.lifetime = True, Lifetime()
        name = py.Reference(variable)
        if not isinstance(first, tree.Assign):
            self._resets |= {variable: (variable, None)} if on_heap else {}
            return [first]
        if not on_heap and isinstance(first.value, ast.Constant):
            self.lasting.append(tree.Assign(name, first.value, None, first.annotated))
            return []
        steps: list[tree.Statement] = [first]
        if is_nullable(variable.type) and self.has_null:
            # None cannot mean "no value yet" where it may be the value.
            mark = Variable(f"{variable.name}_is_set", BOOL)
            mark.is_global = True
            steps.append(tree.Assign(py.Reference(mark), py.constant(True), None))
            unset, test = False, py.negation(py.Reference(mark))
        else:
            mark, unset = variable, None
            variable.annotation = or_null(variable.type)
            test = ast.Compare(name, [ast.Is()], [py.constant(None)])
        home = tree.Assign(py.Reference(mark), py.constant(unset), None, unset is None)
        self.lasting.append(home)
        if on_heap:
            self._resets[variable] = mark, unset
        return [tree.If([tree.Branch(test, tree.Block(steps), None)], None)]

    def _delete(self, node: model.Delete) -> list[tree.Statement]:
        value = self.expression(node.name)
        variable = py.variable_of(value.node)
        if variable is None or variable not in self._resets:
            if value.type is not UNKNOWN:
                message = f"`{node.name.text}` cannot be deleted"
                self.error(node.name.span, message, "only a `heap` variable can")
            return []
        mark, unset = self._resets[variable]
        reset = tree.Assign(py.Reference(mark), py.constant(unset), node.span)
        return [reset, tree.Declare(variable, node.span)]

    # Several results

    def result(self, routine: Routine, node: shared.Return) -> ast.expr:
        wanted = routine.result.types if isinstance(routine.result, Results) else None
        if len(node.values) < 2:
            result = super().result(routine, node)
            if node.values and py.is_none(result) and is_nullable(routine.result):
                routine.annotation = or_null(routine.result)
            return result
        values = [self.expression(value) for value in node.values]
        if wanted is None or len(wanted) != len(values):
            message = (
                f"`{routine.name}` must return {routine.result.noun}, not {len(values)}"
                " values"
            )
            return self.error(node.span, message).node
        results = []
        held: set[Variable | None] = set()
        for number, (value, type) in enumerate(zip(values, wanted, strict=True), 1):
            value = self.convert(value, type, f"result {number} of `{routine.name}`")
            root = py.root_of(value.node)[0]
            results.append(value.owned if root in held else released(value))
            held.add(root)
        return ast.Tuple(results)

    def _receivers(self, node: model.Declaration) -> list[Node]:
        """In `int a, b = _f[];`, `b` is a new int unless it exists."""
        receivers: list[Node] = []
        for each in node.variables:
            if receivers and isinstance(self.scope.find(each.name.text), Variable):
                receivers.append(each.name)
            else:
                new = model.NewVariable()
                new.type, new.name, new.span = node.type, each.name, each.span
                receivers.append(new)
        return receivers

    def _unpack(
        self, receivers: Sequence[Node], call: Value, span: Span
    ) -> list[tree.Statement]:
        types = call.type.types if isinstance(call.type, Results) else ()
        if len(types) != len(receivers):
            if call.type is not UNKNOWN:
                message = (
                    f"this gives {call.type.noun}, but {len(receivers)} variables wait"
                    " for one each"
                )
                self.error(call.span, message)
            types = (UNKNOWN,) * len(receivers)
        targets: list[ast.expr] = []
        afterwards: list[tree.Statement] = []
        for receiver, type in zip(receivers, types, strict=True):
            target = self._receiver(receiver, type)
            part = Value.of(self.temporary("result", type), receiver.span)
            value = self.convert(part, target.type, f"a value for `{target.span.text}`")
            if value.node is part.node and not isinstance(target.node, ast.Call):
                targets.append(target.node)
            else:
                targets.append(part.node)
                afterwards += self.store(target, value, span)
        return [tree.Assign(targets, call.node, span), *afterwards]

    def _receiver(self, node: Node, given: Type) -> Value:
        if not isinstance(node, model.NewVariable):
            return self.target(self.arranged(node))
        type, _ = self.type(node.type, may_infer=True)
        self.declared.append(self.declare(node.name, given if type is AUTO else type))
        return Value.of(self.declared[-1], node.name.span)

    # Ranges

    def _for_range(self, node: model.ForRange) -> tree.Statement:
        numbers = self._range(self.arranged(node.range))
        with self.inner_scope():
            counter = self.declare(node.name, INT)
            return tree.ForEach([counter], numbers, self.body(node.body), node.span)

    def _range(self, node: Node) -> ast.expr:
        if not (
            isinstance(node, Suffixed) and isinstance(node.suffix, shared.Arguments)
        ):
            return self._not_a_range(self.expression(node))
        meaning, items = self.meaning(node.operand), node.suffix.items
        if meaning is not library.RANGE:
            return self._not_a_range(self.value_of(meaning, node.operand.span))
        self.check_brackets(node.suffix)
        name = Token("range", node.operand.span)
        if len(items) not in (2, 3):
            return self.wrong_count(name, (2, 3), len(items)).node
        first, last, *steps = self.arguments(name, items, [INT] * len(items))
        step = py.known_number(steps[0]) if steps else 1
        if step is None:
            return py.call(dialect("inclusive_range"), first, last, *steps)
        if step == 0:
            self.error(items[2].span, "the step of a range cannot be 0")
        return py.counting(first, py.offset(last, 1 if step > 0 else -1), int(step))

    def _not_a_range(self, value: Value) -> ast.expr:
        if value.type is not UNKNOWN:
            cure = "write `for value in range[first, last]`"
            self.error(value.span, "this `for` needs a range to run over", cure)
        return value.node
