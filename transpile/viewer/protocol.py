"""What the page is told. `static/updates.d.ts` gives the shape of each kind."""

import json
import os
from typing import Any, TypeAlias

Update: TypeAlias = dict[str, Any]


def encoded(value: object) -> bytes:
    """As one line of JSON."""
    return json.dumps(value, separators=(",", ":"), allow_nan=False).encode()


def rounded(seconds: float) -> float:
    """To less than a sample's length."""
    return round(seconds, 5)


class FileNames(dict[str, str]):
    """What the page calls each file: its path from the score's folder.

    A page is handed to others, who need not learn where its author keeps things.
    """

    def __init__(self, score: str) -> None:
        self._folder = os.path.dirname(os.path.abspath(score))

    def __missing__(self, path: str) -> str:
        try:
            name = os.path.relpath(path, self._folder)
        except ValueError:  # on another drive
            name = path
        self[path] = name
        return name

    def place(self, path: str, line: int) -> dict[str, object]:
        return {"file": self[path], "line": line}
