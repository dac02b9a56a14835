"""The protocol: which function answers which request, and when scores are checked."""

import asyncio
import logging
import os
import signal
import sys
from collections.abc import Callable
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from transpile.editor import (
    colouring,
    completion,
    explaining,
    navigation,
    problems,
    renaming,
)
from transpile.editor.desk import Checks, Client, Desk, Document
from transpile.editor.protocol import Protocol
from transpile.editor.worker import Answer, Worker
from transpile.languages import LANGUAGES, language_of
from transpile.version import VERSION

_REQUESTS: dict[str, tuple[Callable[[Desk, Any], object], object]] = {
    types.TEXT_DOCUMENT_CODE_ACTION: (
        problems.quick_fixes,
        types.CodeActionOptions([types.CodeActionKind.QuickFix]),
    ),
    types.TEXT_DOCUMENT_COMPLETION: (
        completion.complete,
        types.CompletionOptions(completion.TRIGGERS),
    ),
    types.TEXT_DOCUMENT_DEFINITION: (navigation.definition, None),
    types.TEXT_DOCUMENT_DOCUMENT_SYMBOL: (explaining.document_symbols, None),
    types.TEXT_DOCUMENT_HOVER: (explaining.hover, None),
    types.TEXT_DOCUMENT_PREPARE_RENAME: (renaming.prepare_rename, None),
    types.TEXT_DOCUMENT_REFERENCES: (navigation.references, None),
    types.TEXT_DOCUMENT_RENAME: (renaming.rename, None),
    types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL: (
        colouring.semantic_tokens,
        colouring.LEGEND,
    ),
    types.TEXT_DOCUMENT_SIGNATURE_HELP: (
        explaining.signature_help,
        types.SignatureHelpOptions(["(", "[", ","]),
    ),
}
_CHANGES = (
    types.TEXT_DOCUMENT_DID_OPEN,
    types.TEXT_DOCUMENT_DID_CHANGE,
    types.TEXT_DOCUMENT_DID_SAVE,
    types.TEXT_DOCUMENT_DID_CLOSE,
    types.WORKSPACE_DID_CHANGE_WATCHED_FILES,
)


def serve() -> None:
    """Over standard input and output, until the editor says to stop or goes away."""
    if sys.stdin.isatty():
        print(
            "bpm2py: --lsp is for an editor to start; Ctrl-C ends it", file=sys.stderr
        )
    # The thread that waits for input would keep Python from leaving.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # Whatever else may print, the protocol has the real output to itself.
    protocol = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    logging.getLogger("pygls.protocol.json_rpc").addFilter(_is_news)
    Server().start_io(sys.stdin.buffer, protocol)


class Server(LanguageServer):
    """All the work is done in turn on one thread, while this one goes on listening."""

    protocol: Protocol

    def __init__(self) -> None:
        super().__init__(
            "bpm2py", VERSION, types.TextDocumentSyncKind.Full, protocol_cls=Protocol
        )
        self._worker = Worker()
        self._checks: Checks = {}
        self._is_changed = False
        self._checking: asyncio.Task[None] | None = None
        self._shown: dict[str, list[types.Diagnostic]] = {}
        self._unanswered: set[str] = set()  # opened or changed since the last check
        for method, (answer, options) in _REQUESTS.items():
            self.feature(method, options)(self._handler(answer))
        for method in _CHANGES:
            self.feature(method)(lambda params: self._note_change(params))

    def report_server_error(self, error: Exception, source: Any) -> None:
        """An editor's faulty message is nothing to show to a musician."""
        if not isinstance(error, JsonRpcInvalidParams):
            super().report_server_error(error, source)

    def _handler(
        self, answer: Callable[[Desk, Any], object]
    ) -> Callable[[Any], object]:
        async def handle(params: Any) -> object:
            uri = params.text_document.uri
            return await self._at_desk(
                lambda desk: answer(desk, params) if desk.document(uri) else None
            )

        return handle

    async def _at_desk(self, work: Callable[[Desk], Answer]) -> Answer:
        """Do `work` on the texts as they are now, whatever is typed in the meantime."""
        documents, workspace = self._documents(), self.workspace
        uris = [*workspace.folders, workspace.root_uri or ""]
        client = Client(
            self.protocol.encoding(),
            self.client_capabilities,
            list(dict.fromkeys(filter(None, map(to_fs_path, uris)))),
        )
        return await self._worker.do(
            lambda: work(Desk(documents, client, self._checks))
        )

    def _documents(self) -> dict[str, Document]:
        documents = {}
        for each in self.workspace.text_documents.values():
            path = to_fs_path(each.uri) or f"<{each.uri}>"
            if language := language_of(path) or LANGUAGES.get(each.language_id or ""):
                documents[each.uri] = Document(
                    each.uri, path, language, each.source, each.version
                )
        return documents

    def _note_change(self, params: object) -> None:
        if isinstance(
            params, types.DidOpenTextDocumentParams | types.DidChangeTextDocumentParams
        ):
            self._unanswered.add(params.text_document.uri)
        self._is_changed = True
        if self._checking is None or self._checking.done():
            self._checking = asyncio.create_task(self._check())

    async def _check(self) -> None:
        """A check that a change has overtaken is dropped, and the next has all changes."""
        while self._is_changed:
            self._is_changed = False
            found = await self._at_desk(problems.diagnostics)
            if not self._is_changed:
                self._publish(found)

    def _publish(self, found: dict[str, list[types.Diagnostic]]) -> None:
        versions = {uri: each.version for uri, each in self._documents().items()}
        for uri in {**self._shown, **found}:
            diagnostics = found.get(uri, [])
            if uri in self._unanswered or diagnostics != self._shown.get(uri, []):
                self.text_document_publish_diagnostics(
                    types.PublishDiagnosticsParams(uri, diagnostics, versions.get(uri))
                )
        self._shown, self._unanswered = found, set()


def _is_news(record: logging.LogRecord) -> bool:
    """A refusal is an answer, which pygls would log as if it were a bug."""
    return not (record.exc_info and isinstance(record.exc_info[1], renaming.Refusal))
