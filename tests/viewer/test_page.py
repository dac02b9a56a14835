"""The exported page, in a browser."""

import re

import mido
import numpy as np
import pytest
import soundfile
from playwright.sync_api import expect
from scores import EXAMPLES

from transpile.cli import main

# Four bars of a quarter of a second for each beat.
TUNE = """\
// @title Four Bars
// @tempo 240
function low(tune) {
    return tune . q : [ g f e d ]
}
opening = q : [ c d e f ]
ending = h : [ a b ] . w : c(1)
print "ready"
render((low(opening) . ending) $flute)
"""
SCALE = """\
import io from 'io';
import _bar from './parts.bpm';
func start[None] returns [None] {
    Sheet Song = _bar[0];
    Song += _bar[7];
    io.play[Song];
}
"""
PARTS = """\
func _bar[pitch root] returns [Measure] {
    Measure Bar = new Measure[4];
    Bar.add[(root, 4), 0];
    return Bar;
}
"""
# Keeps when each flute note starts and its frequency, and how loud the output gets.
LISTENER = """() => {
  window.started = [];
  const start = OscillatorNode.prototype.start;
  OscillatorNode.prototype.start = function (when) {
    queueMicrotask(() => started.push([when, this.frequency.value]));
    start.call(this, when);
  };
  window.peak = 0;
  const connect = DynamicsCompressorNode.prototype.connect;
  DynamicsCompressorNode.prototype.connect = function (output) {
    const [meter, samples] = [new AnalyserNode(this.context), new Float32Array(2048)];
    setInterval(() => {
      meter.getFloatTimeDomainData(samples);
      peak = Math.max(peak, ...samples);
    }, 50);
    connect.call(this, meter);
    connect.call(this, output);
  };
}"""
# The power of each second of the piece, as the page's synthesiser plays it.
POWERS = """async (seconds) => {
  const script = Object.assign(document.createElement("script"), {
    type: "module",
    nonce: document.querySelector("script[nonce]").nonce,
    text: 'import { Synthesiser } from "viewer/synthesiser.js"; loaded(Synthesiser);',
  });
  const Synthesiser = await new Promise((resolve) => {
    window.loaded = resolve;
    document.body.append(script);
  });
  const [{ sound }] = JSON.parse(updates.text).updates;
  const context = new OfflineAudioContext(1, seconds * 44100, 44100);
  const synthesiser = new Synthesiser(context);
  for (const stroke of sound.strokes) {
    synthesiser.strike(sound, stroke, 0, Infinity, 0, context.destination);
  }
  const samples = (await context.startRendering()).getChannelData(0);
  return Array.from({ length: seconds }, (_, n) =>
    samples.slice(n * 44100, (n + 1) * 44100).reduce((sum, x) => sum + x * x, 0));
}"""
# The notes that a click at the centre of their box would miss.
HIDDEN = """all => all.filter((note) => {
  note.scrollIntoView({ block: "center" });
  const { x, y, width, height } = note.getBoundingClientRect();
  return !note.contains(document.elementFromPoint(x + width / 2, y + height / 2));
}).map((note) => note.id)"""


def address_of(folder, files, *options):
    for name, text in files.items():
        (folder / name).write_text(text, "utf-8")
    score, out = folder / next(iter(files)), folder / "out.html"
    assert main([str(score), "--export", str(out), *options]) == 0
    return out.as_uri()


@pytest.fixture(scope="module")
def tune_address(tmp_path_factory):
    return address_of(tmp_path_factory.mktemp("tune"), {"tune.sb": TUNE})


@pytest.fixture
def tune(page, tune_address):
    page.goto(tune_address)
    return page


def ids(page, selector):
    return page.locator(selector).evaluate_all("all => all.map(each => each.id)")


def heard(page, count):
    """The whole hertz of the first notes, and the seconds between their starts.

    The first gap is left out, since a busy machine may start the first note late.
    """
    distinct = "[...new Map(started.filter(([, hertz]) => hertz > 20))]"
    page.wait_for_function(f"() => {distinct}.length >= {count}", polling=50)
    starts, hertz = np.transpose(page.evaluate(distinct)[:count])
    return hertz.round().tolist(), np.diff(starts[1:]).round(4).tolist()


def test_the_file_stands_alone(page, tune_address):
    with page.expect_request(re.compile("")) as first:
        page.goto(tune_address)
    assert first.value.url == tune_address
    fetched = page.evaluate("performance.getEntriesByType('resource').map(e => e.name)")
    assert [name for name in fetched if not name.startswith("data:")] == []
    expect(page).to_have_title("Four Bars")
    expect(page.locator("#printed")).to_have_text("ready")


def test_clicking_a_note_lights_its_line_its_word_and_its_python(tune):
    tune.locator("#n5").click()
    expect(tune.locator("#n5")).to_have_attribute("data-line", "4")
    expect(tune.locator("[aria-current]")).to_have_text("return tune . q : [ g f e d ]")
    expect(tune.locator("[aria-current] mark")).to_have_text("f")
    expect(tune.locator("#python .chosen")).to_contain_text("return tune")
    expect(tune.locator("#details")).to_contain_text(
        "F4 bar 2 beat 2 length 1 beat instrument flute"
    )


def test_a_note_of_a_package_shows_the_calls_that_led_there(page, tmp_path):
    page.goto(address_of(tmp_path, {"scale.bpm": SCALE, "parts.bpm": PARTS}))
    page.locator("#n1").click()
    expect(page.locator("[aria-current]")).to_contain_text("Bar.add[(root, 4), 0];")
    expect(page.locator("[aria-current]")).to_be_visible()
    expect(page.locator(".trail li")).to_have_text(
        ["from parts.bpm:3 in _bar", "called at scale.bpm:5"]
    )
    page.get_by_role("button", name="scale.bpm:5").click()
    expect(page.locator("#source .calling:visible")).to_have_text("Song += _bar[7];")
    page.locator("#source .line", has_text="_bar[0]").click()
    assert ids(page, "#sheet .lit") == ["n0"]


@pytest.mark.parametrize("text", ["#source", "#python"])
def test_clicking_a_line_lights_its_notes(tune, text):
    tune.locator(f"{text} .line", has_text="opening =").click()
    assert ids(tune, "#sheet .lit") == ["n0", "n1", "n2", "n3"]
    expect(tune.locator("[aria-current]")).to_contain_text("opening =")
    tune.keyboard.press("ArrowDown")
    assert ids(tune, "#sheet .lit") == ["n8", "n9", "n10"]


def test_clicking_the_line_that_renders_lights_all_that_it_wrote(tune):
    tune.locator("#source .line", has_text="render(").click()
    expect(tune.locator("#sheet .lit")).to_have_count(11)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_every_note_can_be_clicked_at_its_centre(page, path, folder):
    assert main([str(path), "--export", "out.html"]) == 0
    page.goto((folder / "out.html").as_uri())
    notes = page.locator("[data-line]")
    assert notes.count() == page.locator(".notehead").count() > 0
    assert notes.evaluate_all(HIDDEN) == []


def test_a_unison_a_sharp_and_a_stem_each_choose_their_own_note(page, tmp_path):
    score = "render({ h : [ g g# ], h : [ g e ] })"
    page.goto(address_of(tmp_path, {"a.sb": score}))
    for note in ids(page, "[data-line]"):
        page.locator(f"#{note}").click()
        assert ids(page, "#sheet .chosen") == [note]
    for limb in (".accid:has(use)", ".stem"):
        page.keyboard.press("Escape")
        page.locator(f".note ~ {limb}").last.click(force=True)
        expect(page.locator(f".chosen ~ {limb}")).to_have_count(1)


def test_a_note_is_named_as_the_page_spells_it(page, tmp_path):
    tune = "(5, 1) + (9, 1) + (10, 1) + (9, 1)"
    score = f"import io; func start[None] returns [None] {{ io.play[{tune}]; }}"
    page.goto(address_of(tmp_path, {"a.bpm": score}))
    page.locator("#n2").click()
    expect(page.locator("#details strong")).to_have_text("Bb4")
    page.keyboard.press("r")
    expect(page.locator("#roll .chosen")).to_have_attribute("title", "Bb4")


def test_the_arrow_keys_step_through_the_notes(tune):
    for key in ("Right", "Right", "Right", "Left"):
        tune.keyboard.press(f"Arrow{key}")
    assert ids(tune, "#sheet .chosen") == ["n1"]
    tune.keyboard.press("Escape")
    expect(tune.locator(".chosen, [aria-current]")).to_have_count(0)


def test_space_plays_from_the_chosen_note_and_moves_the_cursor(tune):
    tune.evaluate(LISTENER)
    tune.locator("#n7").click()
    tune.evaluate("started = []")
    before = tune.locator("#sheet div.cursor").bounding_box()
    tune.keyboard.press("l")  # so that a busy machine cannot miss the last note
    tune.keyboard.press("Space")
    assert heard(tune, 4) == ([294, 440, 494, 523], [0.5, 0.5])
    tune.wait_for_function(
        """before => document.querySelector("#n10.sounding")
          && document.querySelector("#source .sounding mark")?.textContent == "c(1)"
          && document.querySelector("#sheet div.cursor").getBoundingClientRect().x > before
        """,
        arg=before["x"],
    )
    tune.keyboard.press("l")
    expect(tune.get_by_role("button", name="Play", exact=True)).to_be_visible()
    expect(tune.locator("#time")).to_contain_text("Bar 2")
    assert 0.1 < tune.evaluate("peak") < 1


def test_a_drag_loops_bars_without_a_seam(tune):
    tune.evaluate(LISTENER)
    tune.locator("#n8").hover()
    tune.mouse.down()
    tune.locator("#n5").hover()
    tune.mouse.up()
    expect(tune.locator("#sheet .shade")).to_have_count(2)
    tune.keyboard.press("Shift+ArrowLeft")
    expect(tune.locator("#loop-last")).to_have_value("2")
    tune.keyboard.press("Space")
    assert heard(tune, 12) == (3 * [392, 349, 330, 294], 10 * [0.25])
    tune.keyboard.press("Space")
    expect(tune.locator(".sounding")).to_have_count(0)


def test_typed_bars_loop_as_soon_as_space_plays(tune):
    tune.evaluate(LISTENER)
    tune.locator("#loop-first").select_text()
    for key in ("2", "Tab", "2", "Space"):
        tune.keyboard.press(key)
    assert heard(tune, 8)[0] == 2 * [392, 349, 330, 294]
    tune.keyboard.press("Space")


def test_the_loop_button_loops_the_bars_just_typed(tune):
    tune.locator("#loop-last").select_text()
    tune.keyboard.press("3")
    tune.locator("#loop").click()
    expect(tune.locator("#sheet .shade")).to_have_count(3)


def test_the_page_is_as_loud_as_the_audio_file(page, folder):
    settings = [
        mido.Message("program_change", channel=0, program=0),
        mido.Message("program_change", channel=1, program=40),
        mido.Message("control_change", channel=1, control=7, value=50),
        mido.Message("program_change", channel=9),
        mido.Message("control_change", channel=0, control=64, value=127),
    ]
    midi = mido.MidiFile()
    track = midi.add_track()
    for setting in settings:
        key = {"channel": setting.channel, "note": 45}
        track.append(setting.copy(time=720 if track else 0))
        track.append(mido.Message("note_on", **key, velocity=100))
        track.append(mido.Message("note_off", **key, time=240))
    track.append(mido.MetaMessage("end_of_track", time=1680))
    midi.save("kit.mid")
    assert main(["kit.mid", "--export", "kit.html", "--export", "kit.wav"]) == 0
    page.goto((folder / "kit.html").as_uri())
    samples = soundfile.read("kit.wav")[0][: 5 * 44100].reshape(5, -1)
    ratios = page.evaluate(POWERS, 5) / (samples**2).sum(axis=1)
    assert 10 * np.log10(ratios) == pytest.approx([0] * 5, abs=0.5)


def test_the_piano_roll_shares_the_choice(tune):
    tune.locator("#n0").click()
    tune.get_by_role("button", name="Piano roll").click()
    expect(tune.locator("#roll .chosen")).to_have_attribute("title", "C4")
    tune.locator("#roll [title=B4]").click()
    expect(tune.locator("[aria-current] mark")).to_have_text("b")
    expect(tune.locator("[data-line]")).to_have_count(11)
    expect(tune.locator("#roll .chosen")).to_have_attribute("data-line", "7")
    tune.keyboard.press("r")
    expect(tune.locator("[data-line]")).to_have_count(11)
    expect(tune.locator("#n9")).to_have_attribute("data-line", "7")
    expect(tune.locator("#n9.chosen")).to_be_visible()


def test_half_a_window_holds_everything(tune):
    tune.set_viewport_size({"width": 700, "height": 800})
    tune.locator("#n0").click()
    for part in ("#play", "#loop", "#n0", "[aria-current]", "#details"):
        expect(tune.locator(part)).to_be_in_viewport(ratio=0.99)
    tune.get_by_role("button", name="Python").click()
    expect(tune.locator("#python .chosen")).to_be_in_viewport()
    tune.locator("#n5").click()
    for part in ("#python .chosen", "[aria-current]"):
        expect(tune.locator(part)).to_be_in_viewport(ratio=0.99)


def test_text_stays_text(page, tmp_path):
    markup = "</title></script><!--<img src=x onerror=stop()> $nonce &amp; 𝄞"
    score = f'// @titel x\nprint "{markup}"\n/* {markup} */ render(q : [ c d ])\n'
    options = "--title", markup, "--composer", markup
    page.goto(address_of(tmp_path, {"<b>.sb": score}, *options))
    page.locator("#n1").click()
    assert page.title() == markup
    for part in ("#title", "#composer", "#printed", "[aria-current]", "#python"):
        expect(page.locator(part)).to_contain_text(markup)
    expect(page.locator("mark")).to_have_text("d")
    expect(page.locator("#warnings")).to_contain_text("<b>.sb:1:4")
    expect(page.locator("img")).to_have_count(0)


def test_lyrics_stay_text(page, tmp_path):
    abc = "X:1\nT:<img src=x>\nL:1/4\nK:C\nCDEF|\nw:<img/> </svg> la la\n"
    page.goto(address_of(tmp_path, {"song.abc": abc}))
    expect(page.locator("#sheet")).to_contain_text("<img/>")
    expect(page.locator("img")).to_have_count(0)
    expect(page.locator("#texts")).to_be_hidden()
