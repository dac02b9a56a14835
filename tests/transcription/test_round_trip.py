"""Whatever is written out plays the notes that it was written from."""

import random
import re
from fractions import Fraction
from itertools import accumulate, pairwise

import pytest

from benchmarks import corpus
from benchmarks.corpus import TARGETS, played, verdict
from runtime_lib import Instrument, Key, Meter, Pitch
from runtime_lib.dialects.parts import Line, Piece
from runtime_lib.formats.notation.bars import barred
from runtime_lib.pitch import Spelling
from runtime_lib.timeline import Bar, Sound, Tempo, Timeline, Track
from transpile.transcription import to_module, to_score

METERS = [Meter(each) for each in ("4/4", "3/4", "6/8", "2/2", "3/8", "7/8", "5/16")]
RHYTHMS = [
    [Fraction(length) for length in lengths.split()]
    for lengths in (
        "1 2 3 4 9",
        "1 1/2 3/2 1/4 3/4 5/2",
        "1/3 2/3 1 1/2",
        "1/8 3/8 1/16 7/4",
        "1/5 2/5 1/3 1/4 2/7",
    )
]
NAMES = ["", "Bass", "bass", "for", "1st Violin", "Note", "hi", "A", "альт", "c4", "io"]
INSTRUMENTS = ["piano", "piano", "flute", "cello", "honky-tonk piano", "guitar"]


def random_piece(seed):
    """Parts with chords, rests, ties, overlaps and returns, in bars that may change."""
    rng = random.Random(seed)
    rhythms = [*rng.choice(RHYTHMS), *rng.choice(RHYTHMS[:3])]
    meters = rng.sample(METERS, rng.choice([1, 1, 2]))
    lengths = [rng.choice(meters).duration for _ in range(rng.randint(1, 12))]
    by_length = {meter.duration: meter for meter in meters}
    signatures = [by_length[length] for length in lengths]
    if rng.random() < 0.4:
        lengths[0] = min(rng.choice(rhythms), lengths[0])
    starts = [0, *accumulate(lengths)]
    key = rng.choice([None, Key(rng.randint(-7, 7))])
    bars = [Bar(*each, key) for each in zip(starts, lengths, signatures, strict=False)]
    sounds = []
    for number in range(rng.randint(1, 3)):
        track = rng.choice([None, Track(rng.choice(NAMES), number)])
        player = Instrument.named(rng.choice(INSTRUMENTS))
        figures = [list(random_figure(rng, rhythms)) for _ in range(3)] + [[]]
        voice = rng.randint(0, 1)
        for index, bar in enumerate(bars):
            for at, length, pitch in rng.choice(figures) if index else figures[0]:
                if at < bar.duration or not sounds:
                    start = bar.start + at
                    sounds.append(
                        Sound(start, length, pitch, player, 80, track, voice=voice)
                    )
    tempos = {0: 100} | {rng.choice(starts): 72.5 for _ in range(rng.randint(0, 2))}
    sounds.sort(key=lambda sound: sound.start)
    return Timeline(bars, sounds, [Tempo(*each) for each in sorted(tempos.items())])


def random_figure(rng, rhythms):
    now = rng.choice([0, 0, 0, *rhythms[:2]])
    for _ in range(rng.randint(1, 5)):
        length = rng.choice(rhythms)
        for _ in range(rng.choice([1, 1, 1, 2, 3])):
            own = length if rng.random() < 0.9 else rng.choice(rhythms)
            yield now, own, random_pitch(rng)
        now += length + rng.choice([0, 0, 0, rng.choice(rhythms)])


def random_pitch(rng):
    if rng.random() < 0.1:
        return Pitch.from_midi(rng.randint(0, 127))
    return Pitch.spelt(Spelling.from_fifths(rng.randint(-10, 14)), rng.randint(3, 4))


@pytest.mark.parametrize("target", TARGETS)
def test_random_music_comes_back(target):
    allowed = {"exact", "shortened"} if target == "cflat" else {"exact"}
    for seed in range(25):
        assert verdict(random_piece(seed), target) in allowed, seed


def random_meters(seed):
    """Voices in bars of several lengths, which no note leaves."""
    rng = random.Random(seed)
    meters = [
        Meter(each) for each in rng.choice(["3/4 4/4 2/4", "6/8 9/8", "4/4"]).split()
    ]
    pickup = rng.choice([0, 0, Fraction(1, 2), 1])
    piece, lengths = Piece(meter=meters[0], pickup=pickup), [pickup] if pickup else []
    for number in range(1, rng.randint(3, 9)):
        meter = rng.choice(meters) if number > 1 else meters[0]
        lengths.append(rng.choice([meter.duration] * 5 + [Fraction(1, 2), 1]))
        tempo = rng.choice([None] * 5 + [90])
        piece.change(number, meter=meter, length=lengths[-1], tempo=tempo)
    for name in "Top", "Bottom":
        figures = ["F#4:1/2", "F4:1/2", "r:1/2"][: rng.randint(2, 3)]
        bars = [f"{rng.choice(figures)} " * int(2 * length) for length in lengths]
        piece.add_part(name, Line(bars[0].replace("r", "C4"), *bars[1:]))
    return barred(piece.to_sheet().timeline())


def test_c_flat_keeps_the_bar_lines_unless_it_warns():
    kept = 0
    for seed in range(40):
        music = random_meters(seed)
        assert verdict(music, "cflat") == "exact", seed
        text, messages = to_score(music, "cflat", "a.abc")
        if not any("meter" in each.message for each in messages):
            again = barred(played(text, "cflat"))
            starts = [bar.start for bar in again.bars if bar.start < music.duration]
            assert starts == [bar.start for bar in music.bars], seed
            kept += "@meter" not in text
    assert kept > 10


def random_form(rng, depth):
    """Bars from a small stock, with repeats within repeats."""
    if not depth:
        return [rng.choice(["C4 D4 E4 F4", "G4:2 A4", "B4:4", "r:4", "C5:1 D5:7"])]
    stock = [random_form(rng, depth - 1) for _ in range(2)]
    return [bar for _ in range(rng.randint(1, 5)) for bar in rng.choice(stock)]


def test_passages_within_passages_come_back_with_their_bar_numbers():
    for seed in range(30):
        music = Line("C3:4", *random_form(random.Random(seed), 4)).to_sheet().timeline()
        assert verdict(music, "python") == "exact", seed
        for passage in to_module(music, "a.abc")[0].split("\n\n"):
            spans = re.findall(r"# bars? (\d+)-?(\d*)", passage)
            for (first, last), (following, _) in pairwise(spans):
                assert int(last or first) + 1 == int(following), seed


def test_a_module_keeps_bars_spellings_and_instruments():
    def spelt(music):
        return {
            (s.start, s.pitch.name, s.instrument)
            for s in music.sounds
            if s.pitch.is_spelt
        }

    for seed in range(25):
        music = barred(random_piece(seed))
        again = played(to_module(music, "piece.abc")[0], "python")
        assert [bar[:3] for bar in again.bars] == [bar[:3] for bar in music.bars], seed
        assert spelt(again) >= spelt(music)


@pytest.mark.parametrize(
    "path, tune",
    [
        ("bach/bwv66.6.mxl", None),
        ("bach/bwv269.mxl", None),
        ("ryansMammoth/BlackSheepJig.abc", 1),
        ("airdsAirs/book1.abc", 7),
        ("essenFolksong/kinder0.abc", 20),
        ("oneills1850/0001-0050.abc", 3),
    ],
)
def test_a_sample_of_the_corpus_comes_back(path, tune):
    music = corpus.loaded(corpus.Piece(corpus.CORPUS / path, tune))
    verdicts = {target: verdict(music, target) for target in TARGETS}
    assert verdicts.pop("cflat") != "wrong"
    assert set(verdicts.values()) == {"exact"}
