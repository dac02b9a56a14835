"""The server has two answers, the page and its updates, and reads no request's body."""

import asyncio
import socket
from collections.abc import AsyncIterator
from contextlib import suppress

import uvicorn
from starlette.requests import Request
from starlette.responses import HTMLResponse, Response, StreamingResponse
from starlette.routing import Route, Router

from transpile.viewer.board import Board
from transpile.viewer.document import document
from transpile.viewer.guards import Door
from transpile.viewer.protocol import encoded

_HEADERS = [
    ("Cache-Control", "no-store"),
    ("Content-Security-Policy", "frame-ancestors 'none'"),
    ("Cross-Origin-Resource-Policy", "same-origin"),
    ("Referrer-Policy", "no-referrer"),
    ("X-Content-Type-Options", "nosniff"),
]
_SECONDS_TO_CLOSE = 1


class Server(uvicorn.Server):
    """Serves `board` until a signal comes, which it raises again as it returns.

    The page waits up to `patience` seconds for the first result, so that even a reader
    with no scripts gets the piece.
    """

    def __init__(
        self, door: Door, board: Board, name: str, patience: float = 4
    ) -> None:
        self._board, self._name, self._patience = board, name, patience
        routes = [
            Route(f"/{door.token}/", self._page),
            Route(f"/{door.token}/events", self._events),
        ]
        settings = uvicorn.Config(
            door.guarding(Router(routes)),
            headers=_HEADERS,
            lifespan="off",
            log_config=None,
            log_level="error",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=_SECONDS_TO_CLOSE,
            ws="none",
        )
        super().__init__(settings)

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self._board.close()  # or its streams would hold the server open
        await super().shutdown(sockets)

    async def _page(self, request: Request) -> Response:
        with suppress(TimeoutError):
            await asyncio.wait_for(self._board.first_result(), self._patience)
        events = f"events?after={self._board.latest}"
        return HTMLResponse(
            document([*self._board.updates.values()], self._name, events)
        )

    async def _events(self, request: Request) -> Response:
        heard = request.query_params.get("after", "")
        is_number = heard.isdecimal() and len(heard) < 20
        stream = self._stream(int(heard) if is_number else 0)
        return StreamingResponse(stream, media_type="text/event-stream")

    async def _stream(self, heard: int) -> AsyncIterator[bytes]:
        async for update in self._board.after(heard):
            yield b"data: " + encoded(update) + b"\n\n"
