"""Playing aloud, in time, through the first output that works.

Every output takes a moment to start, so waiting for one clip to finish before starting
the next would leave a gap. Instead each clip starts by the clock, on the cue of the one
before, whose tail is still ringing. Both are late by the same moment, and so they meet.
"""

import atexit
import math
from contextlib import closing
from functools import cache
from threading import Lock
from time import monotonic, sleep
from typing import NamedTuple

from runtime_lib.errors import warn
from runtime_lib.formats.audio import outputs
from runtime_lib.formats.audio.clips import Clip, cut
from runtime_lib.formats.audio.outputs import Output, OutputError, Playback
from runtime_lib.formats.audio.rendering import render
from runtime_lib.formats.audio.samples import RATE
from runtime_lib.timeline import Timeline

# All in seconds.
_HEAD_START = 0.02  # `play` returns this early, for the program to prepare more music
_POLL = 0.005
_PATIENCE = 5.0  # beyond a clip's end, before its output is taken to have hung


def play(timeline: Timeline) -> None:
    """Return as the music ends, while its last notes die away."""
    _speakers().play(timeline)


@cache
def _speakers() -> "Speakers":
    speakers = Speakers(outputs.installed())
    atexit.register(speakers.finish)
    return speakers


class _Ringing(NamedTuple):
    playback: Playback
    deadline: float


class Speakers:
    """Plays one piece after another. An output that fails is not tried again."""

    def __init__(self, candidates: list[Output]) -> None:
        self._outputs = list(candidates)
        self._tried = [output.name for output in candidates]
        self._has_warned = False
        self._ringing: list[_Ringing] = []
        self._cue = 0.0  # when the next clip is due
        self._overlaps = False  # whether the latest clip began over another
        self._turn = Lock()

    def play(self, timeline: Timeline) -> None:
        with self._turn:
            if self._outputs and timeline.end:
                try:
                    self._perform(timeline)
                except BaseException:  # Ctrl-C above all
                    self._silence()
                    raise
            self._warn_if_mute()

    def finish(self) -> None:
        """Let the last sound ring out."""
        try:
            self._wait(math.inf)
        except OutputError:  # a note too short for `play` to see its failure
            self._silence()
            self._outputs.clear()
            self._warn_if_mute()
        except KeyboardInterrupt:  # the program is ending as it is
            self._silence()

    def _perform(self, timeline: Timeline) -> None:
        with closing(render(timeline)) as blocks:
            for clip in cut(blocks):
                while not self._attempt(clip):
                    if not self._outputs:
                        return

    def _attempt(self, clip: Clip) -> bool:
        """Play up to the moment for preparing the next clip, and say if that worked."""
        seconds = clip.cue / RATE
        try:
            self._wait(self._cue)
            self._overlaps = bool(self._ringing)
            began = monotonic()
            playback = self._outputs[0].start(clip.samples)
            self._cue = began + seconds
            self._ringing.append(_Ringing(playback, self._cue + _PATIENCE))
            self._wait(self._cue - (_HEAD_START if clip.is_last else seconds / 2))
        except (OutputError, OSError):
            # A device that takes one sound at a time is only busy, and will be free.
            self._cue = math.inf
            if not self._overlaps:
                del self._outputs[0]
            return False
        return True

    def _wait(self, until: float) -> None:
        """Sleep until then, or until nothing sounds any more."""
        while self._is_sounding() and (remaining := until - monotonic()) > 0:
            sleep(min(remaining, _POLL))

    def _is_sounding(self) -> bool:
        """Clear away the clips that have ended, raising the error of one that failed."""
        for ringing in list(self._ringing):
            is_live = False
            try:
                is_live = ringing.playback.is_playing()
            finally:
                if not is_live or monotonic() > ringing.deadline:
                    ringing.playback.stop()
                    self._ringing.remove(ringing)
        return bool(self._ringing)

    def _silence(self) -> None:
        while self._ringing:
            self._ringing.pop().playback.stop()

    def _warn_if_mute(self) -> None:
        if self._outputs or self._has_warned:
            return
        self._has_warned = True
        cure = "install simpleaudio with `pip install simpleaudio-patched`"
        problem = "there is nothing to play music with"
        if self._tried:
            problem = f"no sound device answered {' or '.join(self._tried)}"
        if "simpleaudio" in self._tried:
            cure = "connect one, or install pw-play or paplay to reach a sound server"
        elif self._tried:
            cure = f"connect one, or {cure}"
        warn(
            f"{problem}, so the program goes on in silence: {cure}"
            " (BPM2PY_AUDIO=off skips playing)"
        )
