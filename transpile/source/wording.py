"""Small pieces of English that messages share."""

from collections.abc import Iterable, Sequence

_MOST_CANDIDATES = 2000


def closest(word: str, candidates: Iterable[str]) -> str | None:
    """The candidate that `word` is most likely a slip for."""
    from difflib import get_close_matches

    by_lower = {
        each.lower(): each
        for each in candidates
        if each != word and abs(len(each) - len(word)) <= 3 + len(word) // 3
    }
    if word.lower() in by_lower:
        return by_lower[word.lower()]
    pool = list(by_lower)[:_MOST_CANDIDATES]
    matches = get_close_matches(word.lower(), pool, n=1, cutoff=0.66)
    return by_lower[matches[0]] if matches else None


def listed(items: Sequence[str], conjunction: str = "or") -> str:
    """`a`, `a or b`, `a, b or c`."""
    *others, last = items
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def counted(count: int, noun: str) -> str:
    return f"{count or 'no'} {noun}{'' if count == 1 else 's'}"
