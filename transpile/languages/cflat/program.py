"""A whole C♭ program: its functions, its top-level statements, and then `main()`."""

from transpile.core import nodes as py, tree
from transpile.core.flow import can_finish
from transpile.core.naming import duplicate
from transpile.core.recorder import Recorder
from transpile.core.routines import function_definition
from transpile.core.types import INT
from transpile.languages.cflat import library, model
from transpile.languages.cflat.calls import function_body, routine_of, signature
from transpile.languages.cflat.declarations import check_measures, check_name, foresee
from transpile.languages.cflat.rules import RULES
from transpile.languages.cflat.state import CFlatChecker
from transpile.languages.cflat.syntax import SYNTAX
from transpile.languages.cflat.types import dialect
from transpile.source.diagnostics import Report
from transpile.source.parsing import parse
from transpile.source.text import Source


def lower(source: Source, report: Report, index: Recorder | None = None) -> tree.Module:
    if index:
        from transpile.languages.cflat.glossary import GLOSSARY

        index.explain(GLOSSARY)
    checker = CFlatChecker(RULES, report, index)
    root = parse(source, SYNTAX, model.Program, report)
    checker.index.file(root, checker.scope)
    checker.index.everywhere(library.FUNCTIONS)
    functions = [part for part in root.parts if isinstance(part, model.Function)]
    script = [part for part in root.parts if not isinstance(part, model.Function)]
    for function in functions:
        _declare_function(checker, function)
    for part in script:
        if isinstance(part, model.Declaration):
            foresee(checker, part)
    # Functions come last, so that they see every top-level variable.
    lowered = {part: checker.statement(part) for part in script}
    lowered |= {function: [_definition(checker, function)] for function in functions}
    check_measures(checker)
    statements = [each for part in root.parts for each in lowered[part]]
    main = checker.functions.get("main")
    performance = py.call(dialect("performance"), py.constant(f"{source.stem}.wav"))
    return tree.Module(
        [tree.Block(statements, root.span)],
        entry=routine_of(checker, main) if main else None,
        script=True,
        decorators=[performance] if checker.plays else [],
    )


def _declare_function(checker: CFlatChecker, function: model.Function) -> None:
    name = function.name
    check_name(checker, name)
    checker.index.function(name, function.span)
    earlier = checker.functions.setdefault(name.text, function)
    if earlier is not function:
        duplicate(checker, name, earlier.span)
    if name.text == "main" and function.parameters:
        checker.error(name.span, "`main` can take no parameters")
    if function.result:
        checker.typed[function] = signature(checker, function)


def _definition(checker: CFlatChecker, function: model.Function) -> tree.Function:
    routine = routine_of(checker, function)
    body = checker.inference.bodies.get(routine) or function_body(
        checker, function, routine
    )
    if routine.name == "main" and routine.result is INT and can_finish(body):
        body.statements.append(tree.Return(py.constant(0), None))  # as in C
    return function_definition(routine, body, function.span)
