"""The work that is timed: ours and the peers', at any size."""

import ast
import io
import random
import wave
from collections.abc import Callable
from pathlib import Path

import mido

import transpile
from benchmarks.measuring import Job
from transpile.source.limits import MAX_SOURCE_BYTES

LETTERS = "cdefgab"


def calls_printed(folder: Path) -> int:
    """The assignments and bare calls in the Python that was printed."""
    tree = ast.parse((folder / "stdout").read_text("utf-8"))
    statements = (
        node for node in ast.walk(tree) if isinstance(node, ast.Assign | ast.Expr)
    )
    return sum(isinstance(node.value, ast.Call) for node in statements)


def notes_written(folder: Path) -> int:
    messages = (m for track in mido.MidiFile(folder / "out.mid").tracks for m in track)
    return sum(
        message.type == "note_on" and message.velocity > 0 for message in messages
    )


def seconds_written(folder: Path) -> int:
    """To the nearest ten, since each synthesiser adds a tail of its own."""
    with wave.open(str(folder / "out.wav")) as sound:
        seconds: int = sound.getnframes() // sound.getframerate()
    return round(seconds, -1)


def importing(modules: str) -> Job:
    return Job(["python", "-c", f"import {modules}"], {}, lambda folder: 0)


def _beats(statements: list[str]) -> str:
    body = "".join(f"    {statement}\n" for statement in statements)
    return f"import io;\n\nfunc start[None] returns [None] {{\n{body}}}\n"


def _exporting(name: str, source: str) -> Job:
    return Job(["bpm2py", name, "--export", "out.mid"], {name: source}, notes_written)


def _declarations(lines: int, note: str, measure: str, add: str) -> list[str]:
    """Of every nine lines, one makes a measure, four make notes and four add them."""
    statements = []
    for bar in range(lines // 9 + 1):
        statements.append(measure.format(bar=bar))
        for beat in range(4):
            fields = {
                "bar": bar,
                "n": 4 * bar + beat,
                "pitch": (bar + 3 * beat) % 24,
                "at": beat,
            }
            statements += [note.format(**fields), add.format(**fields)]
    return statements[:lines]


def transpiling_beats(lines: int) -> Job:
    statements = _declarations(
        lines - 1,
        "Note N{n} = ({pitch}, 1);",
        "Measure M{bar} = new Measure[4];",
        "M{bar}.add[N{n}, {at}];",
    )
    source = _beats([*statements, "io.to_midi[M0];"])
    return Job(
        ["bpm2py", "a.bpm"], {"a.bpm": source}, lambda folder: calls_printed(folder) - 1
    )


def transpiling_hy(lines: int) -> Job:
    statements = _declarations(
        lines - 1,
        "(setv N{n} (Note :pitch {pitch} :duration 1))",
        "(setv M{bar} (Measure 4))",
        "(.add M{bar} N{n} :at {at})",
    )
    body = "\n  ".join([*statements, '(io.to_midi M0 "a.mid")', "None"])
    return Job(
        ["hy2py", "a.hy"], {"a.hy": f"(defn start []\n  {body})\n"}, calls_printed
    )


def _lines_of_eight(notes: int) -> list[str]:
    chance = random.Random(1)
    return [" ".join(chance.choices(LETTERS, k=8)) for _ in range(notes // 8)]


def exporting_sickbeets(notes: int, ending: str = "render") -> Job:
    first, *rest = _lines_of_eight(notes)
    lines = [
        f"song = i : [ {first} ]",
        *(f"song = song . i : [ {line} ]" for line in rest),
    ]
    return _exporting("a.sb", "\n".join([*lines, f"{ending}(song)\n"]))


def exporting_alda(notes: int) -> Job:
    lines = [f"{line[0]}8{line[1:]}" for line in _lines_of_eight(notes)]
    source = "\n".join(["piano:", *lines, ""])
    return Job(
        ["aldakit", "play", "a.alda", "-o", "out.mid"],
        {"a.alda": source},
        notes_written,
    )


def exporting_mu_sic(notes: int) -> Job:
    sounds = [
        f"play {letter}_4 1/2"
        for line in _lines_of_eight(notes)
        for letter in line.split()
    ]
    return _exporting("a.music", "tempo: 120\n" + "\nthen after 0 ".join(sounds))


def transpiling_the_longest_mu_sic() -> Job:
    """As many of the shortest statements as a source may hold."""
    opening, line = "tempo: 120\n", "play c_4 1\n"
    source = opening + line * ((MAX_SOURCE_BYTES - len(opening)) // len(line))

    def plays(folder: Path) -> int:
        return (folder / "stdout").read_text("utf-8").count(".play(")

    return Job(["bpm2py", "a.music"], {"a.music": source}, plays)


def exporting_beethoven(notes: int) -> Job:
    lines = [f"tune = tune {{{line.upper()}}};" for line in _lines_of_eight(notes)]
    return _exporting("a.bt", "\n".join(["Seq tune;", *lines, "render_as_midi(tune);"]))


def exporting_cflat(notes: int) -> Job:
    lines = ["measure[] song;"]
    for number, line in enumerate(_lines_of_eight(notes)):
        bar = ", ".join(f"({letter} 0 e)" for letter in line.upper().split())
        lines += [f"measure m{number}[4] = [{bar}];", f"song = song + m{number};"]
    return _exporting("a.cf", "\n".join([*lines, "play(song);"]))


def growing_a_sheet(bars: int) -> Job:
    loop = f"for (int i = 0; i < {bars}; i++) Song = Song + Bar;"
    start = ["Sheet Song;", "Measure Bar = new Measure[1];", "Bar.add[(0, 1), 0];"]
    return _exporting("a.bpm", _beats([*start, loop, "io.to_midi[Song];"]))


def filling_a_measure(notes: int) -> Job:
    loop = (
        f"for (int i = 0; i < {notes}; i++) Bar.add[(i % 24, 1), i * 7919 % {notes}];"
    )
    return _exporting(
        "a.bpm",
        _beats([f"Measure Bar = new Measure[{notes}];", loop, "io.to_midi[Bar];"]),
    )


def running_a_module(bars: int) -> Job:
    (source,) = growing_a_sheet(bars).files.values()
    module = transpile.transpile(str(source), "beats", path="out.bpm")
    return Job(["python", "a.py"], {"a.py": module}, notes_written)


def _performance(notes: int, programs: tuple[int, ...]) -> bytes:
    """Voices of quarter and eighth notes, at 120, with random keys and velocities."""
    chance, midi = random.Random(1), mido.MidiFile()
    for channel, program in enumerate(programs):
        track = midi.add_track()
        track.append(mido.Message("program_change", channel=channel, program=program))
        for number in range(notes // len(programs)):
            key = {"channel": channel, "note": chance.randrange(48, 84)}
            track.append(
                mido.Message("note_on", **key, velocity=chance.randrange(50, 110))
            )
            track.append(
                mido.Message("note_off", **key, time=(480, 240, 240)[number % 3])
            )
    file = io.BytesIO()
    midi.save(file=file)
    return file.getvalue()


def _script(code: str, midi: bytes, work_done: Callable[[Path], int]) -> Job:
    return Job(["python", "-c", code], {"in.mid": midi}, work_done)


_OURS = "from runtime_lib import io; io.{}(io.from_midi('in.mid'), '{}')"
_PRETTY_MIDI = "import pretty_midi; song = pretty_midi.PrettyMIDI('in.mid'); "
_PRETTY_WAV = (
    "import wave; file = wave.open('out.wav', 'wb'); file.setparams((1, 2, 44100, 0,"
    " 'NONE', '')); file.writeframes((song.synthesize(44100) *"
    " 32767).astype('<i2').tobytes()); file.close()"
)


def rewriting_midi(notes: int, peer: bool = False) -> Job:
    code = (
        f"{_PRETTY_MIDI}song.write('out.mid')"
        if peer
        else _OURS.format("to_midi", "out.mid")
    )
    return _script(code, _performance(notes, (0, 40)), notes_written)


def synthesising(seconds: int, peer: bool = False) -> Job:
    code = _PRETTY_MIDI + _PRETTY_WAV if peer else _OURS.format("to_wav", "out.wav")
    return _script(code, _performance(9 * seconds, (0, 40, 73)), seconds_written)
