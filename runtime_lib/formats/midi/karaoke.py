"""Karaoke files, which keep their words, title and line breaks in text events."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from runtime_lib.formats.midi.chunks import Meta
from runtime_lib.formats.midi.text import COMPOSER, LYRIC, TEXT

_TAG = re.compile(rb"@[A-Z]")
_LINE_MARKS = (b"\\", b"/")


def title(metas: Sequence[Meta]) -> bytes | None:
    return next(iter(_headings(metas)), None)


def is_label(name: str, metas: Sequence[Meta]) -> bool:
    """Whether a track's name is one that the format prescribes, and so no title."""
    is_tagged = any(m.type == TEXT and m.data.startswith(b"@K") for m in metas)
    return name.strip().lower() in ("soft karaoke", *["words"] * is_tagged)


def standardised(metas: Sequence[Meta]) -> Iterator[Meta]:
    """The words as lyrics, the second heading as the composer, and no tags.

    A file that has its words both ways keeps its lyrics, and its text stays text.
    """
    has_lyrics = sum(meta.type == LYRIC for meta in metas) > 1
    singers = _singers(metas)
    for heading in _headings(metas)[1:2]:
        yield Meta(0, 0, TEXT, COMPOSER + heading)
    for meta in metas:
        if meta.type == TEXT and singers and _TAG.match(meta.data):
            if meta.data.startswith(b"@I"):
                yield meta._replace(data=meta.data[2:])
        elif meta.type == LYRIC or (
            meta.type == TEXT and meta.track in singers and not has_lyrics
        ):
            is_break = meta.data.startswith(_LINE_MARKS)
            words = b"\n" + meta.data[1:] if is_break else meta.data
            yield meta._replace(type=LYRIC, data=words)
        else:
            yield meta


def _headings(metas: Sequence[Meta]) -> list[bytes]:
    texts = (meta.data for meta in metas if meta.type == TEXT)
    found = (text[2:].strip(b" \0") for text in texts if text.startswith(b"@T"))
    return [heading for heading in found if heading]


def _singers(metas: Sequence[Meta]) -> set[int]:
    """The tracks whose text is sung: those with line marks, or else the wordiest."""
    texts = [meta for meta in metas if meta.type == TEXT]
    is_tagged = any(meta.data.startswith((b"@K", b"@T")) for meta in texts)
    words = [meta for meta in texts if not _TAG.match(meta.data)]
    marked = [meta for meta in words if meta.data.startswith(_LINE_MARKS)]
    if is_tagged:
        counts = Counter(meta.track for meta in words or texts)
        return {meta.track for meta in marked} or {counts.most_common(1)[0][0]}
    # With no tags to tell, a track is sung if its lines are spread through time.
    moments = Counter(track for track, _ in {(m.track, m.tick) for m in words})
    return {meta.track for meta in marked if moments[meta.track] > 3}
