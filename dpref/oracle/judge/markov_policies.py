"""Judging a policy: whether it can be followed, and what it really earns.

A policy has a rule for each step, or a single one for an infinite horizon. Where a rule leaves a
state out, the best action is assumed.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import TypeAlias

from attrs import evolve

from dpref.engine.markov import loops
from dpref.engine.markov.estimates import estimates, exactly
from dpref.engine.markov.processes import metered, reached
from dpref.engine.markov.solution import Estimate, Stage
from dpref.engine.meter import Meter
from dpref.engine.strategy import Strategy
from dpref.errors import quoted
from dpref.models.markov import MarkovProcess, bellman, expectation
from dpref.oracle.judge.markov_reference import Miss, Reference, Undecided, beyond
from dpref.oracle.judge.markov_scales import StepState
from dpref.oracle.judge.verdicts import Verdict

Rule: TypeAlias = Mapping[str, str]
Policy: TypeAlias = Sequence[Rule]


def inadmissible(reference: Reference, policy: Policy) -> Verdict | None:
    """The first reason why the policy cannot be followed from the start, if there is one."""
    process = reference.process
    if process.horizon not in ("infinite", len(policy)):
        cause = f"it has {len(policy)} steps, but the horizon is {process.horizon}"
        return Verdict("inadmissible", f"The policy is not admissible: {cause}.")
    for place, cause in _objections(reference, policy):
        message = f"The policy is not admissible: {cause}."
        return Verdict("inadmissible", message, reference.step_number(place), state=place[1])
    return None


def _objections(reference: Reference, policy: Policy) -> Iterator[tuple[StepState, str]]:
    process = reference.process
    usable = [{s: [a] for s, a in rule.items() if a in process.actions(s)} for rule in policy]
    for i, (rule, states) in enumerate(zip(policy, reached(process, usable), strict=True)):
        for state, action in rule.items():
            if state not in usable[i]:
                place = i, state
                yield place, f"there is no action {quoted(action)} {reference.where(place)}"
        for state in states:
            if process.actions(state) and state not in rule:
                place = i, state
                yield place, f"it has no action {reference.where(place)}, which it reaches"


def losses(reference: Reference, policy: Policy, meter: Meter, strategy: Strategy) -> list[Miss]:
    """The places from which the policy really loses more than is allowed."""
    if _is_surely_optimal(reference, policy):
        return []
    process = reference.process
    if process.horizon != "infinite":
        return _losses_against(reference, _earned_by_step(reference, policy, meter))
    bound = _bound_to(process, policy[0])
    if endless := loops.losing_for_ever(bound, process.states):
        return [Miss((0, state), None, "beyond") for state in endless]
    if not reference.estimate.radius:
        return _losses_against(reference, exactly(bound, meter, strategy))
    for earned in estimates(bound, reference.steps[0].values, meter, strategy):
        with suppress(Undecided):
            return _losses_against(reference, earned)
        if earned.radius <= reference.estimate.radius:
            break  # now it is Z* that must be known better
    raise Undecided


def _losses_against(reference: Reference, earned: Estimate[str, str]) -> list[Miss]:
    radius = reference.estimate.radius + earned.radius
    return beyond(
        reference.loss_miss((i, state), abs(z - own.values[state]), radius)
        for i, (best, own) in enumerate(zip(reference.steps, earned.steps, strict=True))
        for state, z in best.values.items()
    )


def _is_surely_optimal(reference: Reference, policy: Policy) -> bool:
    """Actions that attain Bellman's equation earn Z*, unless they can go on undiscounted."""
    process = reference.process
    if process.horizon == "infinite" and process.discount == 1:
        return False
    is_undecided = not reference.estimate.undecided.isdisjoint(policy[0])
    return not is_undecided and not any(_wrong_turns(reference, policy))


def _wrong_turns(reference: Reference, policy: Policy) -> Iterator[tuple[StepState, str]]:
    """The actions of the policy that do not attain Bellman's equation."""
    for i, (rule, step) in enumerate(zip(policy, reference.steps, strict=False)):
        for state, best in step.actions.items():
            if state in rule and rule[state] not in best:
                yield (i, state), rule[state]


def _bound_to(process: MarkovProcess[str, str], rule: Rule) -> MarkovProcess[str, str]:
    """The process in which the rule's states have no other action: its Z* is what that earns."""
    return evolve(process, actions=lambda s: (rule[s],) if s in rule else process.actions(s))


def _earned_by_step(reference: Reference, policy: Policy, meter: Meter) -> Estimate[str, str]:
    """Equation 3.3, with each step bound to its rule."""
    stages = [reference.steps[-1]]
    for rule in reversed(policy):
        bound, later = _bound_to(reference.process, rule), stages[-1].values
        z_next = metered(later.__getitem__, meter)
        values = {state: Fraction(bellman(bound, z_next, state)) for state in later}
        for value in values.values():
            meter.keep(value)
        stages.append(Stage(values, {}, rule))
    return Estimate(tuple(reversed(stages)))


def suboptimal(reference: Reference, policy: Policy, misses: Sequence[Miss]) -> Verdict:
    """The plainest cause of these losses: one choice, or else a loop, or else many small ones."""
    return (
        _one_poor_choice(reference, policy)
        or _never_leaving(reference, policy[0], misses)
        or _small_losses(reference, misses[0])
    )


def _verdict(reference: Reference, place: StepState, cause: str, loss: Fraction | None) -> Verdict:
    """A verdict carries a loss only if that is exact."""
    message = f"The policy is not optimal: {reference.where(place)}, {cause}."
    exact_loss = None if reference.estimate.radius else loss
    return Verdict("suboptimal", message, reference.step_number(place), exact_loss, state=place[1])


def _one_poor_choice(reference: Reference, policy: Policy) -> Verdict | None:
    """The first action that loses too much by itself."""
    steps, radius = reference.steps, reference.estimate.radius
    for place, action in _wrong_turns(reference, policy):
        i, state = place
        later = steps[min(i + 1, len(steps) - 1)]
        total = expectation(reference.process, later.values.__getitem__, state, action)
        loss = abs(reference.z(place) - total)
        if reference.loss_miss(place, loss, 2 * radius).finding == "beyond":
            cause = (
                f"choosing {quoted(action)} loses {reference.shown(loss)}, even if every later "
                f"choice is optimal; {quoted(steps[i].policy[state])} is best there"
            )
            return _verdict(reference, place, cause, loss)
    return None


def _never_leaving(reference: Reference, rule: Rule, misses: Sequence[Miss]) -> Verdict | None:
    """A state from which the policy goes round a loop for ever."""
    if reference.process.horizon != "infinite":
        return None
    resting = loops.resting(reference.process, rule)
    best = reference.steps[0].policy
    looping = [miss for miss in misses if miss.size is None or miss.place[1] in resting]
    if not looping:
        return None
    culprits = (miss for miss in looping if rule.get(miss.place[1]) != best[miss.place[1]])
    miss = next(culprits, looping[0])
    result = "loses without bound" if miss.size is None else "earns 0"
    cause = (
        f"it goes round a loop for ever and never leaves, so it {result}, but Z* is "
        f"{reference.shown(reference.z(miss.place))}. A policy that earns Z* chooses "
        f"{quoted(best[miss.place[1]])} there"
    )
    return _verdict(reference, miss.place, cause, miss.size)


def _small_losses(reference: Reference, miss: Miss) -> Verdict:
    assert miss.size is not None
    cause = (
        f"following it loses {reference.shown(miss.size)} in all, though no single choice loses "
        "more than is allowed"
    )
    return _verdict(reference, miss.place, cause, miss.size)
