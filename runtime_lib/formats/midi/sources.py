"""Which file an imported track came from.

The tracks of one file that name one channel share its controllers; those of two files
must not. So a track's `number` holds a mark of its file above its place in that file.
"""

from runtime_lib.timeline import Track

SOURCES = 999_999

_PLACES = 100_000


def track_number(source: int, place: int) -> int:
    return source * _PLACES + place % _PLACES


def source_of(track: Track) -> int:
    return track.number // _PLACES
