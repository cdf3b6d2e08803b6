"""Faults of Markov solvers: how each is played out, and its entry in the catalogue."""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache, partial
from itertools import islice
from struct import pack, unpack
from typing import Literal, NamedTuple, TypeAlias

from attrs import evolve

from dpref.engine.markov import loops
from dpref.engine.markov.solution import Stage
from dpref.engine.markov.solving import steps_of
from dpref.engine.solving import solve
from dpref.exact import rounded
from dpref.files.markov_answers import read_markov_answer
from dpref.models import markov
from dpref.models.markov import Action, Markov
from dpref.oracle.diagnose.faults.fault import NO_YES, Fault, each
from dpref.oracle.diagnose.faults.mutants import Mutant

# What value iteration starts from: 0 in the states that act, `final` in all, or 0 in all. In the
# last case an end is a state that stays where it is, and earns its worth little by little.
Start: TypeAlias = Literal["zero", "final", "ends-too"]

TYPICAL_SWEEPS, MOST_SWEEPS = 10, 500
UNIT = 2**100  # value iteration is played out in whole multiples of 1/UNIT
NEARLY = Fraction(1, 50)  # of the largest value, or of 1: such an error looks like an early stop


class _Sweep(NamedTuple):
    """A sweep of value iteration: the start's value after it, and each state's best actions."""

    value: Fraction
    best: list[tuple[str, str]]


@lru_cache(512)
def _solved(problem: Markov) -> Stage[str, str]:
    """Z* of an infinite horizon. Every way of having a fault asks for it again."""
    return steps_of(solve(problem))[0]


def likeliest(mutant: Mutant, last_tie: bool, mean_gain: bool) -> Mutant:
    """Each action is taken to lead to its likeliest destination for certain."""
    problem = mutant.problem
    if not isinstance(problem, Markov):
        return mutant

    def certain(action: Action) -> Action:
        outcomes = markov.outcomes_of(action)
        in_order = outcomes[::-1] if last_tie else outcomes
        _, destination, gain = max(in_order, key=lambda outcome: outcome[0])
        if mean_gain:
            gain = sum(p * each_gain for p, _, each_gain in outcomes)
        to = dict.fromkeys(dict(action.to), 0) | {destination: 1}
        return evolve(action, gain=gain, to=to)

    return evolve(mutant, problem=evolve(problem, actions=[*map(certain, problem.actions)]))


def stopped_early(mutant: Mutant, in_place: bool, start: Start) -> Mutant | None:
    """Any sweep's value may come out, and the typical one is the tenth's. Iterations differ in
    many small ways, so a value that is merely near Z* may come out as well."""
    problem = mutant.problem
    if not isinstance(problem, Markov) or problem.horizon != "infinite":
        return mutant
    if _may_loop(problem):  # then more sweeps are not the remedy
        return None
    sweeps = partial(_sweeps, problem, in_place, start)

    def typical(_: object) -> Fraction:
        return list(islice(sweeps(), TYPICAL_SWEEPS))[-1].value

    def also(claim: Fraction, _: Fraction) -> bool:
        values = _solved(problem).values
        largest = max(abs(value) for value in values.values())
        is_near = abs(claim - values[problem.start]) <= NEARLY * max(largest, Fraction(1))
        stays_short = problem.discount.denominator.bit_count() == 1  # as sums of halves do
        if is_near and (stays_short or _has_all_digits(claim)):
            return True
        slack = max(largest, abs(claim)) / 10**11
        return any(abs(sweep.value - claim) <= slack for sweep in sweeps())

    def may_choose(policy: object) -> bool:
        untried = set(_choices(problem, policy))
        for sweep in sweeps():
            untried.difference_update(sweep.best)
            if not untried:
                return True
        return False

    return evolve(mutant, value=typical, also=also, may_choose=may_choose)


def _has_all_digits(claim: Fraction) -> bool:
    """Whether it is a full double. If not, it may be off for want of digits alone."""
    if Fraction(rounded(claim, 9)) == claim or abs(claim) >= 2**127:
        return False
    [single] = unpack("f", pack("f", float(claim)))
    return bool(single != float(claim))


def _sweeps(problem: Markov, in_place: bool, start: Start) -> Iterator[_Sweep]:
    """Value iteration, until doubles would show no more change."""
    process, best_of = markov.process(problem), max if problem.goal == "max" else min
    terms = {state: _terms(process, state, start) for state in process.states}
    z = {state: int(process.final(state) * UNIT) for state in terms}
    if start != "final":
        z |= {state: 0 for state in terms if terms[state]}
    for _ in range(MOST_SWEEPS):
        before, best = dict(z), []
        read = z if in_place else before
        for state in filter(terms.get, terms):
            totals = {
                action: gain + sum([weight * read[to] for to, weight in ways]) // UNIT
                for action, (gain, ways) in terms[state].items()
            }
            z[state] = best_of(totals.values())
            best += [(state, action) for action, total in totals.items() if total == z[state]]
        yield _Sweep(Fraction(z[problem.start], UNIT), best)
        change = max(abs(z[state] - before[state]) for state in z)
        if change * 2**45 <= max(map(abs, z.values())):
            return


def _terms(
    process: markov.MarkovProcess[str, str], state: str, start: Start
) -> dict[str, tuple[int, list[tuple[str, int]]]]:
    """For each action of a state, its expected gain and the weight of each next state's value."""
    d = process.discount
    if start == "ends-too" and d < 1 and not process.actions(state):
        return {"": (int((1 - d) * process.final(state) * UNIT), [(state, int(d * UNIT))])}
    return {
        action: (
            int(markov.expected_gain(process, state, action) * UNIT),
            [(to, int(p * d * UNIT)) for p, to, _ in process.outcomes(state, action)],
        )
        for action in process.actions(state)
    }


def _may_loop(problem: Markov) -> bool:
    """Whether some actions that attain Bellman's equation can go round a loop of gain 0."""
    return problem.horizon == "infinite" and problem.discount == 1 and _has_a_free_loop(problem)


@lru_cache(512)
def _has_a_free_loop(problem: Markov) -> bool:
    stage = _solved(problem)
    return stage.may_loop or bool(loops.resting(markov.process(problem), stage.policy))


def wrong_fixed_point(mutant: Mutant, in_place: bool) -> Mutant:
    """Value iteration from zero runs until nothing changes, and a free loop keeps a value that was
    too hopeful."""
    problem = mutant.problem
    if not isinstance(problem, Markov) or not _may_loop(problem):
        return mutant
    *_, last = _sweeps(problem, in_place, "zero")
    sign = 1 if problem.goal == "max" else -1
    if sign * (last.value - _solved(problem).values[problem.start]) <= Fraction(1, 10**6):
        return mutant
    return evolve(mutant, value=lambda _: last.value, may_choose=lambda policy: True)


def never_leaving(mutant: Mutant, last_tie: bool) -> Mutant:
    """Its values are right, and it takes any action that attains them: typically the first."""
    problem = mutant.problem
    if not isinstance(problem, Markov) or problem.horizon != "infinite" or problem.discount < 1:
        return mutant
    stage = _solved(problem)
    if not stage.may_loop:
        return mutant
    typical = {state: best[-1] if last_tie else best[0] for state, best in stage.actions.items()}
    resting = loops.resting(markov.process(problem), typical)
    is_poor = any(stage.values[state] != 0 for state in resting)

    def may_choose(policy: object) -> bool:
        return all(a in stage.actions.get(state, ()) for state, a in _choices(problem, policy))

    return evolve(mutant, may_choose=may_choose, poor_policy=is_poor)


def _choices(problem: Markov, policy: object) -> list[tuple[str, str]]:
    """Each state of an answer's policy, with its action."""
    rules = read_markov_answer(problem, {"policy": policy}).policy or ()
    return [choice for rule in rules for choice in rule.items()]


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
        each(stopped_early, in_place=NO_YES, start=("zero", "final")),
        reading="If it promises only to come within some E of the optimum, declare --epsilon E",
        rare=each(stopped_early, in_place=NO_YES, start=("ends-too",)),
    ),
    Fault(
        "never-leaves",
        "takes an action that attains Bellman's equation, but goes round a loop for ever",
        "a policy that is read off the values by argmax alone; with no discount, a tie must be "
        "broken in favour of an action that leads nearer to an end",
        each(never_leaving, last_tie=NO_YES),
        stacks=True,
    ),
    Fault(
        "wrong-fixed-point",
        "reaches a solution of Bellman's equation that no policy earns",
        "value iteration from zero with no discount, where a loop of gain 0 keeps a gain whose "
        "later loss was not yet seen; start from the values of some policy instead",
        each(wrong_fixed_point, in_place=NO_YES),
        stacks=True,
    ),
)
