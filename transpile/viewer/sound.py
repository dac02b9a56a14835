"""What the page needs to play a piece as the built-in synthesiser does.

The page makes the sound itself. So playing starts at once, a loop has no seam, and the
file grows by a few bytes a note, where audio would add megabytes a minute.
"""

import math

from runtime_lib.formats.audio import controllers, tones
from runtime_lib.formats.audio.controllers import Curve
from runtime_lib.formats.audio.drums import Drum, drum_for
from runtime_lib.formats.audio.samples import RATE, frame_at
from runtime_lib.formats.audio.synthesiser import loudness
from runtime_lib.formats.audio.timbres import BY_PROGRAM
from runtime_lib.timeline import DEFAULT_VELOCITY, Address, Timeline, channel_of
from transpile.viewer.protocol import Update, rounded


def tables(music: Timeline) -> Update:
    """A stroke for each sound, with the index of its voice and of its channel."""
    channels = controllers.channels(music)
    addresses: dict[Address, int] = {}
    voices: dict[Drum | tuple[int, float], int] = {}
    strokes = []
    for sound in music.sounds:
        address, hertz = channel_of(sound.track), sound.pitch.hertz
        key_up = frame_at(music, sound.start + sound.duration)
        voice = (
            drum_for(sound.pitch.midi)
            if sound.instrument.is_drums
            else (sound.instrument.program, tones.register(hertz))
        )
        strokes.append(
            (
                rounded(music.seconds_at(sound.start)),
                rounded(channels[address].damped_at(key_up) / RATE),
                voices.setdefault(voice, len(voices)),
                round(hertz, 3),
                round(loudness(sound.velocity), 3),
                round(sound.velocity / DEFAULT_VELOCITY, 3),
                addresses.setdefault(address, len(addresses)),
            )
        )
    return {
        "voices": [v._asdict() if isinstance(v, Drum) else _tone(*v) for v in voices],
        "channels": [
            {"gain": _points(channels[a].gain), "bend": _points(channels[a].bend)}
            for a in addresses
        ],
        "strokes": strokes,
    }


def _tone(program: int, register: float) -> Update:
    timbre = BY_PROGRAM[program]
    layers = []
    for layer, row in zip(timbre.layers, tones.spectra(timbre, register), strict=True):
        half_life = tones.half_life(layer, register)
        layers.append(
            {
                "harmonics": row.round(5).tolist(),
                "halfLife": rounded(half_life) if math.isfinite(half_life) else None,
                "floor": layer.floor,
                "touch": layer.touch,
            }
        )
    return {
        "layers": layers,
        "attack": timbre.attack,
        "release": timbre.release,
        "vibrato": timbre.vibrato,
    }


def _points(curve: Curve) -> list[tuple[float, float]]:
    return [(rounded(frame / RATE), round(value, 5)) for frame, value in curve.changes]
