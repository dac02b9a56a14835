"""The earlier place of `importing.streams`."""

from runtime_lib.formats.importing.streams import convert

__all__ = ["convert"]
