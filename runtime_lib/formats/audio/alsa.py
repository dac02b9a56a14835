"""Keeping Linux's sound libraries quiet. They complain from C, past `sys.stderr`."""

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager


def drop_messages() -> None:
    """From now on ALSA reports nothing, such as an underrun, from any thread."""
    try:
        library = ctypes.CDLL("libasound.so.2")
    except OSError:  # a system without ALSA has none of its messages
        return
    # Any C function that ignores its arguments will do. One written in Python could be
    # called after the interpreter had shut down.
    library.snd_lib_error_set_handler(library.snd_asoundlib_version)


@contextmanager
def standard_error_muted() -> Iterator[None]:
    """For opening a device, when plug-ins such as JACK's print on their own account."""
    if sys.__stderr__ is None:
        yield
        return
    original = os.dup(2)
    try:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), 2)
        yield
    finally:
        os.dup2(original, 2)
        os.close(original)
