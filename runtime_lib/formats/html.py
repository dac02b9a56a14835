"""Music as a notebook shows it. Everything is embedded, and nothing is a script."""

import base64
import math
import os
from collections.abc import Sequence

from runtime_lib.formats.audio import compressed
from runtime_lib.formats.notation.engraving import Engraving, as_text
from runtime_lib.timeline import Timeline

PREVIEW_SECONDS = 30

# More than a page ever holds, so that a long piece costs no more than a short one.
_PAGE_BEATS = 320
_PAGE_SOUNDS = 800
_LONG_BAR = 16

_PAPER = "background:#fff;color:#000;border-radius:4px;max-width:100%;height:auto"
_NOTHING = "<p><em>This music is empty.</em></p>"


def page_and_player(timeline: Timeline) -> str:
    """The first page of the notation, above a player of the first seconds."""
    if not timeline.end:
        return _NOTHING
    opening = _opening(timeline)
    engraving = Engraving(opening, cropped=True)
    # A notebook is one document, in which ids must differ from output to output.
    page = engraving.page(1, f"score-{os.urandom(6).hex()}")
    page.attrib |= {"style": _PAPER, "role": "img", "aria-label": "Staff notation"}
    is_cut = engraving.has_page(2) or opening is not timeline
    extracts = ["the first page"] if is_cut else []
    return f"<div><div>{as_text(page)}</div>{_player(timeline, extracts)}</div>"


def player(timeline: Timeline) -> str:
    """A player of the first seconds."""
    return f"<div>{_player(timeline, [])}</div>" if timeline.end else _NOTHING


def _opening(timeline: Timeline) -> Timeline:
    """Enough whole bars to fill a page."""
    limit = min(timeline.end, _PAGE_BEATS)
    if len(timeline.sounds) > _PAGE_SOUNDS:
        limit = min(limit, timeline.sounds[_PAGE_SOUNDS].start)
    bar_line = next((b.start for b in timeline.bars if b.start > limit), timeline.end)
    end = min(bar_line, math.ceil(limit) + _LONG_BAR)
    return timeline if end == timeline.end else timeline.until(end)


def _player(timeline: Timeline, extracts: Sequence[str]) -> str:
    """An audio element, and a remark on whatever is only an extract."""
    seconds = timeline.seconds_at(timeline.end)
    if seconds > PREVIEW_SECONDS:
        timeline = timeline.until(timeline.beat_at(PREVIEW_SECONDS))
        extracts = [*extracts, f"the first {PREVIEW_SECONDS} seconds"]
    data = base64.b64encode(compressed.small_mp3(timeline)).decode()
    audio = f'<audio controls src="data:audio/mpeg;base64,{data}"></audio>'
    if not extracts:
        return audio
    minutes, rest = divmod(round(seconds), 60)
    remark = (
        f"This is {' and '.join(extracts)} of a piece that lasts {minutes}:{rest:02}."
    )
    return f"{audio}<p><em>{remark}</em></p>"
