"""One of each musical value, in each state that it can be stored in.

Run with a release on the path, this writes the pickles that every later one must read:
`PYTHONPATH=RELEASE python values.py FOLDER`. A kind never changes once it is stored.
"""

import pickle
import sys
from fractions import Fraction
from pathlib import Path

from runtime_lib import (
    Heading,
    Instrument,
    Key,
    Measure,
    Meter,
    Note,
    Pitch,
    Placement,
    Sheet,
)
from runtime_lib.dialects import beethoven, cflat, mu_sic, sickbeets
from runtime_lib.timeline import Event, Tempo, Track


def model():
    bar = Measure(3, tempo=90, meter=Meter(3, 4), key=Key(-2, True))
    bar.add(Note("Eb4", "1/3"), 1, "violin", velocity=50)
    bar.add(Note(None), 2)
    unsorted = bar.copy()
    unsorted.add(Note(freq=240.0), 0)
    track = Track("Left", 1, channel=2, key=Key(1))
    imported = Measure(
        2,
        [Placement(0, Note("C3", 3), track=track)],
        tempo=100,
        tempo_changes=[Tempo(1, 80)],
        events=[Event(0, "control", (64, 127), track), Event(1, "lyric", "la", track)],
    )
    lent = Sheet(bar, bar, title="Lent")
    lent[1].add(Note("G4"))
    sounds = Sheet(bar, bar).timeline().sounds
    laid_out, divided, edited = (Sheet.from_sounds(sounds, 6, 72) for _ in range(3))
    assert laid_out.seconds == 5 and str(divided)
    edited[0].add(Note("A4"))
    return {
        "pitches": [Pitch("Cb4"), Pitch.from_midi(61), Pitch.from_hertz(240.0)],
        "notes": [Note("F#3", 2), Note(3, "2/3"), Note(), Note(freq=240.0)],
        "signs": [Key(3, True), Meter(6, 8), Instrument.named("drums")],
        "placement": Placement(Fraction(1, 2), Note(0), velocity=9, track=track),
        "measures": [Measure(4), bar, unsorted, imported],
        "sheets": [Sheet(), Sheet(bar, imported, Note(1), title="Air"), 40 * bar, lent],
        "sheets_of_sounds": [laid_out, divided, edited],
        "lent_measure": [lent, lent[1]],
    }


def of_mu_sic():
    chord = mu_sic.Chord("C4", "Eb4")
    song = mu_sic.Song(tempo=84)
    song.play(chord, 2)
    song.play("G4", "1/2")
    song.then("A4", 1)
    return {"chord": chord, "songs": [mu_sic.Song(60), song]}


def of_sickbeets():
    tune = sickbeets.Tune("c r eb(-1)", "q i i")
    return {
        "notes": sickbeets.Note.run("f# r"),
        "duration": sickbeets.Duration("qi"),
        "tunes": [tune, tune + tune.on("flute"), sickbeets.Phrase(tune, tune + 7)],
    }


def of_beethoven():
    score = beethoven.Score()
    score.key_signature = beethoven.key_major(beethoven.Pitch("G"))
    score.time_signature = beethoven.Meter(3, beethoven.QUARTER)
    score.tempo = 116
    shared = score.seq("1 3:e 0:e", beethoven.Chord.minor(beethoven.Pitch(2)))
    lent = shared * 2
    lent[0].duration = beethoven.HALF
    top = score.part(shared, beethoven.Sequence(lent, measure=3))
    top.instrument = beethoven.Instrument.flute
    low = beethoven.Part("1_ 5_")
    low.key_signature = beethoven.key_minor(beethoven.Pitch("E"))
    assert low.seqs[0].seq
    score.add(top, low)
    return {
        "pitches": [beethoven.Pitch("F4#"), beethoven.Pitch(0), score.degree("7_") + 1],
        "notes": [beethoven.Note("Bb3", "1/8"), beethoven.Chord("C E:h G")],
        "seqs": [beethoven.Seq(), shared, lent],
        "meter": beethoven.Meter(6, beethoven.EIGHTH),
        "sequence": beethoven.Sequence("C D", 0.5),
        "parts": [beethoven.Part("C D"), top, low],
        "score": score,
    }


def of_cflat():
    bar = cflat.Measure(3, [cflat.Note("F+", 0, "q"), cflat.Note("F", 0, "e.")])
    bar.add_voice(cflat.Measure(3, [cflat.Note("B-", -1, "h")]))
    return {
        "char": cflat.Char("B-"),
        "notes": [cflat.Note("C+", 1, "s"), cflat.Note.blank()],
        "measures": [cflat.Measure(), bar],
        "note_in_measure": [bar[0], bar],
    }


def headed():
    heading = Heading(title="Air", composer="Trad.", key="Bb", meter="3/4", pickup=1)
    duet = sickbeets.Phrase(
        sickbeets.Tune("f a# g f c", "q"), sickbeets.Tune("f(-1)", "wq")
    )
    sheet = duet.to_sheet().with_heading(heading)
    return {"heading": heading, "sheets": [sheet, sheet.excerpt(1, 1)]}


KINDS = {
    "headed": headed,
    "model": model,
    "mu_sic": of_mu_sic,
    "sickbeets": of_sickbeets,
    "beethoven": of_beethoven,
    "cflat": of_cflat,
}

if __name__ == "__main__":
    for kind, make in KINDS.items():
        Path(sys.argv[1], f"{kind}.pickle").write_bytes(pickle.dumps(make()))
