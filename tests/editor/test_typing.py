"""What the language server knows in the middle of typing."""

import pytest
from lsprotocol import types
from scores import in_start

pytestmark = [pytest.mark.asyncio(loop_scope="module")]

BAR = (
    "import io;\nfunc start[None] returns [None] {\n    Measure Bar = new Measure[4];\n"
)


@pytest.mark.parametrize(
    "name, text, offered, absent",
    [
        ("a.bpm", BAR + "    Bar.‸", "add length", "Bar if"),
        ("a.bpm", BAR + "    io.to‸\n    io.log[1];\n}", "to_midi", "Bar"),
        ("a.bpm", BAR + "    if (B‸\n}", "Bar io while Note", "add"),
        ("a.bpm", BAR + '    io.log["‸', "", "Bar"),
        ("a.bt", "Part p;\np.instrument = Instrument::‸", "flute violin", "p"),
        ("a.bt", "func f(Seq tune) {\n  print(t‸\n}", "tune RenderMIDI", ""),
        ("a.cf", "def main() {\n  note n;\n  n.‸\n}", "getTone", "n"),
        ("a.sb", "tune = q : c $‸", "$flute $piano", "tune"),
        ("a.sb", "tune = q : c\nplay(tune . ‸", "tune len", ""),
        ("a.sb", "function f(tune) {\n  return ‸\n}", "tune", ""),
        ("a.music", "tempo: 90\nchord home = c_4\nplay chord ‸", "home", ""),
        ("a.cf", "note one = (C 0 q)\none.‸", "getTone", "one"),
        ("a.bt", "Enum Instrument {oboe, fl‸", "flute french_horn", "if"),
        (
            "a.music",
            "tempo: 90\nfunction f end function\nchord home = c_4\ncall ‸",
            "f",
            "home play",
        ),
        ("a.music", "// @‸\ntempo: 90", "@title @meter", "play"),
        ("a.bpm", "<-- @instrument ‸ -->", "cello drums", "@title"),
        ("a.sb", "x = 1 // ‸", "", "x @title"),
    ],
)
async def test_completion(editor, name, text, offered, absent):
    editor.type(name, text)
    labels = {each.label for each in await editor.ask("completion")}
    assert set(offered.split()) <= labels and not labels & set(absent.split())


@pytest.mark.parametrize(
    "text, label, written",
    [
        ("x = q : e♭ $fl‸", "$flute", "x = q : e♭ $flute"),
        ("// @key B‸", "Bb major", "// @key Bb major"),
        ("@me‸", "@meter", "// @meter 6/8"),
    ],
)
async def test_a_completion_replaces_what_was_begun(editor, text, label, written):
    editor.type("a.sb", text)
    (item,) = [each for each in await editor.ask("completion") if each.label == label]
    edit = types.WorkspaceEdit({editor.uri("a.sb"): [item.text_edit]})
    assert editor.edited(edit) == {"a.sb": written}


@pytest.mark.parametrize(
    "name, text, parameter",
    [
        ("a.cf", "def f(int a, int b) { }\nf(1 + (2), ‸", "int b"),
        ("a.bpm", BAR + "    Bar.add[‸\n}", "Note"),
        ("a.sb", "function f(one, two) { return 1 }\nprint f([1, 2], ‸)", "two"),
    ],
)
async def test_signature_help(editor, name, text, parameter):
    editor.type(name, text)
    help = await editor.ask("signatureHelp")
    signature = help.signatures[help.active_signature]
    start, end = signature.parameters[help.active_parameter].label
    assert signature.label[start:end] == parameter


@pytest.mark.parametrize(
    "name, text",
    [
        ("a.cf", "note NAME = (C 0 q)\nplay(NAME);"),
        ("a.cf", "int a = 1, NAME = 2 +;\nprint(NAME);"),
        ("a.cf", "int old;\n{\n  int NAME = ;\n  print(NAME);\n}\nprint(old);"),
        ("a.cf", "def NAME(int n {\n  print(n);\n}\nNAME(1);"),
        ("a.cf", "def f(int NAME {\n  print(NAME);\n}"),
        ("a.bpm", in_start("int NAME = 1\nio.log[NAME];")),
        ("a.sb", "NAME = q : [c d\nrender(NAME)"),
        ("a.sb", "NAME = q : c\nNAME = q : [c d\nrender(NAME)"),
        ("a.bt", "Seq a = {C;\nSeq NAME = {C D;\nprint(NAME);"),
        ("a.bt", "struct Box { int n; }\nBox[] NAME = [;\nprint(NAME);"),
        ("a.bt", "Enum Mood {bright, NAME\n\nprint(Mood::NAME);"),
        ("a.music", "tempo: 90\nchord NAME = c_4 &\nplay chord NAME 1"),
    ],
)
async def test_a_name_outlives_a_slip_in_its_definition(editor, name, text):
    before, _, after = text.rpartition("NAME")
    editor.type(name, f"{before}o‸ld{after}".replace("NAME", "old"))
    assert "old" in (await editor.ask("hover")).contents.value
    home = (await editor.ask("definition")).range.start
    assert home.line == text.partition("NAME")[0].count("\n")
    assert "old" in {each.label for each in await editor.ask("completion")}
    edit = await editor.ask("rename", new_name="fresh")
    assert editor.edited(edit) == {name: text.replace("NAME", "fresh")}
