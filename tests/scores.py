"""Running scores and spelling music, for the tests of every language."""

import io
import math
import re
import subprocess
import sys
import warnings
from contextlib import redirect_stdout
from fractions import Fraction
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

import transpile
from runtime_lib import Instrument, Pitch
from runtime_lib.stages.recording import Recording, entry_point
from transpile.languages import LANGUAGES
from transpile.source.lexicon import scan
from transpile.source.text import Source

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = sorted(ROOT.glob("examples/*/*.*"))
BPM2PY = str(Path(sys.executable).with_name("bpm2py"))


class Outcome(NamedTuple):
    printed: str
    played: list
    written: dict


def language_of(path):
    return next(n for n, each in LANGUAGES.items() if each.extension == path.suffix)


def python_of(source, language, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", transpile.ScoreWarning)
        return transpile.transpile(source, language, **options)


def errors_of(source, language, **options):
    try:
        python_of(source, language, **options)
    except transpile.ScoreError as problem:
        return [each for each in problem.diagnostics if each.severity == "error"]
    return []


def imported(python):
    """The module, which must be silent."""
    module = sys.modules["generated"] = ModuleType("generated")
    assert observe(lambda: exec(python, vars(module))) == ("", [], {})
    return module


def observe(program):
    recording, printed = Recording(), io.StringIO()
    with redirect_stdout(printed):
        recording.run(program)
    written = {Path(path).name: heard(s) for path, s in recording.written.items()}
    played = heard(recording.tape.sheet) if recording.tape.sheet else []
    return Outcome(printed.getvalue(), played, written)


def run(source, language):
    return observe(entry_point(imported(python_of(source, language))))


def in_start(statements):
    return f"import io;\nfunc start[None] returns [None] {{\n{statements}\n}}\n"


def heard(sheet):
    """Each sound as its start, its MIDI key to a cent, its length and its instrument."""
    return sorted(
        (s.start, _key(s.pitch), s.duration, s.instrument.name)
        for s in sheet.timeline().sounds
    )


def spelt(text):
    """The same from `C4 E4+G4:2 r:1/2 240Hz | violin> G5`, where `|` starts a voice."""
    sounds = []
    for voice in text.split("|"):
        now, player = Fraction(0), "piano"
        for word in voice.split():
            if word.endswith(">"):
                player = Instrument.named(word[:-1]).name
                continue
            names, _, beats = word.partition(":")
            length = Fraction(beats or 1)
            for name in names.split("+"):
                if name.endswith("Hz"):
                    sounds.append(
                        (now, _key(Pitch.from_hertz(float(name[:-2]))), length, player)
                    )
                elif name != "r":
                    sounds.append((now, _key(Pitch(name)), length, player))
            now += length
    return sorted(sounds)


def _key(pitch):
    return round(69 + 12 * math.log2(pitch.hertz / 440), 2)


def break_at(path, line):
    """pdb's command for it, as docs/debugging.md gives it."""
    if sys.version_info < (3, 13):
        return f"break {path}:{line}"
    return f'!import sys; sys.gettrace().__self__.set_break("{path}", {line})'


def bpm2py(*arguments, **options):
    """Run the command, which must never show a traceback."""
    options = {"capture_output": True, "encoding": "utf-8", "timeout": 120} | options
    done = subprocess.run([BPM2PY, *map(str, arguments)], **options)
    assert "Traceback" not in str(done.stderr)
    return done


TOKEN = re.compile(
    r"""'[^'\n]*'|"[^"\n]*"|\d+\.\d+|\d+/\d+|[A-G][-+#]|[$#]?\w+"""
    r"|=:=|\+\+=?|[-+=<>!]=|--|->|=>|::|\S"
)


def tokens(text, language):
    """Matches for the words and signs of a score, outside its comments."""
    lexicon = import_module(f"transpile.languages.{language}.syntax").SYNTAX.lexicon
    return list(TOKEN.finditer(scan(Source(text, "<string>"), lexicon).code))
