"""Variables, and references to their parts."""

from collections.abc import Callable
from typing import NamedTuple

from random_programs.meanings import require


class Store(NamedTuple):
    path: tuple
    before: object  # the whole variable's value
    is_assignment: bool  # by `=`, as against `+=` or a method


class Cell:
    """A variable's value, and the history of what was stored in it."""

    def __init__(self, value):
        self.value = value
        self.stores = []


class Hold(NamedTuple):
    """A part was reached at this point in its cell's history.

    If its container is then replaced, no rule says whether the old part is meant or
    the one in its place. It can be read only if the two are equal, and never written.
    Two kinds of hold differ from that:

    - "object": even `=` on the part itself raises the doubt;
    - "element": a loop whose container is assigned goes on over the old items.
    """

    path: tuple
    since: int
    kind: str = "part"

    def is_lost_by(self, store):
        if store.path == self.path:
            return self.kind == "object" and store.is_assignment
        if (*store.path, "only") == self.path:
            return False
        # A note that is assigned to a sequence's item replaces it, as a chord does.
        whole = store.path[:-1] if store.path[-1:] == ("only",) else store.path
        return whole != self.path and whole == self.path[: len(whole)]


class Reference(NamedTuple):
    """A variable, or a part of one. With no holds, it is whatever is at its path."""

    cell: Cell
    path: tuple = ()
    holds: tuple[Hold, ...] = ()
    lease: list | None = None  # of a parameter; emptied when `=` binds the name anew
    entering: Callable | None = None

    @property
    def now(self):
        return len(self.cell.stores)

    def part(self, steps, entering=None):
        return self._replace(path=self.path + steps, entering=entering)

    def held(self, kind, since=None):
        hold = Hold(self.path, self.now if since is None else since, kind)
        return self._replace(holds=(*self.holds, hold))

    def read(self):
        losses = self._losses()
        for store, hold in losses[:1]:
            if store.is_assignment and hold.kind == "element":
                return _within(store.before, self.path)
        value = _within(self.cell.value, self.path)
        for store, _ in losses:
            require(_within(store.before, self.path) == value, "a replaced container")
        return value

    def write(self, value, is_assignment=False):
        require(not self._losses(), "a store in a replaced container")
        _within(self.cell.value, self.path)
        self.cell.stores.append(Store(self.path, self.cell.value, is_assignment))
        self.cell.value = _replaced(self.cell.value, self.path, value)

    def assign(self, value, is_assignment=True):
        """Store as `=` does, and give what was stored."""
        if self.entering:
            _within(self.cell.value, self.path)
            value = self.entering(self, value)
        self.write(value, is_assignment)
        return value

    def container(self, levels):
        return _within(self.cell.value, self.path[:-levels])

    def _losses(self):
        require(self.lease != [], "a parameter that was bound anew while in use")
        return [
            (store, hold)
            for time, store in enumerate(self.cell.stores if self.holds else ())
            for hold in self.holds
            if time >= hold.since and hold.is_lost_by(store)
        ]


def never_null(place, value):
    require(value is not None, "null among music")
    return value


def holding(value):
    return Reference(Cell(value))


def _within(value, path):
    """The step "only" leads from a sequence's item to its one note."""
    for step in path:
        require(value is not None, "a part of null")
        if step == "only":
            require(len(value) == 1, "a chord where a note is expected")
            step = 0
        require(0 <= step < len(value), "an index out of range")
        value = value[step]
    return value


def _replaced(value, path, new):
    if not path:
        return new
    step = 0 if path[0] == "only" else path[0]
    return (*value[:step], _replaced(value[step], path[1:], new), *value[step + 1 :])
