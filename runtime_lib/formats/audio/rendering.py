"""From a timeline to finished samples."""

from collections.abc import Generator

from runtime_lib.formats.audio.limiter import limit
from runtime_lib.formats.audio.samples import Pcm, to_pcm
from runtime_lib.formats.audio.synthesiser import synthesise
from runtime_lib.timeline import Timeline


def render(timeline: Timeline) -> Generator[Pcm, None, None]:
    """Blocks of `frame_count(timeline)` frames in all, each made when it is asked for."""
    yield from map(to_pcm, limit(synthesise(timeline)))
