"""A whole Beethoven program: a script, its modules, and the files that hold others."""

import ast
import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial

from transpile.core import nodes as py
from transpile.core import tree
from transpile.core.control import copy_null_safely
from transpile.core.index import Index
from transpile.core.packages import Packages
from transpile.core.scopes import Scope
from transpile.core.symbols import Symbol
from transpile.languages.beethoven import model
from transpile.languages.beethoven.calls import Shared
from transpile.languages.beethoven.definitions import Definitions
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
from transpile.source.model import Node, Token
from transpile.source.parsing import parse
from transpile.source.text import Source


def lower(source: Source, report: Report, index: Index | None = None) -> tree.Module:
    program = _Program(source, report)
    program.check(source, is_score=True)
    module = tree.Module(program.files, script=True)
    everything = list(tree.descendants(*module.files))
    if program.has_key:
        program.music.follow_key_of(program.score)
        for statement in everything:
            for call in py.walk(*statement.expressions):
                if isinstance(call, ast.Call) and call.func is PART.annotation:
                    call.func = py.attribute(py.Reference(program.score), "part")
            statement.forget_landmarks()
    if any(
        py.variable_of(n) is program.score
        for each in everything
        for n in each.landmarks
    ):
        creation = tree.Assign(
            py.Reference(program.score), py.call(SCORE.annotation), None
        )
        module.files[0].statements.insert(0, creation)
    if any(re.search(r"\bnull\b", each.text) for each in module.sources):
        copy_null_safely(module)
    return module


def _module_files(text: str) -> Iterator[str]:
    declared = set(re.findall(r"\bmodule\s+(\w+)", text))
    for used, qualified in re.findall(r"\busing\s+(\w+);|\b(\w++)::", text):
        if (used or qualified) not in declared:
            yield f"{used or qualified}.bt"


class _Program(Shared):
    def __init__(self, source: Source, report: Report) -> None:
        super().__init__(source.stem)
        self.report = report
        self.packages = Packages(source, report, self.check, _module_files)
        self.files: list[tree.Block] = []

    def check(self, source: Source, is_score: bool = False) -> dict[str, Symbol]:
        """Lower one file, and give its top-level names."""
        root = parse(source, SYNTAX, model.Program)
        file = _File(self)
        self.files.append(tree.Block(file.lower_all(root.statements), root.span))
        for symbol in file.scope.names.values():
            symbol.is_imported = not is_score
        return file.scope.names


class _File(Definitions):
    def __init__(self, program: _Program) -> None:
        super().__init__(program.report, program)
        self._packages = program.packages
        # Modules opened up, in order.
        self._parts: list[tuple[Node, Scope]] = []
        self._structs: dict[Node, TypeName] = {}
        self._lowered: dict[Node, list[tree.Statement]] = {}

    def lower_all(self, statements: Sequence[Node]) -> list[tree.Statement]:
        self._name_types(statements)
        for node, scope in self._parts:
            if isinstance(node, model.Using):
                with self._within(scope):
                    self.use(node)
        bodies: list[tuple[Node, Scope, Callable[[], tree.Statement]]] = []
        for node, scope in self._parts:
            with self._within(scope):
                if body := self._type(node):
                    bodies.append((node, scope, body))
        for node, scope in self._parts:
            if not isinstance(
                node, model.Function | model.Struct | model.Enum | model.Using
            ):
                with self._within(scope):
                    self._lowered[node] = self.statement(node)
        for node, scope, body in bodies:
            with self._within(scope):
                self._lowered[node] = [body()]
        return [each for node, _ in self._parts for each in self._lowered.get(node, [])]

    @contextmanager
    def _within(self, scope: Scope) -> Iterator[None]:
        outer, self.scope = self.scope, scope
        yield
        self.scope = outer

    def _name_types(self, statements: Sequence[Node]) -> None:
        for node in statements:
            if isinstance(node, model.Module):
                self._open_module(node)
                continue
            self._parts.append((node, self.scope))
            if isinstance(node, model.Struct):
                self._structs[node] = self.name_struct(node)
            elif isinstance(node, model.Enum):
                self._lowered[node] = [self.enum(node)]

    def _open_module(self, node: model.Module) -> None:
        """A module may be opened again, and one of the library's may be added to."""
        key = type_key(node.name.text)
        module = self.scope.names.get(key) or self.program.prelude.names.get(key)
        if not isinstance(module, TypeName):
            module = self.scope.names[key] = TypeName(node.name)
        inner = Scope(self.scope)
        inner.names = module.members
        with self._within(inner):
            self._name_types(node.statements)

    def _type(self, node: Node) -> Callable[[], tree.Statement] | None:
        """Give a definition its types, and return what checks its body."""
        if isinstance(node, model.Function) and node.body:
            function = self.signature(node)
            if node.name:
                self.bind(function_key(function.name), node.name, function)
            return partial(self.procedure, node, function)
        if isinstance(node, model.Struct):
            symbol = self._structs[node]
            assert isinstance(symbol.type, StructType)
            return partial(
                self.struct,
                node,
                symbol,
                symbol.type,
                self.type_members(node, symbol.type),
            )
        return None

    def load_module(self, name: Token) -> TypeName | None:
        file_name = f"{name.text}.bt"
        if not os.path.isfile(self._packages.path_of(file_name, name.span.source)):
            return None
        members = self._packages.load(file_name, name.span) or {}
        declared = members.get(type_key(name.text))
        if isinstance(declared, TypeName) and declared.type is None:
            return declared
        module = TypeName(name)
        module.members = members
        return module
