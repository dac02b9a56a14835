"""A whole Sick Beets program: a script, with functions among its statements."""

from transpile.core import nodes as py, tree
from transpile.core.naming import duplicate
from transpile.core.recorder import Recorder
from transpile.core.rules import Statements
from transpile.core.symbols import Routine, Symbol, Type, Variable
from transpile.core.types import UNKNOWN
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

_MOST_TRIES = 50


def lower(source: Source, report: Report, index: Recorder | None = None) -> tree.Module:
    if index:
        from transpile.languages.sickbeets.glossary import GLOSSARY

        index.explain(GLOSSARY)
    root = parse(source, SYNTAX, model.Program, report)
    found, tries = len(report.diagnostics), 0
    foreseen: dict[str, Type] = {}
    # A function may be checked before a global that it reads has its type. Then all is
    # checked again with that type, which may in turn change those of other globals.
    while True:
        checker = SickBeetsChecker(RULES, report, index)
        checker.foreseen = foreseen
        statements = _lower_script(checker, root)
        learnt = {
            n: v.type for n, v in checker.awaited.items() if v.type is not UNKNOWN
        }
        if learnt.items() <= foreseen.items() or (tries := tries + 1) > _MOST_TRIES:
            break
        foreseen = foreseen | learnt
        del report.diagnostics[found:]
        checker.index.forget()
    _check_types_are_known(checker)
    hint_at_heading(checker, root, statements)
    _provide_tempo(checker.tempo, statements)
    return tree.Module([tree.Block(statements, root.span)], script=True)


def _lower_script(checker: SickBeetsChecker, root: model.Program) -> Statements:
    checker.index.file(root, checker.scope)
    checker.builtins = library.functions(root.span.source.stem, checker.tempo)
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
    return [each for node in root.statements for each in lowered.get(node, [])]


def _check_types_are_known(checker: SickBeetsChecker) -> None:
    for name, variable in checker.awaited.items():
        is_settled = variable.type is checker.foreseen.get(name)
        if not is_settled and variable.span and not checker.report.has_errors:
            checker.error(
                variable.span,
                f"the type of `{name}` cannot be told, since its first value needs it",
                f"give `{name}` a plain value before this line",
            )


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


def _provide_tempo(tempo: Variable, statements: Statements) -> None:
    """Pass it only if the score sets it, and give it its default only if that is read."""
    everything = list(tree.descendants(*statements))
    if not any(tempo in map(py.variable_of, each.targets) for each in everything):
        for statement in everything:
            for node in statement.landmarks:
                if isinstance(node, py.Action) and node.func in (
                    library.PLAY,
                    library.RENDER,
                ):
                    node.args.pop()
                    statement.forget_landmarks()
    if _needs_default_tempo(tempo, statements):
        default = py.constant(library.DEFAULT_TEMPO)
        statements.insert(0, tree.Assign(py.Reference(tempo), default, None))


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
