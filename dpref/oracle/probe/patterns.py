"""Regular expressions for the places in a reply where a value or a plan may stand.

They are made from the text around the numbers of a reply, and are only candidates: `prose` tries
each on every reply. Those that are the easiest to read, and the least likely to slip, come first.
"""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import permutations

from attrs import frozen

from dpref.oracle.probe.extractors import Probed

_TOKEN = re.compile(r"(?:(?<![\w)])-)?[0-9]{1,30}(?:\.[0-9]{1,30})?")
_VALUE = r"(-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?)"
_VALUE_WITH_COMMAS = r"(-?\d+(?:[.,]\d+)*(?:[eE][-+]?\d+)?)"
_ANY_NUMBER = r"-?\d\S*"
_LIST = r"(-?\d[-\d.,;| \t]*)"
_LINES_AFTER = [r"", r"\n\s*\S.*", r"(?:\n\s*\S.*){2}"]  # none, one and two that are not blank
LONGEST_LABEL = 40
MOST_TOKENS = 40  # from each end of a reply
MOST_IN_A_LINE = 4  # numbers, in a line about one enterprise

_VALUE_BY_POSITION = [
    r"\A(\S+)",
    rf"\A\D*?{_VALUE}",
    rf"(?m)^\s*{_VALUE}\s*$",
    _VALUE,
    *(rf"(?m)^[^\d\n]*?{_VALUE}.*{after}\s*\Z" for after in _LINES_AFTER),
    *(rf"{_VALUE}[^\d\n]*{after}\s*\Z" for after in _LINES_AFTER[1:]),
    *(rf"\A(?:\D*+[\d.]++){{{skipped}}}\D*?{_VALUE}" for skipped in (1, 2, 3)),
    *(rf"{_VALUE}(?:\D+\d+){{{skipped}}}\D*\Z" for skipped in (1, 2, 3)),
]
_PLAN_BY_POSITION = [
    r"\[([^][]*)\]",
    r"\(([^()]*)\)",
    *(rf"(?m)^(.*\S){after}\s*\Z" for after in _LINES_AFTER),
    r"\A\s*(.*)",
    r"\A\s*.*\n\s*(.*)",
    r"(?s)(.+)",
    r"(?s)\A\s*\S+(.*)",
    r"(?s)\A(.*)\s\S+\s*\Z",
    r"(?m)^\s*\S+ (.*)\s*\Z",
    r"(?m)^\s*(\S.*) \S+\s*\Z",
    r"\[0,([^][]*)\]",
]


@frozen
class Token:
    """A number in a reply, and where it stands."""

    number: Fraction
    start: int
    end: int


def tokens_in(text: str) -> list[Token]:
    """Every number of a text, in order."""
    return [Token(Fraction(m[0]), m.start(), m.end()) for m in _TOKEN.finditer(text)]


def line_around(text: str, start: int, end: int) -> tuple[str, str]:
    """What stands before and after a part of the text, on its line."""
    return text[:start].rpartition("\n")[2], text[end:].partition("\n")[0]


@lru_cache(maxsize=4096)
def _general(text: str) -> str:
    """A pattern for this text, with any number, any blanks and any letter that names something."""

    def part(match: re.Match[str]) -> str:
        if match["number"]:
            return r"\d+"
        if match["blanks"]:
            return r"\s+"
        return r"\S+" if match["letter"] else re.escape(match[0])

    pattern = re.sub(r"(?P<number>\d+)|(?P<blanks>\s+)|(?P<letter>(?<= )[A-Z]\b)|.", part, text)
    return re.sub(r"\A\\s\+|\\s\+\Z", r"\\s*", pattern)  # a wide number may use up its padding


def _labels(before: str) -> list[str]:
    """Patterns for the last few words of the text before a number.

    Those that reach back to another number or another line come last, since that may not be there
    in a smaller case.
    """
    words = re.findall(r"[^\W\d]+\W*|\d+\W*|\W+", before[-LONGEST_LABEL:])
    endings = ("".join(words[-count:]).lstrip() for count in (2, 1, 3, 4))
    labels = [ending for ending in endings if re.search(r"[^\d\s]", ending)]
    labels.sort(key=lambda label: label[0].isdigit() or "\n" in label.strip())
    return [*map(_general, labels)]


def _next_words(after: str) -> Iterator[str]:
    """A pattern for the word that follows a number on its line, if one does."""
    found = re.match(r"[^\w\n]*[^\W\d]{1,4}", after)
    if found:
        yield _general(found[0])


def _at_the_ends(count: int) -> list[int]:
    """The places of the last tokens, from the last on, and then those of the first."""
    last = range(count - 1, max(count - MOST_TOKENS, 0) - 1, -1)
    return [*last, *range(min(MOST_TOKENS, count - len(last)))]


def value_patterns(text: str, sample: Probed) -> Iterator[str]:
    """By the words before a number or after it, or else by its position."""
    tokens = tokens_in(text)
    for token in (tokens[i] for i in _at_the_ends(len(tokens))):
        if sample.could_be_a_value(token.number):
            for label in _labels(text[: token.start]):
                yield from (label + number for number in (r"(\S+)", _VALUE_WITH_COMMAS, _VALUE))
            yield from (_VALUE_WITH_COMMAS + word for word in _next_words(text[token.end :]))
    yield from _VALUE_BY_POSITION


def plan_patterns(text: str, sample: Probed) -> Iterator[str]:
    """A list after a label, or an entry for each enterprise, or else a list by its position."""
    tokens = tokens_in(text)
    small = [i for i in _at_the_ends(len(tokens)) if sample.could_be_an_amount(tokens[i].number)]
    for i in small:
        yield from _lists_from(text, tokens[i])
    for i in small:
        yield from _entries_around(text, tokens, i)
    lines = text.split("\n")
    for i in _at_the_ends(len(lines)):
        yield from _whole_lines_like(lines[i])
    yield from _PLAN_BY_POSITION


def _lists_from(text: str, first: Token) -> Iterator[str]:
    for label in _labels(text[: first.start]):
        if re.search(r"[^\W\d]|[:=]", re.sub(r"\\[dsS]", "", label)):
            yield from (label + items for items in (_LIST, r"([^=(\n]*)", r"(-?\d[-\d.,\s]*)"))


def _amount_like(text: str, token: Token) -> str:
    return r"-?\d+\.?\d*" if "." in text[token.start : token.end] else r"-?\d+"


def _between(text: str, left: Token, right: Token) -> str | None:
    """A pattern for the words between two numbers, unless there are none or too many."""
    gap = text[left.end : right.start]
    if not gap.strip() or len(gap) > LONGEST_LABEL:
        return None
    ending = re.match(r"[^\W\d]+(?=\s)", gap)  # as in 1st and 2nd
    return r"[^\W\d]+" + _general(gap[ending.end() :]) if ending else _general(gap)


def _entries_around(text: str, tokens: Sequence[Token], i: int) -> Iterator[str]:
    """The amount is token i. The number beside it may be its enterprise's, from 1 or from 0;
    or a letter before it may be."""
    token = tokens[i]
    amount = _amount_like(text, token)
    before = _between(text, tokens[i - 1], token) if i else None
    after = _between(text, token, tokens[i + 1]) if i + 1 < len(tokens) else None
    for name in "ki":
        if before:
            for label in (*_labels(text[: tokens[i - 1].start]), ""):
                yield rf"{label}(?P<{name}>\d+){before}(?P<x>{amount})"
        if after:
            yield rf"(?P<x>{amount}){after}(?P<{name}>\d+)"
    lettered = re.search(r"\b[A-Z]\b([^\dA-Z\n]+)\Z", text[: token.start][-LONGEST_LABEL:])
    if lettered:
        yield rf"\b(?P<k>[A-Z]){_general(lettered[1])}(?P<x>{amount})"
    yield from (f"{label}({amount})" for label in _labels(text[: token.start]))
    yield from (f"({amount}){word}" for word in _next_words(text[token.end :]))


def _whole_lines_like(line: str) -> Iterator[str]:
    """Lines such as `2 3`, in which only its column tells what a number is."""
    line = line.strip()
    tokens = tokens_in(line)
    if not 1 <= len(tokens) <= MOST_IN_A_LINE:
        return
    ends = [0, *(place for token in tokens for place in (token.start, token.end)), len(line)]
    gaps = [line[start:end] for start, end in zip(ends[::2], ends[1::2], strict=True)]
    blank = r"[ \t]+" if "\t" in line else " +"
    first, *rest = (blank if gap.isspace() else _general(gap) for gap in gaps)

    def with_groups(groups: dict[int, str]) -> str:
        numbers = (groups.get(column, _ANY_NUMBER) for column in range(len(tokens)))
        return rf"(?m)^\s*{first}{''.join(map(str.__add__, numbers, rest))}\s*$"

    for name in "ki":
        for k, x in permutations(range(len(tokens)), 2):
            amount = _amount_like(line, tokens[x])
            yield with_groups({k: rf"(?P<{name}>\d+)", x: f"(?P<x>{amount})"})
    for x, token in enumerate(tokens):
        yield with_groups({x: f"({_amount_like(line, token)})"})
