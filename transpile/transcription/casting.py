"""Which of a language's instruments plays each part."""

from collections.abc import Sequence

from runtime_lib.instruments import DRUMS, PIANO, Instrument
from transpile.transcription.abilities import Abilities
from transpile.transcription.fair_copy import Player
from transpile.transcription.losses import Losses

# The nearest in sound, by General MIDI program.
_RELATIVES = {
    "guitar": (*range(24, 40), 45, 46, *range(104, 108)),
    "violin": (*range(40, 45), *range(48, 52), 110),
    "trumpet": range(56, 68),
    "flute": (*range(52, 55), *range(68, 80), 109, 111),
}


def cast(
    players: Sequence[Player], target: Abilities, losses: Losses
) -> tuple[list[Player], Instrument | None]:
    """The players that are kept, and any instrument that the heading must name.

    That one plays what the piano would, so a piece with no piano gains an instrument.
    """
    if not target.holds("drums") and not all(p.instrument.is_drums for p in players):
        losses.add("drums", (p.entrance for p in players if p.instrument.is_drums))
        players = [player for player in players if not player.instrument.is_drums]
    if not target.holds("kits"):
        kits = [p for p in players if p.instrument.is_drums and p.instrument != DRUMS]
        losses.add("instruments", (kit.entrance for kit in kits), "kits")
        players = [
            p._replace(instrument=DRUMS) if p.instrument.is_drums else p
            for p in players
        ]
    if target.holds("instruments"):
        return list(players), None
    guest = _guest([player.instrument for player in players], target)
    kept = []
    for player in players:
        stand_in = _stand_in(player.instrument, guest, target)
        if player.instrument != (guest if guest and stand_in == PIANO else stand_in):
            losses.add("instruments", [player.entrance])
        kept.append(player._replace(instrument=stand_in))
    return kept, guest


def _guest(instruments: Sequence[Instrument], target: Abilities) -> Instrument | None:
    """The first that the language lacks, if all the others have somewhere to go."""
    lacking = [each for each in instruments if each.name not in target.instruments]
    homeless = {each for each in instruments if _stand_in(each, None, target) == PIANO}
    if len(homeless) > 1 or PIANO in homeless:
        return None
    return next(iter([*homeless, *lacking]), None)


def _stand_in(
    instrument: Instrument, guest: Instrument | None, target: Abilities
) -> Instrument:
    for name, programs in _RELATIVES.items():
        if (
            name in target.instruments
            and instrument != guest
            and instrument.program in programs
        ):
            return Instrument.named(name)
    return PIANO
