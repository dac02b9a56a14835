"""verovio's SVG, made to look the same everywhere and to stand beside other pages.

It is changed as text, which is several times quicker than as a tree. Every pattern
starts at a `<`, which no title or lyric holds unescaped.
"""

import re

SVG = "http://www.w3.org/2000/svg"

_ROOT = re.compile(r'<svg width="(\d+)px" height="(\d+)px"[^>]*>')
_VIEW = re.compile(r'(<svg class="definition-scale"[^>]* viewBox="0 0 (\d+) )\d+"')
_GLYPH = re.compile(r'(<g id="|<use href="#)([0-9A-F]{4})-\w+"')
_UNUSED_ID = re.compile(r'(<g|<tspan) id="[a-z]\w*"(?! class="(?:note|measure)")')
_KEPT_ID = re.compile(r'<g id="(?=[^"]*" class="(?:note|measure)")')
_UNSEEN = re.compile(r'<style.*?</style>|<g class="\w+ placeholder[^>]*>.*?</g>')
# These stand for the style sheet, which outlines every shape and so blurs the beams.
_STYLES = {
    '<svg class="definition-scale" color="black" font-family="Times, serif"': (
        '<svg class="definition-scale" fill="currentColor" stroke="currentColor"'
        ' stroke-width="0"'
        " font-family=\"Times, 'Liberation Serif', 'Libertinus Serif', serif\""
    ),
    '<g class="note unseen"': "<g",
    '<g class="mNum': '<g font-style="italic" class="mNum',
}
_TEMPO = re.compile(
    r'<g class="tempo (\w+)( dotted)?">(<text x="(\d+)" y="(\d+)".*?>)m\.? = '
)

# The note of a tempo mark is drawn, since no font that has it can be counted on.
_HEAD = (
    "M0-40c0-60 80-112 150-112c46 0 74 26 74 62c0 60-80 112-150 112c-46 0-74-26-74-62z"
)
_HOLE = "m30 16c14 22 60 0 96-22s80-38 68-60s-60 0-96 22s-80 38-68 60z"
_STEM = "M204-90v-440h20v440z"
_FLAG = "M224-530c10 100 160 130 90 320c20-130-40-180-90-210z"
_DOT = "M270-60a30 30 0 1 1 0 1z"
_TEMPO_NOTES = {
    "half": _HEAD + _HOLE + _STEM,
    "quarter": _HEAD + _STEM,
    "eighth": _HEAD + _STEM + _FLAG,
}


def tidied(page: str, name: str, prefix: str) -> str:
    """The page called `name`, with no ids but its glyphs', its notes' and its bars'.

    Those of notes and bars start with `prefix`.
    """
    root = _root(page)
    width, height = root.groups()
    body = _GLYPH.sub(rf'\1{name}-\2"', page[root.end() :])
    body = _UNSEEN.sub("", _UNUSED_ID.sub(r"\1", body))
    if prefix:
        body = _KEPT_ID.sub(rf"\g<0>{prefix}", body)
    for plain, styled in _STYLES.items():
        body = body.replace(plain, styled)
    body = _TEMPO.sub(_with_note, body)
    return (
        f'<svg width="{width}px" height="{height}px" viewBox="0 0 {width} {height}"'
        f' id="{name}" xmlns="{SVG}">{body}'
    )


def lengthened(page: str, proportion: float) -> str:
    """The page, with blank space below until it is `proportion` times as high as wide."""
    width, height = size_of(page)
    if height >= width * proportion:
        return page
    page = page.replace(
        f'height="{height}px"', f'height="{int(width * proportion)}px"', 1
    )
    return _VIEW.sub(lambda box: f'{box[1]}{int(int(box[2]) * proportion)}"', page, 1)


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
    moved = text.replace(f'x="{x}"', f'x="{int(x) + (350 if dotted else 270)}"', 1)
    note = f'<path transform="translate({x}, {y}) scale(.8)" d="{outline}"/>'
    return f'<g class="tempo" font-weight="bold">{note}{moved}= '
