"""A recording as the updates that the page takes, the most urgent first."""

import re
from collections.abc import Iterator
from itertools import count, takewhile

from runtime_lib.formats.markup import printable
from runtime_lib.formats.notation.bars import barred
from runtime_lib.formats.notation.engraving import Engraving
from runtime_lib.timeline import Timeline
from transpile.running.takes import Take
from transpile.viewer import messages, notes, sound, texts
from transpile.viewer.protocol import FileNames, Update

_NOTE = re.compile(r'<g id="n(?P<index>\d+)(-\d+)?" class="note"')


def updates(take: Take) -> Iterator[Update]:
    """Each is made when it is asked for, so the first page waits for no other."""
    names = FileNames(take.request.place)
    if take.music is None:
        yield messages.mistakes(take.diagnostics, names, take.printed) | {
            "texts": texts.sources(take, names)
        }
        return
    music = barred(take.titled)
    functions = take.checked().module.functions if take.language else ()
    unwritten = {each.symbol.name for each in functions if each.span is None}
    pages = _pages(music)
    first = next(pages)
    yield {
        "kind": "music",
        "title": printable(music.title or ""),
        "composer": printable(music.composer or ""),
        **notes.tables(music, names, unwritten),
        "sound": sound.tables(music),
        "messages": messages.described(take.diagnostics, names),
        "printed": take.printed,
    }
    yield first
    yield {"kind": "sources", "texts": texts.sources(take, names)}
    if take.language:
        yield {"kind": "python", **texts.python(take, music, names)}
    last = first
    for last in pages:
        yield last
    yield {"kind": "complete", "pages": last["number"]}


def _pages(music: Timeline) -> Iterator[Update]:
    def with_line(note: re.Match[str]) -> str:
        origin = music.sounds[int(note["index"])].origin
        return f'{note[0]} data-line="{origin.line if origin else ""}"'

    engraving = Engraving(music, cropped=True)
    for number in takewhile(engraving.has_page, count(1)):
        svg = _NOTE.sub(with_line, engraving.text(number))
        yield {"kind": "page", "number": number, "svg": svg}
