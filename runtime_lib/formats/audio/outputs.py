"""The ways to a loudspeaker. Each starts a clip, which then plays in the background."""

import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from importlib import metadata, util
from pathlib import Path
from tempfile import TemporaryDirectory
from time import monotonic
from typing import NamedTuple, Protocol

from runtime_lib.formats.audio import wav
from runtime_lib.formats.audio.samples import RATE, Pcm

# In order of preference. Each takes a WAV file as its only argument.
PLAYERS = ("afplay", "pw-play", "paplay", "aplay")


class OutputError(Exception):
    """This output cannot play, at least for now."""


class Playback(Protocol):
    def is_playing(self) -> bool:
        """Raises `OutputError` if it ended without having played."""

    def stop(self) -> None:
        """Fall silent, and give up whatever it holds. Harmless once it has ended."""


class Output(NamedTuple):
    name: str
    start: Callable[[Pcm], Playback]  # raises OutputError or OSError


def installed() -> list[Output]:
    """The outputs on this machine, best first. Only playing shows whether one works."""
    outputs = [Output("simpleaudio", _Simpleaudio)] if _has_simpleaudio() else []
    if sys.platform == "win32":
        outputs.append(Output("winsound", _Winsound))
    for name in PLAYERS:
        if program := shutil.which(name):
            outputs.append(Output(name, partial(_Player, program)))
    return outputs


def _has_simpleaudio() -> bool:
    if util.find_spec("simpleaudio") is None:
        return False
    # From Python 3.12 on, the original crashes the process. Its fork has the same name.
    forks = metadata.distributions(name="simpleaudio-patched")
    return sys.version_info < (3, 12) or any(forks)


class _Simpleaudio:
    def __init__(self, clip: Pcm) -> None:
        try:
            from simpleaudio import _simpleaudio, play_buffer
        except ImportError as error:  # built against a library that has gone
            raise OutputError(error) from error
        self._buffer = bytearray(clip.tobytes())
        try:
            with _standard_error_muted():
                self._sound = play_buffer(self._buffer, 1, clip.itemsize, RATE)
        except _simpleaudio.SimpleaudioError as error:
            raise OutputError(error) from error

    def is_playing(self) -> bool:
        return bool(self._sound.is_playing())

    def stop(self) -> None:
        self._sound.stop()
        # It obeys only two chunks later, but reads them from this very buffer.
        self._buffer[:] = bytes(len(self._buffer))


@contextmanager
def _standard_error_muted() -> Iterator[None]:
    """ALSA complains from C, straight to the file descriptor."""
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


class _ClipFile:
    """A clip as a temporary file. Its path is absolute, and so never an option."""

    def __init__(self, clip: Pcm) -> None:
        self._folder = TemporaryDirectory(prefix="bpm2py-")
        self.path = Path(self._folder.name, "clip.wav").absolute()
        self.path.write_bytes(wav.header(len(clip)) + clip.tobytes())

    def remove(self) -> None:
        self._folder.cleanup()


class _Player:
    def __init__(self, program: str, clip: Pcm) -> None:
        self._file = _ClipFile(clip)
        try:
            self._process = subprocess.Popen(
                [program, self._file.path],
                stdin=subprocess.DEVNULL,  # the keyboard is the score's
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
            )
        except OSError:
            self._file.remove()
            raise

    def is_playing(self) -> bool:
        status = self._process.poll()
        if status:
            raise OutputError(f"exit status {status}")
        return status is None

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        self._file.remove()


if sys.platform == "win32":
    import winsound

    class _Winsound:
        """Windows plays one clip at a time, and does not say when it has ended."""

        _latest: "_Winsound | None" = None

        def __init__(self, clip: Pcm) -> None:
            self._file = _ClipFile(clip)
            flags = winsound.SND_FILENAME | winsound.SND_ASYNC | winsound.SND_NODEFAULT
            try:
                winsound.PlaySound(str(self._file.path), flags)
            except RuntimeError as error:
                self._file.remove()
                raise OutputError(error) from error
            self._end = monotonic() + len(clip) / RATE
            _Winsound._latest = self

        def is_playing(self) -> bool:
            return self is self._latest and monotonic() < self._end

        def stop(self) -> None:
            if self.is_playing():
                winsound.PlaySound(None, 0)
            self._file.remove()
