"""Some bars of a piece, or one of its parts."""

from collections.abc import Sequence

from runtime_lib.durations import Beats
from runtime_lib.errors import MusicError
from runtime_lib.formats.notation.bars import barred
from runtime_lib.formats.parts import Part, find_parts
from runtime_lib.instruments import find_instrument
from runtime_lib.timeline import Event, Tempo, Timeline

_SETTINGS = ("control", "bend", "pressure", "program", "sysex")


def excerpt(timeline: Timeline, first: int, last: int | None) -> Timeline:
    """Bars as the page numbers them. A note that crosses either end is cut there."""
    if not timeline.bars:
        raise MusicError(f"there is no bar {first}: this music is empty")
    page = barred(timeline)
    numbers = range(page.first_bar, page.first_bar + len(page.bars))
    last = numbers[-1] if last is None else last
    for number in (first, last):
        if number not in numbers:
            raise MusicError(
                f"there is no bar {number!r}",
                help=f"the bars of this music are {numbers[0]} to {numbers[-1]}",
            )
    if last < first:
        raise MusicError(
            f"bar {last} comes before bar {first}",
            help=f"give the earlier bar first: {last}-{first}",
        )
    bars = page.bars[numbers.index(first) : numbers.index(last) + 1]
    start, end = bars[0].start, bars[-1].start + bars[-1].duration
    head = page if last == numbers[-1] else page.until(end)
    opening = [Tempo(0, t.bpm) for t in head.tempos if t.start <= start][-1:]
    return head.replace(
        bars=[bar._replace(start=bar.start - start) for bar in bars],
        sounds=[
            sound._replace(
                start=max(sound.start - start, 0),
                duration=sound.duration - max(start - sound.start, 0),
            )
            for sound in head.sounds
            if sound.start + sound.duration > start
        ],
        tempos=opening
        + [Tempo(t.start - start, t.bpm) for t in head.tempos if t.start > start],
        events=_events_from(head.events, start),
        first_bar=first,
    )


def _events_from(events: Sequence[Event], start: Beats) -> list[Event]:
    """They open with the settings in force: all since those were last restated."""
    since = max((e.start for e in events if e.restated and e.start <= start), default=0)
    return [
        event._replace(start=max(event.start - start, 0))
        for event in events
        if event.start >= (since if event.kind in _SETTINGS else start)
        or event.kind == "copyright"
    ]


def part(timeline: Timeline, names: Sequence[str | int]) -> Timeline:
    parts = find_parts(timeline.sounds)
    chosen = [each for name in names for each in _named(parts, str(name).strip())]
    kept = {number for each in chosen for number in each.numbers}
    sounds = [timeline.sounds[number] for number in sorted(kept)]
    tracks = {sound.track for sound in sounds if sound.track}
    others = {sound.track for sound in timeline.sounds} - tracks
    channels = {track.route for track in tracks}

    def belongs(event: Event) -> bool:
        track = event.track
        if track and track.channel is not None and event.kind in _SETTINGS:
            return track.route in channels
        return track is None or track not in others

    # The bars are the whole piece's, so that a part is numbered as its score is.
    page = barred(timeline)
    return page.replace(sounds=sounds, events=list(filter(belongs, timeline.events)))


def _named(parts: list[Part], name: str) -> list[Part]:
    """The parts of that label or name; else of that instrument; else that one, from 1."""
    instrument = find_instrument(name)
    found = (
        [each for each in parts if name and _plain(_label(each)) == _plain(name)]
        or [each for each in parts if _plain(each.name) == _plain(name)]
        or [each for each in parts if each.instrument == instrument]
        or [each for number, each in enumerate(parts, 1) if str(number) == name]
    )
    if not found:
        names = ", ".join(f"{n} {_listed(each)}" for n, each in enumerate(parts, 1))
        raise MusicError(
            f"there is no part named {name!r}",
            help=f"give a name or a number: {names}" if parts else "it has no notes",
        )
    return found


def _label(part: Part) -> str:
    return part.track.label if part.track else ""


def _listed(part: Part) -> str:
    label = _label(part)
    return part.name if label in ("", part.name) else f"{label} ({part.name})"


def _plain(name: str) -> list[str]:
    return name.replace("_", " ").casefold().split()
