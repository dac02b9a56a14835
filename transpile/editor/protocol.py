"""Where pygls's own handling of a message will not do."""

import logging
from collections.abc import Iterator
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams
from pygls.protocol import LanguageServerProtocol
from pygls.protocol.language_server import lsp_method

from transpile.editor.positions import Lines

_LOG = logging.getLogger(__name__)


class Protocol(LanguageServerProtocol):
    def encoding(self) -> str:
        """How the editor counts columns."""
        return types.PositionEncodingKind(self.workspace.position_encoding).value

    def structure_message(self, data: dict[str, Any]) -> Any:
        """A request that cannot be read is answered too, or its sender would wait."""
        try:
            return super().structure_message(data)
        except JsonRpcException as problem:
            refusal = JsonRpcInvalidParams(f"wrong parameters for {data.get('method')}")
            if "id" in data and "method" in data:
                self._send_response(data["id"], error=refusal.to_response_error())
            raise refusal from problem

    @lsp_method(types.TEXT_DOCUMENT_DID_CHANGE)
    def lsp_text_document__did_change(
        self, params: types.DidChangeTextDocumentParams
    ) -> Iterator[Any]:
        """pygls would place a partial change by Python's line ends, not the editor's."""
        document = self.workspace.get_text_document(params.text_document.uri)
        if document not in self.workspace.text_documents.values():
            _LOG.warning("%s was changed, but is not open", document.uri)
            return
        text = document.source
        for change in params.content_changes:
            text = _changed(text, change, self.encoding())
        whole = [types.TextDocumentContentChangeWholeDocument(text)]
        yield from super().lsp_text_document__did_change(
            types.DidChangeTextDocumentParams(params.text_document, whole)
        )


def _changed(
    text: str, change: types.TextDocumentContentChangeEvent, encoding: str
) -> str:
    if isinstance(change, types.TextDocumentContentChangeWholeDocument):
        return change.text
    lines = Lines(text, encoding)
    start, end = sorted(map(lines.offset, (change.range.start, change.range.end)))
    return text[:start] + change.text + text[end:]
