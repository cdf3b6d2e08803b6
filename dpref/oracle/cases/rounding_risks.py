"""Whether a right solver that works in doubles is sure to get a problem right."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from dpref.engine import plans
from dpref.engine.families.family import SomeProcess
from dpref.engine.solution import Solution, model_of
from dpref.exact import written
from dpref.oracle.judge.rounding import HUGE, WHOLE, is_double

CLOSE = Fraction(1, 10**6)  # a lead over the runner-up that floats of 32 bits may not see
CLOSEST = Fraction(1, 10**10)  # the least lead that doubles must see

MINUTE = Fraction(1, 2**900)  # well inside the range of doubles
DIGITS = 15  # so many decimal digits always survive a double


class Risk(NamedTuple):
    """How a solver in doubles would fare on a problem."""

    scale: Fraction  # of the optimum
    lead: Fraction  # over the runner-up, as a share of the scale; past CLOSE, maybe a lower bound
    is_safe: bool  # in every other way


def numbers_in(data: object) -> Iterator[Fraction]:
    """Every number in a problem's plain data."""
    if isinstance(data, Fraction):
        yield data
    elif isinstance(data, dict):
        yield from numbers_in(list(data.values()))
    elif isinstance(data, list):
        for item in data:
            yield from numbers_in(item)


def lead_of(solution: Solution, process: SomeProcess, scale: Fraction) -> Fraction:
    """The least that a wrong turn off an optimal plan costs, among the controls of this process."""
    if solution.value is None or not scale:
        return Fraction(1)
    z = model_of(solution).value_function.z
    firsts = {state: z(1)(state) for state in process.starts}
    gaps = [abs(first - solution.value) / scale for first in firsts.values() if first is not None]
    states = {state for state, first in firsts.items() if first == solution.value}
    for k in range(1, process.steps + 1):
        before, states = states, set()
        for state in before:
            best = Fraction(z(k)(state) or 0)
            size = best if process.combine == "product" else scale
            for _, after, _, total in plans.options(process, z, k, state):
                if total == best:
                    states.add(after)
                else:
                    gaps.append(abs(total - best) / size)
    return min([Fraction(1), *filter(None, gaps)])


def are_doubles(every: set[Fraction]) -> bool:
    """Whether these numbers come through a double unchanged."""
    return all(is_double(x) or _is_short(x) for x in every)


def _is_short(x: Fraction) -> bool:
    """Whether this number is the shortest spelling of a double of modest size."""
    text = written(abs(x))
    figures = text.replace(".", "").strip("0")
    return "/" not in text and len(figures) <= DIGITS and len(text) < 200


def numbers_are_safe(solution: Solution, every: set[Fraction], scale: Fraction) -> bool:
    """Whether doubles can hold the problem's numbers, its value and its count."""
    value = solution.value or Fraction(0)
    if (solution.count or 0) >= WHOLE or not are_doubles(every):
        return False
    if scale and not MINUTE < scale < HUGE:
        return False
    are_exact = all(map(is_double, every))
    if abs(value) >= WHOLE and not (are_exact and is_double(value)):
        return False  # so large a double is whole, and may be printed as an integer
    has_losses = min(every, default=0) < 0
    dwarf_the_value = solution.value is not None and 100 * scale < max(map(abs, every), default=0)
    return are_exact or not (has_losses and dwarf_the_value)
