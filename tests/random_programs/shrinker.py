"""Cutting a program down while it goes on failing in the same way."""

from random_programs.nodes import statement

_FIRST_IS_A_PLACE = {"assign", "update", "step", "change", "enrol", "delete"}
_EFFECTS = {"assign", "update", "step", "change", "call"}
_ONLY_AFTER_EQUALS = {"null", "fresh", "widen"}
_JUMPS = {"return", "break", "continue"}


def shrunk(program, language, still_fails):
    """The first tree on the way down to which no single cut can be made."""
    resume = 0
    while True:
        cuts = [*_smaller(program, language), *_with_fewer_parameters(program)]
        # What could not be cut a moment ago seldom can be now, so it is tried last.
        for index in [*range(resume, len(cuts)), *range(min(resume, len(cuts)))]:
            if _is_closed(cuts[index]) and still_fails(cuts[index]):
                program, resume = cuts[index], index
                break
        else:
            return program


def _smaller(node, language, is_place=False):
    """Copies of the node with one cut each, the largest first."""
    children = list(enumerate(node.children))[::-1]
    for index, child in children:
        if node.kind == "block" or node.kind == "struct" and child.kind == "function":
            for statements in _instead_of(child):
                yield node.with_child(index, *statements)
    for index, child in children:
        holds_place = node.kind in _FIRST_IS_A_PLACE or node.kind == "part" and is_place
        is_target = holds_place and index == 0 or node.kind == "receive"
        if child.type and not is_target:
            for simpler in _simpler(child, language):
                yield node.with_child(index, simpler)
        for smaller in _smaller(child, language, is_target):
            yield node.with_child(index, smaller)


def _with_fewer_parameters(program):
    nodes = list(program.walk())
    if any(each.kind == "alias" for each in nodes):
        return
    for function in [each for each in nodes if each.kind == "function"]:
        for index, parameter in enumerate(function.detail.parameters):
            if parameter != function.detail.outcome:
                yield _without_parameter(program, function.detail.name, index)


def _without_parameter(node, name, index):
    children = tuple(_without_parameter(each, name, index) for each in node.children)
    node = node._replace(children=children)
    if node.kind not in ("function", "call") or node.detail.name != name:
        return node
    if node.kind == "call":
        return node.with_child(index + bool(node.detail.owner))
    kept = node.detail.parameters[:index] + node.detail.parameters[index + 1 :]
    return node._replace(detail=node.detail._replace(parameters=kept))


def _instead_of(node):
    if node.kind != "return":
        yield ()
    if node.kind in ("function", "struct", "main"):
        return
    for child in node.children:
        if child.kind == "block":
            if not any(each.kind in _JUMPS for each in child.walk()):
                yield child.children
        elif node.kind != "return":
            for each in child.walk():
                is_new = each is not child or node.kind != "evaluate"
                if each.kind in _EFFECTS and is_new:
                    yield (statement("evaluate", each),)


def _simpler(node, language):
    plain = language.simplest(node.type)
    if plain and _size(plain) < _size(node) + (node.kind == "name"):
        yield plain
    for each in list(node.walk())[1:]:
        is_initial = each.kind == "operation" and each.detail.role == "initial"
        if each.type == node.type and not (
            is_initial or each.kind in _ONLY_AFTER_EQUALS
        ):
            yield each


def _size(node):
    return sum(1 for _ in node.walk())


def _declared(node):
    match node.kind:
        case "declare" | "each" | "range":
            return [node.detail]
        case "declare_several":
            return node.detail
        case "function":
            return [node.detail.name, *node.detail.variables]
        case "alias":
            return [node.detail[0].name]
        case "struct":
            return [node.detail]
    return []


def _needed(node):
    match node.kind:
        case "name" if not node.detail.name.startswith("Score"):
            return [node.detail]
        case "call":
            return [node.detail.name]
        case "alias":
            return [node.detail[1].name]
        case "fresh":
            return [node.type]
    return []


def _is_closed(program):
    """Whether all that is used is declared somewhere, which spares hopeless trials."""
    nodes = list(program.walk())
    declared = {each for node in nodes for each in _declared(node)}
    return all(each in declared for node in nodes for each in _needed(node))
