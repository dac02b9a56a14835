"""A whole Beats++ program: its files, with their imports, aliases and functions."""

import re

from transpile.core import tree
from transpile.core.cures import rewrite
from transpile.core.packages import Packages
from transpile.core.recorder import Recorder
from transpile.core.rules import Statements
from transpile.core.symbols import Routine
from transpile.core.types import UNKNOWN
from transpile.languages.beats import model
from transpile.languages.beats.constants import protect_constants
from transpile.languages.beats.definitions import (
    declare_function,
    lower_alias,
    lower_function,
)
from transpile.languages.beats.imports import check_import
from transpile.languages.beats.lasting import excuse_repeated_deletes
from transpile.languages.beats.rules import RULES
from transpile.languages.beats.state import BeatsChecker, Members, Program
from transpile.languages.beats.syntax import SYNTAX
from transpile.languages.beats.types import Synonym, ValueAlias
from transpile.source.diagnostics import Report
from transpile.source.model import Node, Token, descendants
from transpile.source.parsing import parse
from transpile.source.text import Source, Span

_IMPORTED_PATH = re.compile(r"(?m)^[ \t]*import\b[\w, \t]*[\"'‘“]([^\"'’”\n]+)")


def lower(source: Source, report: Report, index: Recorder | None = None) -> tree.Module:
    if index:
        from transpile.languages.beats.glossary import GLOSSARY

        index.explain(GLOSSARY)

    def check(file: Source) -> Members:
        checker = BeatsChecker(RULES, report, index, program)
        checker.is_score = file is source
        return _check_file(checker, file)

    packages = Packages(source, report, check, _IMPORTED_PATH.findall)
    program = Program(source.stem, packages)
    functions = check(source)
    entry = functions.get("start") or functions.get("main")
    module = tree.Module(program.files, entry if isinstance(entry, Routine) else None)
    if program.has_constant_music and not report.has_errors:
        protect_constants(module, report)
    if program.has_deletes and not report.has_errors:
        excuse_repeated_deletes(module)
    return module


def _check_file(checker: BeatsChecker, source: Source) -> Members:
    """Lower one file, and give its functions."""
    program = checker.program
    root = parse(source, SYNTAX, model.Program, checker.report)
    checker.index.file(root, checker.scope)
    checker.code_start = root.parts[0].span.start if root.parts else 0
    if any(isinstance(part, model.Alias) and part.names for part in root.parts):
        nodes = descendants([root])
        checker.words.update(each.text for each in nodes if isinstance(each, Token))
    _check_order(checker, root)
    _warn_of_arrows(checker, root.span.source)
    lowered = _lower_preamble(checker, root)
    functions = [part for part in root.parts if isinstance(part, model.Function)]
    has_start = any(function.name.text == "start" for function in functions)
    routines = {each: declare_function(checker, each, has_start) for each in functions}
    for part in root.parts:
        if not isinstance(part, model.Import | model.Alias | model.Function):
            _misplaced(checker, part)
    for function, routine in routines.items():
        definition = lower_function(checker, function, routine)
        lowered += [*checker.lasting, definition]
        checker.lasting = []
    for alias in checker.scope.names.values():
        if isinstance(alias, Synonym):  # which may never have been followed
            checker.index.use(alias.path[0], checker.scope.find(alias.path[0].text))
    if not checker.report.has_errors:
        _warn_of_unused(checker)
    program.files.append(tree.Block(lowered, root.span))
    program.has_constant_music |= any(
        v.is_constant and v.type.copy for v in checker.declared
    )
    return {function.name.text: routine for function, routine in routines.items()}


def _lower_preamble(checker: BeatsChecker, root: model.Program) -> Statements:
    lowered = []
    for part in root.parts:
        if isinstance(part, model.Import):
            check_import(checker, part)
        elif isinstance(part, model.Alias):
            lowered += lower_alias(checker, part)
    return lowered


def _check_order(checker: BeatsChecker, root: model.Program) -> None:
    has_code = False
    for part in root.parts:
        if isinstance(part, model.Import | model.Alias) and has_code:
            what = "an import" if isinstance(part, model.Import) else "an alias"
            cure = "imports come first, then aliases, then functions"
            checker.error(part.span, f"{what} must come before the functions", cure)
        has_code |= isinstance(part, model.Function)


def _warn_of_arrows(checker: BeatsChecker, source: Source) -> None:
    for comment in source.comments:
        if source.text[comment.end - 1] == "→":
            arrow = Span(source, comment.end - 1, comment.end)
            cure = rewrite(arrow, "-->", "end it with `-->`")
            checker.warn(arrow, "this comment ends in an arrow", cure)


def _misplaced(checker: BeatsChecker, node: Node) -> None:
    if isinstance(node, model.Declaration):
        cure = "declare it inside a function; for a fixed value, use `#alias`"
        checker.error(node.span, "Beats++ has no global variables", cure)
        for each in node.variables:
            checker.scope.names[each.name.text] = ValueAlias(each.name.text, UNKNOWN)
    elif node.span.text != ";":
        cure = "put it inside `func start[None] returns [None] { ... }`"
        checker.error(node.span, "a statement must stand inside a function", cure)


def _warn_of_unused(checker: BeatsChecker) -> None:
    warn, cure = checker.warn, "use it, or remove it"
    for name, symbol in checker.imports:
        if not symbol.used:
            warn(name.span, f"`{name.text}` is imported but never used", cure)
    for variable in checker.declared:
        if not variable.used and variable.span:
            warn(variable.span, f"`{variable.name}` is never used", cure)
