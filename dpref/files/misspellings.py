"""Names of states that look like slips. Any name is allowed, so these are only doubts."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from difflib import get_close_matches

from dpref.errors import quoted
from dpref.models.markov import Markov, states

MOST_ENDS = 100  # that are compared with the other names


def misspelt(problem: Markov) -> Iterator[str]:
    """A sentence for each doubt about a name."""
    meant = sorted({a.state for a in problem.actions} | set(dict(problem.final)))
    yield from _unmeant_ends(problem, meant)
    yield from _near_twins(meant)


def _pattern(name: str) -> str:
    """Names that differ only in their digits are a series, and have the same pattern."""
    return re.sub(r"-?\d+", "0", name)


def _unmeant_ends(problem: Markov, meant: Sequence[str]) -> Iterator[str]:
    """A misspelt destination has no actions, so it would end the process unseen."""
    patterns = {_pattern(name): name for name in meant}
    folded = {pattern.casefold(): name for pattern, name in patterns.items()}
    ends = [name for name in states(problem) if _pattern(name) not in patterns]
    for name in ends[:MOST_ENDS]:
        for close in get_close_matches(_pattern(name).casefold()[:100], folded, n=1, cutoff=0.74):
            yield (
                f"{quoted(name)} has no actions, so the process ends there; did you mean "
                f"{quoted(folded[close])}? If not, list it in `final`"
            )


def _near_twins(meant: Sequence[str]) -> Iterator[str]:
    """Two names that differ only in case, in the form of a letter, or in a stray space or dot."""
    spellings: dict[str, str] = {}
    for name in meant:
        plain = unicodedata.normalize("NFKC", name).casefold().strip(" .")
        first = spellings.setdefault(plain, name)
        if len(plain) > 1 and first != name:
            yield f"{quoted(first)} and {quoted(name)} are two states; is one misspelt?"
