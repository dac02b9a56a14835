"""Sampled instruments: a SoundFont, played by the FluidSynth program."""

import os
import shutil
import subprocess
from collections.abc import Generator
from contextlib import ExitStack, closing
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from runtime_lib.errors import MusicError
from runtime_lib.files import reason_for
from runtime_lib.formats.audio.samples import (
    BLOCK,
    RATE,
    TAIL,
    Signal,
    fade_out,
    frame_count,
)
from runtime_lib.formats.midi import writer
from runtime_lib.timeline import Timeline

# Some builds for Windows have no long options.
_OPTIONS = (
    "-i",  # no shell
    "-n",  # no MIDI input
    "-q",  # no greeting among the samples
    *("-f", os.devnull),  # not the user's own start-up commands
    *("-F", "-"),  # render at full speed, to standard output
    *("-T", "raw"),
    *("-O", "float"),  # which cannot clip before it reaches the limiter
    *("-E", "little"),
    *("-r", str(RATE)),
    *("-g", "2"),  # the gain
    *("-o", "synth.default-soundfont="),  # no other font in place of a damaged one
    *("-o", "synth.dynamic-sample-loading=1"),
)
_FRAME_BYTES = 8  # left and right
_FONT_HELP = "name a .sf2 or .sf3 file, or unset it to use the built-in instruments"


def find_program() -> str | None:
    return shutil.which("fluidsynth")


def find_font(setting: str) -> Path:
    """The font's absolute path, which no program can mistake for an option."""
    font = Path(os.path.expanduser(setting)).absolute()
    try:
        with font.open("rb") as file:
            head = file.read(12)
    except OSError as error:
        raise MusicError(
            f"BPM2PY_SOUNDFONT names {setting}, which cannot be read: {reason_for(error)}",
            help=_FONT_HELP,
        ) from error
    if (head[:4], head[8:]) != (b"RIFF", b"sfbk"):
        raise MusicError(
            f"BPM2PY_SOUNDFONT names {setting}, which is not a SoundFont",
            help=_FONT_HELP,
        )
    return font


def synthesise(
    timeline: Timeline, program: str, font: Path
) -> Generator[Signal, None, None]:
    """Its sound, a block at a time, as long as the built-in synthesiser makes it."""
    length = frame_count(timeline)
    with ExitStack() as stack:
        # FluidSynth ignores ports, so each has a process of its own.
        ports = [
            stack.enter_context(closing(_play(score, length, program, font)))
            for score in writer.for_each_port(timeline)
        ]
        for start in range(0, length, BLOCK):
            yield _faded(np.sum([next(port) for port in ports], axis=0), length - start)


def _play(
    midi: bytes, length: int, program: str, font: Path
) -> Generator[Signal, None, None]:
    with TemporaryDirectory(prefix="bpm2py-") as folder:
        score, log = Path(folder, "score.mid").absolute(), Path(folder, "log")
        score.write_bytes(midi)
        with _launch([program, *_OPTIONS, str(font), str(score)], log) as process:
            assert process.stdout
            try:
                for start in range(0, length, BLOCK):
                    count = min(BLOCK, length - start)
                    data = process.stdout.read(count * _FRAME_BYTES)
                    failed = len(data) < count * _FRAME_BYTES and process.wait() != 0
                    if failed or not start:
                        _check(log, font, failed)
                    yield _mono(data, count)
            finally:
                process.kill()  # it would render seconds more of reverberation


def _launch(command: list[str], log: Path) -> subprocess.Popen[bytes]:
    with log.open("wb") as errors:
        try:
            return subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=errors
            )
        except OSError as error:
            raise MusicError(
                f"cannot run {command[0]}: {error.strerror}",
                help="reinstall FluidSynth, or unset BPM2PY_SOUNDFONT",
            ) from error


def _check(log: Path, font: Path, failed: bool) -> None:
    """Given a font that it cannot load, FluidSynth renders silence and succeeds."""
    report = log.read_text(errors="replace").strip()
    if failed or "Failed to load" in report:
        reason = report.partition("\n")[0].removeprefix("fluidsynth: error: ")
        raise MusicError(
            f"FluidSynth cannot play the font {font}: {reason or 'it stopped early'}",
            help=f"check BPM2PY_SOUNDFONT: {_FONT_HELP}",
        )


def _mono(data: bytes, count: int) -> Signal:
    """Both channels as one, with silence for any frames that are missing."""
    stereo = np.frombuffer(data.ljust(count * _FRAME_BYTES, b"\0"), "<f4")
    return np.asarray((stereo[0::2] + stereo[1::2]) / 2, np.float32)


def _faded(block: Signal, remaining: int) -> Signal:
    """Fade what lies in the tail, given the frames from this block's start to the end."""
    ending = block[max(remaining - TAIL, 0) :]
    if len(ending):
        ending *= fade_out(TAIL)[max(TAIL - remaining, 0) :][: len(ending)]
    return block
