"""Reading one key at a time."""

import codecs
import os
import sys

from runtime_lib.errors import EndOfProgram

_END_OF_INPUT = ("", "\x04", "\x1a")  # also Ctrl-D and Ctrl-Z, typed at a terminal


def read_key() -> str:
    """One character, without waiting for Enter. The end of input ends the program."""
    sys.stdout.flush()
    if sys.stdin is None:
        raise EndOfProgram
    key = _from_terminal() if sys.stdin.isatty() else sys.stdin.read(1)
    if key in _END_OF_INPUT:
        raise EndOfProgram
    return key


if sys.platform == "win32":

    def _from_terminal() -> str:
        import msvcrt

        key = msvcrt.getwch()
        if key == "\x03":
            raise KeyboardInterrupt
        return key

else:

    def _from_terminal() -> str:
        import termios
        import tty

        terminal = sys.stdin.fileno()
        settings = termios.tcgetattr(terminal)
        decoder = codecs.getincrementaldecoder(sys.stdin.encoding)("replace")
        try:
            # TCSANOW keeps the keys that were typed while the last note played.
            tty.setcbreak(terminal, termios.TCSANOW)
            while byte := os.read(terminal, 1):
                if key := decoder.decode(byte):
                    return key
            return ""
        finally:
            termios.tcsetattr(terminal, termios.TCSANOW, settings)
