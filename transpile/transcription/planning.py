"""The choices of a transcription, which are made in one way for every language."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import count

from runtime_lib.timeline import Timeline
from transpile.transcription import settings
from transpile.transcription.abilities import Abilities
from transpile.transcription.casting import cast
from transpile.transcription.ensemble import Member, ensemble
from transpile.transcription.fair_copy import fair_copy
from transpile.transcription.files import Files
from transpile.transcription.fitting import fitted
from transpile.transcription.lines import lines_of
from transpile.transcription.losses import Losses
from transpile.transcription.names import Names, letter
from transpile.transcription.passages import share_passages
from transpile.transcription.plan import Entry, Part, Passage, Plan, Section


def plan_for(music: Timeline, target: Abilities, files: Files) -> Plan:
    copy = fair_copy(music)
    losses = Losses(copy.rounded)
    players, guest = cast(copy.players, target, losses)
    copy = fitted(copy._replace(players=players), target, losses)
    settings.note_changes(copy, target, losses)
    sections = settings.sections_of(copy, target, losses)
    names = Names()
    parts = [
        _part(each, copy.music, sections, names)
        for each in ensemble(copy.players, target, losses)
    ]
    voices = [voice for part in parts for voice in part.voices]
    share_passages([passage for voice in voices for passage in voice])
    passages = [each for voice in voices for each in _named(voice, names)]
    heading = settings.heading_of(copy.music, files.title, sections[0].bpm, guest)
    titles = [player.name for player in copy.players]
    return Plan(heading, titles, parts, passages, sections, copy.music, files, losses)


def _part(
    member: Member, music: Timeline, sections: Sequence[Section], names: Names
) -> Part:
    player, label, voices = member
    name = names.claim(label)
    passages = []
    for voice in voices:
        own = _divided(lines_of(voice.chords, music), sections)
        own[0].name = stem = name if voice.name == label else names.claim(voice.name)
        for passage, section in zip(own[1:], sections[1:], strict=True):
            passage.name = names.claim(f"{stem} from {section.first}")
        passages.append(own)
    return Part(player.name, name, player.instrument, player.track, passages)


def _divided(entries: list[Entry], sections: Sequence[Section]) -> list[Passage]:
    passages = [Passage([]) for _ in sections]
    firsts = [section.first for section in sections]
    for entry in entries:
        passages[bisect_right(firsts, entry.first) - 1].entries.append(entry)
    return passages


def _named(voice: Sequence[Passage], names: Names) -> Iterator[Passage]:
    """The passages of `voice`, after those that it is the first to use, which it names."""
    letters = map(letter, count())

    def within(passage: Passage) -> Iterator[Passage]:
        for entry in passage.entries:
            if isinstance(entry.music, Passage) and not entry.music.name:
                _renumber(entry.music, entry.first)
                yield from within(entry.music)
                entry.music.name = names.claim(f"{voice[0].name} {next(letters)}")
                yield entry.music

    for passage in voice:
        yield from within(passage)
        yield passage


def _renumber(passage: Passage, first: int) -> None:
    delay = first - passage.entries[0].first
    passage.entries = [entry.delayed(delay) for entry in passage.entries]
