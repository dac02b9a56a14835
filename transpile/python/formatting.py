"""black, which is slow to import and to run, and so is used only here."""

import re

WIDTH = 88
LINE_BREAK = "\v"  # after a comment in brackets; to all but black, the line goes on
MOST_LINES_WHOLE = 1000

# What must stand before and after a line for black to read it by itself.
_SETTINGS = [
    (re.compile(r"@"), "", "\ndef f():\n    pass"),
    (re.compile(r"elif "), "if a:\n    pass\n", "\n    pass"),
    (re.compile(r"case .*:(  #.*)?$"), "match a:\n    ", "\n        pass"),
    (re.compile(r"match .*:(  #.*)?$"), "", "\n    case _:\n        pass"),
    (re.compile(r"(if|while|for|def|class) "), "", "\n    pass"),
    (re.compile(""), "", ""),
]
_SLICE = re.compile(r"\[[^\"]*:")  # whose spaces depend on its bounds


def formatted(text: str) -> str:
    """As black would have it.

    The writer's text differs from that only within a line. So of a long module, on which
    black would take most of the time and memory, it gets only the lines that may need it.
    """
    lines = text.split("\n")
    if len(lines) <= MOST_LINES_WHOLE:
        return _by_black(text, WIDTH)
    return "\n".join([_line(each) if _may_change(each) else each for each in lines])


def _may_change(line: str) -> bool:
    if LINE_BREAK in line:
        return True
    if line.lstrip().startswith(("#", '"""')):
        return False
    widest = len(line) if line.isascii() else len(line.encode())
    return widest > WIDTH or (":" in line and _SLICE.search(line) is not None)


def _line(line: str) -> str:
    code = line.lstrip()
    before, after = next((b, a) for opening, b, a in _SETTINGS if opening.match(code))
    indent = " " * (len(line) - len(code) - (len(before) - len(before.rstrip(" "))))
    lines = _by_black(f"{before}{code}{after}\n", WIDTH - len(indent)).split("\n")
    own = lines[before.count("\n") : -1 - after.count("\n")]
    return "\n".join(indent + each for each in own)


def _by_black(text: str, width: int) -> str:
    import black

    text = text.replace(LINE_BREAK, "\n")
    return black.format_str(text, mode=black.Mode(line_length=width))
