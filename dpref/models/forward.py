"""Our extension: the recursion of §1 run from the first step, as many textbooks have it.

    F(k, ξ)   the best total of steps 1 to k        `f(k)(state)`

For one budget, ξ is the funds that the first k enterprises share. For a staged problem, it is the
state after step k. F is Z* of the reversed problem, whose steps come in the opposite order:
F(k, ξ) is the reversed problem's Z*(n − k + 1, ξ).
"""

from fractions import Fraction

from attrs import evolve

from dpref.bellman import Optimum, best_of, empty_total, join
from dpref.exact import Number
from dpref.models import allocation, staged
from dpref.models.allocation import Allocation
from dpref.models.staged import Staged, Transition


def for_allocation(
    problem: Allocation, f: Optimum[Fraction], k: int, funds: Fraction
) -> Number | None:
    """Equation 1.5 run forward: F(k, ξ) = max over x of { f_k(x) + F(k−1, ξ − x) }."""
    process = allocation.process(problem)
    if k == 0:
        return empty_total(process) if process.accepts(funds) else None
    totals = []
    for x in process.controls(k, funds):
        earlier = f(k - 1)(funds - x)
        if earlier is not None:
            totals.append(join(process)(process.gain(k, funds, x), earlier))
    return best_of(problem.goal, totals)


def for_staged(problem: Staged, f: Optimum[str], k: int, state: str) -> Number | None:
    """Equation 1.5 run forward: F(k, ξ) = max over ξ′ → ξ of { f_k(ξ′, ξ) + F(k−1, ξ′) }."""
    process = staged.process(problem)
    if k == 0:
        return empty_total(process) if state in problem.start else None
    totals = []
    for arrival in (t for t in problem.steps[k - 1] if t.target == state):
        earlier = f(k - 1)(arrival.source)
        if earlier is not None:
            totals.append(join(process)(arrival.gain, earlier))
    return best_of(problem.goal, totals)


def reversed_allocation(problem: Allocation) -> Allocation:
    """The same enterprises, the last one first."""
    return evolve(problem, enterprises=problem.enterprises[::-1])


def reversed_staged(problem: Staged) -> Staged:
    """The same transitions, each turned round, from the end states back to the start states."""
    steps = [[Transition(t.target, t.source, t.gain) for t in step] for step in problem.steps]
    end = [t.target for t in problem.steps[-1]] if problem.end is None else problem.end
    return evolve(problem, start=end, end=problem.start, steps=steps[::-1])
