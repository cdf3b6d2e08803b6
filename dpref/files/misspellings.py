"""Names of states that look like slips. Any name is allowed, so these are only warnings."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from difflib import get_close_matches
from itertools import pairwise
from operator import itemgetter

from dpref.errors import quoted
from dpref.models.markov import Markov, states

MOST_COMPARED = 100  # suspect names, that are compared with the other names
_ENDS = "has no actions, so the process ends there"


def misspelt(problem: Markov) -> Iterator[str]:
    """A sentence for each warning about a name."""
    meant = sorted({a.state for a in problem.actions} | set(dict(problem.final)))
    yield from _unmeant_ends(problem, meant)
    yield from _stray_numbers(problem)
    yield from _unmeant_sources(problem)
    yield from _near_twins(meant)


def _pattern(name: str) -> str:
    """Names that differ only in their digits are a series, and have the same pattern."""
    return re.sub(r"-?\d+", "0", name)


def _unmeant_ends(problem: Markov, meant: Sequence[str]) -> Iterator[str]:
    """A misspelt destination has no actions, so it would end the process unseen."""
    patterns = {_pattern(name): name for name in meant}
    folded = {pattern.casefold(): name for pattern, name in patterns.items()}
    ends = [name for name in states(problem) if _pattern(name) not in patterns]
    for name in ends[:MOST_COMPARED]:
        own = _pattern(name).casefold()[:100]
        close = get_close_matches(own, folded, n=1, cutoff=0.74)
        close += [other for other in folded if sorted(other) == sorted(own) and len(own) > 2]
        close = [other for other in close if not _are_opposites(own, other)]
        if close:
            yield (
                f"{quoted(name)} {_ENDS}; did you mean {quoted(folded[close[0]])}? If not, list it "
                "in `final`"
            )


def _are_opposites(name: str, other: str) -> bool:
    return name == f"un{other}" or other == f"un{name}"


def _unreached(problem: Markov) -> set[str]:
    """The states with actions to which no other state leads."""
    destinations = {to for a in problem.actions for to, _ in a.to if to != a.state}
    return {a.state for a in problem.actions} - destinations


def _unmeant_sources(problem: Markov) -> Iterator[str]:
    """A misspelt `state` is never reached, so its action would be lost unseen."""
    actions = defaultdict(set)
    for a in problem.actions:
        actions[a.state].add(a.action)
    worded = sorted(name for name in _unreached(problem) if re.search(r"[^\W\d]{3}", name))
    for name in worded[:MOST_COMPARED]:
        for other in get_close_matches(name[:100], actions, n=3, cutoff=0.74):
            is_in_a_series = name[:-1] == other[:-1] and name[:-1] + "a" in actions  # as shopb is
            is_close = _differs_by_a_letter(name, other) and not is_in_a_series
            if is_close and actions[name].isdisjoint(actions[other]):
                yield f"no action leads to {quoted(name)}; is it the same state as {quoted(other)}?"
                return


def _differs_by_a_letter(name: str, other: str) -> bool:
    """By a small letter that is missing, moved or wrong."""
    shared = {name, *_less_one(name, str.islower)} & {other, *_less_one(other, str.islower)}
    return bool(shared) and name != other and max(len(name), len(other)) > 3


def _less_one(name: str, is_wanted: Callable[[str], bool]) -> list[str]:
    return [name[:i] + name[i + 1 :] for i, letter in enumerate(name) if is_wanted(letter)]


def _stray_numbers(problem: Markov) -> Iterator[str]:
    """A numbered name with a digit too many is an end, or is never reached."""
    acting, unreached = {a.state for a in problem.actions}, _unreached(problem)
    final = dict(problem.final)
    for name in _outside_their_series(states(problem)):
        for meant in [other for other in _less_one(name, str.isdigit) if other in acting][:1]:
            question = f"did you mean {quoted(meant)}?"
            if name in unreached:
                yield f"no action leads to {quoted(name)}; {question}"
            elif name not in acting and name not in final:
                yield f"{quoted(name)} {_ENDS}; {question} If not, list it in `final`"


def _outside_their_series(names: Iterable[str]) -> Iterator[str]:
    """Those whose number is far above the next lower one, or repeats it with a leading 0."""
    series = defaultdict(list)
    for name in sorted(names, key=len):
        if match := re.fullmatch(r"(\D*)(\d{1,9})(\D*)", name):
            series[match[1], match[3]].append((int(match[2]), name))
    for members in series.values():
        for (lower, _), (number, name) in pairwise(sorted(members, key=itemgetter(0))):
            if number == lower or number > 2 * lower + 2:
                yield name


def _near_twins(meant: Sequence[str]) -> Iterator[str]:
    """Two names that differ only in case, in the form of a letter, or in a stray space or dot."""
    spellings: dict[str, str] = {}
    for name in meant:
        plain = unicodedata.normalize("NFKC", name).casefold().strip(" .")
        first = spellings.setdefault(plain, name)
        if len(plain) > 1 and first != name:
            yield f"{quoted(first)} and {quoted(name)} are two states; is one misspelt?"
