"""The choices of a transcription, which are made in one way for every language."""

from bisect import bisect_right
from collections.abc import Sequence

from runtime_lib.timeline import Timeline
from transpile.transcription import settings
from transpile.transcription.abilities import Abilities
from transpile.transcription.casting import cast
from transpile.transcription.ensemble import Member, ensemble
from transpile.transcription.fair_copy import fair_copy
from transpile.transcription.files import Files
from transpile.transcription.fitting import fitted
from transpile.transcription.labelling import Labeller
from transpile.transcription.lines import lines_of
from transpile.transcription.losses import Losses
from transpile.transcription.meters import metering
from transpile.transcription.names import Names
from transpile.transcription.passages import share_passages
from transpile.transcription.plan import Entry, Part, Passage, Plan, Section


def plan_for(music: Timeline, target: Abilities, files: Files) -> Plan:
    copy = fair_copy(music)
    losses = Losses(copy.rounded)
    players, guest = cast(copy.players, target, losses)
    copy = fitted(copy._replace(players=players), target, losses)
    metered = metering(copy, target, losses)
    copy = copy._replace(music=metered.music)
    settings.note_key_changes(copy, target, losses)
    sections = settings.sections_of(copy, target, losses)
    names = Names()
    parts = [
        _part(each, copy.music, sections, names)
        for each in ensemble(copy.players, target, losses)
    ]
    voices = [voice for part in parts for voice in part.voices]
    share_passages([passage for voice in voices for passage in voice])
    labeller = Labeller(metered.page, names)
    for voice in voices:
        labeller.label(voice, sections)
    return Plan(
        settings.heading_of(metered, files.title, sections[0].bpm, guest),
        parts,
        labeller.passages,
        sections,
        copy.music,
        metered.unit,
        files,
        losses,
    )


def _part(
    member: Member, music: Timeline, sections: Sequence[Section], names: Names
) -> Part:
    player, label, voices = member
    name = names.claim(label)
    starts = [section.start for section in sections]
    passages = []
    for voice in voices:
        own = [Passage([]) for _ in sections]
        for start, line in lines_of(voice, music):
            own[bisect_right(starts, start) - 1].entries.append(Entry(line))
        own[0].name = name if voice.name == label else names.claim(voice.name)
        passages.append(own)
    return Part(
        player.name, name, player.instrument, player.track, passages, voices[0].strands
    )
