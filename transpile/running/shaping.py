"""Doing to music what the options ask. A score applies its heading itself."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial

from runtime_lib import Sheet
from runtime_lib.errors import warn
from runtime_lib.files import PathLike
from runtime_lib.stages import stage
from runtime_lib.stages.tape import Tape
from transpile.running.request import Shaping


def shaped(sheet: Sheet, shaping: Shaping) -> Sheet:
    """The chosen parts and bars, transposed."""
    if shaping.parts:
        sheet = sheet.part(*shaping.parts)
    if shaping.bars:
        sheet = _excerpt(sheet, *shaping.bars)
    return sheet.transposed(shaping.transpose) if shaping.transpose else sheet


def _excerpt(sheet: Sheet, first: int, last: int | None) -> Sheet:
    """It stops at the last bar, as a player would."""
    from runtime_lib.formats.notation.bars import barred

    page = barred(sheet.timeline())
    end = page.first_bar + len(page.bars) - 1
    if sheet and last and page.first_bar <= first <= end < last:
        warn(f"--bars goes on to {last}, but the music ends with bar {end}")
        last = end
    return sheet.excerpt(first, last)


@contextmanager
def performing(shaping: Shaping, wrote: Callable[[PathLike], None]) -> Iterator[None]:
    """Shape all that this block plays or writes, and tell `wrote` of each file."""
    with ExitStack() as stages:
        stages.enter_context(stage.using(_Telling(wrote)))
        if shaping.goes_beyond_heading:
            shape = partial(shaped, shaping=shaping)
            stages.enter_context(stage.using(stage.Shaping(shape)))
        gathering = _Gathering()
        if shaping.bars or shaping.parts:
            stages.enter_context(stage.using(gathering))
        yield
        if gathering.tape.sheet:
            gathering.outer.play(gathering.tape.sheet)


class _Telling(stage.Relay):
    def __init__(self, wrote: Callable[[PathLike], None]) -> None:
        super().__init__()
        self._wrote = wrote

    def write(self, sheet: Sheet, path: PathLike) -> None:
        super().write(sheet, path)
        self._wrote(path)


class _Gathering(stage.Relay):
    """Holds back what is played, since bars and parts are those of the whole."""

    def __init__(self) -> None:
        super().__init__()
        self.tape = Tape()

    def play(self, sheet: Sheet) -> None:
        self.tape.add(sheet)
