"""A whole Beethoven program: a script, its modules, and the files that hold others.

A definition may be used above its place. So all are named first, then given their types,
and their bodies are checked last, when every top-level variable is known.
"""

import ast
import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from transpile.core import nodes as py, tree
from transpile.core.packages import Packages
from transpile.core.recorder import Recorder
from transpile.core.rules import Statements
from transpile.core.scopes import Scope
from transpile.languages.beethoven import model
from transpile.languages.beethoven.definitions import (
    lower_enum,
    lower_struct,
    name_struct,
    type_members,
)
from transpile.languages.beethoven.functions import lower_function, signature_of
from transpile.languages.beethoven.habits import hint_at_key
from transpile.languages.beethoven.names import bind
from transpile.languages.beethoven.rules import RULES
from transpile.languages.beethoven.state import BeethovenChecker, Members, Program
from transpile.languages.beethoven.syntax import SYNTAX
from transpile.languages.beethoven.types import (
    PART,
    SCORE,
    StructType,
    TypeName,
    function_key,
    type_key,
)
from transpile.source.diagnostics import Report
from transpile.source.model import Node
from transpile.source.parsing import parse
from transpile.source.text import Source

_DEFINITIONS = model.Function | model.Struct | model.Enum | model.Using


class _Part:
    """A top-level statement or definition, of the file or of one of its modules."""

    def __init__(self, node: Node, scope: Scope) -> None:
        self.node, self.scope = node, scope
        self.struct: StructType | None = None
        self.check_body: Callable[[], Statements] | None = None
        self.lowered: Statements = []


def lower(source: Source, report: Report, index: Recorder | None = None) -> tree.Module:
    if index:
        from transpile.languages.beethoven.glossary import GLOSSARY

        index.explain(GLOSSARY)

    def check(file: Source) -> Members:
        checker = BeethovenChecker(RULES, report, index, program)
        root = parse(file, SYNTAX, model.Program, report)
        checker.index.file(root, checker.scope)
        program.files.append(tree.Block(_lower_file(checker, root), root.span))
        for symbol in checker.scope.names.values():
            symbol.is_imported = file is not source
        return checker.scope.names

    program = Program(source.stem, Packages(source, report, check, _module_files))
    check(source)
    is_keyless = program.music.relative and not program.names_a_key
    if is_keyless and (score := program.files[-1].span):
        hint_at_key(score.source, report)
    _provide_score(program)
    for store in program.stores_over_parts if program.adopts_inner_parts else ():
        store.in_place |= store.may_be_lent  # so that the score hears the new parts
    return tree.Module(program.files, script=True)


def _module_files(text: str) -> Iterator[str]:
    declared = set(re.findall(r"\bmodule\s+(\w+)", text))
    for used, qualified in re.findall(r"\busing\s+(\w+);|\b(\w++)::", text):
        if (used or qualified) not in declared:
            yield f"{used or qualified}.bt"


def _provide_score(program: Program) -> None:
    """Make degrees and parts follow the score's key, and the score if it is needed."""
    everything = list(tree.descendants(*program.files))
    score = py.Reference(program.score)
    if program.has_key:
        program.music.follow_key_of(program.score)
        for statement in everything:
            for call in py.walk(*statement.targets, *statement.expressions):
                if isinstance(call, ast.Call) and call.func is PART.annotation:
                    call.func = py.attribute(score, "part")
            statement.forget_landmarks()
    if any(program.score in map(py.variable_of, each.landmarks) for each in everything):
        creation = tree.Assign(score, py.call(SCORE.annotation), None)
        program.files[0].statements.insert(0, creation)


def _lower_file(checker: BeethovenChecker, root: model.Program) -> Statements:
    parts = _named_parts(checker, root.statements)
    for step in (_use, _give_types, _lower_statement, _lower_body):
        for part in parts:
            with checker.within(part.scope):
                step(checker, part)
    return [statement for part in parts for statement in part.lowered]


def _named_parts(checker: BeethovenChecker, nodes: Sequence[Node]) -> list[_Part]:
    """The parts in order, with modules opened up, and with every type named."""
    parts = []
    for node in nodes:
        if isinstance(node, model.Module):
            with checker.within(_scope_of(checker, node)):
                parts += _named_parts(checker, node.statements)
            continue
        parts.append(part := _Part(node, checker.scope))
        if isinstance(node, model.Struct):
            part.struct = name_struct(checker, node)
        elif isinstance(node, model.Enum):
            part.lowered = [lower_enum(checker, node)]
    return parts


def _scope_of(checker: BeethovenChecker, node: model.Module) -> Scope:
    """A module may be opened again, and one of the library's may be added to."""
    key = type_key(node.name.text)
    module = checker.scope.names.get(key) or checker.program.prelude.names.get(key)
    if not isinstance(module, TypeName):
        module = checker.scope.names[key] = TypeName(node.name)
        checker.index.define(module, node.span)
    checker.index.use(node.name, module)
    scope = Scope(checker.scope)
    scope.names = module.members
    checker.index.scope(node.span, scope)
    return scope


def _use(checker: BeethovenChecker, part: _Part) -> None:
    if isinstance(part.node, model.Using):
        checker.statement(part.node)


def _give_types(checker: BeethovenChecker, part: _Part) -> None:
    node = part.node
    if isinstance(node, model.Function) and node.body:
        function = signature_of(checker, node)
        if node.name:
            bind(checker, function_key(function.name), node.name, function)
        part.check_body = lambda: [lower_function(checker, node, function)]
    elif isinstance(node, model.Struct) and part.struct:
        methods = type_members(checker, node, part.struct)
        part.check_body = partial(lower_struct, checker, node, part.struct, methods)


def _lower_statement(checker: BeethovenChecker, part: _Part) -> None:
    if not isinstance(part.node, _DEFINITIONS):
        part.lowered = checker.statement(part.node)


def _lower_body(checker: BeethovenChecker, part: _Part) -> None:
    if part.check_body:
        part.lowered = part.check_body()
    elif isinstance(part.node, model.Function) and (name := part.node.name):
        # A prototype.
        checker.index.use(name, checker.scope.find(function_key(name.text)))
