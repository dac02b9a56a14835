"""The bars and notes of a piece, and where in the score each note comes from."""

from collections.abc import Set

from runtime_lib.formats.notation.drum_kit import drum_name
from runtime_lib.formats.parts import find_parts
from runtime_lib.origins import Origin
from runtime_lib.timeline import Sound, Timeline
from transpile.running.note_list import mixed, spelt
from transpile.viewer.calls import trail
from transpile.viewer.protocol import FileNames, Update, rounded


def tables(music: Timeline, names: FileNames, unwritten: Set[str]) -> Update:
    """A note is a row, since there are many. Notes that share an origin give its index.

    `unwritten` names the module's functions that the score's author did not write.
    """
    parts = find_parts(music.sounds)
    part_of = {n: index for index, part in enumerate(parts) for n in part.numbers}
    origins: dict[Origin, int] = {}
    rows = []
    for number, sound in enumerate(music.sounds):
        bar, beat = music.position(sound.start)
        rows.append(
            (
                rounded(music.seconds_at(sound.start)),
                rounded(music.seconds_at(sound.start + sound.duration)),
                round(sound.pitch.midi + sound.pitch.bend, 2),
                _name(sound),
                bar,
                mixed(beat),
                mixed(sound.duration).removeprefix("0+"),
                sound.instrument.name,
                part_of[number],
                sound.origin and origins.setdefault(sound.origin, len(origins)),
            )
        )
    return {
        "parts": [part.name for part in parts],
        "bars": [
            {
                "number": number,
                "start": rounded(music.seconds_at(bar.start)),
                "end": rounded(music.seconds_at(bar.start + bar.duration)),
            }
            for number, bar in enumerate(music.bars, start=music.first_bar)
        ],
        "notes": rows,
        "origins": [_described(origin, names, unwritten) for origin in origins],
    }


def respellings(music: Timeline) -> list[tuple[int, str]]:
    """The notes that the page spells otherwise than `tables` does, and their names."""
    return [
        (number, str(pitch))
        for number, (sound, pitch) in enumerate(
            zip(music.sounds, spelt(music), strict=True)
        )
        if str(pitch) != str(sound.pitch)
    ]


def _name(sound: Sound) -> str:
    is_drum = sound.instrument.is_drums
    return drum_name(sound.pitch.midi) if is_drum else str(sound.pitch)


def _described(origin: Origin, names: FileNames, unwritten: Set[str]) -> Update:
    return names.place(origin.file, origin.line) | {
        "columns": origin.columns,
        "calls": trail(origin, names, unwritten),
    }
