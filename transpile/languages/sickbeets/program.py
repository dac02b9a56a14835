"""A whole Sick Beets program: a script, with functions among its statements."""

import re

from transpile.core import nodes as py, tree
from transpile.core.naming import duplicate
from transpile.core.recorder import Recorder
from transpile.core.rules import Statements
from transpile.core.symbols import Routine, Symbol, Variable
from transpile.languages.sickbeets import library, model
from transpile.languages.sickbeets.habits import assigned_name, hint_at_heading
from transpile.languages.sickbeets.names import check_name
from transpile.languages.sickbeets.rules import RULES
from transpile.languages.sickbeets.state import SickBeetsChecker
from transpile.languages.sickbeets.syntax import SYNTAX
from transpile.languages.sickbeets.versions import merged_definitions
from transpile.source.diagnostics import Report
from transpile.source.model import Node
from transpile.source.parsing import parse
from transpile.source.text import Source


def lower(source: Source, report: Report, index: Recorder | None = None) -> tree.Module:
    if index:
        from transpile.languages.sickbeets.glossary import GLOSSARY

        index.explain(GLOSSARY)
    checker = SickBeetsChecker(RULES, report, index)
    root = parse(source, SYNTAX, model.Program, report)
    checker.index.file(root, checker.scope)
    has_tempo = re.search(r"(?m)(?:^|\{|\*/)\s*tempo\b", source.text) is not None
    checker.builtins = library.functions(
        source.stem, checker.tempo if has_tempo else None
    )
    checker.index.everywhere(checker.builtins)
    for node in root.statements:
        _foresee(checker, node)
    lowered = {
        node: checker.statement(node)
        for node in root.statements
        if not isinstance(node, model.Function)
    }
    script = [each for some in lowered.values() for each in some]
    for name, definitions in merged_definitions(checker, script).items():
        lowered[checker.functions[name]] = definitions
    statements = [each for node in root.statements for each in lowered.get(node, [])]
    hint_at_heading(checker, root, statements)
    if _needs_default_tempo(checker.tempo, statements):
        default = py.constant(library.DEFAULT_TEMPO)
        statements.insert(0, tree.Assign(py.Reference(checker.tempo), default, None))
    return tree.Module([tree.Block(statements, root.span)], script=True)


def _foresee(checker: SickBeetsChecker, node: Node) -> None:
    """Functions and top-level variables may be named above their definitions."""
    if isinstance(node, model.Function):
        check_name(checker, node.name)
        checker.index.function(node.name, node.span)
        earlier = checker.functions.setdefault(node.name.text, node)
        if earlier is not node:
            duplicate(checker, node.name, earlier.span)
    elif name := assigned_name(node):
        checker.global_names.add(name.text)


def _needs_default_tempo(tempo: Variable, statements: Statements) -> bool:
    """Whether `tempo` may be read before the script first assigns it."""
    functions = [each for each in statements if isinstance(each, tree.Function)]
    in_functions = any(tempo in _mentioned(function) for function in functions)
    for statement in statements:
        if not isinstance(statement, tree.Function):
            symbols = _mentioned(statement)
            calls = any(isinstance(symbol, Routine) for symbol in symbols)
            if tempo in symbols or (calls and in_functions):
                return True
            if tempo in map(py.variable_of, statement.targets):
                return False
    return in_functions


def _mentioned(statement: tree.Statement) -> set[Symbol]:
    """What it reads, and what the statements inside it assign."""
    return {
        node.symbol
        for each in tree.descendants(statement)
        for node in (*each.landmarks, *(() if each is statement else each.targets))
        if isinstance(node, py.Reference)
    }
