"""What stands on the page, as music21 reads it back from MusicXML."""

import random
import subprocess
import sys
from collections import Counter
from fractions import Fraction

import music21
import pytest
from pages import FLUTE, heard, line, piece, read, read_back, texts, tree, written

from runtime_lib import Instrument, Key, Measure, Meter, Note, Pitch, Sheet
from runtime_lib.instruments import DRUMS, PIANO
from runtime_lib.signatures import COMMON_TIME
from runtime_lib.timeline import Bar, Event, Sound, Tempo, Track, regular_bars


def values(timeline):
    return " ".join(
        ("r" if n.isRest else "")
        + n.duration.type
        + "." * n.duration.dots
        + "".join(f"/{t.numberNotesActual}" for t in n.duration.tuplets)
        + ("~" if n.tie and n.tie.type != "stop" else "")
        for n in read(timeline).flatten().notesAndRests
    )


def bars_of(timeline):
    return [(bar.duration, str(bar.meter)) for bar in read_back(timeline).bars]


@pytest.mark.parametrize(
    "meter, notes, expected",
    [
        ((4, 4), "C4:3/2 C4:1/2 r:2", "quarter. eighth rhalf"),
        ((4, 4), "C4:1 C4:2 C4:1", "quarter half quarter"),
        ((4, 4), "C4:3/2 C4:1 C4:3/2", "quarter. eighth~ eighth quarter."),
        ((4, 4), "r:3 C4:5", "rhalf rquarter quarter~ whole"),
        ((1, 4), "C4:1/3 r:1/3 C4:1/3", "eighth/3 reighth/3 eighth/3"),
        ((2, 4), "C4:2/3 " * 3, "quarter/3 quarter/3 quarter/3"),
        ((2, 4), "C4:4/3 C4:1/6 C4:1/2", "quarter~ eighth/3 16th/3 eighth"),
        ((1, 4), "C4:1/5 " * 5, " ".join(["16th/5"] * 5)),
        ((1, 4), "C4:1/7 " * 7, " ".join(["16th/7"] * 7)),
        ((1, 4), "C4:1/8 C4:1/8 C4:3/4", "32nd 32nd eighth."),
        ((6, 8), "C4:2 C4:1", "quarter.~ eighth quarter"),
        ((3, 4), "C4:2 C4:1", "half quarter"),
        ((5, 4), "C4:5", "half.~ half"),
    ],
)
def test_note_values_show_the_beat(meter, notes, expected):
    assert values(piece(line(notes), Meter(*meter))) == expected


@pytest.mark.parametrize("seed", range(12))
def test_written_rhythms_stay_exact(seed):
    dice = random.Random(seed)
    meter = dice.choice([Meter(4, 4), Meter(3, 4), Meter(2, 2), Meter(7, 8)])
    sounds = []
    for key in dice.sample(range(36, 90), 12):
        parts = dice.choice([1, 2, 3, 4, 8])
        start, length = (Fraction(dice.randint(1, n * parts), parts) for n in (8, 3))
        sounds.append(Sound(start, length, Pitch.from_midi(key)))
    timeline = piece(sounds, meter)
    assert heard(read_back(timeline)) == heard(timeline)


def test_a_performance_is_read_as_what_was_meant():
    meant = line("60 62:1/2 64:1/2 65:1/3 67:1/3 69:1/3 71:3/4 72:1/4 60+64+67:4")
    dice = random.Random(1)
    played = [
        sound._replace(
            start=max(sound.start + Fraction(dice.randint(-14, 14), 480), 0),
            duration=sound.duration * Fraction(dice.randint(410, 500), 480),
        )
        for sound in meant
    ]
    timeline = piece(played, bars=regular_bars(8, COMMON_TIME))
    assert heard(read_back(timeline)) == heard(piece(meant))
    assert len(read_back(timeline).bars) == 2


def test_a_sequencer_s_gate_is_not_a_rhythm():
    gated = line("60:9/10 r:1/10 " * 4)
    assert values(piece(gated)) == "quarter quarter quarter quarter"


@pytest.mark.parametrize("seed", range(6))
def test_no_note_of_a_wild_performance_is_lost(seed):
    dice = random.Random(seed)
    sounds = [
        Sound(
            Fraction(dice.randrange(3840), 480),
            Fraction(dice.choice([1, 30, 170, 1000]), 480),
            Pitch.from_midi(dice.randint(40, 80)),
        )
        for _ in range(40)
    ]
    back = read_back(piece(sounds, bars=regular_bars(8, COMMON_TIME)))
    assert Counter(s.pitch for s in back.sounds) == Counter(s.pitch for s in sounds)


@pytest.mark.parametrize("seed", range(40))
def test_any_music_fills_its_bars_and_shows_every_sound(seed):
    dice = random.Random(seed)
    meter = Meter(*dice.choice([(4, 4), (6, 8), (5, 16), (4, 1)]))
    pickup = Fraction(*dice.choice([(1, 3), (5, 7), (3, 16), (1, 11)]))
    bars = [Bar(0, pickup, meter), *regular_bars(8, meter, start=pickup)]
    divisions = dice.choice([[2, 3, 4], [5, 7, 8], [9, 20, 32], [11, 480]])
    sounds = [
        Sound(
            Fraction(dice.randrange(8 * parts), parts),
            Fraction(dice.randint(1, 3 * parts), parts),
            Pitch.from_midi(dice.randint(30, 100)),
            dice.choice([PIANO, FLUTE, DRUMS]),
            voice=dice.randrange(4),
        )
        for parts in dice.choices(divisions, k=30)
    ]
    root = tree(piece(sounds, bars=bars))
    ids = Counter(note.get("id") for note in root.iterfind(".//note[@id]"))
    assert ids.keys() >= {f"n{number}" for number in range(30)}
    assert set(ids.values()) == {1}
    for bar in root.iter("measure"):
        lengths = Counter()
        for note in bar.iter("note"):
            if note.find("chord") is None:
                lengths[note.findtext("voice")] += int(note.findtext("duration"))
        assert len(set(lengths.values())) == 1


def test_imported_notes_that_were_left_to_ring_make_one_line():
    guitar = Track("Guitar", channel=0)
    sounds = [Sound(n, 4 - n, Pitch.from_midi(64 + n), track=guitar) for n in range(4)]
    assert values(piece(sounds)) == "quarter quarter quarter quarter"


def test_chords_are_chords_and_overlaps_are_voices():
    score = read(piece(line("E4+G4:2 F4:2") + line("C5:4")))
    upper, lower = score[music21.stream.Voice]
    assert [(n.name, n.stemDirection) for n in upper.notes] == [("C", "up")]
    assert [len(n.pitches) for n in lower.notes] == [2, 1]


def test_beams_follow_the_meter():
    eighths = line("C5:1/2 " * 6)
    assert texts(piece(eighths, Meter(6, 8)), ".//beam").count("begin") == 2
    assert texts(piece(eighths, Meter(3, 4)), ".//beam").count("begin") == 3
    assert "backward hook" in texts(piece(line("C5:3/4 C5:1/4")), ".//beam")


@pytest.mark.parametrize(
    "key, notes, expected",
    [
        (Key(4), "Eb4 D#4 Cb5 F##4", "Eb4 D#4 Cb5 F##4"),
        (Key(-3), "63 68 70", "Eb4 Ab4 Bb4"),
        (Key(6), "65 66", "E#4 F#4"),
        (Key(-1, minor=True), "62 61 70", "D4 C#4 Bb4"),
        (Key(0), "60 61 62 62 61 60", "C4 C#4 D4 D4 Db4 C4"),
        (Key(0), "64+68+71 65+68+72", "E4 G#4 B4 F4 Ab4 C5"),
        (Key(-3), "63 65 67 68 70 72 74", "Eb4 F4 G4 Ab4 Bb4 C5 D5"),
        (Key(4), "64 66 68 69 71 73 75", "E4 F#4 G#4 A4 B4 C#5 D#5"),
    ],
)
def test_spelling(key, notes, expected):
    back = read_back(piece(line(notes), key=key))
    assert " ".join(sound.pitch.name for sound in back.sounds) == expected
    assert back.bars[0].key == key


def test_accidentals_last_for_a_bar_and_a_tie_carries_one_over():
    timeline = piece(line("F#4 F4 F4 C#5:2 C#5 F#4 C5"), key=Key(1))
    assert texts(timeline, ".//accidental") == ["natural", "sharp", "sharp", "natural"]


def test_odd_pitches_are_shown_as_near_as_can_be():
    notes = Note(freq=240.0), Note(-100), Note(100), Note("C###4"), Note(freq=1e9)
    back = read_back(Sheet(*notes).timeline())
    assert [s.pitch.midi for s in back.sounds][:4] == [59, 20, 124, 63]
    assert len(back.sounds) == 5


@pytest.mark.parametrize(
    "instrument, notes, clefs",
    [
        ("piano", "C4 G5", ["Treble"]),
        ("piano", "C2 G3", ["Bass"]),
        ("piano", "C2 G5", ["Treble", "Bass"]),
        ("viola", "C3 D4 A4", ["Alto"]),
        ("guitar", "E2 G3 E4", ["Treble8vb"]),
        ("electric bass", "E1 A1", ["Bass8vb"]),
        ("drums", "36 38", ["Percussion"]),
    ],
)
def test_clefs(instrument, notes, clefs):
    score = read(piece(line(notes, Instrument.named(instrument))))
    found = [type(clef).__name__ for clef in score[music21.clef.Clef]]
    assert found == [f"{name}Clef" for name in clefs]


def test_a_named_staff_for_each_track_and_each_loose_instrument():
    second, first = Track("Second", 2, key=Key(2)), Track("First", 1)
    sounds = line("C5", FLUTE, second) + line("36", DRUMS) + line("C5", FLUTE, first)
    timeline = piece(sounds + line("C5", FLUTE), key=Key(-1))
    assert texts(timeline, ".//part-name") == ["First", "Second", "Flute", "Drums"]
    assert texts(timeline, ".//fifths") == ["-1", "2", "-1"]
    assert texts(timeline, ".//midi-program")[0] == "74"


def test_drums_keep_their_places():
    timeline = piece(line("36+42:1/8 r:7/8 38+46:1/8", DRUMS))
    root = tree(timeline)
    keys = {
        each.get("id"): int(each.findtext("midi-unpitched")) - 1
        for each in root.iter("midi-instrument")
    }
    assert [keys[each.get("id")] for each in root.iter("instrument")] == [
        42,
        38,
        46,
        36,
    ]
    assert sorted(heard(read_back(timeline))) == [
        (start, 1, key) for start, key in [(0, 36), (0, 42), (1, 38), (1, 46)]
    ]


def test_a_drum_stroke_is_never_tied():
    assert (
        values(piece(line("38:1/8 38:7/8", DRUMS), Meter(1, 4))) == "32nd 16th. reighth"
    )


def test_changes_of_key_meter_and_tempo():
    bars = [Bar(0, 4, COMMON_TIME, Key(1)), Bar(4, 3, Meter(6, 8), Key(-2, True))]
    tempos = [Tempo(0, 90), Tempo(2, 120)]
    back = read_back(piece(line("C5:7"), bars=bars, tempos=tempos))
    assert (back.bars, back.tempos) == (bars, tempos)


def test_a_ritardando_is_played_but_not_printed_beat_by_beat():
    tempos = [Tempo(Fraction(n, 2), 120 - 5 * n) for n in range(8)]
    timeline = piece(line("C5:8"), tempos=tempos)
    assert texts(timeline, ".//per-minute") == ["120", "85"]
    assert written(timeline).count("<sound tempo") == 8


def busy(beats, **settings):
    measure = Measure(beats, **settings)
    for at in (0, Fraction(beats) / 2):
        measure.add(Note("C5", Fraction(beats) / 2), at)
    return measure


@pytest.mark.parametrize(
    "music, expected",
    [
        ([Note("C5")] * 6, [(4, "4/4"), (2, "4/4")]),
        ([Note("C5", "1/3")] * 12, [(4, "4/4")]),
        ([busy(8)], [(4, "4/4")] * 2),
        ([busy(100)], [(4, "4/4")] * 25),
        ([busy(9)], [(3, "3/4")] * 3),
        ([busy(8, meter=Meter(4, 2))], [(8, "4/2")]),
        ([busy(6, meter=Meter(3, 4))], [(3, "3/4")] * 2),
        ([Note("G4"), busy(3)], [(1, "3/4"), (3, "3/4")]),
        ([busy(4), Note("G4")], [(4, "4/4"), (1, "4/4")]),
        ([busy(4), busy(2, meter=COMMON_TIME), busy(4)], None),
        ([busy("7/2")], [(Fraction(7, 2), "7/8")]),
        ([busy("8/3")], [(Fraction(8, 3), "3/4")]),
        ([busy("25/11"), busy(4)], [(Fraction(5, 2), "3/4"), (4, "4/4")]),
        ([Measure(3)], [(3, "3/4")]),
        ([], [(4, "4/4")]),
    ],
)
def test_bar_lines(music, expected):
    short_inner_bar = [(4, "4/4"), (2, "2/4"), (4, "4/4")]
    assert bars_of(Sheet(*music).timeline()) == (expected or short_inner_bar)


def test_a_note_that_rings_past_the_last_bar_gets_bars_to_end_in():
    timeline = piece(line("r:3 C5:6"), bars=regular_bars(4, COMMON_TIME))
    assert heard(read_back(timeline)) == heard(timeline)


def test_lyrics_of_a_track_without_notes_go_to_the_tune():
    words = [Event(n, "lyric", w, Track("Words")) for n, w in enumerate(["la", "di"])]
    score = read(piece(line("C4:2") + line("C5 D5", FLUTE), events=words))
    assert [[n.lyric for n in part.flatten().notes] for part in score.parts] == [
        [None],
        ["la", "di"],
    ]


def test_the_file_is_reproducible_and_credits_nobody():
    timeline = piece(line("C2 C5"))
    assert written(timeline) == written(timeline)
    assert "music21" not in written(timeline).lower()


def test_a_large_band_shares_midi_channels_quietly(capfd):
    players = [FLUTE] * 17 + [DRUMS] * 2
    sounds = [line("C5", p, Track("Part", n))[0] for n, p in enumerate(players)]
    channels = texts(piece(sounds), ".//midi-channel")
    assert [channel == "10" for channel in channels] == [p.is_drums for p in players]
    assert capfd.readouterr() == ("", "")


def test_a_track_s_own_key_outlasts_a_change_in_the_piece():
    bars = [Bar(0, 4, COMMON_TIME, Key(1)), Bar(4, 4, COMMON_TIME, Key(2))]
    tracks = Track("Follows", 0), Track("Stays", 1, key=Key(1))
    sounds = [line("C5:8", track=track)[0] for track in tracks]
    back = read_back(piece(sounds, bars=bars))
    assert tuple(sound.track for sound in back.sounds) == tracks


def test_each_note_s_id_leads_back_to_its_sound():
    timeline = piece(line("C5:9 D5") + line("r E4+G4", FLUTE))
    steps = {
        n.get("id"): n.findtext("pitch/step")
        for n in tree(timeline).iterfind(".//note[@id]")
    }
    assert steps == {
        "n0": "C",
        "n0-1": "C",
        "n0-2": "C",
        "n1": "E",
        "n2": "G",
        "n3": "D",
    }


@pytest.mark.parametrize("first, numbers", [(None, ["0", "1"]), (5, ["5", "6"])])
def test_bars_have_the_timeline_s_numbers(first, numbers):
    bars = [Bar(0, 1, Meter(3, 4)), Bar(1, 3, Meter(3, 4))]
    timeline = piece(line("G4 C5:3"), bars=bars, first_bar=first)
    assert [each.get("number") for each in tree(timeline).iter("measure")] == numbers


def test_the_title_and_the_composer():
    metadata = read(piece(line("C5"), title="A & B", composer="<Trad.>")).metadata
    assert (metadata.title, metadata.composer) == ("A & B", "<Trad.>")


@pytest.mark.parametrize(
    "notes, sharps",
    [
        ("63 65 67 68 70 72 74", -3),
        ("E4 F#4 G#4 A4 D#5", 4),
        ("60 62 66 65 65 64", 0),
        ("Gb4 Cb5", -6),
    ],
)
def test_with_no_key_the_signature_needs_the_fewest_accidentals(notes, sharps):
    assert texts(piece(line(notes)), ".//fifths") == [str(sharps)]


@pytest.mark.parametrize(
    "notes, sharps",
    [
        ("64 66 68 69 71 73 75 76 " * 8, 4),
        ("64 66 68 69", 0),
        ("E4 66 68 69 71 73 75 76 " * 8, 0),
    ],
    ids=["wrong throughout", "too short to tell", "spelt by a heading"],
)
def test_a_midi_file_s_signature_stands_unless_it_is_plainly_wrong(notes, sharps):
    timeline = piece(line(notes, track=Track("Tune", channel=0)), key=Key(0))
    assert texts(timeline, ".//fifths") == [str(sharps)]


def test_parts_named_by_bare_numbers_take_their_instrument_s_name():
    sounds = [line("C5", FLUTE, Track("73", n))[0] for n in range(2)]
    assert texts(piece(sounds), ".//part-name") == ["Flute 1", "Flute 2"]


def test_musicxml_is_written_without_the_slow_libraries():
    code = "import sys, runtime_lib.formats.notation.musicxml; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"music21", "verovio", "numpy"} & set(loaded)
