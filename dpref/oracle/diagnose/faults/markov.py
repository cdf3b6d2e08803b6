"""Faults of Markov solvers: how each is played out, and its entry in the catalogue."""

from bisect import bisect_left
from collections.abc import Iterator
from fractions import Fraction
from functools import cache

from attrs import evolve

from dpref.models import markov
from dpref.models.markov import Action, Markov
from dpref.oracle.diagnose.faults.attempts import Attempt
from dpref.oracle.diagnose.faults.fault import NO_YES, Fault, each

SWEEPS = 1500
UNIT = 2**100  # value iteration is played out in whole multiples of 1/UNIT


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


FAULTS = (
    Fault(
        "likeliest-outcome",
        "takes the likeliest outcome for the expectation",
        "a maximum over the destinations where a weighted sum is needed",
        each(likeliest, last_tie=NO_YES, mean_gain=NO_YES),
    ),
    Fault(
        "stops-early",
        "stops value iteration too early",
        "a fixed number of sweeps, or a loose test for convergence; policy iteration needs neither",
        each(stopped_early, in_place=NO_YES, from_final=NO_YES),
    ),
)
