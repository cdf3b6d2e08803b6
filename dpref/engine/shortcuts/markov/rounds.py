"""Exact policy iteration in integers. From the same first policy, its rounds are the literal ones.

A policy is evaluated one strongly connected part at a time, and a part that a change of policy left
alone is not solved again. Actions are compared in scaled numbers, with a margin for the rounding;
only those that this cannot tell apart are compared in fractions.
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import chain, islice
from math import gcd, lcm
from typing import NamedTuple

from dpref.bellman import Control, State
from dpref.engine.markov import loops
from dpref.engine.markov.graphs import components
from dpref.engine.markov.solution import Round, Stage, first_actions
from dpref.engine.meter import Meter, fraction_work
from dpref.engine.shortcuts.lifted import lifted
from dpref.engine.shortcuts.markov.guessing import guessed_policy
from dpref.engine.shortcuts.markov.whole_process import (
    WholeAction,
    WholeProcess,
    scaled,
    scaled_totals,
    work_of,
)

BITS = 80  # of precision in a scaled value, beyond the smallest gain


class _Round(NamedTuple):
    """For each state: the row taken, what the policy earns, and the best rows against that."""

    policy: list[int]
    values: list[Fraction]
    best: list[list[int]]


def optimal_stage(whole: WholeProcess[State, Control], meter: Meter) -> Stage[State, Control]:
    """Z* and the actions that attain it.

    A guess is usually optimal or nearly so, but it can be worse than the first policy. So after one
    round, the rounds from the two take turns. With no discount, those from the guess may also
    come to nothing, or to a solution of Bellman's equation that is below 0 where one could rest.
    """
    process = whole.original
    first = loops.first_policy(process, whole.states, meter)
    resting = loops.resting(process, first)
    may_rest = [i for i, state in enumerate(whole.states) if state in resting]
    from_guess = _rounds(whole, guessed_policy(whole, meter), meter)
    from_first = _rounds(whole, whole.numbered(first), meter)
    for policy, values, best in chain(islice(from_guess, 1), _in_turn(from_guess, from_first)):
        is_stable = all(a in rows for a, rows in zip(policy, best, strict=True))
        if is_stable and all(values[i] >= 0 for i in may_rest):
            return loops.endless_stage(process, whole.by_state(values), whole.named(best))
    raise AssertionError("policy iteration ended at a policy that is not optimal")


def _in_turn(one: Iterator[_Round], other: Iterator[_Round]) -> Iterator[_Round]:
    """A round of each in turn, and then the rest of whichever is longer."""
    for found in one:
        yield found
        yield from islice(other, 1)
    yield from other


def every_round(
    whole: WholeProcess[State, Control], meter: Meter
) -> Iterator[Round[State, Control]]:
    """The rounds from the first policy, with no guess."""
    first = loops.first_policy(whole.original, whole.states, meter)
    for policy, values, _ in _rounds(whole, whole.numbered(first), meter):
        taken = whole.named([a] for a in policy)
        yield Round(first_actions(taken), whole.by_state(values))


def _rounds(
    whole: WholeProcess[State, Control], policy: list[int], meter: Meter
) -> Iterator[_Round]:
    """Equations 3.5 and 3.6 in turn. There is no round if the policy loses without bound."""
    values = [Fraction(0)] * len(policy)
    changed = set(range(len(policy)))
    while changed:
        taken = [rows[a] for rows, a in zip(whole.rows, policy, strict=True)]
        earned = _earned(taken, values, changed, meter)
        if earned is None:
            return
        values = earned
        best = _best_rows(whole, policy, values, meter)
        yield _Round(policy, values, best)
        changed = {i for i, a in enumerate(policy) if a not in best[i]}
        policy = [best[i][0] if i in changed else a for i, a in enumerate(policy)]


def _earned(
    taken: Sequence[WholeAction], before: Sequence[Fraction], changed: set[int], meter: Meter
) -> list[Fraction] | None:
    """The values of a policy that earned `before`, until the rows of some states were `changed`.
    None if it loses without bound."""
    meter.spend(4 * work_of(taken))
    values, stale = list(before), set(changed)
    for part in components({i: row.to for i, row in enumerate(taken)}):
        if stale.isdisjoint(part) and all(stale.isdisjoint(taken[i].to) for i in part):
            continue
        found = _part_values({i: taken[i] for i in part}, values, meter)
        if found is None:
            return None
        for i, value in found.items():
            values[i] = value
        stale.update(part)
    return values


def _part_values(
    part: Mapping[int, WholeAction], values: Sequence[Fraction], meter: Meter
) -> dict[int, Fraction] | None:
    """The values in a strongly connected part, from those of the states that it leads out to."""
    left, right = {}, {}
    for i, row in part.items():
        inside, outside = {i: row.denominator}, []
        for to, weight in zip(row.to, row.weights, strict=True):
            if to in part:
                inside[to] = inside.get(to, 0) - weight
            else:
                outside.append((weight, values[to]))
        numerator, denominator = _weighted_sum(row.gain, outside, meter)
        common = gcd(*inside.values()) or 1  # such as the denominator of the gain
        left[i] = {j: coefficient // common for j, coefficient in inside.items()}
        right[i] = numerator, denominator * common
    if not any(sum(inside.values()) for inside in left.values()):  # no way out, and no discount
        rests = not any(row.gain for row in part.values())
        return dict.fromkeys(part, Fraction(0)) if rests else None
    if len(part) > 1:
        return lifted(left, {i: Fraction(*ratio) for i, ratio in right.items()}, meter)
    [(i, (numerator, denominator))] = right.items()
    value = Fraction(numerator, denominator * left[i][i])
    meter.keep(value)
    return {i: value}


def _weighted_sum(
    constant: int, terms: Sequence[tuple[int, Fraction]], meter: Meter
) -> tuple[int, int]:
    """constant + Σ weight · value, as a numerator and a denominator that may share a factor."""
    denominator = lcm(*{value.denominator for _, value in terms})
    meter.spend(fraction_work(denominator) * (1 + len(terms)))
    products = (weight * z.numerator * (denominator // z.denominator) for weight, z in terms)
    return sum(products, constant * denominator), denominator


def _best_rows(
    whole: WholeProcess[State, Control],
    policy: Sequence[int],
    values: Sequence[Fraction],
    meter: Meter,
) -> list[list[int]]:
    """For each state, the rows whose Q is greatest against the values of the policy."""

    def total(i: int, a: int) -> Fraction:
        if a == policy[i]:
            return values[i]
        row = whole.rows[i][a]
        terms = [(weight, values[to]) for to, weight in zip(row.to, row.weights, strict=True)]
        numerator, denominator = _weighted_sum(row.gain, terms, meter)
        return Fraction(numerator, denominator * row.denominator)

    meter.spend(2 * whole.step_work)
    bits = max(0, whole.unit_bits + BITS)
    z = [scaled(value, bits) for value in values]
    found = []
    for i, rows in enumerate(whole.rows):
        totals = scaled_totals(rows, z, bits)
        least = max(totals) - 1  # a total was rounded twice, so it is short by less than 2
        close = [a for a, rounded in enumerate(totals) if rounded >= least]
        if len(close) > 1:
            exact = [total(i, a) for a in close]
            best = max(exact)
            close = [a for a, q in zip(close, exact, strict=True) if q == best]
        found.append(close)
    return found
