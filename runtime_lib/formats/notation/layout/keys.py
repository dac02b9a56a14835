"""The key signature of each bar."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from runtime_lib.formats.notation.layout.players import Player
from runtime_lib.formats.notation.layout.ticks import Tone
from runtime_lib.formats.notation.layout.written_bars import Barring
from runtime_lib.signatures import Key, within_seven

_MINOR_TONIC = 9  # semitones above the major one
# A sequencer's signature is a mistake if another saves so many of its accidentals.
_LEAST_SAVED, _SAVED_SHARE = 24, 2 / 3


def choose_keys(players: Sequence[Player], barring: Barring) -> list[Key]:
    """The key that was given, or else the one that needs the fewest accidentals."""
    notes: dict[Key | None, list[Tone]] = defaultdict(list)
    for player in players:
        for share in () if player.instrument.is_drums or player.key else player.staves:
            # An accidental holds for its bar, so a note that recurs there counts once.
            distinct = {(barring.index_at(t.start), t.key): t for t in share.tones}
            for (index, _), tone in distinct.items():
                notes[barring.bars[index].key].append(tone)
    given = {bar.key for bar in barring.bars}
    chosen = {key: within_seven(_chosen(key, notes[key])) for key in given}
    return [chosen[bar.key] for bar in barring.bars]


def _chosen(given: Key | None, tones: Sequence[Tone]) -> Key:
    """A MIDI file's signature changes no sound, so many a file has a wrong one."""
    if given and not all(map(_is_untouched, tones)):
        return given
    accidentals = _accidentals(tones)
    sharps = min(accidentals, key=lambda sharps: (accidentals[sharps], abs(sharps)))
    if given:
        needed = accidentals[within_seven(given).sharps]
        if needed - accidentals[sharps] < max(_LEAST_SAVED, _SAVED_SHARE * needed):
            return given
    _, bass = min(((-tone.end, tone.key) for tone in tones), default=(0, 0))
    return Key(sharps, minor=(bass - 7 * sharps) % 12 == _MINOR_TONIC)


def _is_untouched(tone: Tone) -> bool:
    """Whether it is as a MIDI file gave it. A heading's key would have spelt it."""
    return tone.sound.is_sequenced and not tone.sound.pitch.is_spelt


def _accidentals(tones: Sequence[Tone]) -> dict[int, int]:
    """How many of `tones` lie outside each signature, by its sharps."""
    pitches = [tone.sound.pitch for tone in tones]
    spelt = Counter(pitch.spelling.fifths for pitch in pitches if pitch.is_spelt)
    unspelt = Counter(pitch.midi % 12 for pitch in pitches if not pitch.is_spelt)
    return {
        sharps: len(tones)
        - sum(spelt[n] + unspelt[7 * n % 12] for n in range(sharps - 1, sharps + 6))
        for sharps in range(7, -8, -1)
    }
