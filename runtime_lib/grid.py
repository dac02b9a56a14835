"""A measure as text: a column a beat, and as many rows as notes sound at once."""

import math
from collections.abc import Sequence

from runtime_lib.durations import Beats
from runtime_lib.limits import check_size
from runtime_lib.pitch import Pitch


def draw_grid(
    duration: Beats, notes: Sequence[tuple[Beats, Beats, Pitch | None]]
) -> str:
    """Draw `notes`, each a position, a duration and a pitch, given in time order."""
    check_size(math.ceil(duration), "beats")
    columns: list[list[str]] = [[] for _ in range(math.ceil(duration))]
    for at, length, pitch in notes:
        if pitch is not None:
            for column in columns[math.floor(at) : math.ceil(at + length)]:
                column.append(str(pitch))
    width = max((len(name) for column in columns for name in column), default=2)
    rows = [
        "".join(f"|{''.join(column[row : row + 1]):{width}}" for column in columns)
        + "|"
        for row in range(max(1, *map(len, columns)))
    ]
    rule = "-" * len(rows[0])
    return "\n".join([rule, *rows, rule])
