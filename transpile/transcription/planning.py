"""The choices of a transcription, which are made in one way for every language."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import count

from runtime_lib.instruments import PIANO
from runtime_lib.timeline import Timeline
from transpile.transcription import settings
from transpile.transcription.abilities import Abilities
from transpile.transcription.casting import cast
from transpile.transcription.fair_copy import Player, fair_copy
from transpile.transcription.files import Files
from transpile.transcription.fitting import fitted
from transpile.transcription.lines import lines_of
from transpile.transcription.losses import Losses
from transpile.transcription.names import Names, letter, shortened
from transpile.transcription.passages import share_passages
from transpile.transcription.plan import Entry, Part, Passage, Plan, Section
from transpile.transcription.voices import Voice, interleaved, voices_of


def plan_for(music: Timeline, target: Abilities, files: Files) -> Plan:
    copy = fair_copy(music)
    losses = Losses(copy.rounded)
    players, guest = cast(copy.players, target, losses)
    copy = fitted(copy._replace(players=players), target, losses)
    settings.note_changes(copy, target, losses)
    sections = settings.sections_of(copy, target, losses)
    names = Names()
    parts = [
        _part(player, label, voices, copy.music, sections, names)
        for player, label, voices in _ensemble(copy.players, target, losses)
    ]
    voices = [voice for part in parts for voice in part.voices]
    share_passages([passage for voice in voices for passage in voice])
    passages = [each for voice in voices for each in _named(voice, names)]
    heading = settings.heading_of(copy.music, files.title, sections[0].bpm, guest)
    return Plan(heading, parts, passages, sections, copy.music, files, losses)


def _ensemble(
    players: Sequence[Player], target: Abilities, losses: Losses
) -> list[tuple[Player, str, list[Voice]]]:
    """Each player, with what it is to be called and its voices."""
    found = [voices_of(player, target.holds("chords")) for player in players]
    voices = [voice for own in found for voice in own]
    first = players[0]
    is_solo = len(players) == 1 and not (first.track and first.track.name)
    is_tune = is_solo and all(v.role.startswith("grace") for v in voices[1:])
    labels = [shortened(player.name) for player in players]
    if is_tune and first.name != "Drums":
        labels = ["melody"]
    if target.holds("voices") or len(voices) == 1:
        return list(zip(players, labels, found, strict=True))
    if not is_tune:
        losses.add("voices", sorted(voice.chords[0][0].start for voice in voices)[1:])
    label = labels[0] if len(players) == 1 else "ensemble"
    return [(Player("", PIANO, None, []), label, [interleaved(voices)])]


def _part(
    player: Player,
    label: str,
    voices: Sequence[Voice],
    music: Timeline,
    sections: Sequence[Section],
    names: Names,
) -> Part:
    name = names.claim(label)
    passages = []
    for voice in voices:
        own = _divided(lines_of(voice.chords, music), sections)
        stem = names.claim(f"{name} {voice.role}") if voice.role else name
        own[0].name = stem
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
                yield from within(entry.music)
                entry.music.name = names.claim(f"{voice[0].name} {next(letters)}")
                yield entry.music

    for passage in voice:
        yield from within(passage)
        yield passage
