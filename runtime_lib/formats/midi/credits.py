"""What a file says in words and to devices: title, track names, lyrics and sysex."""

from collections.abc import Iterator
from zlib import crc32

from runtime_lib.formats.midi import text
from runtime_lib.formats.midi.chunks import SYSEX, Contents
from runtime_lib.formats.midi.clock import Clock
from runtime_lib.formats.midi.performance import KEY_PRESSURE, PROGRAM
from runtime_lib.timeline import Event, Track

_KINDS = {meta_type: kind for kind, meta_type in text.META_TYPES.items()}
_END_OF_SYSEX = b"\xf7"


class Credits:
    """`tracks` has a `Track` for each channel that each of the file's tracks uses.

    The first track's name is the title, unless that track is one part among others.
    """

    def __init__(self, contents: Contents, clock: Clock) -> None:
        self._contents, self._clock = contents, clock
        self._encoding = text.guess_legacy_encoding(
            meta.data
            for meta in contents.metas
            if meta.type in _KINDS or meta.type == text.TRACK_NAME
        )
        names = {
            meta.track: text.decode(meta.data, self._encoding)
            for meta in reversed(contents.metas)
            if meta.type == text.TRACK_NAME and meta.data
        }
        used = {(index, status & 0x0F) for _, index, status, _, _ in contents.messages}
        playing = {index for index, _ in used}
        self.title = names.get(0) if contents.type == 0 or 0 not in playing else None
        if self.title is not None and sum(index == 0 for index, _ in used) != 1:
            del names[0]
        self._silent = sorted(names.keys() - playing)
        self._source = _source(contents, clock)
        self.tracks: dict[tuple[int, int], Track] = {}
        self._speakers: dict[int, Track] = {}  # whose a file track's words are
        seats = sorted([*used, *((index, -1) for index in self._silent)])
        for place, (index, channel) in enumerate(seats):
            track = Track(
                names.get(index, ""),
                place,
                channel if channel >= 0 else None,
                clock.track_keys.get(index),
                self._source,
            )
            self._speakers.setdefault(index, track)
            if channel >= 0:
                self.tracks[index, channel] = track

    def events(self) -> Iterator[Event]:
        """In time order. A track that has only a name is kept by an empty text."""
        speaking = {
            m.track for m in self._contents.metas if m.type in _KINDS and m.data
        }
        for index in self._silent:
            if index not in speaking:
                yield Event(0, "text", "", self._speakers[index])
        whole_file = Track("", source=self._source)
        for tick, index, meta_type, data in self._contents.metas:
            start = self._clock.beats(tick)
            if meta_type in _KINDS and data:
                words = text.decode(data, self._encoding)
                yield Event(start, _KINDS[meta_type], words, self._speakers.get(index))
            elif meta_type == SYSEX:
                body = data.removesuffix(_END_OF_SYSEX)
                if body.isascii():
                    yield Event(start, "sysex", tuple(body), whole_file)
                else:
                    self._contents.losses.append("a damaged sysex message was left out")


def _source(contents: Contents, clock: Clock) -> int:
    """A mark that two files share only if their channels are set alike throughout.

    Rewriting a file keeps its mark, though it may name program 0 where that was
    implied.
    """
    settings = sorted(
        (float(clock.beats(tick)), status, first, second)
        for tick, _, status, first, second in contents.messages
        if status >= KEY_PRESSURE and (status & 0xF0, first) != (PROGRAM, 0)
    )
    return 1 + crc32(repr(settings).encode()) if settings else 0
