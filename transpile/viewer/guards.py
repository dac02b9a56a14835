"""Who may see the page: a browser on this machine that was given its address."""

import os
import secrets
import socket
from errno import EADDRINUSE

from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from transpile.source.diagnostics import error

_LOOPBACK = "127.0.0.1"
_HTTP_PORT = 80


class Door:
    """A socket that listens on this machine only, and the secret part of its address."""

    def __init__(self, port: int) -> None:
        """Port 0 is any that is free."""
        try:
            self.socket = socket.create_server((_LOOPBACK, port))
        except OSError as problem:
            reason = os.strerror(problem.errno or 0).lower()
            if problem.errno == EADDRINUSE:
                reason = "another program is using it"
            raise error(
                "bpm2py",
                f"cannot listen on port {port}: {reason}",
                "give --port another number, or leave it out to take any free port",
            ) from None
        port = self.socket.getsockname()[1]
        self.host = _LOOPBACK if port == _HTTP_PORT else f"{_LOOPBACK}:{port}"
        self.origin = f"http://{self.host}"
        self.token = secrets.token_urlsafe(24)
        self.address = f"{self.origin}/{self.token}/"

    def guarding(self, application: ASGIApp) -> ASGIApp:
        async def guarded(scope: Scope, receive: Receive, send: Send) -> None:
            refusal = PlainTextResponse("Open the address that bpm2py printed.\n", 403)
            await (application if self._admits(scope) else refusal)(
                scope, receive, send
            )

        return guarded

    def _admits(self, scope: Scope) -> bool:
        """Another `Host` is a site's name pointed here; another `Origin`, its script."""
        headers = Headers(scope=scope)
        token = scope["raw_path"].removeprefix(b"/").partition(b"/")[0]
        return (
            headers.getlist("host") == [self.host]
            and headers.getlist("origin") in ([], [self.origin])
            and secrets.compare_digest(token, self.token.encode())
        )
