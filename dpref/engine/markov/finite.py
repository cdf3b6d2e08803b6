"""A finite horizon: the recursion of equation 3.3, memoised."""

from fractions import Fraction
from typing import cast

from dpref.bellman import Control, State
from dpref.engine.markov.processes import attaining, following, metered
from dpref.engine.markov.solution import Stage, first_actions
from dpref.engine.memo import Memo, Recursion
from dpref.engine.meter import Meter, fraction_work
from dpref.exact import Number
from dpref.models import markov
from dpref.models.markov import MarkovProcess, Values


def finite_stages(
    process: MarkovProcess[State, Control], n: int, meter: Meter
) -> list[Stage[State, Control]]:
    """The stages of the steps 1 to n, and the one after them."""

    def equation(_: Recursion[State, Number], k: int, state: State) -> Number:
        return markov.finite(process, z, k, state)

    def z(k: int) -> Values[State]:
        return metered(cast(Values[State], memo(k)), meter)

    def stage(k: int) -> Stage[State, Control]:
        values = {state: Fraction(memo(k)(state) or 0) for state in memo.reached(k)}
        actions = attaining(process, values, z(k + 1)) if k <= n else {}
        return Stage(values, actions, first_actions(actions))

    terms = sum(1 for _ in following(process, process.states))
    meter.expect(2 * n * terms * fraction_work(0))  # once for the values, once for the actions
    memo = Memo(equation, n, meter, lambda k, states: following(process, states))
    for k in range(n + 1, 0, -1):
        for state in process.states:
            memo(k)(state)
    memo(1)(process.start)
    memo.mark_reached()
    return [stage(k) for k in range(1, n + 2)]
