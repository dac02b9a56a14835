"""Where null can get to, so that annotations say so and each use of it fails clearly."""

import ast
from collections.abc import Collection
from typing import TypeAlias

from transpile.core import nodes as py, tree
from transpile.core.effects import Analysis, Effects
from transpile.core.symbols import Array, Compound, Routine, Symbol, Type, Variable
from transpile.core.types import array_of, deep_copy

# A variable or a field, a function's result, or that argument of every value of a type.
Slot: TypeAlias = Symbol | tuple[Type, int]
# The variables and fields that are sure to have a value, each under its chain of symbols.
Sure: TypeAlias = dict[tuple[Symbol, ...], ast.expr]

_IDENTITIES = (ast.Is, ast.IsNot, ast.Eq, ast.NotEq)


class Nulls:
    """A variable that `may_be_unset` holds None too, until it is given a value."""

    def __init__(
        self, module: tree.Module, analysis: Analysis, known: Collection[Slot] = ()
    ) -> None:
        self._module, self._analysis = module, analysis
        self.slots: set[Slot] = set(known)
        self._routine: Routine | None = None
        self._declared: set[Symbol] = set()
        self._is_checking = False
        self._are_any = _has_any(module)
        self._start_of_main: tree.Statement | None = None
        self._walk()

    def insert_checks(self) -> None:
        """Wrap each use that needs a value, and copy so that null gives null."""
        self._is_checking = True
        self._walk()

    def may_be_null(self, node: ast.expr, sure: Sure | None = None) -> bool:
        if isinstance(node, py.Copy | ast.NamedExpr):
            return self.may_be_null(py.children(node)[0], sure)
        if isinstance(node, py.Action) and node.func is py.semantics("overwrite"):
            # The target counts too, since mypy gives the result its type.
            return any(self.may_be_null(each, sure) for each in node.args)
        if isinstance(node, py.Null):
            return True
        return slot_of(node) in self.slots and _key(node) not in (sure or ())

    def annotation(self, type: Type, written: ast.expr, slot: Slot) -> ast.expr:
        """`written`, with `| None` wherever that can be."""
        if isinstance(type, Compound):
            parts = [
                self.annotation(each, each.annotation, (type, number))
                for number, each in enumerate(type.arguments)
            ]
            if parts != [each.annotation for each in type.arguments]:
                written = type.form(*parts)
        if slot in self.slots or (isinstance(slot, Variable) and slot.may_be_unset):
            return ast.BinOp(written, ast.BitOr(), py.constant(None))
        return written

    # Statements

    def _walk(self) -> None:
        """Go through the module until no more slots are found."""
        count = -1
        if self._are_any and self._module.script:
            loose = self._module.top_level.statements
            outside = (s for s in loose if self._analysis.of(s).reaches_outside)
            self._start_of_main = next(outside, None)
        while self._are_any and count < (count := len(self.slots)):
            self._declared = set()
            for file in self._module.files:
                self._block(file, {})

    def _block(self, block: tree.Block, sure: Sure | None) -> Sure | None:
        """What is sure at its end, or None if no path gets there."""
        statements: list[tree.Statement] = []
        for statement in block.statements:
            if statement is self._start_of_main:
                sure = {}  # mypy carries nothing into a function
            if self._is_checking and isinstance(statement, tree.Update):
                statements += self._check_before(statement, sure or {})
            after = self._statement(statement, sure or {})
            sure = None if sure is None else after
            statements.append(statement)
        block.statements = statements
        return sure

    def _check_before(self, update: tree.Update, sure: Sure) -> list[tree.Statement]:
        (target,) = update.targets
        checked = self._value(target, sure)
        return [] if checked is target else [tree.Assign(target, checked, update.span)]

    def _statement(self, statement: tree.Statement, sure: Sure) -> Sure | None:
        if isinstance(statement, tree.Definition):
            symbol = statement.symbol
            self._routine = symbol if isinstance(symbol, Routine) else None
            self._declared.update(self._routine.parameters if self._routine else ())
            self._block(statement.body, {})
            self._routine = None
            return sure
        if isinstance(statement, tree.If | tree.Match):
            return self._branches(statement, sure)
        if isinstance(statement, tree.Loop):
            return self._loop(
                statement, self._after(self._analysis.of(statement), sure)
            )
        if isinstance(statement, tree.Block):
            return self._block(statement, sure)
        if isinstance(statement, tree.Declare):
            self._declared.add(statement.variable)
            return {k: v for k, v in sure.items() if k[0] is not statement.variable}
        if not isinstance(statement, tree.Simple):
            return None  # a jump
        before = sure and self._after(self._analysis.of_value(statement.value), sure)
        sure = sure and self._after(self._analysis.of(statement), sure)
        if isinstance(statement, tree.Assign | tree.Update):
            return sure | self._store(statement, before)
        if isinstance(statement, tree.Return) and self._routine:
            statement.rewrite(lambda node: self._into(self._routine, node, before))
        else:
            statement.rewrite(lambda node: self._anything(node, before))
        return None if isinstance(statement, tree.Return | tree.Raise) else sure

    def _after(self, effects: Effects, sure: Sure) -> Sure:
        return {key: node for key, node in sure.items() if not effects.moves(node)}

    def _store(self, statement: tree.Simple, sure: Sure) -> Sure:
        """Gives the targets that it leaves with a value."""
        targets = [self._operands(target, sure) for target in statement.targets]
        statement.forget_landmarks()
        if isinstance(statement, tree.Update) or targets[1:]:
            statement.value = self._value(statement.value, sure)
        else:
            statement.value = self._into(slot_of(targets[0]), statement.value, sure)
        empty = {targets[0]} if self.may_be_null(statement.value, sure) else set()
        for number, target in enumerate(targets if targets[1:] else ()):
            if (py.type_of(statement.value), number) in self.slots:
                self.slots.update(filter(None, [slot_of(target)]))
                empty.add(target)
        keys = {key: t for t in targets if t not in empty and (key := _key(t))}
        # mypy takes an annotation at its word, whatever the first value is.
        known = {
            key: target for key, target in keys.items() if key[0] in self._declared
        }
        self._declared.update(filter(None, map(py.variable_of, targets)))
        return known

    def _branches(self, statement: tree.If | tree.Match, sure: Sure) -> Sure | None:
        sure = self._after(self._analysis.of_value(_heads(statement)), sure)
        statement.rewrite(lambda node: self._anything(node, sure))
        ends: list[Sure | None] = []
        for branch in statement.blocks:
            if branch.test is None:
                return _common(*ends, self._block(branch, sure))
            if isinstance(statement, tree.Match):
                is_null = isinstance(branch.test, py.Null)
                sign = ast.Is() if is_null else ast.Eq()
                test: ast.expr = ast.Compare(statement.value, [sign], [branch.test])
            else:
                test = branch.test = self._value(branch.test, sure)
                branch.forget_landmarks()
            ends.append(self._block(branch, sure | _implied(test, True)))
            sure = sure | _implied(test, False)
        return _common(*ends, sure)

    def _loop(self, loop: tree.Loop, sure: Sure) -> Sure:
        loop.value = self._value(loop.value, sure)
        loop.forget_landmarks()
        if isinstance(loop, tree.ForEach):
            items = loop.value
            while isinstance(items, ast.Call) and not py.type_of(items):
                items = py.children(items)[isinstance(items.func, py.Reference)]
            if (py.type_of(items), 0) in self.slots:
                self.slots.update(filter(None, [slot_of(loop.targets[-1])]))
        is_while = isinstance(loop, tree.While)
        for block in loop.blocks:
            self._block(block, sure | _implied(loop.value, True) if is_while else sure)
        return sure

    # Expressions

    def _value(self, node: ast.expr, sure: Sure) -> ast.expr:
        """`node`, where null will not do."""
        node = self._anything(node, sure)
        if self._is_checking and self.may_be_null(node, sure):
            return _checked("not_null", node)
        return node

    def _into(self, slot: Slot | None, node: ast.expr, sure: Sure) -> ast.expr:
        """`node`, on its way into a slot. None is one that the runtime keeps."""
        if slot is None:
            return self._value(node, sure)
        if isinstance(node, ast.Tuple) and isinstance(slot, Routine):
            results = enumerate(node.elts)
            node.elts = [
                self._into((slot.result, n), each, sure) for n, each in results
            ]
            return node
        match node:
            case ast.Call(keywords=[ast.keyword(value=ast.Lambda() as default)]):
                default.body = self._into(slot, default.body, {})
                return node
        node = self._anything(node, sure)
        if self.may_be_null(node, sure):
            self.slots.add(slot)
        return node

    def _anything(self, node: ast.expr, sure: Sure) -> ast.expr:
        """`node`, where null will do too."""
        variable = py.variable_of(node)
        is_doubtful = variable and variable.may_be_unset and _key(node) not in sure
        if variable and is_doubtful and self._is_checking:
            return _checked("assigned", node, py.constant(variable.name))
        if isinstance(node, py.Reference) and isinstance(node.symbol, Routine):
            self._as_a_value(node.symbol, py.type_of(node))
        return self._operands(node, sure)

    def _as_a_value(self, routine: Routine, type: Type | None) -> None:
        for number, slot in enumerate([*routine.parameters, routine] if type else ()):
            if type and not self.slots.isdisjoint([slot, (type, number)]):
                self.slots.update([slot, (type, number)])

    def _operands(self, node: ast.expr, sure: Sure) -> ast.expr:
        operands = list(py.children(node))
        if isinstance(node, ast.BoolOp):
            for number, operand in enumerate(operands):
                operands[number] = self._value(operand, sure)
                sure = sure | _implied(operand, isinstance(node.op, ast.And))
        elif _is_check(node):
            return node
        elif isinstance(node, py.Copy) or _takes_null(node):
            operands = [self._anything(each, sure) for each in operands]
        else:
            slots = _slots_in(node)
            operands = [
                self._into(slots.get(n), o, sure) for n, o in enumerate(operands)
            ]
        if self._is_checking and operands:
            py.set_children(node, operands)
            if isinstance(node, py.Copy) and self.may_be_null(node, sure):
                node.build = deep_copy
        return node


def _has_any(module: tree.Module) -> bool:
    for statement in tree.descendants(*module.files):
        if isinstance(statement, tree.Declare) and statement.variable.may_be_unset:
            return True
        if any(isinstance(node, py.Null) for node in statement.landmarks):
            return True
    return False


def _heads(statement: tree.If | tree.Match) -> ast.expr:
    heads = (statement, *statement.blocks)
    return ast.Tuple([node for head in heads for node in head.expressions])


def _checked(name: str, node: ast.expr, *more: ast.expr) -> ast.expr:
    check = py.view(py.semantics(name), node, *more)
    return py.typed(check, known) if (known := py.type_of(node)) else check


def _is_check(node: ast.expr) -> bool:
    checks = py.semantics("not_null"), py.semantics("assigned")
    return isinstance(node, ast.Call) and node.func in checks


def _takes_null(node: ast.expr) -> bool:
    if isinstance(node, ast.Compare):
        return isinstance(node.ops[0], _IDENTITIES)
    return isinstance(node, py.Action) and node.takes_null


def slot_of(node: ast.expr) -> Slot | None:
    match node:
        case py.Reference(symbol=Variable()) | py.Member():
            return node.symbol
        case ast.Subscript() if not isinstance(node.slice, ast.Slice):
            type = py.type_of(node.value)
            return (type, 0) if isinstance(type, Array) else None
        case py.Action() if isinstance(type := py.type_of(node.func), Compound):
            return type, len(type.arguments) - 1
        case py.Action():
            return node.routine
    return None


def _slots_in(node: ast.expr) -> dict[int, Slot]:
    """Where the operands of `node` go, by their numbers."""
    if isinstance(node, ast.NamedExpr):
        return {0: slot} if (slot := slot_of(node.target)) else {}
    if isinstance(node, ast.List):
        types = (py.type_of(each) for each in node.elts)
        arrays = (array_of(each) for each in types if each)
        array = py.type_of(node) or next(arrays, None)
        return dict.fromkeys(range(len(node.elts)), (array, 0)) if array else {}
    if not isinstance(node, py.Action):
        return {}
    if isinstance(type := py.type_of(node.func), Compound):
        return {number + 1: (type, number) for number in range(len(node.args))}
    return {number: parameter for parameter, number in node.bindings if number}


def _key(node: ast.expr) -> tuple[Symbol, ...] | None:
    if isinstance(node, py.Member):
        return (owner := _key(node.value)) and (*owner, node.symbol)
    variable = py.variable_of(node)
    return (variable,) if variable else None


def _implied(test: ast.expr, outcome: bool) -> Sure:
    """What has a value if `test` comes out so."""
    match test:
        case ast.Compare(ops=[ast.Is() | ast.IsNot() as sign], left=place):
            key = _key(place)
            return (
                {key: place} if key and isinstance(sign, ast.IsNot) == outcome else {}
            )
        case ast.UnaryOp(op=ast.Not()):
            return _implied(test.operand, not outcome)
        case ast.BoolOp() if isinstance(test.op, ast.And) == outcome:
            if not py.has_effects(test):
                every = [_implied(each, outcome) for each in test.values]
                return {key: place for some in every for key, place in some.items()}
    return {}


def _common(*ends: Sure | None) -> Sure | None:
    reached = [each for each in ends if each is not None]
    if not reached:
        return None
    return {k: v for k, v in reached[0].items() if all(k in each for each in reached)}
