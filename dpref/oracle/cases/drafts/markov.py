"""Drafts of `markov`."""

from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise

from dpref.models.markov import Action, Markov
from dpref.oracle.cases.dice import Dice
from dpref.oracle.cases.drafts.drawing import HALF, ONE, Drawing, many_names

DISCOUNTS = (HALF, Fraction(9, 10), Fraction(19, 20))


def markov(d: Drawing) -> Markov:
    """With no discount and no horizon, each action may lead onward, so every policy ends."""
    if d.has("loops"):
        return _with_loops(d)
    dice, names = d.dice, [*_states(d), "end"]
    undiscounted = d.has("undiscounted", 4) and "infinite" not in d.domain.skip
    endless = undiscounted or d.has("infinite", 1)
    gain, parts = d.gains(dice), _parts(d)
    actions = []
    for i, state in enumerate(names[:-1]):
        first_targets = names[i + 1 :] if undiscounted else names
        for name in "abc"[: dice.roll(1, 3)]:
            to = _destinations(dice, parts, first_targets, names)
            actions.append(Action(state, name, _gain_of(dice, gain, to), to))
    reached = sorted({name for action in actions for name, _ in action.to})
    return Markov(
        horizon="infinite" if endless else _horizon(d),
        discount=ONE if undiscounted else _discount(d, endless),
        actions=actions,
        start=d.one(*names[:-1]),
        final={name: gain() for name in reached if dice.roll(0, 1)},
        goal=d.goal(),
    )


def _states(d: Drawing) -> list[str]:
    usual = list("ABCDE"[: d.dice.roll(1, 5)])
    return many_names(d.exactly.width) if d.exactly else usual


def _parts(d: Drawing) -> int:
    """The denominator of the probabilities."""
    if "decimals" in d.domain.skip:
        return 1
    return d.one(2, 4, 10, 3) if d.domain.exact else d.one(2, 4, 10)


def _destinations(
    dice: Dice, parts: int, first_targets: list[str], targets: list[str]
) -> dict[str, Fraction]:
    """Certainty, cut into pieces. The first, which is never empty, goes to a first target."""
    cuts = sorted(dice.roll(1, parts) for _ in range(dice.roll(0, 2)))
    to: dict[str, Fraction] = {}
    for low, high in pairwise([0, *cuts, parts]):
        target = dice.one(*(targets if low else first_targets))
        to[target] = to.get(target, 0) + Fraction(high - low, parts)
    return to


def _gain_of(
    dice: Dice, gain: Callable[[], Fraction], to: dict[str, Fraction]
) -> Fraction | dict[str, Fraction]:
    """One gain, or now and then one for each destination."""
    if dice.roll(0, 3) == 3:
        return {target: gain() for target in to}
    return gain()


def _horizon(d: Drawing) -> int:
    return d.exactly.steps if d.exactly else d.dice.roll(1, 4)


def _discount(d: Drawing, endless: bool) -> Fraction:
    if endless:
        return d.one(*DISCOUNTS)
    return d.one(ONE) if "decimals" in d.domain.skip else d.one(ONE, *DISCOUNTS)


def _with_loops(d: Drawing) -> Markov:
    """No discount. An action that may end the process has any gain; the others are free or lose."""
    dice, names, goal = d.dice, _states(d), d.goal()
    gain, most_outcomes = d.gains(dice), 1 if "decimals" in d.domain.skip else 2
    loss_sign = -1 if goal == "max" else 1

    def action(state: str, name: str) -> Action:
        targets = sorted({dice.one(*names, "end") for _ in range(dice.roll(1, most_outcomes))})
        to = dict.fromkeys(targets, Fraction(1, len(targets)))
        if "end" in to:
            return Action(state, name, gain(), to)
        is_free = dice.roll(0, 2) < 2
        return Action(state, name, 0 if is_free else loss_sign * abs(gain()), to)

    actions = [action(state, name) for state in names for name in "abc"[: dice.roll(1, 3)]]
    can_end = any("end" in dict(a.to) for a in actions)
    final = {"end": gain()} if can_end and dice.roll(0, 1) else {}
    return Markov(horizon="infinite", actions=actions, start=d.one(*names), final=final, goal=goal)
