"""What real MIDI files hold: loose note-offs, ports, drum parts, karaoke and old text."""

from fractions import Fraction
from io import BytesIO

import pytest
from midi_playback import heard, meta, read, rewritten, smf, timed, written

from runtime_lib import (
    Instrument,
    Measure,
    Meter,
    MusicError,
    MusicWarning,
    Note,
    Pitch,
    Sheet,
)
from runtime_lib.formats.midi import reader
from runtime_lib.timeline import Bar, Sound, Timeline, Track

pytestmark = pytest.mark.filterwarnings("error")

C = "00903c50 60803c00"
GS_RESET = "00f00a 4110421240007f0041f7"
XG_RESET = "00f008 43104c00007e00f7"
GS_RHYTHM_11 = "00f00a 41104212401a150110f7"
KICK_ON_11 = "00ca00 009a2450 608a2400"


def strokes(text):
    """A track of middle C from `+0 -1`: struck on beat 0, and released on beat 1."""
    track, now = "", 0
    for word in text.split():
        sign, _, control = word[1:].partition(":")
        tick = round(float(sign) * 24) * 4
        message = {"+": "903c50", "-": "803c00", "!": f"b0{int(control or 0):02x}00"}
        delay, now = tick - now, tick
        track += f"{0x80 | delay >> 7:02x}{delay & 0x7F:02x}{message[word[0]]}"
    return track


def spans(timeline):
    return [(s.start, round(float(s.duration), 2)) for s in timeline.sounds]


PAIRINGS = {
    "missing": ("+0 +1 -1.5 +2 -2.5", [(0, 1), (1, 0.5), (2, 0.5)]),
    "two missing": ("+0 +1 +2 -2.5 +3 -3.5", [(0, 1), (1, 1), (2, 0.5), (3, 0.5)]),
    "before its note": ("-0 +0.5 +1 -1.5 +2 -2.5", [(0.5, 0.5), (1, 0.5), (2, 0.5)]),
    "far too late": ("+0 +1 -1.5 +2 -2.5 -9", [(0, 9), (1, 0.5), (2, 0.5)]),
    "struck twice at once": ("+0 +0 -1 +2 -3", [(0, 1), (0, 1), (2, 1)]),
    "released twice": ("+0 -1 -1 +2 -3", [(0, 1), (2, 1)]),
    "struck before release": ("+0 +1 -1 +2 -2 -3", [(0, 1), (1, 1), (2, 1)]),
    "and the last missing": ("+0 +1 -1 +2 -2 !3:1", [(0, 1), (1, 1), (2, 1)]),
    "overlap": ("+0 +1 -2 -3", [(0, 2), (1, 2)]),
    "chain": ("+0 +1 -1.5 +2 -2.5 -3.5", [(0, 1.5), (1, 1.5), (2, 1.5)]),
    "legato": ("+0 +1 -1.25 +3 -3.25 -4", [(0, 1.25), (1, 2.25), (3, 1)]),
    "controllers reset": ("+0 !1:121 !1:122 -2", [(0, 2)]),
    **{
        f"mode message {number}": (
            f"+0 +0.5 !1:{number} +3 -4",
            [(0, 0.5), (0.5, 0.5), (3, 1)],
        )
        for number in (120, 123, 124, 125, 126, 127)
    },
}


@pytest.mark.parametrize("case", PAIRINGS)
def test_notes_end_as_a_synthesiser_would_end_them(case):
    text, expected = PAIRINGS[case]
    timeline = read(smf(strokes(text)))
    assert spans(timeline) == expected
    assert sorted(spans(rewritten(timeline))) == sorted(expected)


def test_tracks_that_share_a_key_keep_their_own_ends():
    timeline = read(smf(strokes("+0 -4"), strokes("+1 -2")))
    assert spans(timeline) == spans(rewritten(timeline)) == [(0, 4), (1, 1)]


def test_one_track_s_set_up_does_not_silence_another():
    assert spans(read(smf(C, strokes("!0:123")))) == [(0, 1)]


def orchestra(ports):
    """Fifteen instruments to a port, each port named after its set-up."""
    channels = [channel for channel in range(16) if channel != 9]
    return smf(
        *(
            f"00c{c:x}{16 * port + c:02x} 00b{c:x}07{port + 50:02x} 00ff2101{port:02x}"
            f"009{c:x}3c50 608{c:x}3c00"
            for port in ports
            for c in channels
        )
    )


def seats(timeline):
    return sorted(
        (s.track.port, s.track.channel, s.instrument.program) for s in timeline.sounds
    )


def test_an_orchestra_keeps_its_ports_and_their_controllers():
    timeline = read(orchestra([0, 1, 2]))
    assert [(p * 16 + c) for p, c, _ in seats(timeline)] == [
        n for _, _, n in seats(timeline)
    ]
    with pytest.warns(MusicWarning, match="uses 3 ports: some players ignore") as told:
        again = rewritten(timeline)
    assert (seats(again), len(told)) == (seats(timeline), 1)
    volumes = {(e.track.port, e.data) for e in again.events if e.kind == "control"}
    assert volumes == {(port, (7, 50 + port)) for port in range(3)}


@pytest.mark.parametrize("ports", [("ff210100", "ff210101"), ("ff090141", "ff090142")])
def test_two_ports_become_one_where_that_is_enough(ports):
    first, second = ports
    timeline = read(smf(f"00{first} 00c028 00b00720" + C, f"00{second} 00c049" + C))
    notes = heard(written(timeline))
    assert [(n.program, n.controls) for n in notes] == [(40, {7: 32}), (73, {})]


@pytest.mark.parametrize("track", [None, Track("all")], ids=["tracks", "one track"])
def test_forty_instruments_at_once_take_more_ports(track):
    sounds = [Sound(2, 1, Pitch("C4"), Instrument(n), track=track) for n in range(40)]
    timeline = Timeline([Bar(0, 4, Meter())], sounds)
    with pytest.warns(MusicWarning, match="C4 in bar 1, beat 3, so the file uses 3"):
        again = rewritten(timeline)
    assert sorted(s[:4] for s in again.sounds) == [s[:4] for s in sounds]


DRUM_PARTS = {
    "GS": GS_RESET + GS_RHYTHM_11,
    "XG bank": XG_RESET + "00ba007f",
    "XG bank alone": "00ba007f 00ba2000",
    "XG part mode": XG_RESET + "00f008 43104c080a0702f7",
    "GM 2": "00ba0078",
}


@pytest.mark.parametrize("form", DRUM_PARTS)
def test_drums_on_another_channel_stay_drums(form):
    data = smf(DRUM_PARTS[form] + KICK_ON_11 + "8220 9a2450 608a2400")
    sheet = Sheet.from_timeline(read(data)).transposed(2)
    assert [(n.channel, n.key) for n in heard(written(sheet))] == [(10, 36)] * 2
    for music in (sheet, sheet[1].to_sheet()):
        again = rewritten(music.timeline()).sounds
        assert {(s.instrument.is_drums, s.pitch.midi) for s in again} == {(True, 36)}


@pytest.mark.parametrize(
    "track",
    [
        GS_RESET + "00ba007f" + KICK_ON_11,
        GS_RHYTHM_11 + GS_RESET + KICK_ON_11,
        "00ba007f 00ba0000" + KICK_ON_11,
        "00f00a 41104212401015001bf7 00992450 60892400",
    ],
    ids=["GS bank 127", "reset", "bank changed back", "melodic tenth channel"],
)
def test_what_only_looks_like_drums_is_not(track):
    timeline = read(smf(track))
    for each in (timeline, rewritten(timeline)):
        assert [s.instrument.name for s in each.sounds] == ["piano"]


def test_added_instruments_keep_off_a_drum_part():
    sheet = Sheet.from_timeline(read(smf(GS_RHYTHM_11 + KICK_ON_11)))
    for program in range(14):
        sheet[0].add(Note("C4"), at=2, instrument=Instrument(program))
    again = rewritten(sheet.timeline()).sounds
    assert [s.instrument.is_drums for s in again] == [True] + [False] * 14


def lyrics(timeline):
    return [event.data for event in timeline.events if event.kind == "lyric"]


@pytest.mark.parametrize(
    "name, title", [(b"Soft Karaoke", None), (b"Words", None), (b"Air", "Air")]
)
def test_a_karaoke_files_label_is_no_title(name, title):
    opening = meta(3, name) + meta(1, b"@KMIDI KARAOKE FILE")
    timeline = read(smf(opening, meta(1, b"\\la"), C))
    assert timeline.title == rewritten(timeline).title == title


def test_a_karaoke_file_gives_title_composer_and_words():
    tags = [b"@LENGL", b"@TLittle Tune", b"@TA. Nonymous"]
    words = [b"\\Hel", b"lo", b" you", b"/there"]
    timeline = read(
        smf(
            meta(3, b"Soft Karaoke")
            + meta(1, b"@KMIDI KARAOKE FILE")
            + meta(1, b"by me"),
            "".join(meta(1, text) for text in tags + words),
            C,
        )
    )
    for each in (timeline, rewritten(timeline)):
        assert (each.title, each.composer) == ("Little Tune", "A. Nonymous")
        assert lyrics(each) == ["\nHel", "lo", " you", "\nthere"]


def test_words_given_both_ways_are_sung_once():
    both = [meta(kind, text) for text in (b"/la", b" di") for kind in (1, 5)]
    assert lyrics(read(smf(meta(1, b"@KMIDI") + "".join(both) + C))) == ["\nla", " di"]


def test_other_text_is_not_sung():
    assert not lyrics(read(smf(meta(1, b"/home/me/tune") + meta(1, b"draft") + C)))


TITLES = {
    "gbk": "茉莉花 钢琴 二泉映月 梁祝 主旋律 鼓",
    "big5": "望春風 鋼琴 綠島小夜曲 雨夜花 許功蓋",
    "euc-kr": "아리랑 피아노 애국가 도라지 봄",
    "cp932": "ピアノⅡ 荒城の月 故郷 ﾄﾞﾗﾑ ①序曲 表示",
    "cp1251": "Калинка Бас ВАЛЬС",
    "latin-1": "Größe Canção ¿Qué? ÉTÉ Träumerei Blåbær ©1998 Näälä à",
    "utf-8": "茉莉花 Größe 아리랑 Бас",
}


@pytest.mark.parametrize("encoding", TITLES)
def test_even_a_short_title_is_read_rightly(encoding):
    titles = TITLES[encoding].split()
    assert [read(smf(meta(3, t.encode(encoding)), C)).title for t in titles] == titles


def test_a_syllable_that_could_be_utf_8_follows_its_file():
    words = "".join(meta(5, text.encode("gbk")) for text in ("我的祖国", "小", "猫"))
    assert lyrics(read(smf(words + C))) == ["我的祖国", "小", "猫"]


def test_an_encoding_can_be_named():
    data = smf(meta(3, "Dvořák".encode("cp1250")), C)
    assert reader.read(BytesIO(data), "cp1250").title == "Dvořák"
    with pytest.raises(MusicError, match="no text encoding named 'klingon'"):
        reader.read(BytesIO(data), "klingon")


@pytest.mark.parametrize(
    ("name", "program"),
    {
        "Honky-tonk": 3,
        "Clavi": 7,
        "Acoustic Guitar (nylon)": 24,
        "Slap Bass 1": 36,
        "SynthStrings 1": 50,
        "SynthBrass 1": 62,
        "Lead 1 (square)": 80,
        "Lead 8 (bass + lead)": 87,
        "Pad 1 (new age)": 88,
        "Pad 8": 95,
        "FX 8 (sci-fi)": 103,
        "Bag pipe": 109,
        "Guitar Fret Noise": 120,
    }.items(),
)
def test_the_standard_s_own_names(name, program):
    assert Instrument.named(name) == Instrument(program)


def test_the_metronome_s_click_survives():
    timeline = read(smf("00ff5804 06032408 8220ff5804 06030c08" + C))
    signatures = timed(written(timeline), "time_signature")
    assert [m.clocks_per_click for _, m in signatures] == [36, 12]


@pytest.mark.parametrize("pickup", ["1/3", "1/2", 1, "3/2", "5/2"])
def test_title_composer_pickup_and_meter_come_back(pickup):
    bars = [Measure(length, meter=Meter(6, 8)) for length in (pickup, 3, 3)]
    timeline = Sheet(*bars, title="Gigue").timeline().replace(composer="Dvořák")
    again = rewritten(timeline)
    assert (again.title, again.composer, again.first_bar) == ("Gigue", "Dvořák", 0)
    assert again.bars == timeline.bars
    assert (again.bars[0].duration, again.events) == (Fraction(pickup), [])


def test_a_first_bar_in_another_meter_is_no_pickup():
    timeline = Sheet(Measure(2), Measure(4), Measure(4)).timeline()
    assert rewritten(timeline).bars == timeline.bars
