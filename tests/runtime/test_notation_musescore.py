"""Our MusicXML, as MuseScore reads and plays it."""

import os
import shutil
import subprocess
from collections import Counter

import mido
import pytest
from pages import FLUTE, line, piece, written

from runtime_lib import Key, Meter
from runtime_lib.instruments import DRUMS
from runtime_lib.timeline import Bar, Event, Tempo, regular_bars

MUSESCORE = shutil.which("mscore3")
pytestmark = pytest.mark.skipif(not MUSESCORE, reason="needs MuseScore 3, as mscore3")


def test_musescore_plays_what_was_written(tmp_path):
    sounds = [
        *line("Bb4:1/2 D5:4 C5:1/3 D5:1/3 Eb5:1/3 F#5+A5:1", voice=1),
        *line("r:1/2 F4:3/2 G4:3/2", voice=2),
        *line("r:1/2 Bb2+F3:3 G4:3/2 C5:3/2", voice=3),
        *line("r:1/2 " + "G5:1/5 " * 5 + "Bb5:5", FLUTE),
        *line("r:1/2 36+42:3/2 38+46:3/2 40:1", DRUMS),
    ]
    bars = [Bar(0, sounds[0].duration, Meter(6, 8), Key(-2))]
    bars += regular_bars(6, Meter(6, 8), Key(-2), bars[0].duration)
    events = [Event(0, "control", (64, 127)), Event(2, "control", (64, 0))]
    timeline = piece(sounds, bars=bars, tempos=[Tempo(0, 100)], events=events)
    (tmp_path / "a.musicxml").write_text(written(timeline), encoding="utf-8")
    run = subprocess.run(
        [MUSESCORE, "-o", "a.mid", "a.musicxml"],
        cwd=tmp_path,
        env=os.environ | {"QT_QPA_PLATFORM": "offscreen", "HOME": str(tmp_path)},
        capture_output=True,
        text=True,
        check=True,
    )
    assert "error" not in run.stderr.lower()
    file = mido.MidiFile(tmp_path / "a.mid")
    tick, struck, tempos, pedal = 0, Counter(), set(), set()
    for message in mido.merge_tracks(file.tracks):
        tick += message.time
        if message.type == "note_on" and message.velocity:
            struck[tick, message.note, message.channel == 9] += 1
        elif message.type == "set_tempo":
            tempos.add(round(mido.tempo2bpm(message.tempo)))
        elif message.is_cc(64):
            pedal.add(message.value)
    assert struck == Counter(
        (s.start * file.ticks_per_beat, s.pitch.midi, s.instrument.is_drums)
        for s in sounds
    )
    assert (tempos, pedal) == ({100}, {0, 127})
