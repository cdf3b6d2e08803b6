"""Z* of any discrete problem, from the models' `process` functions alone."""

from functools import cache

from dpref.bellman import Control, Process, State
from dpref.exact import Number


def optimum(p: Process[State, Control]) -> Number | None:
    best = max if p.goal == "max" else min

    @cache
    def z(k: int, state: State) -> Number | None:
        if k > p.steps and not p.accepts(state):
            return None
        if k > p.steps:
            return p.final(state) if p.final else int(p.combine == "product")
        totals = [
            gain * rest if p.combine == "product" else gain + p.discount * rest
            for u in p.controls(k, state)
            if (rest := z(k + 1, p.next_state(k, state, u))) is not None
            for gain in [p.gain(k, state, u)]
        ]
        return best(totals, default=None)

    return best((v for start in p.starts if (v := z(1, start)) is not None), default=None)
