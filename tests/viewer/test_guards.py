"""Who the server answers. It runs in a thread here, with one piece on its board."""

import asyncio
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from pathlib import Path

import pytest

from transpile.cli import main
from transpile.viewer.board import Board
from transpile.viewer.guards import Door
from transpile.viewer.server import Server


@pytest.fixture(scope="module")
def door():
    door, board = Door(0), Board()
    board.post({"kind": "music", "title": "Private"})
    board.post({"kind": "page", "number": 1, "svg": "<svg>Private</svg>"})
    server = Server(door, board, "song")
    thread = threading.Thread(target=server.run, args=[[door.socket]])
    thread.start()
    yield door
    server.should_exit = True
    thread.join()


def ask(door, path, method="GET", **headers):
    """The status, and whether the first of the answer tells of the piece."""
    connection = HTTPConnection(door.host, timeout=60)
    connection.request(method, path.replace("TOKEN", door.token), headers=headers)
    with connection.getresponse() as answer:
        found = answer.status, b"Private" in answer.read1(2000)
    connection.close()
    return found


def test_it_listens_on_this_machine_only_behind_a_fresh_token(door):
    host, port = door.socket.getsockname()
    assert (
        door.address == f"http://127.0.0.1:{port}/{door.token}/" and host == "127.0.0.1"
    )
    other = Door(0)
    other.socket.close()
    assert len(door.token) >= 32 and other.token != door.token


@pytest.mark.parametrize("path", ["/TOKEN/", "/TOKEN/events"])
def test_only_its_own_host_and_origin_are_answered(door, path):
    assert ask(door, path) == ask(door, path, Origin=door.origin) == (200, True)
    port = door.host.split(":")[1]
    names = f"example.test:{port}", f"localhost:{port}"
    for host in ("example.test", *names, "127.0.0.1:1", ""):
        assert ask(door, path, Host=host) == (403, False)
    for origin in ("http://example.test", "null", "http://127.0.0.1:1", ""):
        assert ask(door, path, Origin=origin) == (403, False)


@pytest.mark.parametrize(
    "path", ["/", "/events", "/wrong/", "/TOKENx/", "/%C3%A9/", "//TOKEN/"]
)
def test_nothing_is_answered_without_the_token(door, path):
    assert ask(door, path) == (403, False)


@pytest.mark.parametrize(
    "path", ["main.js", "static/main.js", "../setup.cfg", "%2e%2e/setup.cfg", __file__]
)
def test_no_file_is_served_by_path(door, path):
    assert ask(door, f"/TOKEN/{path}") == (404, False)


@pytest.mark.parametrize("method", ["POST", "PUT", "DELETE"])
def test_nothing_is_taken_from_the_browser(door, method):
    assert (
        ask(door, "/TOKEN/", method)
        == ask(door, "/TOKEN/events", method)
        == (405, False)
    )


@pytest.mark.parametrize(
    "coming, held",
    [
        (
            [{"kind": "music", "title": "Air"}, {"kind": "page", "svg": ""}],
            "<title>Air<",
        ),
        ([{"kind": "mistakes", "printed": "so far"}], "so far"),
        ([], "<title>song<"),
    ],
)
def test_the_page_waits_a_while_for_the_first_result(coming, held):
    async def fetch():
        door, board = Door(0), Board()
        server = Server(door, board, "song", patience=60 if coming else 0.01)
        running = asyncio.create_task(server.serve([door.socket]))
        reader, writer = await asyncio.open_connection(*door.socket.getsockname())
        writer.write(
            f"GET /{door.token}/ HTTP/1.0\r\nHost: {door.host}\r\n\r\n".encode()
        )
        for update in [{"kind": "working"}, *coming]:
            await asyncio.sleep(0.1)
            board.post(update)
        answer = await reader.read()
        writer.close()
        server.should_exit = True
        await running
        return answer.decode()

    with ThreadPoolExecutor() as thread:  # a browser's driver may have this one's loop
        html = thread.submit(asyncio.run, fetch()).result()
    assert held in html


def test_a_busy_port_is_explained(folder, capsys):
    Path("a.sb").touch()
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert main(["--watch", "a.sb", "--no-browser", "--port", str(port)]) == 1
    out, err = capsys.readouterr()
    assert not out and f"port {port}: another program is using it" in err


def test_a_mistyped_name_is_not_watched(folder, capsys):
    assert main(["--watch", "nothing.sb", "--no-browser"]) == 1
    out, err = capsys.readouterr()
    assert not out and err.startswith("nothing.sb: error: there is no such file")
