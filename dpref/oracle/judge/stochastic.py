"""The judge of answers to a `general` problem whose answer is a policy.

It follows the answer's policy from the start, and then hands over to the Markov judge. That sees
only the optimal controls and the answer's own, so that no other can widen what is allowed.
"""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeVar, cast

from attrs import evolve, frozen

from dpref.coordinates import coordinates
from dpref.engine.general.policies import process_of, solved
from dpref.engine.general.solution import Optimum, described, optimum_of, reached
from dpref.engine.markov.processes import remembering
from dpref.engine.markov.solution import Estimate, Stage
from dpref.engine.meter import Meter
from dpref.engine.strategy import Strategy
from dpref.errors import InputError, quoted
from dpref.exact import Number, figure, shown
from dpref.files.answers import Double
from dpref.files.markov_answers import MarkovAnswer
from dpref.files.policy_answers import Rules, Values, read_policy_answer
from dpref.formulas.data import assignments
from dpref.formulas.rules import compiled
from dpref.models import general, stochastic
from dpref.models.general import General
from dpref.models.stochastic import DISCOUNTED, OBSERVE, Action, Situation
from dpref.oracle.judge import markov_scales
from dpref.oracle.judge.markov import verdict_against
from dpref.oracle.judge.markov_reference import Reference
from dpref.oracle.judge.stochastic_rounding import FormulaErrors
from dpref.oracle.judge.tolerance import Tolerance
from dpref.oracle.judge.verdicts import Verdict, malformed

T = TypeVar("T")
Policy = Mapping[Situation, Action]

NEAR = Fraction(1, 10**9)  # a double stands for a number this near, or this share of a large one


def policy_verdict(
    problem: General, data: object, tolerance: Tolerance, meter: Meter, strategy: Strategy
) -> Verdict:
    """The verdict on an answer's plain data."""
    try:
        claim = read_policy_answer(problem, data)
    except InputError as error:
        return malformed(error)
    solution = solved(problem, meter, strategy)
    if solution.value is None:
        if claim.status == "infeasible":
            return Verdict("correct", "The problem is infeasible, as the answer says.")
        return Verdict("wrong-status", f"The problem is infeasible: {solution.reason}.")
    if claim.status == "infeasible":
        return Verdict("wrong-status", f"The problem is feasible: Z* is {shown(solution.value)}.")
    optimum = optimum_of(solution)
    policy = {} if claim.policy is None else _followed(problem, optimum, claim.policy)
    if isinstance(policy, Verdict):
        return policy
    meter.restart()
    reference = _reference(problem, optimum, policy, tolerance, meter)
    rule: Any = {s: _Named(problem, u) for s, u in policy.items()}
    as_markov = MarkovAnswer(value=claim.value, policy=None if claim.policy is None else (rule,))
    verdict = verdict_against(reference, as_markov, meter, strategy)
    at: Any = verdict.state
    return evolve(verdict, state=_state_text(problem, at)) if at else verdict


def _state_text(problem: General, s: Situation) -> str:
    return assignments(dict(problem.start), s.state)


def _followed(problem: General, optimum: Optimum, rules: Rules) -> Policy | Verdict:
    """The answer's control in each situation that it reaches, or why it cannot be followed."""
    f = compiled(general.rules(problem))
    policy: dict[Situation, Action] = {}

    def control_in(s: Situation) -> Action:
        if s.observed is None:
            return OBSERVE
        given = _row_for(s.state + s.observed, rules.get(s.step, {}))
        if given is None:
            raise InputError("which it reaches, it has no control")
        choices = {coordinates(u): u for u in general.choices(f, stochastic.known(problem, s))}
        u = _spelt_by(given, choices)
        control = assignments(dict(problem.controls), given)
        if u is None:
            raise InputError(f"{control} is not one of the choices")
        if not stochastic.keeps_the_rule(problem, f, s, u):
            raise InputError(f"{control} may break the rule {quoted(problem.require or '')}")
        if not stochastic.is_safe(problem, f, optimum.dead_ends, s, u):
            raise InputError(f"{control} may lead to a dead end")
        return u

    for s in reached(problem, f, lambda s: [policy[s]] if s in policy else []):
        try:
            if not stochastic.has_ended(problem, f, s):
                policy[s] = control_in(s)
        except InputError as error:
            message = f"The policy is not admissible: {described(problem, s)}, {error}."
            return Verdict("inadmissible", message, s.step, state=_state_text(problem, s))
    return policy


def _row_for(known: Values, rule: Mapping[Values, T]) -> T | None:
    """The entry whose key spells these values."""
    if known in rule:
        return rule[known]
    return _nearest((_distance(key, known), entry) for key, entry in rule.items())


def _spelt_by(given: Values, choices: Mapping[Any, T]) -> T | None:
    """The entry whose key these values spell."""
    if given in choices:
        return choices[given]
    return _nearest((_distance(given, key), entry) for key, entry in choices.items())


def _nearest(candidates: Iterable[tuple[Number, T]]) -> T | None:
    near = (pair for pair in candidates if pair[0] <= NEAR)
    return min(near, key=lambda pair: pair[0], default=(0, None))[1]


def _distance(given: Values, true: Values) -> Number:
    """The worst error of the doubles among the given values; 1 if any other value differs."""
    worst: Number = 0
    for claim, value in zip(given, true, strict=True):
        if isinstance(claim, Double) and not isinstance(value, str):
            size = max(Fraction(1), abs(Fraction(value)))
            worst = max(worst, abs(claim - value) / size)
        elif claim != value:
            return 1
    return worst


class _Named(str):
    """A control as the Markov judge wants an action: by its name."""

    control: Action

    def __new__(cls, problem: General, control: Action) -> "_Named":
        pairs = zip(dict(problem.controls), coordinates(control), strict=False)
        named = super().__new__(cls, ", ".join(f"{name} = {figure(x)}" for name, x in pairs))
        named.control = control
        return named


@frozen(slots=False, kw_only=True)
class _SituationReference(Reference):
    """Its states are situations, and its gains and probabilities come from formulas."""

    problem: General

    def step_number(self, place: Any) -> int | None:
        situation: Situation = place[1]
        return situation.step

    def where(self, place: Any) -> str:
        return described(self.problem, place[1])

    @cached_property
    def _roundings(self) -> dict[Any, Number]:
        """Under the worst of the optimal controls and the answer's own."""
        doubles, [stage] = self.tolerance.arithmetic, self.steps
        actions: Any = {s: tuple(self.process.actions(s)) for s in stage.actions}
        controls = {s: [a.control for a in named] for s, named in actions.items()}
        errors = FormulaErrors(self.problem, doubles, controls)

        def in_formulas(_: int, s: Any, action: Any) -> Number:
            return errors.in_a_step(s, action.control, stage.values)

        either = [evolve(stage, actions=actions)]
        found: Any = markov_scales.roundings(self.process, either, doubles, in_formulas)
        return {place: error + errors.at_the_end(place[1]) for place, error in found.items()}


def _reference(
    problem: General, optimum: Optimum, policy: Policy, tolerance: Tolerance, meter: Meter
) -> Reference:
    """The part of the problem that the optimal controls and the policy's own can reach."""
    whole, best = process_of(problem, optimum.dead_ends, meter), optimum.stage

    def controls(s: Situation) -> list[Action]:
        own = [policy[s]] if s in policy else []
        return list(dict.fromkeys([*best.actions.get(s, ()), *own]))

    situations = list(reached(problem, compiled(general.rules(problem)), controls))
    if problem.discount != 1:
        situations.append(DISCOUNTED)
    process: Any = evolve(
        whole,
        horizon="infinite",  # a situation holds its step, so one rule serves for all steps
        states=situations,
        actions=lambda s: [_Named(problem, u) for u in controls(s)],
        outcomes=lambda s, named: whole.outcomes(s, cast(_Named, named).control),
    )
    acting = [s for s in situations if s in best.actions]
    stage: Any = Stage(
        {s: best.values[s] for s in situations},
        {s: tuple(_Named(problem, u) for u in best.actions[s]) for s in acting},
        {s: _Named(problem, best.policy[s]) for s in acting},
    )
    estimate: Any = Estimate((stage,))
    return _SituationReference(remembering(process, meter), estimate, tolerance, problem=problem)
