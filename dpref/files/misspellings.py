"""Names of states that look like slips. Any name is allowed, so these are only doubts."""

import re
import unicodedata
from collections.abc import Iterator
from difflib import get_close_matches

from dpref.errors import quoted
from dpref.models.markov import Markov, states


def misspelt(problem: Markov) -> Iterator[str]:
    """A misspelt destination has no actions, so it would end the process unseen. Names that differ
    in their digits alone are a series, and one that `final` names too is meant."""

    def pattern(name: str) -> str:
        return re.sub(r"-?\d+", "0", name)

    meant = sorted({a.state for a in problem.actions} | set(dict(problem.final)))
    patterns = {pattern(name): name for name in meant}
    folded = {key.casefold(): name for key, name in patterns.items()}
    for name in [name for name in states(problem) if pattern(name) not in patterns][:100]:
        for close in get_close_matches(pattern(name).casefold()[:100], folded, n=1, cutoff=0.74):
            yield (
                f"{quoted(name)} has no actions, so the process ends there; did you mean "
                f"{quoted(folded[close])}? If not, list it in `final`"
            )
    spellings: dict[str, str] = {}
    for name in meant:
        plain = unicodedata.normalize("NFKC", name).casefold().strip(" .")
        if len(plain) > 1 and spellings.setdefault(plain, name) != name:
            yield f"{quoted(spellings[plain])} and {quoted(name)} are two states; is one misspelt?"
