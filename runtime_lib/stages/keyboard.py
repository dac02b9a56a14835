"""Reading one key at a time."""

import codecs
import os
import sys

from runtime_lib.errors import EndOfProgram

_END_OF_INPUT = ("", "\x04", "\x1a")  # also Ctrl-D and Ctrl-Z, typed at a terminal

# Windows gives a key that has no character as a prefix and a code.
_PREFIXES = ("\x00", "\xe0")
_ARROWS = {"H": "↑", "P": "↓", "K": "←", "M": "→"}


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
    # Home, End, Page Up and Down, Insert, Delete, F11 and F12; and all with Ctrl.
    _OTHER_CODES = "GOIQRSstuvw" + "".join(map(chr, range(0x84, 0x94)))

    def _from_terminal() -> str:
        """An arrow key is its arrow. Other keys that have no character are passed over."""
        import msvcrt

        while (key := msvcrt.getwch()) in _PREFIXES:
            code = msvcrt.getwch()
            if code in _ARROWS:
                return _ARROWS[code]
            if key == "à" and code not in _OTHER_CODES:  # the letter, and no prefix
                msvcrt.ungetwch(code)
                break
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
