"""The page as one file of HTML, with its style, its modules and its music inside."""

import hashlib
import re
from collections.abc import Sequence
from functools import cache
from html import escape
from importlib.resources import files
from string import Template
from urllib.parse import quote

from transpile.viewer.protocol import Update, encoded

_STATIC = files(__package__) / "static"
# Only the scripts with the nonce run, and nothing is fetched but the server's updates.
# None of them calls `eval`, but a test driver that waits for a condition does.
_POLICY = (
    "default-src 'none'; script-src 'nonce-{nonce}' 'unsafe-eval';"
    " style-src 'unsafe-inline'; img-src data:; connect-src {connect};"
    " base-uri 'none'; form-action 'none'"
)


def document(updates: Sequence[Update], name: str, events: str | None = None) -> bytes:
    """`name` is the title until there is music. `events` is where later updates are.

    The engraved pages stand in the markup, where they show even without scripts.
    """
    title = next((each["title"] for each in updates if each["kind"] == "music"), name)
    pages = "".join(
        f'<div class="page">{each["svg"]}</div>'
        for each in updates
        if each["kind"] == "page"
    )
    others = [each for each in updates if each["kind"] != "page"]
    data = _within_script({"updates": others, "events": events})
    # No text in a piece can hold the piece's own hash, and equal pieces give equal files.
    nonce = hashlib.sha256(data.encode()).hexdigest()
    page = Template(_read("page.html")).substitute(
        policy=_POLICY.format(nonce=nonce, connect="'self'" if events else "'none'"),
        nonce=nonce,
        title=escape(title),
        style=_read("viewer.css"),
        modules=_import_map(),
        pages=pages,
        updates=data,
    )
    return page.encode(errors="replace")


@cache
def _import_map() -> str:
    """Each module as a `data:` address, since a browser imports none from a file.

    Nothing is relative to such an address, so `./name.js` becomes `viewer/name.js`.
    """
    imports = {}
    for name in sorted(each.name for each in _STATIC.iterdir()):
        if name.endswith(".js"):
            code = re.sub(r'(?<= from ")\./', "viewer/", _read(name))
            address = quote(code, safe=" !$&'()*+,/:;=>@[]`{|}")
            imports[f"viewer/{name}"] = f"data:text/javascript;charset=utf-8,{address}"
    return _within_script({"imports": imports})


def _within_script(value: object) -> str:
    return encoded(value).decode().replace("<", "\\u003c")


def _read(name: str) -> str:
    return (_STATIC / name).read_text("utf-8")
