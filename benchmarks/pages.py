"""A band's MIDI file on its way to the page, and to a score."""

import io
import random
import re
from pathlib import Path
from xml.etree import ElementTree

import mido
import pypdf

from benchmarks.measuring import Job

_EIGHTH = 240  # ticks
_SCALE = (0, 2, 4, 5, 7, 9, 11)
_NOTES_A_BAR = 32
_Note = tuple[int, int, int]  # its start and its length in eighths, and its key


def _bar(chance: random.Random) -> list[list[_Note]]:
    """A tune, a piano's chords, a bass and drums, on one degree of the scale."""
    root = chance.randrange(7)

    def key(degree: int, octave: int) -> int:
        return 12 * (octave + degree // 7) + _SCALE[degree % 7]

    rhythm = chance.choice([(1, 1, 1, 1, 2, 2), (2, 1, 1, 1, 1, 2), (1, 1, 2, 1, 1, 2)])
    tune = [
        (sum(rhythm[:n]), length, key(root + chance.randrange(6), 6))
        for n, length in enumerate(rhythm)
    ]
    chords = [(at, 2, key(root + n, 5)) for at in (0, 2, 4, 6) for n in (0, 2, 4)]
    bass = [(at, 2, key(root + at % 4 * 2, 3)) for at in (0, 2, 4, 6)]
    drums = [*[(at, 1, 42) for at in range(8)], (0, 1, 36), (4, 1, 38)]
    return [tune, chords, bass, drums]


def _band(notes: int) -> bytes:
    chance, midi = random.Random(1), mido.MidiFile()
    bars = [_bar(chance) for _ in range(notes // _NOTES_A_BAR)]
    for part, (channel, program) in enumerate([(0, 73), (1, 0), (2, 33), (9, 0)]):
        events = []
        for number, bar in enumerate(bars):
            for start, length, key in bar[part]:
                begin = (8 * number + start) * _EIGHTH
                events.append((begin, key, chance.randrange(70, 90)))
                events.append((begin + length * _EIGHTH - 10, key, 0))
        track, now = midi.add_track(), 0
        track.append(mido.Message("program_change", channel=channel, program=program))
        for tick, key, velocity in sorted(events):
            fields = {"channel": channel, "note": key, "velocity": velocity}
            track.append(mido.Message("note_on", **fields, time=tick - now))
            now = tick
    file = io.BytesIO()
    midi.save(file=file)
    return file.getvalue()


def _notes_struck(folder: Path) -> int:
    notes = ElementTree.parse(folder / "out.musicxml").iter("note")
    silent = ("rest", "tie[@type='stop']")
    return sum(all(note.find(mark) is None for mark in silent) for note in notes)


def _pages(folder: Path) -> int:
    return len(pypdf.PdfReader(folder / "out.pdf").pages)


def engraving(ending: str, notes: int, peer: bool = False) -> Job:
    """The two programs fill their pages differently, so those are not compared."""
    path, files = f"out.{ending}", {"in.mid": _band(notes)}
    work_done = _pages if ending == "pdf" else _notes_struck
    if not peer:
        return Job(["bpm2py", "in.mid", "--export", path], files, work_done)
    counted = work_done if ending != "pdf" else lambda folder: 0
    return Job(["mscore3", "-o", path, "in.mid"], files, counted)


def transcribing(notes: int) -> Job:
    def last_bar(folder: Path) -> int:
        text = (folder / "stdout").read_text("utf-8")
        return max(map(int, re.findall(r"// bars? (?:\d+-)?(\d+)", text)))

    command = ["bpm2py", "in.mid", "--to", "beethoven"]
    return Job(command, {"in.mid": _band(notes)}, last_bar)
