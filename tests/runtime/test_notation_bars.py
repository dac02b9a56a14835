"""The one numbering of bars."""

import random

import pytest
from pages import tree

from runtime_lib import Measure, Meter, Note, Sheet
from runtime_lib.dialects.sickbeets import Tune
from runtime_lib.formats.notation.bars import barred
from runtime_lib.timeline import Bar, Timeline


def test_loose_notes_are_counted_in_the_bars_of_the_page():
    timeline = barred(Sheet(*[Note("C5")] * 6).timeline())
    assert timeline.position(5) == (2, 2)


def test_a_lone_note_before_a_measure_is_bar_0():
    waltz = Measure(3)
    waltz.add(Note("C5"), 1)
    assert barred(Sheet(Note("G4"), waltz).timeline()).position(0) == (0, 3)


def test_a_bar_that_a_repeat_sign_cut_in_two_is_one_bar():
    edges = [(0, 1), (1, 3), (4, 1), (5, 4)]
    timeline = barred(Timeline([Bar(*edge, Meter(4, 4)) for edge in edges], []))
    assert [bar.duration for bar in timeline.bars] == [1, 4, 4]


@pytest.mark.parametrize(
    "passages, first",
    [(["g", 3, 3, "c d"], "0"), (["g a", 3], "0"), (["c d e"] * 3, "1")],
)
def test_loose_notes_at_either_end_of_a_waltz_bring_no_meter(passages, first):
    waltz = Measure(3)
    waltz.add(Note("C5"), 1)
    sheet = Sheet(*(waltz if each == 3 else Tune(each, "q") for each in passages))
    page = tree(sheet.timeline())
    assert [beats.text for beats in page.iter("beats")] == ["3"]
    assert page.find(".//measure").get("number") == first


@pytest.mark.parametrize("seed", range(40))
def test_barring_again_changes_nothing(seed):
    dice = random.Random(seed)
    measures = []
    for _ in range(dice.randint(0, 6)):
        beats = dice.choice(["1/3", "1/2", 1, 1, 2, 3, 4, "25/11", 8, 9])
        meter = dice.choice([None, None, Meter(4, 4), Meter(6, 8), Meter(4, 2)])
        measures.append(Measure(beats, meter=meter))
        measures[-1].add(Note("C5", "1/3"))
    once = barred(Sheet(*measures).timeline())
    twice = barred(once)
    assert (twice.bars, twice.first_bar) == (once.bars, once.first_bar)
