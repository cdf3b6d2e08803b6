"""Whether a right solver that works in doubles is sure to get a problem right."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from math import lcm
from typing import cast

from dpref.coordinates import numbers as coordinates
from dpref.engine import plans
from dpref.engine.families.family import SomeProcess
from dpref.engine.markov.solving import MarkovSolution, process_of, stages_of
from dpref.engine.meter import Meter
from dpref.engine.solution import Solution, model_of
from dpref.exact import written
from dpref.files.problems import to_data
from dpref.functions import Table
from dpref.models.allocation import Allocation
from dpref.models.catalogue import Problem
from dpref.models.chain import Chain
from dpref.models.continuous import at_corners
from dpref.models.markov import expectation
from dpref.models.yearly import AfterEffect, MultiYear, each_year, functions


def numbers(data: object) -> Iterator[Fraction]:
    """Every number in a problem's plain data."""
    if isinstance(data, Fraction):
        yield data
    elif isinstance(data, dict | list):
        for item in data.values() if isinstance(data, dict) else data:
            yield from numbers(item)


def lead_of(solution: Solution, scale: Fraction, every: set[Fraction]) -> Fraction:
    """The least that any wrong turn off an optimal plan costs, as a share of the scale. Where
    that is over a millionth, this may be only a lower bound."""
    model, lead = model_of(solution), Fraction(1)
    process, z = model.process, model.optima.z
    if model.method != "discrete" or solution.value is None or not scale:
        return lead
    if isinstance(model.problem, Allocation | Chain) and process.combine == "sum":
        least = Fraction(1, lcm(*(x.denominator for x in every))) / scale
        if least * 10**6 >= 1:  # no two totals are closer, and nothing more needs to be known
            return least
    if not model.optima.has_tables:  # the corners show how close the runner-up comes
        process = cast(SomeProcess, at_corners(cast(MultiYear, model.problem)))
    firsts = [(state, z(1)(state)) for state in process.starts]
    gaps = [abs(v - solution.value) / scale for _, v in firsts if v is not None]
    states = {state for state, v in firsts if v == solution.value}
    for k in range(1, process.steps + 1):
        before, states = states, set()
        for state in before:
            best = Fraction(z(k)(state) or 0)
            size = best if process.combine == "product" else scale
            for _, after, _, total in plans.options(process, z, k, state):
                gaps.append(abs(total - best) / size)
                states |= {after} if total == best else set()
    return min([lead, *filter(None, gaps)])


def markov_lead(solution: MarkovSolution[str, str], scale: Fraction) -> Fraction:
    """The same for any action that is not optimal."""
    process, steps = process_of(solution.problem, Meter()), stages_of(solution)[0]
    gaps = (
        abs(step.values[state] - expectation(process, later.values.__getitem__, state, action))
        for step, later in zip(steps, steps[1:] or steps, strict=False)
        for state in step.actions
        for action in process.actions(state)
    )
    return min((gap / scale for gap in gaps if gap), default=Fraction(1))


def are_doubles(every: set[Fraction]) -> bool:
    return all(_is_binary(x) or _is_short(x) for x in every)


def _is_binary(x: Fraction) -> bool:
    """Whether a double holds this number exactly."""
    p, q = abs(x.numerator), x.denominator
    return not p or (q.bit_count() == 1 and p // (p & -p) < 2**53 and max(p, q) < 2**1020)


def _is_short(x: Fraction) -> bool:
    """Whether this number is the shortest spelling of a double of modest size."""
    text = written(abs(x))
    return "/" not in text and len(text.replace(".", "").strip("0")) <= 15 and len(text) < 200


def safe_in_doubles(
    problem: Problem, solution: Solution, every: set[Fraction], scale: Fraction
) -> bool:
    value = solution.value or Fraction(0)
    if (solution.count or 0) >= 2**53 or not are_doubles(every):
        return False
    if scale and not Fraction(1, 2**900) < scale < 2**1020:
        return False
    if abs(value) >= 2**53 and not all(map(_is_binary, (value, *every))):
        return False  # so large a double is whole, and may be printed as an integer
    if min(every, default=0) < 0 and not all(map(_is_binary, every)):
        cancels = solution.value is not None and 100 * scale < max(map(abs, every))
        if cancels:
            return False
    return not isinstance(problem, MultiYear | AfterEffect) or _edges_are_safe(problem, solution)


def _edges_are_safe(problem: MultiYear | AfterEffect, solution: Solution) -> bool:
    """Whether rounded funds stay on the right side of `keep`, of zero and of a table's end."""
    every = [problem.final, *(f for _, value in functions(problem) for f in each_year(value))]
    data, model = to_data(problem), model_of(solution)
    tables = [f for f in every if isinstance(f, Table)]
    moving = [
        [e["returned"], e["income"] if any(each_year(problem.reinvest)) else None]
        for e in data["enterprises"]
    ]
    fixed = [problem.budget, problem.step, problem.keep, data["reinvest"]]
    spans = [1 / (b - a) for table in tables for a, b in pairwise(table.amounts)]
    ends = [x for table in tables for x in table.amounts]
    if model.method == "continuous" or all(map(_is_binary, numbers([moving, fixed, spans, ends]))):
        return True
    last = problem.years + isinstance(problem.final, Table)
    later = (coordinates(s)[0] for k in range(2, last + 1) for s in model.states(k))
    covered = all(t.amounts[0] <= 0 and t.amounts[-1] >= problem.budget for t in tables)
    inside = not tables or (covered and all(funds < problem.budget for funds in later))
    return inside and not problem.keep and min(numbers(moving)) >= 0
