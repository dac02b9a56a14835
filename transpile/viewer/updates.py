"""A recording as the updates that the page takes, the most urgent first."""

from collections.abc import Iterator

from runtime_lib.formats.markup import printable
from runtime_lib.formats.notation.bars import barred
from transpile.running.takes import Take
from transpile.viewer import calls, messages, notes, sound, texts
from transpile.viewer.pages import pages
from transpile.viewer.protocol import FileNames, Update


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
    engraved = pages(music)
    first = next(engraved)
    yield {
        "kind": "music",
        "title": printable(music.title or ""),
        "composer": printable(music.composer or ""),
        **notes.tables(music, names, unwritten),
        "outputs": calls.outputs(take, music, names, unwritten),
        "sound": sound.tables(music),
        "messages": messages.described(take.diagnostics, names),
        "printed": take.printed,
    }
    yield first
    if respellings := notes.respellings(music):
        yield {"kind": "respellings", "pitches": respellings}
    yield {"kind": "sources", "texts": texts.sources(take, names)}
    if take.language:
        yield {"kind": "python", **texts.python(take, music, names)}
    last = first
    for last in engraved:
        yield last
    yield {"kind": "complete", "pages": last["number"]}
