"""From a source to its model, by the rules that textX makes of a grammar."""

from functools import partial
from typing import TypeVar

from transpile.source.brackets import excess_depth
from transpile.source.diagnostics import Diagnostic, Report
from transpile.source.lexicon import Scan, scan
from transpile.source.limits import MAX_NESTING
from transpile.source.matching import Grammar, Matcher, Mismatch
from transpile.source.model import Node
from transpile.source.stack import stack_room
from transpile.source.syntax import Syntax
from transpile.source.text import Source, Span

Root = TypeVar("Root", bound=Node)

_FRAMES_PER_LEVEL = 120  # more than any grammar takes for a block and a bracket
_GRAMMARS: dict[str, Grammar] = {}


def parse(source: Source, syntax: Syntax, root: type[Root], report: Report) -> Root:
    """The model of a whole file. Its span's source holds the comments.

    Syntax errors go to the `report`, and the statements that have them are left out.
    """
    scanned, grammar = scan(source, syntax.lexicon), grammar_of(syntax)
    with stack_room(MAX_NESTING * _FRAMES_PER_LEVEL):
        model = _if_correct(scanned, grammar)
        if model is None:
            from transpile.source.recovery.reporting import recover

            model = recover(scanned, syntax, grammar, report)
    report.reviews.append(partial(_as_heading_line, scanned, syntax))
    assert isinstance(model, root)
    model.span = Span(scanned.source, 0, len(scanned.code))
    return model


def grammar_of(syntax: Syntax) -> Grammar:
    name = syntax.grammar
    if name not in _GRAMMARS:
        _GRAMMARS[name] = Grammar(name, syntax.models, syntax.structure.lists)
    return _GRAMMARS[name]


def _as_heading_line(scanned: Scan, syntax: Syntax, found: Diagnostic) -> Diagnostic:
    """A line such as `time: 3/4` parses in some languages, and then makes no sense."""
    place = found.place
    if (
        found.severity != "error"
        or isinstance(place, str)
        or place.source is not scanned.source
    ):
        return found
    from transpile.source.habits import heading_line

    return (
        heading_line(place.source.line(place.line), scanned.code, syntax, ":") or found
    )


def _if_correct(scanned: Scan, grammar: Grammar) -> Node | None:
    if scanned.faults or excess_depth(scanned.brackets):
        return None
    try:
        return Matcher(scanned.source, scanned.code).program(grammar)
    except Mismatch:
        return None
