"""Playing in a notebook: one player under the cell, not the server's speakers."""

import sys
from typing import Any

from runtime_lib.sheet import Sheet
from runtime_lib.stages.tape import Tape

_cell_tape: Tape | None = None


def is_running() -> bool:
    """IPython in a terminal, embedded or not, has speakers and can show no player."""
    shell = _shell()
    kinds = [kind.__name__ for kind in type(shell).__mro__]
    return shell is not None and "TerminalInteractiveShell" not in kinds


def play(sheet: Sheet) -> None:
    """Add `sheet` to the player that appears when the cell ends."""
    global _cell_tape
    if _cell_tape is None:
        _cell_tape = Tape()
        _shell().events.register("post_execute", _show_player)
    _cell_tape.add(sheet)


def _show_player() -> None:
    from runtime_lib.formats import html

    global _cell_tape
    tape, _cell_tape = _cell_tape, None
    shell = _shell()
    shell.events.unregister("post_execute", _show_player)
    if tape and tape.sheet:
        player = html.player(tape.sheet.timeline())
        shell.display_pub.publish({"text/html": player, "text/plain": "<audio player>"})


def _shell() -> Any:
    """IPython's shell, if this process has one. IPython is never imported for it."""
    ipython = sys.modules.get("IPython")
    return ipython and ipython.get_ipython()
