"""A performance in the rhythm of the page, for those who write it down otherwise."""

from runtime_lib.durations import exact
from runtime_lib.formats.notation.layout.players import find_players
from runtime_lib.formats.notation.layout.written_bars import Barring
from runtime_lib.timeline import Timeline


def quantised(timeline: Timeline) -> Timeline:
    """The music in the page's bars, with each performed part rounded as it is there.

    A part that is already written music keeps every value, however odd.
    """
    barring = Barring(timeline)
    sounds = list(timeline.sounds)
    for player in find_players(barring):
        for tone in player.rounded:
            start = exact(barring.source_of(tone.start))
            length = exact(barring.source_of(tone.end) - start)
            if length > 0:  # unless it fell in the padding of a bar that was too short
                sounds[tone.number] = tone.sound._replace(start=start, duration=length)
    return barring.timeline.replace(sounds=sorted(sounds, key=lambda s: s.start))
