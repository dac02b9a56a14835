"""One track of the file that is being written."""

from operator import itemgetter

from runtime_lib.formats.midi import messages, text

LONGEST_DELAY = 0x0FFFFFFF

_FIRST_SYSTEM_STATUS = 0xF0
_EMPTY_TEXT = messages.meta_text(text.META_TYPES["text"], "")
_LONGEST_WAIT = messages.variable_length(LONGEST_DELAY) + _EMPTY_TEXT


class FileTrack:
    """Takes messages in any order of time. Within a tick, note-offs come out first.

    `index` is its place in the file, which is also its turn within a tick when a
    player merges the tracks.
    """

    def __init__(self, index: int, name: str | None) -> None:
        self.index = index
        self.note_offs: list[tuple[int, bytes]] = []
        self.messages: list[tuple[int, bytes]] = []
        if name:
            self.messages.append((0, messages.meta_text(text.TRACK_NAME, name)))

    def chunk(self, end: int) -> bytes:
        """Its bytes, with the end of the track at tick `end`."""
        timed = sorted(self.note_offs + self.messages, key=itemgetter(0))
        timed.append((end, messages.END_OF_TRACK))
        variable_length = messages.variable_length
        data = bytearray()
        now = running_status = 0
        for tick, message in timed:
            delay, now = tick - now, tick
            if delay > LONGEST_DELAY:
                waits, delay = divmod(delay, LONGEST_DELAY)
                data += _LONGEST_WAIT * waits
                running_status = 0
            data += variable_length(delay)
            status = message[0]
            data += message[1:] if status == running_status else message
            running_status = status if status < _FIRST_SYSTEM_STATUS else 0
        return b"MTrk" + len(data).to_bytes(4) + data
