"""Running a Markov process: the recursion over a finite horizon, or policy iteration."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import ClassVar, Generic, Literal, cast

from attrs import evolve, field, frozen

from dpref.bellman import Control, State
from dpref.engine.markov.elimination import Equations, eliminated
from dpref.engine.markov.termination import first_policy
from dpref.engine.memo import Memo, Recursion, Remembered
from dpref.engine.meter import Meter, fraction_work
from dpref.engine.routes import QUICK, Route
from dpref.engine.solution import Displayed
from dpref.errors import InputError, LimitError, within
from dpref.exact import Number, computed
from dpref.fields import check_probabilities, whole
from dpref.models import markov
from dpref.models.markov import Markov, MarkovProcess, Outcome, Values


@frozen
class Stage(Generic[State, Control]):
    """A step with its optimal actions, or a round of policy iteration with the action it tried."""

    values: Mapping[State, Fraction]
    actions: Mapping[State, tuple[Control, ...]]


@frozen(eq=False)
class MarkovSolution(Displayed, Generic[State, Control]):
    """A solved Markov problem. Its members have the shapes of an answer's keys, and are copies."""

    problem: Markov | MarkovProcess[State, Control] = field(repr=False)
    value: Fraction
    _steps: tuple[Stage[State, Control], ...] = field(repr=False)  # one, if infinite; else n + 1
    _rounds: tuple[Stage[State, Control], ...] = field(repr=False)

    status: ClassVar[Literal["optimal"]] = "optimal"

    @property
    def values(self) -> dict[State, Fraction]:
        """Z* before the first step."""
        return dict(self._steps[0].values)

    @property
    def optimal_actions(
        self,
    ) -> dict[State, list[Control]] | list[dict[State, list[Control]]]:
        each = [{s: list(best) for s, best in step.actions.items()} for step in self._steps]
        return each[:-1] or each[0]

    @property
    def policy(self) -> dict[State, Control] | list[dict[State, Control]]:
        """The first optimal action of each state; under a finite horizon, for each step."""
        each = [{s: best[0] for s, best in step.actions.items()} for step in self._steps]
        return each[:-1] or each[0]

    def optimum(self, step: int, state: State) -> Fraction:
        """Z*(step, state). Over an infinite horizon it is the same at every step."""
        with within("step"):
            k = whole(step, 1, len(self._steps)) if len(self._steps) > 1 else 1
        if state not in self._steps[k - 1].values:
            raise InputError(f"{state!r} is not a state of step {k}", "state")
        return self._steps[k - 1].values[state]


def stages_of(
    solution: MarkovSolution[State, Control],
) -> tuple[tuple[Stage[State, Control], ...], tuple[Stage[State, Control], ...]]:
    """The steps and the rounds, for the rest of dpref; not part of the public interface."""
    return solution._steps, solution._rounds


SomeMarkovSolution = MarkovSolution[Hashable, Hashable]


def process_of(
    problem: Markov | MarkovProcess[State, Control], meter: Meter
) -> MarkovProcess[State, Control]:
    """Each function is asked once and checked. Outcomes that cannot happen are left out."""
    given = markov.process(problem) if isinstance(problem, Markov) else problem
    given = cast(MarkovProcess[State, Control], given)

    def counted(items: Iterable[Control | Outcome[State]]) -> Iterator[object]:
        for item in items:
            meter.hold(400)
            yield item

    def actions(state: State) -> tuple[Control, ...]:
        return tuple(dict.fromkeys(cast(Iterable[Control], counted(given.actions(state)))))

    def outcomes(pair: tuple[State, Control]) -> tuple[Outcome[State], ...]:
        with within(f"outcomes{pair!r}"):
            listed = list(counted(given.outcomes(*pair)))
            if not all(isinstance(one, tuple | list) and len(one) == 3 for one in listed):
                raise InputError("expected triples of a probability, a next state and a gain")
            triples = cast(list[Outcome[State]], listed)
            found = [(computed(p), to, computed(gain)) for p, to, gain in triples]
            check_probabilities([p for p, _, _ in found])
        return tuple(outcome for outcome in found if outcome[0])

    known = Remembered(outcomes)
    return evolve(
        given,
        actions=Remembered(actions).__getitem__,
        outcomes=lambda state, action: known[state, action],
        final=lambda state: computed(given.final(state)),
    )


def solved(
    problem: Markov | MarkovProcess[State, Control], meter: Meter, route: Route
) -> MarkovSolution[State, Control]:
    process = process_of(problem, meter)
    if process.horizon != "infinite":
        steps, rounds = _finite(process, process.horizon, meter), []
    else:
        rounds = list(_policy_iteration(process, meter, route))
        values = rounds[-1].values
        if not markov.is_fixed_point(process, values):
            raise AssertionError("policy iteration ended at values that are not a fixed point")
        steps = [_stage(process, values, _metered(values.__getitem__, meter))]
    return MarkovSolution(problem, steps[0].values[process.start], tuple(steps), tuple(rounds))


def _metered(z: Values[State], meter: Meter) -> Values[State]:
    """Each value that is looked up goes into one term of an expectation."""

    def looked_up(state: State) -> Number:
        meter.spend(fraction_work(value := z(state)))
        return value

    return looked_up


def _stage(
    process: MarkovProcess[State, Control], values: Mapping[State, Fraction], z_next: Values[State]
) -> Stage[State, Control]:
    best = {state: markov.optimal_actions(process, z_next, state) for state in values}
    return Stage(values, {state: actions for state, actions in best.items() if actions})


def _following(process: MarkovProcess[State, Control], states: Iterable[State]) -> Iterator[State]:
    pairs = ((state, action) for state in states for action in process.actions(state))
    return (to for pair in pairs for _, to, _ in process.outcomes(*pair))


def _finite(
    process: MarkovProcess[State, Control], n: int, meter: Meter
) -> list[Stage[State, Control]]:
    def equation(z: Recursion[State, Number], k: int, state: State) -> Number:
        return markov.finite(process, later, k, state)

    def later(k: int) -> Values[State]:
        return _metered(cast(Values[State], memo(k)), meter)

    meter.expect(2 * fraction_work(0) * n * len(list(_following(process, process.states))))
    memo = Memo(equation, n, meter, lambda k, states: _following(process, states))
    for k in range(n + 1, 0, -1):
        for state in process.states:
            memo(k)(state)
    memo(1)(process.start)
    memo.mark_reached()
    tables = [{s: Fraction(memo(k)(s) or 0) for s in memo.reached(k)} for k in range(1, n + 2)]
    steps = [_stage(process, tables[k - 1], later(k + 1)) for k in range(1, n + 1)]
    return [*steps, Stage(tables[n], {})]


def _policy_iteration(
    process: MarkovProcess[State, Control], meter: Meter, route: Route
) -> Iterator[Stage[State, Control]]:
    """The values of each policy are better than the last one's, so no policy comes twice."""
    states = list(seen := dict.fromkeys((*process.states, process.start)))
    for state in states:
        new = dict.fromkeys(to for to in _following(process, [state]) if to not in seen)
        seen |= new
        states += new
    earlier, policy = None, first_policy(process, states)
    while policy != earlier:
        equations = {state: markov.policy_equation(process, policy, state) for state in states}
        values = _solution_of(equations, meter, route)
        for value in values.values():
            meter.keep(value)
        yield Stage(values, {state: (action,) for state, action in policy.items()})
        earlier, policy = (
            policy,
            markov.improved(process, _metered(values.__getitem__, meter), policy),
        )


def _solution_of(equations: Equations[State], meter: Meter, route: Route) -> dict[State, Fraction]:
    if route == "literal":
        return eliminated(equations, meter)
    if route == "either":
        with suppress(LimitError), (trial := Meter()).at_most(QUICK):
            return eliminated(equations, trial)
    from dpref.engine.shortcuts.lifted import lifted

    return lifted(equations, meter)
