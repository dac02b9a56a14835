"""What the front ends tell editors: names, literals, fixes, and the words of notes.

A `¦` in a score marks the place that is asked about.
"""

from importlib import import_module

import pytest
from scores import EXAMPLES

from transpile import pipeline
from transpile.core import model, nodes, tree
from transpile.core.literals import words_of
from transpile.languages import LANGUAGES, language_of
from transpile.source.diagnostics import Report
from transpile.source.model import descendants
from transpile.source.parsing import parse
from transpile.source.text import Source

PATH = "<score>"


def beats(body, above=""):
    return f"import io;\n{above}\nfunc start[None] returns [None] {{\n{body}\n}}\n"


def analysed(text, language, path=PATH):
    source = Source(text.replace("¦", ""), path)
    return pipeline.analyse(source, LANGUAGES[language])


def ask(question, text, language):
    return getattr(analysed(text, language).index, question)(PATH, text.index("¦"))


def replaced(text, edits):
    for span, new in sorted(edits, key=lambda edit: -edit[0].start):
        text = text[: span.start] + new + text[span.end :]
    return text


def renamed(text, language):
    index = analysed(text, language).index
    entry = index.mention_at(PATH, text.index("¦")).entry
    edits = [(each.span, "NEW") for each in index.references(entry)]
    return replaced(text.replace("¦", ""), edits)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_every_name_of_an_example_means_something(path):
    source, language = Source(path.read_text(), str(path)), language_of(str(path))
    index = pipeline.analyse(source, language).index
    known = {each.span.end for each in index.mentions(source.path)}
    known |= {each.span.end for each in index.literals(source.path)}
    front = f"transpile.languages.{language.name}"
    syntax = import_module(f"{front}.syntax").SYNTAX
    root = parse(source, syntax, import_module(f"{front}.model").Program, Report())
    names = [
        node if isinstance(node, model.Name) else node.name
        for node in descendants([root])
        if isinstance(node, model.Name) or getattr(node, "name", None)
        if not (isinstance(node, model.Type) and language.name == "cflat")
    ]
    missed = {each.text for each in names if each.span.end not in known}
    assert names and missed <= {"note", "measure", "int", "char", "bool"}


@pytest.mark.parametrize(
    "language, text, kind, detail, description",
    [
        ("beats", beats("pitch p = 1; io.log[¦p];"), "variable", "p: pitch", ""),
        (
            "beats",
            beats("¦_up[1];", "<-- A fifth. -->\nfunc _up[int n] returns [int] { return n; }"),
            "function",
            "_up[int n] -> int",
            "A fifth.",
        ),
        ("beats", beats("io.log[¦Sa];", "#alias Sa 240.0"), "constant", "Sa: float", ""),
        ("beats", beats("io.log[(0, 1).¦_duration];"), "field", "_duration: duration", "How many beats it lasts."),
        ("beethoven", "struct Box { int n; // bars\n} Box b; print(b.¦n);", "field", "n: int", "bars"),
        ("beethoven", "struct Box { func f(int n) { } } Box b; b.¦f(1);", "method", "f(int n)", ""),
        ("beethoven", "Enum Mood {calm} Mood m = Mood::¦calm;", "member", "calm: Mood", ""),
        ("beethoven", "Enum Mood {calm} Mood m = ¦Mood::calm;", "enum", "enum Mood", ""),
        ("cflat", "def f(int n) { return ¦n; }", "parameter", "n: int", ""),
        ("cflat", "def f(int n) { return 1.5; } print(¦f(1));", "function", "f(int n) -> float", ""),
        ("cflat", "note n; print(n.¦getTone());", "method", "getTone() -> char", "The note's tone."),
        (
            "sickbeets",
            "// @tempo 90\n// Adds one.\nfunction up(x) { return x + 1 }\nprint ¦up(1)\nprint up(c)",
            "function",
            "up(int x) -> int\nup(note x) -> note",
            "Adds one.",
        ),
        ("mu_sic", "tempo: 90\nchord home = c_4 & e_4\nplay chord ¦home 1", "variable", "home: chord", ""),
    ],
)  # fmt: skip
def test_a_name_has_its_kind_type_and_comment(
    language, text, kind, detail, description
):
    entry = ask("mention_at", text, language).entry
    assert (entry.kind, entry.detail, entry.description) == (kind, detail, description)


@pytest.mark.parametrize(
    "language, text",
    [
        ("beats", beats("io.log[NEW, Two];", "#alias NEW 2\n#alias Two NEW")),
        ("beats", beats("io.log[NEW, old];", "#alias old 2\n#alias NEW old")),
        ("beats", beats("Go[]; NEW[];", "#alias Go NEW\nfunc NEW[None] returns [None] { }")),
        ("beethoven", "int NEW; if (true) { int old = NEW; old = 2; } for NEW in range(2) { }"),
        ("beethoven", "func f(Seq NEW) -> NEW { NEW = {1}; } func old() { }"),
        ("beethoven", "module NEW { int n; } module NEW { } using NEW; print(NEW::n);"),
        ("beethoven", "module M { struct NEW { } } M::NEW b; using M; NEW c;"),
        ("beethoven", "struct Box { int NEW; func f() { NEW = 1; } } Box b; int old = b.NEW;"),
        ("cflat", "def f() { return NEW; } int NEW = 1; def g(int old) { old += f(); }"),
        ("sickbeets", "function up(NEW) { return NEW + 1 }\nold = up(1)\nprint up(c)"),
        ("sickbeets", "function NEW(x) { return x }\nprint NEW(1)\nprint NEW(c)"),
        ("sickbeets", "function get() { return NEW }\nNEW = 1\nNEW = get()"),
        (
            "mu_sic",
            "tempo: 90\nfunction hit\n  play chord NEW 1\nend function\nchord NEW = c_4\n"
            "repeat 2\n  shift chord NEW up 2\n  call hit\nend repeat\nplay chord NEW 1",
        ),
        (
            "mu_sic",
            "tempo: 90\nchord old = c_4\nrepeat 2 rename iteration to NEW\n  if NEW == 1\n"
            "    play chord old 1\n  end if\nend repeat",
        ),
    ],
)  # fmt: skip
def test_references_are_those_of_one_name(language, text):
    """`NEW` marks them, and other things have the same name, `old`."""
    name = "same" if "#alias old" in text else "old"
    score = text.replace("NEW", f"¦{name}", 1).replace("NEW", name)
    assert not [
        d for d in analysed(score, language).diagnostics if d.severity == "error"
    ]
    assert renamed(score, language) == text


def test_a_rhythm_is_no_use_of_the_note_that_has_its_letter():
    text = "note ¦e = (E 0 e); e.setRthm(e);"
    assert renamed(text, "cflat") == "note NEW = (E 0 e); NEW.setRthm(e);"


@pytest.mark.parametrize(
    "language, package, definition, score",
    [
        ("beats", "lib.bpm", "func _f[None] returns [None] { }", beats("_f[];", "import _f from './lib.bpm';")),
        ("beats", "lib.bpm", "func _f[None] returns [None] { }", beats("lib._f[]; _f[];", "import lib from './lib.bpm';")),
        ("beethoven", "Lib.bt", "func _f() { }", "Lib::_f(); using Lib; _f();"),
    ],
)  # fmt: skip
def test_references_cross_packages(tmp_path, language, package, definition, score):
    (tmp_path / package).write_text(definition)
    path = str(tmp_path / "score")
    index = analysed(score, language, path).index
    entry = index.mention_at(path, score.rindex("_f")).entry
    assert entry.span.source.path == str(tmp_path / package)
    assert [each.is_definition for each in index.references(entry)] == [
        True,
        False,
        False,
    ]


def test_the_outline_nests_definitions():
    def shape(outline):
        return {each.entry.name: shape(each.children) for each in outline}

    text = "module M { struct Box { int n; func f() { int local; } } } Enum X {one} Seq tune;"
    assert shape(analysed(text, "beethoven").index.outline(PATH)) == {
        "M": {"Box": {"n": {}, "f": {}}},
        "X": {"one": {}},
        "tune": {},
    }


@pytest.mark.parametrize(
    "question, language, text, offered, hidden",
    [
        ("visible", "beats", beats("int a; { int b; } ¦ int c;"), "a io std start range", "b c"),
        ("visible", "beethoven", "int a; func f(int p) { ¦ } func g(int other) { }", "a p g Score KeyMajor", "other score"),
        ("visible", "cflat", "def f(int p) { ¦ } def g(int other) { }", "p g bplay", "other"),
        ("visible", "sickbeets", "x = 1\nfunction up(p) { return p }\n¦\n", "x up render tempo", "p"),
        ("visible", "mu_sic", "tempo: 90\nchord home = c_4\n¦\nwait 1", "home", "song compose"),
        ("members", "beats", beats("Measure M;\nM¦."), "add length", "_freq"),
        ("members", "beats", beats("Sheet S;\nS[0][0]¦._freq;"), "_freq", "add"),
        ("members", "beats", beats("Sheet S;\nS[0]¦."), "add", "_freq"),
        ("members", "beats", beats("io¦."), "log readKey", "chordify"),
        ("members", "beethoven", "Part p; p.instrument = Instrument¦::", "flute", "seqs"),
        ("members", "beethoven", "Score¦.", "tempo setKeySignature", "pitch"),
        ("members", "beethoven", "Score.timeSignature¦.", "n d", "tempo"),
        ("members", "beethoven", "struct Box { Note n; } Box b; b.n¦.", "pitch", "n"),
        ("members", "cflat", "def f() { return (C 0 q); }\nf()¦.", "getTone", "addNote"),
    ],
)  # fmt: skip
def test_completion(question, language, text, offered, hidden):
    names = {entry.name for entry in ask(question, text, language)}
    assert set(offered.split()) <= names and not set(hidden.split()) & names


@pytest.mark.parametrize(
    "language, text, label, argument",
    [
        ("beats", beats("Measure M;\nM.add[(0, 1), ¦"), "add[Note, duration]", 1),
        ("beats", beats('io.log["a, b"¦];'), "log[value, ...]", 0),
        ("beethoven", "Chord c = Chord::Major(C, ¦", "Major(pitch, int) -> Chord", 1),
        ("cflat", "def f(int a, int b) { }\nf(len([1, 2]), ¦", "f(int a, int b)", 1),
        ("sickbeets", "render(q : [c d]¦)", "render(tune)", 0),
    ],
)
def test_an_open_call_has_its_forms(language, text, label, argument):
    call = ask("call_at", text, language)
    assert label in [form.label for form in call.entry.forms]
    assert call.argument == argument


@pytest.mark.parametrize(
    "language, text, owners",
    [
        ("beats", beats("Note N; Measure M; Sheet S; String T;\n¦"), "io. std. String. N. M. S. T."),
        ("beethoven", "Note n; Chord c; Meter m; Sequence z; Part p;\n¦", "Chord:: Seq:: Score. n. c. m. z. p."),
        ("cflat", "note n; measure m; int[] a;\n¦", "n. m. a."),
        ("sickbeets", "¦\n", ""),
    ],
)  # fmt: skip
def test_the_whole_library_is_described(language, text, owners):
    entries = ask("visible", text, language)
    for owner in owners.split():
        name = owner.rstrip(".:")
        typed = text.replace("¦", f"{name}¦{owner[len(name):]}x;")
        entries += ask("members", typed, language) or pytest.fail(owner)
    kinds = ("function", "method", "field")
    library = [each for each in entries if each.span is None and each.kind in kinds]
    assert library and [each.name for each in library if not each.description] == []
    assert [e.name for e in library if e.kind != "field" and not e.forms] == []


@pytest.mark.parametrize(
    "language, text, meanings",
    [
        ("sickbeets", "x = [eb(-1) r] : qi $flute", ["E♭3", "a rest", "1½ beats", "played on the flute"]),
        ("beats", beats("io.log[(-1, 2), (440.0, 1)];"), ["B3", "2 beats", "440 Hz: A4", "1 beat"]),
        ("beethoven", "Seq x = {F4#:3/8 1^}; int n = 1/2;", ["F♯4", "1½ beats", "degree 1 of the key, 1 octave up"]),
        ("beethoven", "Note n = Bb_:1/8;", ["B♭3", "½ beat"]),
        ("cflat", "note n = (C+ 1 q.); char c = e; char t = B-;", ["C♯5", "1½ beats", "½ beat", "B♭"]),
        ("cflat", "note n = (/D/ /4/ /h/);", ["D3", "2 beats"]),
        ("mu_sic", "tempo: 90\nplay e_4 flat 3/2", ["E♭4", "1½ beats"]),
    ],
)  # fmt: skip
def test_literals_have_their_meaning(language, text, meanings):
    assert [
        e.meaning for e in analysed(text, language).index.literals(PATH)
    ] == meanings


@pytest.mark.parametrize(
    "language, text, wrong, right",
    [
        ("beats", beats("int bars = 1; io.log[§];"), "bras", "bars"),
        ("beats", beats("io.§[1];"), "lgo", "log"),
        ("beats", beats("io.log[1 § 2];"), "==", "=:="),
        ("beats", beats("io.log§;"), "(1)", "[1]"),
        ("beats", beats("io.log[(§, 1)];"), "440", "440.0"),
        ("beats", beats("io.log[§];"), "true", "1"),
        ("beats", "<-- @tempo 90 -->\n§" + beats("io.log[std.chordify[(0, 1), 1]];"), "", "import std;\n"),
        ("beethoven", "Chord c = Chord::§(C);", "Mayor", "Major"),
        ("beethoven", "Chord c = §(C);", "Major", "Chord::Major"),
        ("beethoven", "Seq x = {C:§ D:1/8};", "4", "1/4"),
        ("beethoven", "Score.setTimeSignature(§);", "6/8", "{6, 1/8}"),
        ("beethoven", "Score.setTimeSignature(§);", "3, 4", "{3, 1/4}"),
        ("beethoven", "Score.timeSignature = §;", "3/4", "{3, 1/4}"),
        ("beethoven", "§({6, 1/8});", "setTimeSignature", "Score.setTimeSignature"),
        ("beethoven", "Seq x = {C:§ D};", "1/4.", "3/8"),
        ("beethoven", "Seq x = {C:§ D};", "8.", "3/16"),
        ("beethoven", "Seq x = {§ D};", "C:q/3", "C:(q/3)"),
        ("beethoven", "Seq x = {§};", "C' D'", "C^ D^"),
        ("sickbeets", "x = [c d] : [§ i]", "q.", "qi"),
        ("beethoven", "int n = 1§\nprint(n);", "", ";"),
        ("cflat", "int n; n § 1;", "==", "="),
        ("cflat", "char t = §;", "Bb", "B-"),
        ("mu_sic", "tempo: 90\nchord home = c_4\nplay chord § 1", "hom", "home"),
        ("sickbeets", "x = c : §", "e", "i"),
        ("sickbeets", "x = c : §", "qe", "qi"),
        ("sickbeets", "x = [c d] : §", "[e e]", "[i i]"),
        ("sickbeets", "x = [c d] : [q §]", "e", "i"),
        ("sickbeets", "x = c : §", "q/2", "i"),
        ("sickbeets", "x = c : §", "q * 1.5", "qi"),
        ("sickbeets", "x = §", "[c, d,e]", "[c d e]"),
        ("sickbeets", "x = q : c §", "$violn", "$violin"),
        ("sickbeets", "x = q : §", "Eb5", "eb(1)"),
        ("sickbeets", "§\nx = q : c", "meter = 3/4", "// @meter 3/4"),
        ("sickbeets", "§\nx = q : c", 'title = "Air"', "// @title Air"),
    ],
)  # fmt: skip
def test_a_fix_mends_the_score(language, text, wrong, right):
    faulty, mended = text.replace("§", wrong), text.replace("§", right)
    (found,) = analysed(faulty, language).diagnostics
    assert replaced(faulty, [found.fix[:2]]) == mended
    assert analysed(mended, language).diagnostics == []


@pytest.mark.parametrize(
    "language, text, severity, cure",
    [
        ("sickbeets", "x = c : q/3", "error", "`// @unit 1/12`"),
        ("sickbeets", "x = c : 4", "error", "durations are letters"),
        ("sickbeets", 'x = 1\ncomposer = "Anon"', "hint", "`// @composer Anon`"),
        ("beethoven", "setTimeSignature(6/8);", "error", "`// @meter 6/8`"),
        ("beethoven", "Score.setTimeSignature(5/4);", "error", "`// @meter 5/4`"),
        ("beethoven", "Seq x = {D:8};", "hint", "for an eighth note, write `1/8`"),
        ("cflat", "measure a; measure b; play(a | b);", "error", "bar lines"),
        ("beats", beats("io.play[(0, 1) | (2, 1)];"), "error", "bar lines"),
        ("beats", beats("io.log[tempo];"), "error", "`<-- @tempo 90 -->`"),
    ],
)
def test_a_habit_names_its_cure(language, text, severity, cure):
    (found,) = analysed(text, language).diagnostics
    assert found.severity == severity and cure in found.help


def test_a_variable_that_is_read_is_no_heading():
    assert analysed('title = "Air"\nprint title', "sickbeets").diagnostics == []


@pytest.mark.parametrize(
    "language, text, words",
    [
        ("beats", beats("io.play[(0, 1) + new Note[2, 1]];"), [["(0, 1)"], ["new Note[2, 1]"]]),
        ("cflat", "play([(C 0 q), (R 0 h)]);", [["(C 0 q)"], ["(R 0 h)"]]),
        ("mu_sic", "tempo: 90\nplay c_4 1\nplay d_4 & f_4 sharp 1", [["c_4"], ["d_4", "f_4 sharp"]]),
        ("sickbeets", "x = q : [c r eb(-1)] . d : h\ny = [f g]", [["c", "r", "eb(-1)"], ["d"], ["f", "g"]]),
        ("beethoven", "Note n = E:h; Seq x = {C:1/8 n {1 0} D:q :q G^:h};", [["E:h"], ["C:1/8", "1", "0", "D:q", ":q", "G^:h"]]),
        ("beethoven", "pitch[] k = [C D E]; pitch p = 3;", [["C", "D", "E"], ["3"]]),
    ],
)  # fmt: skip
def test_a_call_that_makes_notes_knows_their_words(language, text, words):
    module = pipeline.check(Source(text, PATH), LANGUAGES[language]).module
    calls = [
        words_of(node)
        for statement in tree.descendants(*module.files)
        for node in nodes.walk(*statement.expressions)
        if words_of(node)
    ]
    calls.sort(key=lambda spans: spans[0].start)
    assert [[span.text for span in spans] for spans in calls] == words


def test_constants_that_would_slow_the_start_to_import_agree_with_the_runtime():
    from runtime_lib import pitch, timeline
    from transpile.languages.beats.coercions import PITCH_REACH
    from transpile.languages.sickbeets.library import DEFAULT_TEMPO

    assert (PITCH_REACH, DEFAULT_TEMPO) == (pitch.REACH, timeline.USUAL_TEMPO)
