"""What a pickle holds of a value: a version, and fields under names that never change.

A class may rename its slots freely. It may add a field, if it can do without it.
"""

from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

from runtime_lib.errors import MusicError

State: TypeAlias = tuple[int, dict[str, Any]]
Class = TypeVar("Class", bound=type)

_VERSION = 1


def stored(**attributes: str) -> Callable[[Class], Class]:
    """Pickle a class by a table from field to attribute. A missing field is None."""

    def state_of(value: object) -> State:
        return pack(**{name: getattr(value, at) for name, at in attributes.items()})

    def restore(value: object, state: State) -> None:
        fields = unpack(state)
        for name, attribute in attributes.items():
            setattr(value, attribute, fields.get(name))

    def decorate(cls: Class) -> Class:
        kind: Any = cls
        kind.__getstate__, kind.__setstate__ = state_of, restore
        return cls

    return decorate


def pack(**fields: object) -> State:
    return _VERSION, fields


def unpack(state: Any) -> dict[str, Any]:
    """The fields of a state.

    Release 0.1 stored the attributes themselves, as a dict or as `(None, slots)`. Their
    names, without the underscore, stand for the fields.
    """
    version, fields = state if isinstance(state, tuple) else (None, state)
    if version is None:
        return {name.removeprefix("_"): value for name, value in fields.items()}
    if version > _VERSION:
        raise MusicError(
            "this music was pickled by a later release of bpm2py",
            help="upgrade bpm2py, or have the music saved as MIDI",
        )
    return dict(fields)
