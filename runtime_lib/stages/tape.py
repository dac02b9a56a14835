"""Successive plays joined into one sheet, up to a limit."""

from runtime_lib.errors import EndOfProgram, warn
from runtime_lib.limits import max_seconds
from runtime_lib.sheet import Sheet
from runtime_lib.timeline import Bar, Timeline

_MAX_STANDSTILLS = 10_000
_ROUNDING = 1e-6  # seconds
_SURELY_SHORT = 1000  # measures


class Tape:
    """Endless loops are legal in scores, so a full tape ends the program."""

    def __init__(self) -> None:
        self.seconds = 0.0
        self._joined = Sheet()
        self._is_barred = True
        self._limit = max_seconds()
        self._standstills = 0

    @property
    def sheet(self) -> Sheet | None:
        """Plays under one heading are barred as one piece, with only one pickup."""
        if not self._is_barred and (heading := self._joined.heading):
            self._joined = Sheet.from_timeline(heading.bar(self._joined.timeline()))
            self._joined.heading, self._is_barred = heading, True
        return self._joined or None

    def add(self, sheet: Sheet) -> None:
        """Record `sheet` at its own tempo, after all that is on the tape."""
        room = self._limit - self.seconds
        if len(sheet) > _SURELY_SHORT:
            sheet = sheet.opening(room + 1)
        timeline = sheet.timeline()
        seconds = timeline.seconds_at(timeline.end)
        if seconds > room + _ROUNDING:
            sheet = sheet.opening(room)
            self._append(sheet, sheet.timeline())
            warn(
                f"stopped after {self._limit:g} seconds of music, and kept all of it"
                " (BPM2PY_MAX_SECONDS sets this limit)"
            )
            raise EndOfProgram
        if not seconds:
            self.stand_still()
            return
        self._append(sheet, timeline)
        self.seconds += seconds
        self._standstills = 0

    def stand_still(self) -> None:
        """Count a step of the program that added no music."""
        self._standstills += 1
        if self._standstills > _MAX_STANDSTILLS:
            warn("stopped a loop that goes on without playing anything")
            raise EndOfProgram

    def _append(self, sheet: Sheet, timeline: Timeline) -> None:
        if not sheet:
            return
        take = sheet.copy()
        if (self._joined or not timeline.tempos) and take[0].tempo is None:
            take[0].tempo = timeline.tempo_map[0].bpm
        if ringing := timeline.end - timeline.duration:
            silence = Bar(0, ringing, timeline.bars[-1].meter)
            take += Sheet.from_timeline(Timeline([silence], []))
            take.heading = sheet.heading
        self._is_barred = not (self._joined or ringing)
        self._joined += take
