"""The ways to a loudspeaker. Each starts a clip, which then plays in the background."""

import shutil
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path
from tempfile import mkstemp
from time import monotonic, sleep
from types import ModuleType
from typing import NamedTuple, Protocol

from runtime_lib.formats.audio import alsa, wav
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
    outputs = []
    if simpleaudio := _simpleaudio():
        alsa.drop_messages()
        outputs.append(Output("simpleaudio", partial(_Simpleaudio, simpleaudio)))
    if sys.platform == "win32":
        outputs.append(Output("winsound", _Winsound))
    for name in PLAYERS:
        if program := shutil.which(name):
            outputs.append(Output(name, partial(_Player, program)))
    return outputs


def _simpleaudio() -> ModuleType | None:
    """The package, if it is there and safe to use."""
    try:
        module = import_module("simpleaudio")
    except ImportError:
        return None
    if sys.version_info >= (3, 12):
        from importlib.metadata import distributions

        # The original crashes the process here. Its fork is imported by the same name.
        if not any(distributions(name="simpleaudio-patched")):
            return None
    return module


class _Simpleaudio:
    def __init__(self, simpleaudio: ModuleType, clip: Pcm) -> None:
        self._buffer = bytearray(clip.tobytes())
        channels = 1
        try:
            with alsa.standard_error_muted():
                self._sound = simpleaudio.play_buffer(
                    self._buffer, channels, clip.itemsize, RATE
                )
        except Exception as error:  # the package keeps its error class private
            raise OutputError(error) from error

    def is_playing(self) -> bool:
        return bool(self._sound.is_playing())

    def stop(self) -> None:
        self._sound.stop()
        # It obeys only two chunks later, but reads them from this very buffer.
        self._buffer[:] = bytes(len(self._buffer))
        # Its thread calls into Python as it ends, and so must not outlive the program.
        deadline = monotonic() + 0.5
        while self.is_playing() and monotonic() < deadline:
            sleep(0.005)


class _ClipFile:
    """A clip as a temporary file. Its path is absolute, and so never an option."""

    def __init__(self, clip: Pcm) -> None:
        # A file that deleted itself would do so at exit, before its player had ended.
        descriptor, name = mkstemp(prefix="bpm2py-", suffix=".wav")
        self.path = Path(name)
        try:
            with open(descriptor, "wb") as file:
                file.write(wav.header(len(clip)) + clip.tobytes())
        except BaseException:
            self.remove()
            raise

    def remove(self) -> None:
        self.path.unlink(missing_ok=True)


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
