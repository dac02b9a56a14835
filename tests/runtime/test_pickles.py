"""Pickles are a stored format: those of every release load, and so do today's."""

import copy
import pickle
import pickletools
import runpy
from pathlib import Path

import pytest

from runtime_lib import Heading, MusicError, Note, Sheet, pickling
from runtime_lib.music import Music

FOLDER = Path(__file__).parents[1] / "frozen" / "pickles"
KINDS = runpy.run_path(str(FOLDER / "values.py"))["KINDS"]
FILES = sorted(FOLDER.glob("*/*.pickle"))


def seen(value, labels=True):
    """All that a user can tell of a value. Release 0.1 gave parts no `labels`."""
    if isinstance(value, dict):
        return {name: seen(each, labels) for name, each in value.items()}
    if isinstance(value, list):
        return [seen(each, labels) for each in value]
    if not isinstance(value, Music):
        return value, repr(value)
    timeline = value.to_sheet().timeline()
    sounds = [
        (
            *s[:5],
            s.track if labels else s.track and s.track._replace(label=""),
            s.pitch.name,
        )
        for s in timeline.sounds
    ]
    names = timeline.title, timeline.composer, timeline.first_bar
    return (
        repr(value),
        names,
        timeline.bars,
        sounds,
        timeline.tempos,
        [*timeline.events],
    )


def stored(kind):
    return pickle.loads((FOLDER / "0.1.0" / f"{kind}.pickle").read_bytes())


@pytest.mark.parametrize("path", FILES, ids=lambda p: f"{p.parent.name}-{p.stem}")
def test_a_released_pickle_holds_the_same_music(path):
    old, new = pickle.loads(path.read_bytes()), KINDS[path.stem]()
    assert seen(old, labels=False) == seen(new, labels=False)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("protocol", [0, pickle.HIGHEST_PROTOCOL])
def test_a_new_pickle_holds_the_music_and_names_no_slot(kind, protocol):
    values = KINDS[kind]()
    data = pickle.dumps(values, protocol)
    assert seen(pickle.loads(data)) == seen(values) == seen(copy.deepcopy(values))
    if protocol:
        words = [word for _, word, _ in pickletools.genops(data)]
        assert not [word for word in words if str(word).startswith("_")]


@pytest.mark.parametrize("again", [lambda value: value, copy.deepcopy])
def test_what_was_linked_stays_linked(again):
    sheet, measure = again(stored("model")["lent_measure"])
    measure.add(Note("B5"))
    assert Note("B5") in list(sheet[1]) and Note("B5") not in list(sheet[0])

    note, bar = again(stored("cflat")["note_in_measure"])
    assert bar[0] is note
    with pytest.raises(MusicError, match="holds only 3"):
        note.set_rhythm("w")

    score = again(stored("beethoven")["score"])
    score.tempo = 60
    assert score.parts[0].to_sheet().timeline().tempos == [(0, 60)]


def test_a_sheet_keeps_its_heading_and_bar_numbers():
    heading = Heading(composer="Trad.", meter="3/4", pickup=1, unit="1/8")
    sheet = pickle.loads(pickle.dumps((12 * Sheet(Note(0))).with_heading(heading)))
    assert (sheet.composer, sheet.timeline().first_bar) == ("Trad.", 0)
    assert sheet.with_heading(heading).duration == 6


def test_a_later_releases_pickle_is_refused_in_words(monkeypatch):
    monkeypatch.setattr(pickling, "pack", lambda **fields: (99, fields))
    with pytest.raises(MusicError, match="later release"):
        pickle.loads(pickle.dumps(Note(0)))
