"""A good policy to start from, by a few sweeps of rounded value iteration.

It is only a guess. Exact policy iteration proves it optimal, or improves it.
"""

from dpref.bellman import Control, State
from dpref.engine.meter import Meter
from dpref.engine.shortcuts.markov.whole_process import WholeProcess, scaled_totals

MOST_SWEEPS = 40  # which together cost about as much as one round in fractions
CALM_SWEEPS = 4  # in a row that change no action, after which the guess is made
BITS = 40  # of precision, beyond the smallest gain


def guessed_policy(whole: WholeProcess[State, Control], meter: Meter) -> list[int]:
    """For each state, the number of a row. Sweeps go to and fro, and use each new value at once."""
    bits = max(0, whole.unit_bits + BITS)
    z, policy = [0] * len(whole.rows), [0] * len(whole.rows)
    order, calm = list(enumerate(whole.rows)), 0
    for _ in range(MOST_SWEEPS):
        meter.spend(whole.step_work)
        z_before, policy_before = list(z), list(policy)
        order.reverse()
        for i, rows in order:
            totals = scaled_totals(rows, z, bits)
            z[i] = max(totals)
            if totals[policy[i]] < z[i]:
                policy[i] = totals.index(z[i])
        calm = calm + 1 if policy == policy_before else 0
        if calm == CALM_SWEEPS or z == z_before:
            break
    return policy
