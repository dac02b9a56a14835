"""What a sound remembers of its author: its voice, and the word that it came from."""

import pytest

from runtime_lib import Measure, Note, Placement, Sheet, io, origins, record
from runtime_lib.dialects import beethoven, cflat, mu_sic, sickbeets
from runtime_lib.dialects.sickbeets import Phrase, Tune


def voices(music):
    found = {}
    for sound in music.to_sheet().timeline().sounds:
        found.setdefault(sound.voice, []).append(sound.pitch.name)
    return {voice: " ".join(names) for voice, names in found.items()}


def bar(*names):
    return Measure(1, [Placement(0, Note(name)) for name in names])


def test_the_sides_of_a_superposition_are_voices_that_equality_does_not_see():
    first = bar("E5") & (bar("G4") & bar("C3", "E3"))
    second = bar() & bar("A4") & bar("F3")
    assert voices(first + second) == {1: "E5", 2: "G4 A4", 3: "C3 E3 F3"}
    assert second == bar("A4", "F3") and repr(second) == repr(bar("A4", "F3"))
    assert voices(second.transposed(2)) == {2: "B4", 3: "G3"}
    assert voices(second[0]) == {0: "A4"}


def test_pieces_played_together_are_voices():
    played = record(lambda: io.play(bar("E5") & bar("C5"), Note("C3") + Note("D3")))
    assert voices(played) == {1: "E5", 2: "C5", 3: "C3 D3"}


def test_a_phrases_items_are_voices_of_their_instrument():
    c, e, g, rest = (Tune(name, "q") for name in "cegr")
    assert voices(Phrase(g, Phrase(e, c)) + Phrase(rest, e) + g) == {
        1: "G4 G4",
        2: "E4 E4",
        3: "C4",
    }
    duet = Phrase(g.on("flute") + rest, c + c)
    assert voices(duet + e) == {1: "G4 C4 C4 E4"}
    assert voices(duet.on("violin")) == {1: "G4", 2: "C4 C4"}


def test_a_chain_stays_in_its_voice_whoever_rests_or_comes_first():
    song = mu_sic.Song(120)
    for lines in (["C3 G3"], ["E5", "D3 A3"], ["E3 B3"], ["F3", "G5 A5"]):
        for line in lines:
            first, *others = line.split()
            song.play(first, 1 if others else 2)
            for name in others:
                song.then(name, 1)
        song.wait(1)
    assert voices(song) == {1: "C3 G3 D3 A3 E3 B3 F3", 2: "E5 G5 A5"}


def test_a_measures_voices_and_a_parts_overlapping_sequences():
    measure = cflat.Measure(1, [cflat.Note("E")])
    measure.add_voice(cflat.Measure(1, [cflat.Note("C")]))
    assert voices(2 * Sheet(measure)) == {1: "E4 E4", 2: "C4 C4"}
    part = beethoven.Part("E5 F5", "G5").add("C3", start=0.25)
    assert voices(part) == {1: "E5 F5 G5", 2: "C3"}


# Each makes `a` of two literals, whose columns are 1 and 2, and `music` of it in `use`.
SCORES = {
    "beats": (
        "[worded(Note, [(7, n, n + 1)])(n) for n in (1, 2)]",
        "((a[0] + 2) * 2 + (a[1] + 1.5)).transposed(1).copy()",
    ),
    "mu_sic": ("worded(mu_sic.Chord, WORDS)('C4', 'E4')", "song(a.shifted(2))"),
    "sickbeets": (
        "worded(sickbeets.Note.run, WORDS)('c e')",
        "(Tune([a[0] + 1], 'q') + Tune(a[1], 'h')).on('oboe') + 2",
    ),
    "sickbeets tune": (
        "None",
        "worded(Tune, [(7, 0, 1), *WORDS])('r c e', 'q').transposed(2)",
    ),
    "beethoven": (
        "worded(beethoven.Pitch.run, WORDS)('C 3')",
        "beethoven.Score().part(beethoven.Seq(a[0] + 1, beethoven.Note(a[1])) + 2)",
    ),
    "beethoven chord": (
        "worded(beethoven.Chord, WORDS)('C 3:h')",
        "beethoven.Score().seq(a.lasting('e')).copy()",
    ),
    "cflat": (
        "[worded(cflat.Note, [(7, n, n + 1)])('C') for n in (1, 2)]",
        "cflat.Measure(2, [a[0].copy().raise_tone(2), a[1]]).copy()",
    ),
}


def run(literals, use, traced):
    names = dict(
        globals(),
        sickbeets=sickbeets,
        worded=origins.worded,
        WORDS=[(7, 1, 2), (7, 2, 3)],
    )
    lines = [
        f"a = {literals}",
        "def song(chord): s = mu_sic.Song(60); s.play(chord); return s",
        f"def use(): return {use}",
        "music = use()",
    ]
    with origins.tracing(traced):
        exec(compile("\n".join(lines), "score", "exec"), names)
    return [sound.origin for sound in names["music"].to_sheet().timeline().sounds]


@pytest.mark.parametrize("name", SCORES)
def test_a_literal_keeps_its_word_and_the_calls_that_placed_it(name):
    found = run(*SCORES[name], traced=["score"])
    assert [origin[:3] for origin in found] == [
        ("score", 7, (1, 2)),
        ("score", 7, (2, 3)),
    ]
    for origin in found:
        assert origin.calls[-2:] == (("score", 3, "use"), ("score", 4, "<module>"))
    assert run(*SCORES[name], traced=[]) == [None, None]


def test_a_computed_note_has_the_line_that_placed_it():
    (origin,) = run("sickbeets.Note('c')", "Tune(a, 'q')", ["score"])
    assert origin[:3] == ("score", 3, None)
