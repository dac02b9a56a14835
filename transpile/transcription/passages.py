"""Finding the passages that recur, within a voice or among several.

What is repeated at once is found first, shortest first, as a repeat sign would show it.
Then comes what returns later, longest first. Each length takes one pass over the lines.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import TypeAlias

from transpile.transcription.plan import Entry, Line, Passage

_LONGEST = 64  # lines
# To be worth a name, a passage must spare the writing of so many notes or chords.
_LEAST_SAVED_AT_ONCE, _LEAST_SAVED_LATER = 4, 6
_WEIGHT_OF_A_NAME = 3
# Names within names are harder to follow, and must spare so many lines as well.
_LEAST_LINES_SAVED_WITHIN = 3

_Key: TypeAlias = tuple[int, ...]


def share_passages(voices: Sequence[Passage]) -> None:
    """Put a reference in the place of each passage that recurs."""
    finder = _Finder(voices)
    longest = min(_LONGEST, max(len(voice.entries) for voice in voices))
    for length in range(1, longest + 1):
        for voice in voices:
            voice.entries = list(finder.with_repeats(voice.entries, length))
    for length in range(longest, 1, -1):
        finder.share_returns(length)
    finder.share_named_bars()
    entries = [entry for passage in finder.pool for entry in passage.entries]
    uses: Counter[Passage] = Counter()
    for entry in entries:
        if isinstance(entry.music, Passage):
            uses[entry.music] += entry.times
    for passage in finder.pool:
        passage.entries = _counted(_inlined(passage.entries, uses))


class _Finder:
    """Entries are compared by numbers, which equal entries share."""

    def __init__(self, voices: Sequence[Passage]) -> None:
        self.pool, self._voices = list(voices), set(voices)
        self._known: dict[_Key, Passage] = {}
        self._by_content: dict[tuple[Line | Passage, int], int] = {}
        self._numbers: dict[Entry, int] = {}

    def with_repeats(self, entries: list[Entry], length: int) -> Iterator[Entry]:
        """`entries`, with one for each run of `length` lines that is repeated at once."""
        numbers, start = self._key(entries), 0
        while start < len(entries):
            end = start + length
            if end < len(entries) and numbers[end] == numbers[start]:
                while numbers[end : end + length] == numbers[start : start + length]:
                    end += length
            times = (end - start) // length
            if times > 1 and (
                repeat := self._repeat(entries[start : start + length], times)
            ):
                yield Entry(repeat, times)
            else:
                # A run that starts a line later is the same one, and worth no more.
                end = max(start + 1, end - length)
                yield from entries[start:end]
            start = end

    def _repeat(self, body: list[Entry], times: int) -> Line | Passage | None:
        weight = sum(map(_weight, body))
        if len(body) == 1 and not weight and body[0].times == 1:
            return body[0].music
        if weight * (times - 1) < _LEAST_SAVED_AT_ONCE:
            return None
        return self._passage(body)

    def share_returns(self, length: int) -> None:
        """Name each run of `length` lines that stands in several places."""
        pool = [passage for passage in self.pool if len(passage.entries) >= length]
        places: dict[_Key, list[tuple[Passage, int]]] = defaultdict(list)
        for passage in pool:
            numbers = self._key(passage.entries)
            for start in range(len(numbers) - length + 1):
                places[numbers[start : start + length]].append((passage, start))
        taken: set[tuple[Passage, int]] = set()
        uses: dict[Passage, dict[int, Passage]] = defaultdict(dict)
        for found in (each for each in places.values() if len(each) > 1):
            free = list(_apart(found, length, taken))
            if len(free) < 2:
                continue
            holder, first = free[0]
            body = holder.entries[first : first + length]
            is_nested = any(passage not in self._voices for passage, _ in free)
            if not _is_worth_a_name(body, len(free), is_nested):
                continue
            shared = self._passage(body)
            for passage, start in free:
                taken.update((passage, start + n) for n in range(length))
                if passage is not shared:
                    uses[passage][start] = shared
        for passage, starts in uses.items():
            passage.entries = list(_replaced(passage.entries, starts, length))

    def share_named_bars(self) -> None:
        """A bar that has a name, for being repeated somewhere, goes by it everywhere."""
        for passage in self.pool:
            for index, entry in enumerate(passage.entries):
                named = self._known.get(self._key([entry]), passage)
                if named is not passage:
                    passage.entries[index] = Entry(named)

    def _passage(self, body: list[Entry]) -> Passage:
        key = self._key(body)
        if key not in self._known:
            self._known[key] = Passage(body)
            self.pool.append(self._known[key])
        return self._known[key]

    def _key(self, entries: list[Entry]) -> _Key:
        numbers, by_content = self._numbers, self._by_content
        for entry in entries:
            if entry not in numbers:
                content = entry.music, entry.times
                numbers[entry] = by_content.setdefault(content, len(by_content))
        return tuple(map(numbers.__getitem__, entries))


def _weight(entry: Entry) -> int:
    if isinstance(entry.music, Passage):
        return _WEIGHT_OF_A_NAME
    return sum(bool(step.tones) for step in entry.music)


def _is_worth_a_name(body: list[Entry], uses: int, is_nested: bool) -> bool:
    """A passage neither starts nor ends with a bar's rest."""
    if not (_weight(body[0]) and _weight(body[-1])):
        return False
    if is_nested and (len(body) - 1) * (uses - 1) < _LEAST_LINES_SAVED_WITHIN:
        return False
    return sum(map(_weight, body)) * (uses - 1) >= _LEAST_SAVED_LATER


def _apart(
    places: list[tuple[Passage, int]], length: int, taken: set[tuple[Passage, int]]
) -> Iterator[tuple[Passage, int]]:
    """Those that overlap neither each other nor what is `taken` by runs as long."""
    ends: dict[Passage, int] = {}
    for passage, start in places:
        is_taken = (passage, start) in taken or (passage, start + length - 1) in taken
        if not is_taken and start >= ends.get(passage, 0):
            ends[passage] = start + length
            yield passage, start


def _replaced(
    entries: list[Entry], starts: dict[int, Passage], length: int
) -> Iterator[Entry]:
    index = 0
    while index < len(entries):
        shared = starts.get(index)
        yield Entry(shared) if shared else entries[index]
        index += length if shared else 1


def _inlined(entries: list[Entry], uses: Counter[Passage]) -> Iterator[Entry]:
    """A passage that has turned out to be used only once needs no name."""
    for entry in entries:
        if isinstance(entry.music, Passage) and uses[entry.music] == 1:
            yield from _inlined(entry.music.entries, uses)
        else:
            yield entry


def _counted(entries: Iterator[Entry]) -> list[Entry]:
    """With one entry for the same passage several times in a row."""
    joined: list[Entry] = []
    for entry in entries:
        if (
            joined
            and isinstance(entry.music, Passage)
            and joined[-1].music is entry.music
        ):
            entry = Entry(entry.music, joined.pop().times + entry.times)
        joined.append(entry)
    return joined
