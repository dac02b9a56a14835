"""black, which is slow to import and so is loaded only here."""

import black

_MODE = black.Mode()


def formatted(text: str) -> str:
    return black.format_str(text, mode=_MODE)
