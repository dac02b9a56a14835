"""A tune from an ABC file, with its repeats played out."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

from runtime_lib.durations import Beats
from runtime_lib.errors import MusicError
from runtime_lib.formats import decoding
from runtime_lib.formats.importing import playing
from runtime_lib.formats.importing.abc import book, counting, symbols, values
from runtime_lib.formats.importing.abc.lyrics import Lyrics
from runtime_lib.formats.importing.abc.voice import Settings, Voice
from runtime_lib.formats.importing.loudness import Loudness
from runtime_lib.formats.importing.repeats import Signs
from runtime_lib.formats.importing.written import Part, Written
from runtime_lib.formats.inputs import Input
from runtime_lib.instruments import DRUM_CHANNEL, DRUMS, Instrument
from runtime_lib.limits import check_size
from runtime_lib.timeline import Bar, Timeline, Track, bar_index

_CHARSET = r"abc-charset\s+([\w.-]+)"


class _Tune:
    """Until the header ends, at `K:`, a field sets what every voice starts with."""

    def __init__(self) -> None:
        self.title: str | None = None
        self.composer: str | None = None
        self.tempos: dict[Beats, float] = {}
        self.form = ""
        self.part_starts: list[tuple[str, Beats]] = []
        self.header = Settings()
        self.declared: dict[str, list[tuple[str, str]]] = {}  # the header's V: fields
        self.voices: dict[str, Voice] = {}
        self.lyrics: dict[Voice, Lyrics] = {}
        self.voice: Voice | None = None

    @property
    def settings(self) -> Settings:
        return self.voice.settings if self.voice else self.header

    def switch_to(self, name: str) -> Voice:
        if name not in self.voices:
            self.voices[name] = voice = Voice(replace(self.header))
            self.lyrics[voice] = Lyrics(voice)
        self.voice = self.voices[name]
        return self.voice

    def begin(self) -> Voice:
        """End the header. Music that names no voice belongs to the first."""
        self.header.unit = self.header.unit or values.usual_unit(self.header.meter)
        for name, fields in self.declared.items():
            self.switch_to(name)
            for letter, text in fields:
                _FIELDS[letter](self, text)
        return self.switch_to(next(iter(self.declared), ""))


def numbers(given: Input) -> list[int]:
    """Those by which the tunes of a book are picked."""
    text = decoding.document(given.data, given.encoding, _CHARSET)
    return list(book.find_tunes(text.split("\n")))


def parse(given: Input) -> Timeline:
    text = decoding.document(given.data, given.encoding, _CHARSET)
    tune = _Tune()
    lines = book.choose(text, given.tune)
    has_key = any(re.match(r"K\s?:", line.text) for line in lines)
    for number, line in lines:
        if field := book.FIELD.fullmatch(line):
            steps = [("field", f"[{field[1]}:{field[2]}]")]
        elif tune.voice or not has_key or "|" in line:
            steps = [(s.lastgroup or "", s[0]) for s in symbols.SYMBOL.finditer(line)]
        else:
            continue  # prose in the header
        for (_, before), (kind, symbol) in pairwise([("", ""), *steps]):
            try:
                _take(tune, kind, symbol, number)
            except MusicError:
                raise
            except ValueError:
                shown = line if field else symbol
                loss = f"{shown[:40]!r} on line {number} was left out"
                given.losses.append(loss + symbols.advice(symbol, before))
        check_size(sum(len(voice.bars) for voice in tune.voices.values()), "measures")
    written = _written(tune, given.losses)
    given.losses.extend(counting.miscounted(list(tune.voices.values()), written))
    return playing.played_out(written)


def _take(tune: _Tune, kind: str, symbol: str, line: int) -> None:
    if kind != "field":
        voice = tune.voice or tune.begin()
        voice.line = line
        symbols.ACTIONS[kind](voice, symbol)
    elif action := _FIELDS.get(symbol[1]):
        action(tune, symbol[3:-1].strip())


def _written(tune: _Tune, losses: list[str]) -> Written:
    for voice in tune.voices.values():
        voice.end_bar()
    voices = {name: voice for name, voice in tune.voices.items() if voice.bars}
    if losses and not voices:
        raise MusicError(f"none of its notes can be read: {losses[0]}")
    if not voices:
        raise MusicError(
            "its tune has no notes", help="the music goes on the lines after K:"
        )
    bars = max(voices.values(), key=lambda voice: voice.now).bars
    parts = []
    for number, (name, voice) in enumerate(voices.items()):
        loudness = Loudness(voice.dynamics, sorted(head.start for head in voice.heads))
        heads = [
            head._replace(velocity=loudness.at(head.start)) for head in voice.heads
        ]
        is_named = voice.settings.name or len(voices) > 1
        track = Track(voice.settings.name or name, number) if is_named else None
        parts.append(Part(track, heads, tune.lyrics[voice].syllables))
    signs = _signs(list(voices.values()), bars)
    heading = tune.title, tune.composer
    return Written(bars, parts, tune.tempos, *heading, signs, _form(tune, bars))


def _signs(voices: list[Voice], bars: list[Bar]) -> list[Signs]:
    """The signs of all voices together, since some tunes put them in only one."""
    signs = [Signs() for _ in bars]
    for voice in voices:
        voice.ended().marks |= voice.signs[-1].marks - {"segno"}
        for bar, own in zip(voice.bars, voice.signs, strict=False):
            shared = signs[bar_index(bars, bar.start)]
            shared.opens |= own.opens
            shared.times = shared.times or own.times
            shared.ending = shared.ending or own.ending
            shared.ends_section |= own.ends_section
            shared.marks |= own.marks
    return signs


def _form(tune: _Tune, bars: list[Bar]) -> list[range]:
    """The bars of each part in turn, if the header names just the parts that there are."""
    starts = {name: bar_index(bars, beat) for name, beat in tune.part_starts[::-1]}
    if not tune.form or set(tune.form) != set(starts):
        return []
    edges = sorted({*starts.values(), len(bars)})
    stretches = {
        name: range(start, edges[edges.index(start) + 1])
        for name, start in starts.items()
    }
    return [range(edges[0]), *(stretches[name] for name in tune.form)]


def _title(tune: _Tune, text: str) -> None:
    tune.title = tune.title or book.plain(text) or None


def _composer(tune: _Tune, text: str) -> None:
    tune.composer = tune.composer or book.plain(text) or None


def _meter(tune: _Tune, text: str) -> None:
    tune.settings.meter = values.meter(text)


def _unit(tune: _Tune, text: str) -> None:
    tune.settings.unit = values.unit(text)


def _tempo(tune: _Tune, text: str) -> None:
    unit = tune.settings.unit or values.usual_unit(tune.settings.meter)
    if bpm := values.tempo(text, unit):
        tune.tempos[tune.voice.now if tune.voice else 0] = bpm


def _key(tune: _Tune, text: str) -> None:
    settings = tune.settings
    try:
        _transpose(settings, text)
        settings.signature = values.signature(text) or settings.signature
    finally:
        if not tune.voice:
            tune.begin()


def _voice(tune: _Tune, text: str) -> None:
    name, *_ = text.split() or [""]
    if not tune.voice:
        tune.declared.setdefault(name, []).append(("V", text))
        return
    if not tune.voice.now and "" in tune.voices:
        # What was set between the header and the first voice is meant for them all.
        tune.header = tune.voices.pop("").settings
    settings = tune.switch_to(name).settings
    if label := re.search(r'\b(?:name|nm)=(?:"([^"]*)"|(\S+))', text):
        settings.name = book.plain((label[1] or label[2] or "").replace("\\n", " "))
    _transpose(settings, re.sub(r'"[^"]*"', "", text))


def _transpose(settings: Settings, text: str) -> None:
    if clef := re.search(r"(?:treble|alto|tenor|bass)\d?([+-]8)?|(-8)va", text):
        settings.clef_octaves = int(clef[1] or clef[2] or 0) // 8
    if octaves := re.search(r"\boctave=([+-]?\d)", text):
        settings.octaves = int(octaves[1])
    if semitones := re.search(r"\b(?:transpose|t)[= ]\s*([+-]?\d\d?)", text):
        settings.semitones = int(semitones[1])


def _part(tune: _Tune, text: str) -> None:
    if not tune.voice:
        tune.form = values.form(text)
    else:
        tune.part_starts.append((text, tune.voice.now))


def _words(tune: _Tune, text: str) -> None:
    if tune.voice:
        tune.lyrics[tune.voice].add(text)


def _directive(tune: _Tune, text: str) -> None:
    settings = tune.settings
    match text.replace("=", " ").split():
        case ["propagate-accidentals", "not" | "octave" | "pitch" as reach]:
            settings.propagation = reach
        case ["MIDI", *_] if tune.declared and not tune.voice:
            tune.declared[list(tune.declared)[-1]].append(("I", text))
        case ["MIDI", "program", *_, number] if not settings.instrument.is_drums:
            settings.instrument = Instrument(int(number) % 128)
        case ["MIDI", "channel", number] if int(number) == DRUM_CHANNEL + 1:
            settings.instrument = DRUMS
        case ["MIDI", "transpose", _]:
            _transpose(settings, text)


# Each raises `ValueError` for a field that has no meaning. Other fields are not heard.
_FIELDS: dict[str, Callable[[_Tune, str], None]] = {
    "T": _title,
    "C": _composer,
    "M": _meter,
    "L": _unit,
    "Q": _tempo,
    "K": _key,
    "V": _voice,
    "P": _part,
    "w": _words,
    "I": _directive,
}
