"""The only ways by which an author's text reaches the module."""

import re
import textwrap

# What Python, black, ruff, mypy or an editor would obey in a comment.
_DIRECTIVE = re.compile(
    r"((?:^|[#;])\s*(?:fmt|yapf|type|mypy|ruff|isort|flake8|pragma|pyright|vim?)"
    r"|coding)(?=[:=])",
    re.IGNORECASE,
)


def string_literal(text: str) -> str:
    """In the quotes that black prefers."""
    quote = "'" if text.count('"') > text.count("'") else '"'
    return quote + _escaped(text, quote) + quote


def docstring(text: str) -> str:
    return '"""' + _escaped(text, '"') + '"""'


def comment(text: str) -> str:
    """One line of plain prose, which no tool takes for an instruction."""
    if not text.isprintable():
        text = "".join(c if c.isprintable() else " " for c in text.expandtabs(4))
    defused = _DIRECTIVE.sub(r"\1 ", text)
    return f"# {defused}".rstrip()


def comment_lines(text: str) -> list[str]:
    """What a comment of the source says, without its frame of stars or its indent."""
    first, *rest = text.split("\n")
    if all(line.lstrip().startswith("*") for line in rest if line.strip()):
        rest = [line.lstrip().removeprefix("*") for line in rest]
        first = first if not rest else first.lstrip("*")
    lines = [first.strip(), *textwrap.dedent("\n".join(rest)).split("\n")]
    return "\n".join(lines).strip("\n").rstrip().split("\n")


def _escaped(text: str, quote: str) -> str:
    text = text.replace("\\", "\\\\").replace(quote, f"\\{quote}")
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
