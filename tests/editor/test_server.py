"""`bpm2py --lsp`, over the real protocol."""

import asyncio
import random
from concurrent.futures import Future

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams
from scores import EXAMPLES, in_start

from transpile import ScoreError, pipeline
from transpile.editor.colouring import LEGEND

pytestmark = [pytest.mark.asyncio(loop_scope="module")]

PARTS = "<-- A note, lifted -->\nfunc _lift[Note N] returns [Note] { return N + 1; }\n"
SONG = "import _lift from 'parts.bpm';\n" + in_start("io.play[_li‸ft[(0, 1)]];")
EVERYWHERE = types.Range(types.Position(0, 0), types.Position(9999, 0))
ALL_USES = types.ReferenceContext(include_declaration=True)
CUTS = 10


async def fixes(editor):
    return await editor.ask(
        "codeAction", range=EVERYWHERE, context=types.CodeActionContext([])
    )


async def colours(editor):
    numbers, line, column, found = (
        (await editor.ask("semanticTokens/full")).data,
        0,
        0,
        [],
    )
    for start in range(0, len(numbers), 5):
        down, along, length, kind, _ = numbers[start : start + 5]
        line, column = line + down, along if down else column + along
        span = types.Range(
            types.Position(line, column), types.Position(line, column + length)
        )
        found.append((editor.covered(span), LEGEND.token_types[kind]))
    return found


# Diagnostics


async def test_diagnostics_are_those_of_a_check(editor):
    text = in_start('int a = 1\nio.log[a];\nint b = "x";\nio.lgo[b];')
    (editor.folder / "a.bpm").write_text(text)
    with pytest.raises(ScoreError) as problem:
        pipeline.check_file(str(editor.folder / "a.bpm"))
    editor.type("a.bpm", text)
    found = await editor.diagnostics()
    assert len(found) == 3 and "help: did you mean `log`?" in found[2].message
    assert [(d.range.start.line + 1, d.message.split("\n")[0]) for d in found] == [
        (each.line, each.message) for each in problem.value.diagnostics
    ]
    editor.type("a.bpm", in_start("io.log[1];"))
    assert await editor.diagnostics() == []


async def test_a_score_is_never_run(editor):
    editor.type("a.sb", f'render(q : c, "{editor.folder}/out.mid")\nwhile (true) {{ }}')
    assert await editor.diagnostics() == [] == list(editor.folder.iterdir())


async def test_a_hint_is_shown_with_its_fix(editor):
    editor.type("a.bt", "Seq tune = {C:4};")
    (hint,) = await editor.diagnostics()
    assert hint.severity == types.DiagnosticSeverity.Hint and "1/4" in hint.message


@pytest.mark.parametrize(
    "name, text",
    [
        ("a.sb", 'x = [e♭ f♯]\r\nprint "𝄞μ" + nope\r\n'),
        ("a.sb", "\ufeffprint nope"),
        ("a.sb", "x = 1\r\r\n// a\x0cb\u2028c\rprint nope"),
        ("a.sb", "print “𝄞” + \u200bnope\u200b + “é”"),
        ("a.music", "tempo: 90\nplay c♯_4 ½ then after ¼ play e♭_4 ¾ call nope"),
        ("a.bt", "int cafe\u0301 = 1;\u2028print(cafe\u0301 ≠ 2, F♮, nope);"),
    ],
)
async def test_a_place_is_where_the_editor_has_it(editor, name, text):
    editor.type(name, text)
    (found,) = await editor.diagnostics()
    assert editor.covered(found.range) == "nope"


async def test_a_package_is_checked_as_it_stands_in_the_editor(editor):
    (editor.folder / "parts.bpm").write_text(PARTS.replace("N + 1", "N +"))
    editor.type("a.bpm", SONG)
    (found,) = await editor.diagnostics("parts.bpm")
    assert "expected a value" in found.message
    (found,) = await editor.diagnostics()
    assert editor.covered(found.range) == "parts.bpm"
    assert "has 1 error\nnote: parts.bpm, line 2: expected a value" in found.message
    editor.type("parts.bpm", PARTS.replace("_lift", "_raise"))
    assert await editor.diagnostics() == []
    (found,) = await editor.diagnostics(
        "a.bpm", until=lambda found: "`_lift`" in found[0].message
    )
    assert "no function named `_lift`" in found.message
    editor.close(editor.uri("parts.bpm"))
    await editor.diagnostics("a.bpm", until=lambda found: "1 error" in found[0].message)
    editor.close(editor.uri("a.bpm"))
    await editor.diagnostics("parts.bpm", until=lambda found: not found)


async def test_an_import_tells_of_errors_further_down(editor):
    (editor.folder / "Low.bt").write_text("int a = ;\nint b = ;")
    (editor.folder / "High.bt").write_text("using Low;")
    (editor.folder / "Good.bt").write_text("int c;")
    editor.type("a.bt", "using Good;\nusing Hi‸gh;")
    (found,) = await editor.diagnostics()
    assert editor.covered(found.range) == "High" and "2 errors" in found.message
    assert (await editor.ask("definition")).uri == editor.uri("High.bt")


async def test_partial_changes_are_applied_in_turn(editor):
    editor.type("a.sb", '// a\x0cb\u2028\rx = 1\r\nprint "𝄞" + x\n')
    await editor.diagnostics()
    editor.change(((2, 13), (2, 14), "nope"), ((1, 4), (2, 0), "2\n\n"))
    (found,) = await editor.diagnostics()
    assert "`nope`" in found.message and found.range.start == types.Position(3, 13)


async def test_faulty_messages_are_refused_quietly(editor, client):
    client.messages.clear()
    message = {"jsonrpc": "2.0", "id": "x", "method": "textDocument/hover"}
    answer = client.protocol._request_futures["x"] = Future()
    client.protocol._send_data(message | {"params": {"x": 1}})
    with pytest.raises(JsonRpcInvalidParams):
        await asyncio.wait_for(asyncio.wrap_future(answer), 60)
    editor.name = "never_opened.sb"
    editor.change(((0, 0), (0, 0), "x"))
    assert await editor.ask("documentSymbol") is None and not client.messages


async def test_a_stale_check_is_dropped(editor):
    for number in range(20):
        editor.type("a.sb", "x = q : [c d e]\n" * 300 + f"print old{number}")
    editor.type("a.sb", "print latest")
    seen = set()

    def is_latest(found):
        seen.add(found[0].message)
        return "latest" in found[0].message

    await editor.diagnostics(until=is_latest)
    assert len(seen) < 5


async def test_a_text_that_was_never_saved_has_the_editors_language(editor):
    editor.type("untitled:Untitled-1", "tempo: 90 call nope", language="mu_sic")
    assert len(await editor.diagnostics()) == 1


async def test_a_text_beyond_the_limit_gets_that_error(editor):
    editor.type("a.sb", "‸" + " " * (2 * 2**20 + 1))
    (found,) = await editor.diagnostics()
    assert "2 MiB" in found.message and await editor.ask("hover") is None


@pytest.mark.parametrize(
    "name, text, title, meant",
    [
        ("a.sb", "x = q. : e♭", "Replace `q.` with `qi`", "x = qi : e♭"),
        ("a.cf", "int tune = 1;\nprint(tnue);", "Replace `tnue` with `tune`", None),
        ("a.bt", "print(1)\r\nint n;", "Insert `;`", "print(1);\r\nint n;"),
        (
            "a.music",
            "tempo: 90\r\ntime: 3/4\r\nwait ½",
            "Insert `// @meter 3/4`",
            "// @meter 3/4\r\ntempo: 90\r\nwait ½",
        ),
    ],
)
async def test_a_quick_fix(editor, name, text, title, meant):
    editor.type(name, text)
    (action,) = await fixes(editor)
    assert action.title == title
    assert editor.edited(action.edit) == {name: meant or text.replace("tnue", "tune")}


async def test_a_request_that_fails_leaves_the_server_running(editor, client):
    with pytest.raises(JsonRpcException):
        await client.protocol.send_request_async("textDocument/nothing", None)
    editor.type("notes.txt", "a‸")
    assert await editor.ask("hover") is None
    editor.type("a.sb", "print ‸qi")
    assert await editor.ask("hover")


# Names and literals


@pytest.mark.parametrize(
    "name, text, word, shown",
    [
        ("a.sb", "x = q : e‸b(-1)", "eb(-1)", "E♭3"),
        ("a.sb", "/* 𝄞 */ x = [f♯ e‸♭(-1)]", "e♭(-1)", "E♭3"),
        ("a.sb", "x = ‸qi : c", "qi", "1½ beats"),
        ("a.sb", "tune = q : c\nplay(tu‸ne . ", "tune", "tune: tune"),
        ("a.sb", "// @me‸ter 3/4\n", "@meter", "time signature"),
        ("a.music", "tempo: 90 play c‸_4 sharp 1", "c_4 sharp", "C♯4"),
        ("a.sb", "x = q : [c e‸b(-1)", "eb(-1)", "E♭3"),
        ("a.sb", "x = [q ‸qi] : [c | d]", "qi", "1½ beats"),
        ("a.sb", "pr‸int 1", "print", "newline"),
        ("a.music", "tempo: 90 pl‸ay c_4 1", "play", "clock"),
        ("a.music", "tempo: 90 play c‸_4 sharp", "c_4 sharp", "C♯4"),
        ("a.music", "tempo: 90 play c_4 3/‸2 then", "3/2", "1½ beats"),
        ("a.cf", "note n = (E‸- 1 q.", "E- 1", "E♭5"),
        ("a.cf", "note n = (E- 1 ‸q.", "q.", "1½ beats"),
        ("a.cf", "note one = (C 0 q)\nplay(o‸ne);", "one", "one: note"),
        ("a.bt", "Seq s = {C E‸b^:3/8;", "Eb^", "E♭5"),
        ("a.bt", "Seq s = {C Eb^:3‸/8;", "3/8", "1½ beats"),
        ("a.bpm", in_start("Note N = (‸7, 1)"), "7", "G4"),
        ("a.bpm", in_start("pitch x = ‸7;"), "7", "G4"),
        ("a.bpm", in_start("freq x = 44‸0.0;"), "440.0", "440 Hz: A4"),
        ("a.bt", "Render‸MIDI();", "RenderMIDI", "MIDI"),
        ("a.cf", "# Doubles\ndef f(int n) { return 2 * n; }\n‸f(1);", "f", "Doubles"),
        ("a.bpm", SONG, "_lift", "_lift[Note N] -> Note\n```\n\nA note, lifted"),
    ],
)
async def test_hover(editor, name, text, word, shown):
    (editor.folder / "parts.bpm").write_text(PARTS)
    editor.type(name, text)
    hover = await editor.ask("hover")
    assert shown in hover.contents.value and editor.covered(hover.range) == word


async def test_definition_and_references_across_packages(editor):
    (editor.folder / "parts.bpm").write_text(PARTS)
    (editor.folder / "other.bpm").write_text(SONG.replace("‸", ""))
    (editor.folder / "unrelated.bpm").write_text(PARTS + "<-- parts -->")
    editor.type("a.bpm", SONG)
    home = await editor.ask("definition")
    assert (home.uri, home.range.start) == (
        editor.uri("parts.bpm"),
        types.Position(1, 5),
    )
    uses = await editor.ask("references", context=ALL_USES)
    names = [each.uri.rpartition("/")[2] for each in uses]
    assert names == ["a.bpm", "a.bpm", "other.bpm", "other.bpm", "parts.bpm"]
    assert {editor.covered(each.range, each.uri) for each in uses} == {"_lift"}


async def test_definition_of_an_imports_path(editor):
    (editor.folder / "parts.bpm").write_text(PARTS)
    editor.type("a.bpm", SONG.replace("‸", "").replace("parts", "pa‸rts"))
    assert (await editor.ask("definition")).uri == editor.uri("parts.bpm")


async def test_a_file_that_is_not_open_is_read_from_the_disk(editor):
    (editor.folder / "parts.bpm").write_text(PARTS + "int n = 1")
    editor.type("a.bpm", SONG)
    editor.name, editor.cursor = "parts.bpm", types.Position(1, 5)
    assert len(await editor.ask("references", context=ALL_USES)) == 3
    assert "lifted" in (await editor.ask("hover")).contents.value
    assert len((await editor.ask("rename", new_name="_up")).changes) == 2
    assert (await editor.ask("documentSymbol"))[0].name == "_lift"
    assert ("_lift", "function") in await colours(editor)
    assert [each.title for each in await fixes(editor)] == ["Insert `;`"]


async def test_with_no_folder_those_of_the_open_files_are_searched(editor):
    (editor.folder / "lib").mkdir()
    (editor.folder / "lib/parts.bpm").write_text(PARTS)
    song = SONG.replace("parts", "lib/parts")
    (editor.folder / "b.bpm").write_text(song.replace("‸", ""))
    editor.type("a.bpm", song)
    edit = await editor.ask("rename", new_name="_up")
    assert set(editor.edited(edit)) == {"a.bpm", "b.bpm", "parts.bpm"}


async def test_renaming_in_a_package_reaches_the_scores_that_use_it(editor):
    song = SONG.replace("‸", "")
    (editor.folder / "a.bpm").write_text(song)
    editor.type("parts.bpm", PARTS.replace("_lift", "_li‸ft"))
    assert editor.edited(await editor.ask("rename", new_name="_höher")) == {
        "a.bpm": song.replace("_lift", "_höher"),
        "parts.bpm": PARTS.replace("_lift", "_höher"),
    }


async def test_renaming_keeps_to_one_meaning_and_reaches_broken_statements(editor):
    editor.type("a.cf", 'int ‸n = 1; # n\n{ int n = 2; print(n); }\nprint(n + "n" +);')
    assert editor.covered(await editor.ask("prepareRename")) == "n"
    assert editor.edited(await editor.ask("rename", new_name="k")) == {
        "a.cf": 'int k = 1; # n\n{ int n = 2; print(n); }\nprint(k + "n" +);'
    }


@pytest.mark.parametrize(
    "name, text, new, why",
    [
        ("a.cf", "int ‸n;", "while", "keyword"),
        ("a.cf", "int ‸n;", "two words", "cannot be a name"),
        ("a.cf", "int ‸n; int k;", "k", "already declared"),
        ("a.cf", "int k; { int ‸n; print(k); }", "k", "clash"),
        ("a.cf", "def ‸main() { }", "go", "starts at"),
        ("a.cf", "‸print(1);", "say", "not defined in the score"),
        ("a.sb", "‸x = 1", "bb", "is a note"),
        ("a.sb", "‸x = 1", "with", "is a length"),
        ("a.sb", "‸x = 1\ny = 2\nprint x", "y", "clash"),
        ("a.sb", "‸x = 1", "tempo", "clash"),
        ("a.sb", "x = ‸1", "y", "no name here"),
        ("a.bpm", PARTS.replace("_lift", "‸_lift"), "start", "starts"),
    ],
)
async def test_a_rename_is_refused(editor, name, text, new, why):
    editor.type(name, text)
    with pytest.raises(JsonRpcException, match=why):
        await editor.ask("rename", new_name=new)


async def test_document_symbols(editor):
    editor.type("a.bt", "struct Box {\n  int n;\n  func f() { n = ; }\n}\nSeq tune;")
    box, tune = await editor.ask("documentSymbol")
    assert (box.name, box.kind, tune.name) == ("Box", types.SymbolKind.Struct, "tune")
    assert [editor.covered(each.selection_range) for each in box.children] == ["n", "f"]


async def test_semantic_tokens(editor):
    editor.type("a.bt", '/* 𝄞\r\n*/ func f(int n) { print("♭", n, {B♭:½ q}, f(; }')
    assert await colours(editor) == [
        *[("/* 𝄞", "comment"), ("*/", "comment"), ("func", "keyword")],
        *[
            ("f", "function"),
            ("int", "type"),
            ("n", "parameter"),
            ("print", "function"),
        ],
        *[
            ('"♭"', "string"),
            ("n", "parameter"),
            ("B♭", "enumMember"),
            (":", "operator"),
        ],
        *[("½", "number"), ("q", "variable"), ("f", "function")],
    ]


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
async def test_an_example_that_is_cut_off_crashes_nothing(editor, path):
    text = path.read_text("utf-8")
    for cut in random.Random(path.name).sample(range(len(text)), CUTS):
        editor.type(path.name, text[:cut] + "‸")
        found = [each.message for each in await editor.diagnostics()]
        assert not any("bug in bpm2py" in each for each in found), cut
        for request in (
            "hover",
            "completion",
            "signatureHelp",
            "definition",
            "documentSymbol",
        ):
            await editor.ask(request)
        await editor.ask("references", context=ALL_USES)
        await fixes(editor)
        assert all(word.strip() for word, _ in await colours(editor))
