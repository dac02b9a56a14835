"""One page that links a score, its Python, its notation and its sound.

`updates` turns a recording into what the page is told, and `document` makes the page.
An export holds all the updates, while `live` sends them as they are made.
"""

from runtime_lib.files import replacing
from transpile.running.request import Request
from transpile.running.takes import Take


def export(take: Take, path: str) -> None:
    """Write the page of `take`, which has music and was traced, as one file."""
    from transpile.viewer.document import document
    from transpile.viewer.updates import updates

    page = document([*updates(take)], take.request.stem)
    with replacing(path) as file:
        file.write(page)


def watch(request: Request, port: int | None = None, browser: bool = True) -> None:
    """Print the page's address, and keep it up with each save until interrupted."""
    from transpile.viewer import live

    live.watch(request, port or 0, browser)
