"""What every musical value can do."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from runtime_lib import formats, generated
from runtime_lib.errors import MusicError
from runtime_lib.files import PathLike
from runtime_lib.shaping import Shaper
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
        outlet().play(self.to_sheet())

    def save(self, path: PathLike) -> None:
        """Write the file that the path's ending names.

        That is .mid; .wav, .mp3, .ogg or .flac; or .musicxml, .svg or .pdf.
        """
        formats.check_path(path)
        outlet().write(self.to_sheet(), path)

    def to_music21(self) -> "Score":
        """A music21 score, with its rhythms rounded to what can be written."""
        from runtime_lib.formats.notation import to_music21

        return to_music21.convert(self.to_sheet().timeline())

    def piano_roll(self) -> "Picture":
        """An SVG picture of pitch against time: a string that notebooks show."""
        from runtime_lib.formats import piano_roll

        return piano_roll.draw(shown(self).timeline())

    def _repr_html_(self) -> str:
        from runtime_lib.formats import html

        return html.page_and_player(shown(self).timeline())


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
    sheet = sheet_of(*(item.sheet_in(score) for item in items))
    for each in score.values():
        if (
            isinstance(each, Shaper)
            and not isinstance(each, type)
            and not sheet.heading
        ):
            return sheet.with_heading(each.for_passage(sheet.duration))
    return sheet


def not_music(value: object, wanted: str = "music") -> MusicError:
    if value is None:
        return MusicError(
            f"this is null, where {wanted} is needed", help="give it a value first"
        )
    return MusicError(f"{value!r} is not {wanted}")
