"""What stands at module level, in which order, and what waits inside `main()`."""

from typing import NamedTuple

from transpile.core import nodes as py, tree
from transpile.core.effects import Analysis
from transpile.core.symbols import External, Routine, Symbol, Type, Variable
from transpile.core.types import NOTHING


class Layout(NamedTuple):
    opening_remarks: list[str | None]
    body: tree.Block
    entry: Routine | None
    script: tree.Function | None  # a `main()` that holds top-level statements
    reaches_outside: bool


def arrange(module: tree.Module, analysis: Analysis, interactive: bool) -> Layout:
    """Importing must be silent, so the first outside effect starts `main()`.

    An `interactive` module is run once, and its variables are looked at afterwards.
    """
    remarks = _opening_remarks(module.files[-1])
    statements = [each for file in module.files for each in _with_closing(file)]
    early: list[tree.Statement] = []
    late: list[tree.Statement] = []
    for statement in statements:
        waits = not isinstance(statement, tree.Definition) and (
            late or (module.script and analysis.of(statement).reaches_outside)
        )
        (late if waits else early).append(statement)

    entry, script = module.entry, None
    if entry is None and module.script or late:
        if entry:
            late.append(tree.Evaluate(py.invocation(entry, []), None))
        entry = Routine("main", NOTHING)
        script = tree.Function(entry, tree.Block(late), None)
        early.append(script)
    reaches_outside = False
    for function in early:
        if isinstance(function, tree.Function) and function.symbol is entry:
            reaches_outside = analysis.of(function.body).reaches_outside
            function.decorators += module.decorators
            if not interactive and _changes_the_module(function, early, analysis):
                function.decorators.append(py.semantics("rerunnable"))
            function.forget_landmarks()
    body = _headed(_defined_before_use(early), module.heading, entry)
    return Layout(remarks, tree.Block(body), entry, script, reaches_outside)


def _headed(
    statements: list[tree.Statement], lines: dict[str, str], entry: Routine | None
) -> list[tree.Statement]:
    """State the heading first, and put it on each function that gives the piece."""
    if not lines:
        return statements
    heading = Variable(
        "heading", Type("heading", py.external("runtime_lib", "Heading"))
    )
    heading.is_global = True
    for each in statements:
        if isinstance(each, tree.Function) and (
            each.symbol is entry or each.symbol.is_promised
        ):
            each.decorators.insert(0, py.Reference(heading))
            each.forget_landmarks()
    arguments = {name: py.constant(text) for name, text in lines.items()}
    if lines.get("tempo", "").isdecimal():
        arguments["tempo"] = py.constant(int(lines["tempo"]))
    value = py.call(heading.annotation, **arguments)
    if statements:
        statements[0].above = [None, *statements[0].above]
    return [tree.Assign(py.Reference(heading), value, None), *statements]


def _opening_remarks(score: tree.Block) -> list[str | None]:
    """The opening comments, as far as a paragraph break sets them apart."""
    first = next((each for each in score.statements if each.span), None)
    if first is None or None not in first.above:
        return []
    above = list(first.above)
    cut = len(above) - above[::-1].index(None)
    first.above = above[cut:]
    return above[:cut]


def _with_closing(file: tree.Block) -> list[tree.Statement]:
    if not file.closing:
        return file.statements
    ending = tree.Block([])
    ending.closing = file.closing
    return [*file.statements, ending]


def _changes_the_module(
    entry: tree.Function, top_level: list[tree.Statement], analysis: Analysis
) -> bool:
    """Whether a second run would find a module-level variable as the first left it."""
    effects = analysis.of(entry.body)
    touched = effects.assigned | effects.changed
    loose = [each for each in top_level if not isinstance(each, tree.Definition)]
    return not touched.isdisjoint(analysis.of(*loose).assigned)


def _defined_before_use(statements: list[tree.Statement]) -> list[tree.Statement]:
    """Source order, except that no statement runs before a definition that it needs."""
    remaining = {
        each.symbol for each in statements if isinstance(each, tree.Definition)
    }
    for position, statement in enumerate(statements):
        if isinstance(statement, tree.Definition):
            remaining.remove(statement.symbol)
        elif remaining and _uses_a_definition(statement):
            rest = statements[position:]
            moved = [
                each for each in rest if isinstance(each, tree.Definition) and each.span
            ]
            stay = [
                each
                for each in rest
                if not isinstance(each, tree.Definition) or not each.span
            ]
            return statements[:position] + moved + stay
    return statements


def _uses_a_definition(statement: tree.Statement) -> bool:
    def is_definition(symbol: Symbol) -> bool:
        return not isinstance(symbol, Variable | External)

    return any(
        isinstance(node, py.Reference) and is_definition(node.symbol)
        for each in tree.descendants(statement)
        for node in each.landmarks
    )
