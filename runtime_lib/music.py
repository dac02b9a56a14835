"""What every musical value can do."""

from typing import TYPE_CHECKING, ClassVar

from runtime_lib import formats
from runtime_lib.files import PathLike
from runtime_lib.stages import stage

if TYPE_CHECKING:
    from music21.stream import Score

    from runtime_lib.formats.piano_roll import Picture
    from runtime_lib.sheet import Sheet


class Music:
    """The base of notes, measures, sheets and each dialect's musical values.

    A subclass gives `to_sheet`, and gains every format and its display in a notebook.
    """

    __slots__ = ()

    # Notes and measures join into sheets, which are made of notes and measures.
    # `Sheet` registers itself here, so that the imports run one way.
    _sheet_class: ClassVar[type["Sheet"]]

    def to_sheet(self) -> "Sheet":
        """This music as a sheet of its own."""
        raise NotImplementedError

    def play(self) -> None:
        """Play it, and wait until it ends."""
        stage.current().play(self.to_sheet())

    def save(self, path: PathLike) -> None:
        """Write a .mid, .wav, .musicxml, .svg or .pdf file, as the path's ending says."""
        formats.check_path(path)
        stage.current().write(self.to_sheet(), path)

    def to_music21(self) -> "Score":
        """A music21 score, with its rhythms rounded to what can be written."""
        from runtime_lib.formats.notation import to_music21

        return to_music21.convert(self.to_sheet().timeline())

    def piano_roll(self) -> "Picture":
        """An SVG picture of pitch against time: a string that notebooks show."""
        from runtime_lib.formats import piano_roll

        return piano_roll.draw(self.to_sheet().timeline())

    def _repr_html_(self) -> str:
        from runtime_lib.formats import html

        return html.page_and_player(self.to_sheet().timeline())
