"""What a file says in words and to devices: title, track names, lyrics and sysex."""

from collections.abc import Iterator
from zlib import crc32

from runtime_lib.formats.midi import SYSEX, karaoke, text
from runtime_lib.formats.midi.chunks import KEY_PRESSURE, PROGRAM, Contents
from runtime_lib.formats.midi.clock import Clock
from runtime_lib.formats.midi.decoder import Decoder
from runtime_lib.instruments import CHANNELS
from runtime_lib.timeline import Event, Track

_KINDS = {meta_type: kind for kind, meta_type in text.META_TYPES.items()}
_END_OF_SYSEX = b"\xf7"
_SILENT = -1  # in place of a channel


class Credits:
    """`tracks` has a `Track` for each channel that each of the file's tracks uses.

    The first track's name is the title, unless that track is one part among others.
    """

    def __init__(self, contents: Contents, clock: Clock, encoding: str | None) -> None:
        self._contents, self._clock = contents, clock
        self._metas = list(karaoke.standardised(contents.metas))
        texts = [m.data for m in contents.metas if m.type in (*_KINDS, text.TRACK_NAME)]
        self._decode = Decoder(texts, encoding).decode
        self.composer = self._take_composer()
        names = {
            meta.track: self._decode(meta.data)
            for meta in reversed(self._metas)
            if meta.type == text.TRACK_NAME and meta.data
        }
        used = {(index, channel) for _, index, _, channel, _, _ in contents.messages}
        playing = {index for index, _ in used}
        self.title = names.get(0) if contents.type == 0 or 0 not in playing else None
        if self.title is not None and sum(index == 0 for index, _ in used) != 1:
            del names[0]
        if heading := karaoke.title(contents.metas):
            self.title = self._decode(heading)
        elif self.title and karaoke.is_label(self.title, contents.metas):
            self.title = None
        self._silent = sorted(names.keys() - playing)
        self._source = _source(contents, clock)
        self.tracks: dict[tuple[int, int], Track] = {}
        self._speakers: dict[int, Track] = {}  # whose a file track's words are
        seats = sorted([*used, *((index, _SILENT) for index in self._silent)])
        for place, (index, channel) in enumerate(seats):
            key = clock.track_keys.get(index)
            track = Track(names.get(index, ""), place, key=key, source=self._source)
            if channel != _SILENT:
                port, number = divmod(channel, CHANNELS)
                track = track._replace(channel=number, port=port)
                self.tracks[index, channel] = track
            self._speakers.setdefault(index, track)

    def events(self) -> Iterator[Event]:
        """In time order. A track that has only a name is kept by an empty text."""
        speaking = {m.track for m in self._metas if m.type in _KINDS and m.data}
        for index in self._silent:
            if index not in speaking:
                yield Event(0, "text", "", self._speakers[index])
        for tick, index, meta_type, data, port in self._metas:
            start = self._clock.beats(tick)
            if meta_type in _KINDS and data:
                words = self._decode(data)
                yield Event(start, _KINDS[meta_type], words, self._speakers.get(index))
            elif meta_type == SYSEX:
                body = data.removesuffix(_END_OF_SYSEX)
                if body.isascii():
                    whole_port = Track("", source=self._source, port=port)
                    yield Event(start, "sysex", tuple(body), whole_port)
                else:
                    self._contents.losses.append("a damaged sysex message was left out")

    def _take_composer(self) -> str | None:
        for meta in self._metas:
            if meta.type == text.TEXT and meta.data.startswith(text.COMPOSER):
                self._metas.remove(meta)
                return self._decode(meta.data.removeprefix(text.COMPOSER)) or None
        return None


def _source(contents: Contents, clock: Clock) -> int:
    """A mark that two files share only if their channels are set alike throughout.

    Rewriting a file keeps its mark, though it may name program 0 where that was
    implied.
    """
    settings = sorted(
        (float(clock.beats(tick)), kind + channel, first, second)
        for tick, _, kind, channel, first, second in contents.messages
        if kind >= KEY_PRESSURE and (kind, first) != (PROGRAM, 0)
    )
    return 1 + crc32(repr(settings).encode()) if settings else 0
