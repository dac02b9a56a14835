"""What every musical value can do."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from runtime_lib import formats, generated
from runtime_lib.errors import MusicError
from runtime_lib.files import PathLike
from runtime_lib.shaping import Shaper, barred_anew
from runtime_lib.timeline import Timeline

if TYPE_CHECKING:
    from music21.stream import Score

    from runtime_lib.formats.piano_roll import Picture
    from runtime_lib.sheet import Sheet

Reader: TypeAlias = Callable[[PathLike], Timeline]


class Outlet(Protocol):
    """All that the model knows of a stage."""

    def play(self, sheet: "Sheet") -> None: ...

    def write(self, sheet: "Sheet", path: PathLike) -> None: ...

    def read(self, path: PathLike, reader: Reader) -> Timeline: ...


_current_outlet: Callable[[], Outlet]


def connect(current: Callable[[], Outlet]) -> None:
    """Stages are made of sheets, so they plug themselves in and imports run one way."""
    global _current_outlet
    _current_outlet = current


def outlet() -> Outlet:
    return _current_outlet()


class Music:
    """The base of notes, measures, sheets and each dialect's musical values.

    A subclass gives `to_sheet`, and gains every format and its display in a notebook.
    """

    __slots__ = ()

    def to_sheet(self) -> "Sheet":
        """This music as a sheet of its own."""
        raise NotImplementedError

    def sheet_in(self, score: Mapping[str, Any]) -> "Sheet":
        """As `to_sheet`, with any settings that these variables of a score hold."""
        return self.to_sheet()

    def composed_under(self, heading: Shaper) -> None:
        """Told to what a function with a heading returns. A whole song takes it on."""

    def play(self) -> None:
        """Play it, and wait until it ends."""
        outlet().play(self._as_heard())

    def save(self, path: PathLike) -> None:
        """Write the file that the path's ending names.

        That is .mid; .wav, .mp3, .ogg or .flac; or .musicxml, .svg or .pdf.
        """
        formats.check_path(path)
        outlet().write(self._as_heard(), path)

    def to_music21(self) -> "Score":
        """A music21 score, with its rhythms rounded to what can be written."""
        from runtime_lib.formats.notation import to_music21

        return to_music21.convert(self._as_heard().timeline())

    def piano_roll(self) -> "Picture":
        """An SVG picture of pitch against time: a string that notebooks show."""
        from runtime_lib.formats import piano_roll

        return piano_roll.draw(shown(self).timeline())

    def _repr_html_(self) -> str:
        from runtime_lib.formats import html

        return html.page_and_player(shown(self).timeline())

    def _as_heard(self) -> "Sheet":
        """As it is shown, if its score has a heading. A running score applies its own."""
        score = {} if generated.is_running() else generated.variables_beside(self)
        return shown(self, score) if _heading_in(score) else self.to_sheet()


def sheet_of(*music: Music) -> "Sheet":
    from runtime_lib.sheet import Sheet  # which is made of notes and measures

    return Sheet(*music)


def shown(
    value: Music | Sequence[Music], score: Mapping[str, Any] | None = None
) -> "Sheet":
    """A value in the key, meter and tempo of the score whose top level holds it."""
    if score is None:
        score = generated.variables_beside(value)
    items = [value] if isinstance(value, Music) else value
    sheet = _in_one_line([item.sheet_in(score) for item in items])
    if not sheet.heading and (heading := _heading_in(score)):
        sheet = sheet.with_heading(heading.for_passage(sheet.duration))
        sheet.heading = heading  # which must not shape it again, if it is in force
    return sheet


def _heading_in(score: Mapping[str, Any]) -> Shaper | None:
    values = (each for each in score.values() if not isinstance(each, type))
    return next((each for each in values if isinstance(each, Shaper)), None)


def _in_one_line(passages: Sequence["Sheet"]) -> "Sheet":
    """Bar lines that were only drawn through each passage are drawn through them all."""
    sheet = sheet_of(*passages)
    if len(passages) < 2 or not all(each.timeline().is_drawn for each in passages):
        return sheet
    timeline = sheet.timeline()
    meters = {bar.meter for bar in timeline.bars}
    if len(meters) != 1:
        return sheet
    return sheet.from_timeline(barred_anew(timeline, meters.pop(), 0))


def not_music(value: object, wanted: str = "music") -> MusicError:
    if value is None:
        return MusicError(
            f"this is null, where {wanted} is needed", help="give it a value first"
        )
    return MusicError(f"{value!r} is not {wanted}")
