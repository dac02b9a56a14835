"""`--watch`: saves, mistakes and endless loops, with the page open in a browser."""

import asyncio
import os
import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from playwright.sync_api import expect

from runtime_lib import Note
from transpile.running.request import Request
from transpile.viewer.workers import ColdWorkers

needs_proc = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def score(*statements, imports=""):
    body = "".join(f"    {statement}\n" for statement in statements)
    return f"import io;\n{imports}\nfunc start[None] returns [None] {{\n{body}}}\n"


def melody(notes, pitch=0):
    return " + ".join([f"({pitch}, 1)"] * notes)


def tune(notes, pitch=0):
    return score(f"io.to_midi[{melody(notes, pitch)}];")


def save_midi(notes, path):
    (notes * Note(0).to_sheet()).save(path)


ENDLESS = score("int n = 0;", "while (1) n = 1 - n;", "io.play[(n, 1)];")


def descendants(process):
    lists = Path(f"/proc/{process}/task").glob("*/children")
    children = [int(child) for each in lists for child in each.read_text().split()]
    return children + [each for child in children for each in descendants(child)]


def until(holds):
    deadline = time.monotonic() + 60
    while not (result := holds()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return result


@pytest.fixture(scope="module")
def studio(tmp_path_factory, watching):
    folder = tmp_path_factory.mktemp("studio")
    (folder / "song.bpm").write_text(tune(1))
    (folder / "json.py").write_text("raise SystemExit('not ours')")
    arguments = "song.bpm", "--no-browser", "--tempo", "120", "--transpose", "2"
    server = watching(folder, *arguments, BPM2PY_MAX_IDLE_SECONDS="600")
    server.song = folder / "song.bpm"
    return server


@pytest.fixture
def song(studio, page):
    """The watched file, whose eight notes the page shows."""
    studio.song.write_text(tune(8))
    page.goto(studio.address)
    shows(page, 8)
    return studio.song


def shows(page, notes):
    expect(page.locator(".page:not(.stale) [data-line]")).to_have_count(notes)
    expect(page.locator("#state")).to_have_text("Live")
    expect(page.locator("#mistakes")).to_be_hidden()


def test_a_save_keeps_the_scroll_the_loop_the_choice_and_the_playing(song, page):
    page.set_viewport_size({"width": 700, "height": 500})
    song.write_text(tune(160))
    shows(page, 160)
    page.locator("#n150").click()
    expect(page.locator("#details")).to_contain_text("D4 bar 38")
    for key in ("Shift+ArrowRight", "Space"):
        page.keyboard.press(key)
    scroll = page.evaluate("window.sameDocument = sheet.scrollTop")

    song.write_text(tune(160, pitch=2))
    expect(page.locator("#details")).to_contain_text("E4 bar 38")
    expect(page.locator("#source")).to_contain_text("(2, 1)")
    expect(page.locator("#bar-38 .sounding")).to_have_count(1)
    expect(page.locator("#bar-38 .chosen")).to_have_count(1)
    expect(page.locator("#sheet .shade")).to_have_count(1)
    assert (
        page.evaluate("[sameDocument, sheet.scrollTop]") == [scroll, scroll] != [0, 0]
    )
    page.keyboard.press("Space")
    assert not song.with_suffix(".mid").exists()


def test_mistakes_show_over_the_last_good_music_until_mended(song, page):
    song.write_text(score("io.play[Tune];"))
    for _ in ("as it comes", "and in a page that opens later"):
        expect(page.locator("#mistakes")).to_contain_text("song.bpm:4:13")
        expect(page.locator("#mistakes u")).to_have_text("Tune")
        expect(page.locator("[data-line]")).to_have_count(8)
        page.reload()
    song.write_text(score('io.log["so far"];', "int n = 0;", "io.play[(1 / n, 1)];"))
    expect(page.locator("#mistakes")).to_contain_text("division by zero")
    expect(page.locator("#printed")).to_have_text("so far")
    song.write_text(tune(3))
    shows(page, 3)


def test_a_long_piece_is_finished_though_a_bad_save_follows_its_first_page(song, page):
    song.write_text(score(f"Sheet Bar = {melody(4)};", "io.play[400 * Bar];"))
    page.locator("#n100").wait_for(state="attached")
    song.write_text(score("io.play[Tune];"))
    expect(page.locator("#mistakes")).to_be_visible()
    expect(page.locator(".page:not(.stale) [data-line]")).to_have_count(1600)


def test_saving_by_rename_and_a_file_that_goes_missing(song, page):
    for notes in (2, 3):
        song.with_suffix(".new").write_text(tune(notes))
        song.with_suffix(".new").replace(song)
        shows(page, notes)
    song.unlink()
    expect(page.locator("#mistakes")).to_contain_text("song.bpm")
    song.write_text(tune(4))
    shows(page, 4)


def test_a_package_is_watched_while_missing_and_while_broken(song, page):
    imports = "import _line from './later/part.bpm';"
    song.write_text(score("io.play[_line[None]];", imports=imports))
    expect(page.locator("#mistakes")).to_contain_text("there is no file")
    package = song.parent / "later" / "part.bpm"
    package.parent.mkdir()
    function = "func _line[None] returns [Sheet] { return %s; }"
    package.write_text(function % "Nothing")
    expect(page.locator("#mistakes")).to_contain_text("later/part.bpm:1")
    for notes in (2, 5):
        package.write_text(function % melody(notes))
        shows(page, notes)


def test_a_midi_file_is_watched_while_missing_and_while_broken(song, page):
    song.write_text(score('io.play[io.from_midi["riff.mid"]];'))
    expect(page.locator("#mistakes")).to_contain_text("riff.mid")
    save_midi(2, song.with_name("riff.mid"))
    shows(page, 2)
    song.with_name("riff.mid").write_text("not music")
    expect(page.locator("#mistakes")).to_contain_text("riff.mid")
    save_midi(3, song.with_name("riff.mid"))
    shows(page, 3)


def test_a_score_that_reads_keys_finds_none(song, page):
    song.write_text(score(f"io.play[{melody(2)}];", "while (1) io.readKey[];"))
    shows(page, 2)


def run_endlessly(server, page):
    """Gives the worker, once its second thread shows that it has begun."""
    until(lambda: len(descendants(server.pid)) == 1)
    server.song.write_text(ENDLESS)
    expect(page.locator("#state")).to_have_text("Running…")
    worker = until(lambda: descendants(server.pid)[1:])[0]
    until(lambda: len(os.listdir(f"/proc/{worker}/task")) > 1)
    return worker


@needs_proc
def test_a_newer_save_cancels_an_endless_loop(song, studio, page):
    worker = run_endlessly(studio, page)
    song.write_text(tune(2))
    shows(page, 2)
    until(lambda: worker not in descendants(studio.pid))


def test_an_endless_loop_is_told_in_place_of_the_last_saves_mistakes(song, page):
    song.write_text(score("io.play[Tune];"))
    expect(page.locator("#mistakes")).to_be_visible()
    song.write_text(ENDLESS)
    for _ in ("as it comes", "and in a page that opens later"):
        expect(page.get_by_text("still running")).to_be_visible()
        expect(page.locator("#mistakes")).to_be_hidden()
        expect(page.locator("[data-line]")).to_have_count(8)
        page.reload()
    song.write_text(tune(2))
    shows(page, 2)
    expect(page.get_by_text("still running")).to_be_hidden()


@needs_proc
def test_a_crash_is_reported_and_the_next_save_works(song, studio, page):
    run_endlessly(studio, page)
    for process in descendants(studio.pid):
        os.kill(process, signal.SIGKILL)
    expect(page.locator("#mistakes")).to_contain_text("was ended")
    song.write_text(tune(2))
    shows(page, 2)


@needs_proc
def test_a_save_is_not_lost_with_the_warm_process(song, studio, page):
    warm = descendants(studio.pid)[0]
    os.kill(warm, signal.SIGSTOP)
    song.write_text(tune(2))
    expect(page.locator("#state")).to_have_text("Running…")
    os.kill(warm, signal.SIGKILL)
    shows(page, 2)


@needs_proc
def test_a_broken_first_version_and_ctrl_c_in_an_endless_loop(tmp_path, watching, page):
    (tmp_path / "new.bpm").write_text(score("io.play[Tune];"))
    server = watching(tmp_path, "new.bpm", "--no-browser")
    server.song = tmp_path / "new.bpm"
    page.goto(server.address)
    page.get_by_role("button", name="new.bpm:4:13").click()
    expect(page.locator("[aria-current]")).to_have_text("io.play[Tune];")

    run_endlessly(server, page)
    processes = descendants(server.pid)
    server.send_signal(signal.SIGINT)
    assert server.wait(60) == 130
    assert not [each for each in processes if Path(f"/proc/{each}").exists()]
    assert server.stderr.read() == "Watching new.bpm. Press Ctrl-C to stop.\n"
    expect(page.locator("#state")).to_have_text("Not connected")


@needs_proc
def test_a_music_file_the_browser_and_termination(tmp_path, watching, page):
    save_midi(1, tmp_path / "one.mid")
    opener = tmp_path / "browser"
    opener.write_text('#!/bin/sh\necho "$1" > opened\n')
    opener.chmod(0o755)
    server = watching(tmp_path, "one.mid", BROWSER=str(opener))
    page.goto(server.address)
    shows(page, 1)
    save_midi(2, tmp_path / "one.mid")
    shows(page, 2)
    assert (tmp_path / "opened").read_text().strip() == server.address

    processes = descendants(server.pid)
    server.terminate()
    assert server.wait(60) == 143
    assert not [each for each in processes if Path(f"/proc/{each}").exists()]


def test_a_system_that_cannot_fork_starts_a_worker_afresh(folder):
    async def kinds():
        return [update["kind"] async for update in ColdWorkers(Request("a.bpm")).run()]

    Path("a.bpm").write_text(tune(1))
    with (
        ThreadPoolExecutor() as thread
    ):  # the browser's driver has this one's event loop
        found = thread.submit(asyncio.run, kinds()).result()
    assert found[-5:] == ["music", "page", "sources", "python", "complete"]
