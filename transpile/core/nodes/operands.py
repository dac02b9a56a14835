"""The operands of any expression, found from its fields, so that no kind is missed."""

import ast
from collections.abc import Callable, Iterator, Sequence

_NOT_EVALUATED = (
    "attr",
    "conversion",
    "ctx",
    "format_spec",
    "id",
    "op",
    "ops",
    "target",
)


class _Fields(dict[type[ast.expr], Sequence[str]]):
    """For each kind of node, the fields that it evaluates, found when first asked for."""

    def __missing__(self, kind: type[ast.expr]) -> Sequence[str]:
        self[kind] = [name for name in kind._fields if name not in _NOT_EVALUATED]
        if issubclass(kind, ast.Constant):
            self[kind] = ()
        return self[kind]


_FIELDS = _Fields({ast.Lambda: ["body"]})


def children(node: ast.expr) -> Sequence[ast.expr]:
    """What `node` evaluates, in order. A call starts with its receiver or function."""
    if isinstance(node, ast.Call):
        first = node.func.value if isinstance(node.func, ast.Attribute) else node.func
        return [first, *node.args, *[each.value for each in node.keywords]]
    found: list[ast.expr] = []
    for name in _FIELDS[type(node)]:
        part = getattr(node, name)
        if type(part) is list:
            found += part
        elif part is not None:
            found.append(part)
    return found


def set_children(node: ast.expr, new: Sequence[ast.expr]) -> None:
    """The counterpart of `children`."""
    take = iter(new).__next__
    if isinstance(node, ast.Call):
        if not isinstance(node.func, ast.Attribute):
            node.func = take()
        elif (receiver := take()) is not node.func.value:
            node.func.value = receiver
        node.args = [take() for _ in node.args]
        for keyword in node.keywords:
            keyword.value = take()
        return
    for name in _FIELDS[type(node)]:
        part = getattr(node, name)
        if part is not None:
            setattr(
                node, name, [take() for _ in part] if type(part) is list else take()
            )


def walk(*roots: ast.expr) -> Iterator[ast.expr]:
    """Every expression under `roots`, in no promised order."""
    pending = list(roots)
    while pending:
        node = pending.pop()
        yield node
        if _FIELDS[type(node)]:
            pending += children(node)


def rewriting(change: Callable[[ast.expr], ast.expr]) -> Callable[[ast.expr], ast.expr]:
    """A function that applies `change` throughout an expression, operands first.

    A place that is both read and assigned is one node, and is changed only once.
    """
    done: dict[ast.expr, ast.expr] = {}

    def rewritten(node: ast.expr) -> ast.expr:
        if node not in done:
            operands = children(node)
            if (new := [rewritten(each) for each in operands]) != operands:
                set_children(node, new)
            done[node] = change(node)
            done[done[node]] = done[node]
        return done[node]

    return rewritten
