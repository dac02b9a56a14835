import pickle
import random
import struct
import warnings
from fractions import Fraction

import pytest
from midi_playback import (
    END,
    chunk,
    header,
    heard,
    imported,
    rhythm,
    smf,
    timed,
    written,
)

from runtime_lib import Key, Meter, MusicError, MusicWarning, Sheet
from runtime_lib.formats.midi import reader
from runtime_lib.limits import MAX_MIDI_BYTES

pytestmark = pytest.mark.filterwarnings("error")

C, D = "00903c50 60803c00", "00903e50 60803e00"
PLAIN = smf(C + D)
TWO_NOTES = [(0, 1, 60), (1, 1, 62)]
RIFF = b"RMIDdata" + struct.pack("<I", len(PLAIN)) + PLAIN


def with_length(track, length):
    return b"MTrk" + length.to_bytes(4) + bytes.fromhex(track + END)


HARMLESS = {
    "type 0": smf(C + D, type=0),
    "type 2": smf(C, D, type=2),
    "RIFF wrapper": b"RIFF" + struct.pack("<I", len(RIFF)) + RIFF,
    "MacBinary wrapper": bytes(128) + PLAIN,
    "unknown chunk": header() + b"Junk\0\0\0\4MTrk" + chunk(C + D + END),
    "long header": b"MThd\0\0\0\x08" + header()[8:] + b"\0\0" + chunk(C + D + END),
    "velocity 0 for note off": smf("00903c50 603c00 003e50 603e00"),
    "running status after sysex": smf("00903c50 603c00 00f0027df7 003e50 603e00"),
    "running status after meta": smf("00903c50 603c00 00ff010141 003e50 603e00"),
    "delay on an unknown meta": smf("00903c50 60ff600100 00803c00" + D),
    "timing clock": smf(C + "00f8" + D),
    "never released": smf(C + "00903e50 60ff0100"),
    "never struck": smf("00803c00" + C + D),
    "padding": PLAIN + bytes(7),
    "last byte missing": PLAIN[:-1],
    "no end of track": header() + chunk(C + D),
    "early end of track": smf(C + END + D),
    "length too short": header(2) + with_length(C, 3) + chunk("60" + D[2:] + END),
    "length too long": header(2) + with_length(C, 999) + chunk("60" + D[2:] + END),
    "last length too long": header() + with_length(C + D, 999) + bytes(2),
    "more tracks than promised": header(1) + chunk(C + END) + chunk("60" + D[2:] + END),
    "SMPTE division": smf("00ff5103 0f4240" + C + D, division=0xE808),
}
LOSSY = {
    "impossible key signature": smf("00ff5902 14ff" + C + D),
    "impossible tempo": smf("00ff5103 000000" + C + D),
    "impossible meter": smf("00ff5804 00021808" + C + D),
    "above 127": smf("00903cff 60803c00" + D),
    "cut short": header() + chunk(C + D + "009040"),
    "make no sense": smf(C + D + "ffffffffff7f" + C),
    "only 1 of its 2 tracks": header(2) + chunk(C + D + END),
    "damaged sysex": smf("00f003 7d99f7" + C + D),
}
UNREADABLE = {
    "it is empty": b"",
    "not a MIDI file": b"<html>404</html>",
    "cut short": PLAIN[:10],
    "tracks are missing": header(),
    "no ticks": smf(C, division=0),
    "measures, over the limit": smf(C + "ffffff7f903c50", division=1),
}


@pytest.mark.parametrize("form", HARMLESS)
def test_an_odd_form_is_read_in_silence(tmp_path, form):
    sheet = imported(tmp_path, HARMLESS[form])
    assert rhythm(sheet) == TWO_NOTES
    assert (sheet[0].tempo, sheet[0].meter, len(sheet)) == (120, Meter(4, 4), 1)


@pytest.mark.parametrize("loss", LOSSY)
def test_a_loss_gets_one_warning(tmp_path, loss):
    with pytest.warns(MusicWarning, match=f"song.mid is damaged: .*{loss}") as told:
        sheet = imported(tmp_path, LOSSY[loss])
    assert (rhythm(sheet), len(told)) == (TWO_NOTES, 1)


def test_a_file_is_cut_short_wherever_its_last_track_stops(tmp_path):
    whole = smf(C + "00ff0103414243" + D)
    for size in range(whole.index(b"MTrk") + 4, len(whole) - 1):
        with pytest.warns(MusicWarning, match="damaged: track 1 is cut short$"):
            imported(tmp_path, whole[:size])


@pytest.mark.parametrize("cause", UNREADABLE)
def test_an_unreadable_file_is_named_with_the_cause(tmp_path, cause):
    with pytest.raises(MusicError, match=f"cannot read .*song.mid: .*{cause}"):
        imported(tmp_path, UNREADABLE[cause])


@pytest.mark.parametrize(
    ("name", "cause"),
    [("nowhere.mid", "no such file"), (".", "a folder"), ("a\0b", "not a file name")],
)
def test_a_path_that_is_no_file(tmp_path, name, cause):
    with pytest.raises(MusicError, match=cause):
        Sheet.from_midi(tmp_path / name)


def test_a_huge_file_is_refused(tmp_path):
    with open(tmp_path / "huge.mid", "wb") as file:
        file.truncate(MAX_MIDI_BYTES + 1)
    with pytest.raises(MusicError, match="huge.mid: .* 32 MiB"):
        Sheet.from_midi(tmp_path / "huge.mid")


@pytest.mark.parametrize("data", [smf(), smf("")], ids=["no tracks", "no events"])
def test_a_file_with_no_notes_can_be_written_again(tmp_path, data):
    assert rhythm(imported(tmp_path, data)) == []


def test_bars_follow_the_meter_and_the_key(tmp_path):
    conductor = "00ff5804 03021808 8300ff5804 06031808 00ff5902 fe01"
    sheet = imported(tmp_path, smf(conductor, "8400903c50 60803c00"))
    assert [(bar.duration, bar.meter, bar.key) for bar in sheet] == [
        (3, Meter(3, 4), None),
        (1, Meter(3, 4), None),
        (3, Meter(6, 8), Key(-2, minor=True)),
    ]


def test_a_note_rings_past_its_bar_line(tmp_path):
    sheet = imported(tmp_path, smf("8220903c50 8140803c00"))
    assert ([len(bar) for bar in sheet], rhythm(sheet)) == ([1, 0], [(3, 2, 60)])


def test_a_tick_after_the_last_bar_line_is_no_new_bar(tmp_path):
    assert len(imported(tmp_path, smf("00903c50 8301803c00"))) == 1


def test_tempos_come_from_any_track(tmp_path):
    sheet = imported(tmp_path, smf(C + D, "00ff5103 0a2c2b 60ff5103 ffffff"))
    assert sheet[0].tempo == 90
    tempos = [(beat, m.tempo) for beat, m in timed(written(sheet), "set_tempo")]
    assert tempos == [(0, 666_667), (1, 0xFFFFFF)]


def test_a_track_keeps_a_key_of_its_own(tmp_path):
    sheet = imported(tmp_path, smf("00ff5902 0000", "00ff5902 0200" + C))
    assert (sheet[0].key, sheet[0].placements[0].track.key) == (Key(0), Key(2))


@pytest.mark.parametrize("tempo", ["07a120", "e4e1c0"], ids=["120", "4"])
def test_a_note_of_no_length_survives(tmp_path, tempo):
    sheet = imported(tmp_path, smf(f"00ff5103 {tempo} 00992450 00892400"))
    [(_, length, key)] = rhythm(sheet)
    assert key == 36
    assert 0 < length * 60 / sheet[0].tempo <= 0.001


def test_programs_change_between_notes_of_one_tick(tmp_path):
    sheet = imported(tmp_path, smf("00c028 00903c50 00c049 00903e50 60803c00 00803e00"))
    assert [(n.program, n.channel) for n in heard(written(sheet))] == [(40, 0), (73, 0)]


def test_every_channel_message_comes_back(tmp_path):
    messages = ["b2 0001", "c2 05", "b2 407f", "e2 0050", "d2 33", "a2 3c44", "b2 407f"]
    track = "".join("10" + message for message in messages) + "00923c50 8400823c00"
    kinds = (
        "control_change",
        "program_change",
        "pitchwheel",
        "aftertouch",
        "polytouch",
    )
    found = timed(written(imported(tmp_path, smf(track))), *kinds)
    assert [(beat, bytes(m.bytes())) for beat, m in found] == [
        (Fraction(n, 6), bytes.fromhex(m)) for n, m in enumerate(messages, start=1)
    ]


def test_sysex_in_packets_is_joined(tmp_path):
    midi = written(imported(tmp_path, smf("00f002 7d01 00f702 02f7" + C)))
    assert [m.data for _, m in timed(midi, "sysex")] == [(0x7D, 1, 2)]


def test_the_title_track_names_and_lyrics_stay(tmp_path):
    tracks = "00ff0301 54", "00ff0301 41 00ff0502 6c61" + C, "00ff0301 42"
    midi = written(imported(tmp_path, smf(*tracks)))
    assert [track.name for track in midi.tracks] == ["T", "A", "B"]
    assert [m.text for m in midi.tracks[1] if m.type == "lyrics"] == ["la"]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("ピアノ", "shift_jis"),
        ("Bläser ©", "cp1252"),
        ("Скрипка", "cp1251"),
        ("Flöte", "utf-8"),
    ],
)
def test_text_is_understood_and_keeps_its_bytes(tmp_path, name, encoding):
    data = name.encode(encoding)
    sheet = imported(tmp_path, smf(f"00ff03{len(data):02x}{data.hex()}", C))
    assert sheet.title == name
    copy = pickle.loads(pickle.dumps(sheet))
    assert written(copy, charset=encoding).tracks[0].name == name


def test_corrupt_bytes_are_read_or_refused(tmp_path):
    chance, path = random.Random(1), tmp_path / "corrupt.mid"
    for data in [*HARMLESS.values(), *LOSSY.values()] * 10:
        corrupt = bytearray(data)
        for _ in range(3):
            corrupt[chance.randrange(len(data))] = chance.randrange(256)
        path.write_bytes(corrupt)
        with warnings.catch_warnings(action="ignore", category=MusicWarning):
            try:
                timeline = reader.read(path)
            except MusicError as error:
                assert "corrupt.mid" in str(error)
            else:
                assert len(heard(written(timeline, "latin-1"))) == len(timeline.sounds)
