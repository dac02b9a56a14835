"""verovio's SVG, made to look the same everywhere and to stand beside other pages.

It is changed as text, which is several times quicker than as a tree. Every pattern
starts at a `<`, which no title or lyric holds unescaped.
"""

import re

SVG = "http://www.w3.org/2000/svg"

_TEXT_FONTS = "Times, 'Liberation Serif', 'Libertinus Serif', serif"
_ROOT = re.compile(r'<svg width="(\d+)px" height="(\d+)px"[^>]* id="(\w+)"[^>]*>')
_GLYPH = re.compile(r'(<g id="|<use href="#)([0-9A-F]{4})-\w+"')
_UNUSED_ID = re.compile(r'(<g|<tspan) id="[a-z]\w*"(?! class="(?:note|measure)")')
_KEPT_ID = re.compile(r'<g id="(?=[^"]*" class="(?:note|measure)")')
_PLACEHOLDER = re.compile(r'<g class="\w+ placeholder[^>]*>.*?</g>')
_BLACK_TIMES = '<svg class="definition-scale" color="black" font-family="Times, serif"'
_ANY_COLOUR = (
    f'<svg class="definition-scale" fill="currentColor" font-family="{_TEXT_FONTS}"'
)
_TEMPO = re.compile(
    r'<g class="tempo (\w+)( dotted)?">(<text x="(\d+)" y="(\d+)".*?>)m\.? = '
)

# The note of a tempo mark is drawn, since no font that has it can be counted on.
_HEAD = "M0 -40c0 -60 80 -112 150 -112c46 0 74 26 74 62c0 60 -80 112 -150 112c-46 0 -74 -26 -74 -62z"  # noqa: E501
_STEM = "M204 -90v-400h20v400z"
_TEMPO_NOTES = {
    "half": f"{_HEAD}m30 16c14 22 60 0 96 -22s80 -38 68 -60s-60 0 -96 22s-80 38 -68 60z{_STEM}",  # noqa: E501
    "quarter": _HEAD + _STEM,
    "eighth": f"{_HEAD}{_STEM}M224 -490c10 100 160 130 90 320c20 -130 -40 -180 -90 -210z",
}
_DOT = "M270 -60a30 30 0 1 1 0 1z"


def tidied(page: str, name: str, prefix: str) -> str:
    """The page called `name`, with no ids but its glyphs', its notes' and its bars'.

    Those of notes and bars start with `prefix`.
    """
    root = _root(page)
    width, height, old_name = root.groups()
    head, style_end, body = page[root.end() :].partition("</style>")
    body = head.replace(f"#{old_name}", f"#{name}") + style_end + body
    body = _UNUSED_ID.sub(r"\1", _GLYPH.sub(rf'\1{name}-\2"', body))
    if prefix:
        body = _KEPT_ID.sub(rf"\g<0>{prefix}", body)
    body = _PLACEHOLDER.sub("", body.replace(_BLACK_TIMES, _ANY_COLOUR, 1))
    body = _TEMPO.sub(_with_note, body)
    return (
        f'<svg width="{width}px" height="{height}px" viewBox="0 0 {width} {height}"'
        f' id="{name}" xmlns="{SVG}">{body}'
    )


def size_of(page: str) -> tuple[int, int]:
    """Its width and height in pixels."""
    root = _root(page)
    return int(root[1]), int(root[2])


def _root(page: str) -> re.Match[str]:
    if not (root := _ROOT.search(page)):
        raise RuntimeError("verovio drew a page of an unknown form")
    return root


def _with_note(tempo: re.Match[str]) -> str:
    shape, dotted, text, x, y = tempo.groups()
    outline = _TEMPO_NOTES[shape] + (_DOT if dotted else "")
    moved = text.replace(f'x="{x}"', f'x="{int(x) + (400 if dotted else 310)}"', 1)
    note = f'<path transform="translate({x}, {y})" d="{outline}"/>'
    return f'<g class="tempo">{note}{moved}= '
