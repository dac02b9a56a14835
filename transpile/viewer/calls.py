"""The lines of a score that made each note, placed it, and played or wrote it.

`unwritten` names the module's functions that the score's author did not write.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence, Set

from runtime_lib.formats.notation.bars import barred
from runtime_lib.origins import Call, Origin
from runtime_lib.timeline import Timeline
from transpile.running.takes import Take
from transpile.viewer.protocol import FileNames, Update

_ROUNDING = 1e-6  # seconds


def trail(origin: Origin, names: FileNames, unwritten: Set[str]) -> list[Update]:
    """The note's own line, the calls that made it, and then those that placed it."""
    placing = _written(origin.calls, unwritten)
    making = _written(origin.making, unwritten) or placing
    # The outermost is the score itself, whatever Python calls it.
    outermost = making[-1].function, placing[-1].function
    steps = {making[0]._replace(file=origin.file, line=origin.line): "from"}
    for call in [*(each for each in making[1:] if each not in placing), *placing]:
        is_placing = call == placing[0] and call not in making[1:]
        steps.setdefault(call, "placed at" if is_placing else "called at")
    return [
        names.place(call.file, call.line)
        | {
            "how": how,
            "function": None if call.function in outermost else call.function,
        }
        for call, how in steps.items()
    ]


def outputs(
    take: Take, music: Timeline, names: FileNames, unwritten: Set[str]
) -> list[Update]:
    """Each line that played or wrote, with its callers, and the numbers of its notes."""
    found: defaultdict[tuple[Call, ...], set[int]] = defaultdict(set)
    for origin, number in (*_played(take, music), *_saved(take, music)):
        found[origin.calls].add(number)
    # μ-sic's song is performed by a call that nobody wrote, though it has a line.
    stacks = {sound.origin.calls for sound in music.sounds if sound.origin}
    implied = {each[-1] for each in stacks if each[-1] not in _written(each, unwritten)}
    return [
        {
            "places": [names.place(*call[:2]) for call in _written(calls, unwritten)],
            "notes": sorted(numbers),
        }
        for calls, numbers in found.items()
        if calls[0] not in implied
    ]


def _played(take: Take, music: Timeline) -> Iterator[tuple[Origin, int]]:
    """By time, since two lines may play the very same notes."""
    if "played" not in take.pieces or not take.plays:
        return
    skipped = 0.0
    if bars := take.request.shaping.bars:
        whole = barred(take.pieces["played"].timeline())
        skipped = whole.seconds_at(whole.bars[bars[0] - whole.first_bar].start)
    starts = [seconds - skipped - _ROUNDING for seconds, _ in take.plays]
    for number, sound in enumerate(music.sounds):
        if begun := bisect_right(starts, music.seconds_at(sound.start)):
            yield take.plays[begun - 1][1], number


def _saved(take: Take, music: Timeline) -> Iterator[tuple[Origin, int]]:
    """By origin, since what was written need not be the music that is shown."""
    for sheet, line in take.writes:
        held = {sound.origin for sound in sheet.timeline().sounds}
        for number, sound in enumerate(music.sounds):
            if sound.origin in held:
                yield line, number


def _written(calls: Sequence[Call], unwritten: Set[str]) -> list[Call]:
    """A call that recurs is told once, and one that nobody wrote is not told."""
    found = [*dict.fromkeys(calls)]
    while len(found) > 1 and found[-2].function in unwritten:
        found.pop()
    return found
