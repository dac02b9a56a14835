"""How a sheet keeps its measures."""

from collections.abc import Callable, Iterable, Iterator
from typing import Generic, Protocol, Self, TypeVar

from runtime_lib import barring
from runtime_lib.barring import Section
from runtime_lib.durations import Beats
from runtime_lib.limits import check_size
from runtime_lib.series import Series
from runtime_lib.timeline import Timeline


class Storable(Protocol):
    def copy(self) -> Self: ...

    def is_copy_of(self, other: Self) -> bool: ...

    def to_section(self, start: Beats) -> Section: ...

    def __len__(self) -> int: ...


M = TypeVar("M", bound=Storable)


class Storage(Generic[M]):
    """A list of measures that is cheap to copy, to join, and to write out.

    Copies share their measures, which therefore never change: `lend` hands out a copy,
    and what becomes of that is written back whenever the whole is needed. The music is
    held as measures, as a timeline or as both, each made from the other on demand,
    since most sheets are only ever used in one form.
    """

    __slots__ = ("_make", "_series", "_timeline", "_lent", "note_count")

    def __init__(
        self, make: Callable[[Section], M], music: Timeline | Iterable[M] = ()
    ) -> None:
        """It takes over any measures given, which nothing may change afterwards."""
        self._make = make
        self._lent: dict[int, M] = {}
        self._series: Series[M] | None = None
        self._timeline: Timeline | None = None
        if isinstance(music, Timeline):
            self._timeline, self.note_count = music, len(music.sounds)
        else:
            self._series = Series(music)
            self.note_count = sum(map(len, self._series))

    @property
    def is_laid_out(self) -> bool:
        self._write_back()
        return self._timeline is not None

    def measures(self) -> Series[M]:
        """As they are now, to be read or shared but not changed."""
        self._write_back()
        return self._shared()

    def timeline(self) -> Timeline:
        self._write_back()
        if self._timeline is None:
            self._timeline = barring.join(self._sections())
        return self._timeline

    def lend(self, index: int) -> M:
        """The measure itself, as it seems: changing it changes this storage."""
        if index not in self._lent:
            self._lent[index] = self._shared()[index].copy()
        return self._lent[index]

    def lent(self) -> dict[int, M]:
        return dict(self._lent)

    def put(self, index: int, measure: M) -> None:
        """Take over `measure`, as if it had been lent."""
        self._lent[index] = measure

    def extend(self, other: "Storage[M]") -> None:
        other._write_back()
        count = self.note_count + other.note_count
        check_size(len(self) + len(other), "measures")
        check_size(count)
        if not self:
            self._series, self._timeline = other._series, other._timeline
        elif other:
            self._change(self._shared() + other._shared())
        self.note_count = count

    def repeat(self, times: int) -> None:
        measures = self.measures()
        check_size(len(measures) * times, "measures")
        check_size(self.note_count * times)
        self._change(measures * times)
        self.note_count *= times
        if not times:
            self._lent = {}

    def __len__(self) -> int:
        return len(self._timeline.bars if self._timeline else self._shared())

    def _shared(self) -> Series[M]:
        if self._series is None:
            sections = barring.divide(self._timeline) if self._timeline else ()
            self._series = Series(map(self._make, sections))
        return self._series

    def _change(self, measures: Series[M]) -> None:
        self._series, self._timeline = measures, None

    def _write_back(self) -> None:
        for index, measure in self._lent.items():
            shared = self._shared()[index]
            if not measure.is_copy_of(shared):
                self.note_count += len(measure) - len(shared)
                self._change(self._shared().replaced(index, measure.copy()))

    def _sections(self) -> Iterator[Section]:
        start: Beats = 0
        for measure in self._shared():
            section = measure.to_section(start)
            yield section
            start += section.bar.duration
