"""Faults of discounting, of `final`, and of Markov solvers."""

from bisect import bisect_left
from collections.abc import Iterator
from fractions import Fraction
from functools import cache

from attrs import evolve

from dpref.functions import Polynomial, Table
from dpref.models import markov
from dpref.models.markov import Action, Markov
from dpref.models.yearly import Yearly
from dpref.oracle.cases.incomes import replaced
from dpref.oracle.diagnose.faults.attempts import Attempt

SWEEPS = 1500
UNIT = 2**100  # value iteration is played out in whole multiples of 1/UNIT


def _final_times(attempt: Attempt, factor: Fraction) -> Attempt:
    problem = attempt.problem
    final: object = None
    if not isinstance(problem, Markov | Yearly) or not problem.final or factor == 1:
        return attempt
    if isinstance(problem.final, tuple):
        final = {state: factor * worth for state, worth in problem.final}
    elif isinstance(problem.final, Polynomial):
        final = Polynomial([factor * c for c in problem.final.coefficients])
    elif isinstance(problem.final, Table):
        final = Table([(x, factor * y) for x, y in problem.final.points])
    return evolve(attempt, problem=replaced(problem, final=final))


def without_final(attempt: Attempt) -> Attempt:
    return _final_times(attempt, Fraction(0))


def first_gain_discounted(attempt: Attempt, final_too: bool) -> Attempt:
    discount = getattr(attempt.problem, "discount", 1)
    if discount == 1:
        return attempt
    changed = attempt if final_too else _final_times(attempt, 1 / Fraction(discount))
    return evolve(changed, value=lambda best: discount * best)


def final_undiscounted(attempt: Attempt, at_all: bool) -> Attempt | None:
    """It is discounted one step too few, or not `at_all`."""
    problem = attempt.problem
    if not isinstance(problem, Markov | Yearly):
        return attempt
    if not at_all:
        return _final_times(attempt, 1 / problem.discount)
    return (
        _final_times(attempt, problem.discount**-problem.years)
        if isinstance(problem, Yearly)
        else None
    )


def likeliest(attempt: Attempt, last_tie: bool, mean_gain: bool) -> Attempt:
    def certain(a: Action) -> Action:
        to = max(a.to[:: -1 if last_tie else 1], key=lambda pair: pair[1])[0]
        gains = dict(a.gain) if isinstance(a.gain, tuple) else dict.fromkeys(dict(a.to), a.gain)
        gain = sum(p * gains[name] for name, p in a.to) if mean_gain else gains[to]
        return evolve(a, gain=gain, to={name: int(name == to) for name, _ in a.to})

    problem = attempt.problem
    if not isinstance(problem, Markov):
        return attempt
    return evolve(attempt, problem=evolve(problem, actions=[*map(certain, problem.actions)]))


def stopped_early(attempt: Attempt, in_place: bool, from_final: bool) -> Attempt:
    """Any sweep's value may come out. The typical one is the tenth's."""
    problem = attempt.problem
    if not isinstance(problem, Markov) or problem.horizon != "infinite":
        return attempt
    sweeps = cache(lambda: list(_sweeps(problem, in_place, from_final)))

    def also(claim: Fraction, _: Fraction) -> bool:
        values = sorted(sweeps())
        i, slack = bisect_left(values, claim * UNIT), max(map(abs, values)) // 10**11
        return any(abs(value - claim * UNIT) <= slack for value in values[max(i - 1, 0) : i + 1])

    return evolve(attempt, value=lambda best: Fraction(sweeps()[:10][-1], UNIT), also=also)


def _sweeps(problem: Markov, in_place: bool, from_final: bool) -> Iterator[int]:
    """The start's value after each sweep, until doubles would show no more change."""
    process, best = markov.process(problem), max if problem.goal == "max" else min
    terms = {
        state: [
            (
                int(markov.expectation(process, lambda _: 0, state, a) * UNIT),
                [(to, int(p * problem.discount * UNIT)) for p, to, _ in process.outcomes(state, a)],
            )
            for a in process.actions(state)
        ]
        for state in process.states
    }
    z = {s: int(process.final(s) * UNIT) * (from_final or not terms[s]) for s in terms}
    for _ in range(SWEEPS):
        before = dict(z)
        read = z if in_place else before
        for state, actions in terms.items():
            totals = (
                gain + sum([p * read[to] for to, p in ways]) // UNIT for gain, ways in actions
            )
            z[state] = best(totals, default=z[state])
        yield z[problem.start]
        if max(abs(z[s] - before[s]) for s in z) << 45 <= max(map(abs, z.values())):
            return
