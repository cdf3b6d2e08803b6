"""Drafts of `markov`."""

from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise

from dpref.models.markov import Action, Markov
from dpref.oracle.cases.drafts.drawing import HALF, ONE, Drawing, many_names
from dpref.oracle.cases.random_source import RandomSource

DISCOUNTS = (HALF, Fraction(9, 10), Fraction(19, 20))


def markov(d: Drawing) -> Markov:
    """With no discount and no horizon, each action may lead onward, so every policy ends."""
    if d.has("loops"):
        return _with_loops(d)
    rng, names = d.rng, [*_states(d), "end"]
    undiscounted = d.has("undiscounted", 4) and "infinite" not in d.domain.skip
    endless = undiscounted or d.has("infinite", 1)
    gain, parts = d.gains(rng), _parts(d)
    actions = []
    for i, state in enumerate(names[:-1]):
        first_targets = names[i + 1 :] if undiscounted else names
        for name in "abc"[: rng.randint(1, 3)]:
            to = _destinations(rng, parts, first_targets, names)
            actions.append(Action(state, name, _gain_of(rng, gain, to), to))
    reached = sorted({name for action in actions for name, _ in action.to})
    return Markov(
        horizon="infinite" if endless else _horizon(d),
        discount=ONE if undiscounted else _discount(d, endless),
        actions=actions,
        start=d.choice(*names[:-1]),
        final={name: gain() for name in reached if rng.randint(0, 1)},
        goal=d.goal(),
    )


def _states(d: Drawing) -> list[str]:
    usual = list("ABCDE"[: d.rng.randint(1, 5)])
    return many_names(d.exactly.width) if d.exactly else usual


def _parts(d: Drawing) -> int:
    """The denominator of the probabilities."""
    if "decimals" in d.domain.skip:
        return 1
    return d.choice(2, 4, 10, 3) if d.domain.exact else d.choice(2, 4, 10)


def _destinations(
    rng: RandomSource, parts: int, first_targets: list[str], targets: list[str]
) -> dict[str, Fraction]:
    """Certainty, cut into pieces. The first, which is never empty, goes to a first target."""
    cuts = sorted(rng.randint(1, parts) for _ in range(rng.randint(0, 2)))
    to: dict[str, Fraction] = {}
    for low, high in pairwise([0, *cuts, parts]):
        target = rng.choice(*(targets if low else first_targets))
        to[target] = to.get(target, 0) + Fraction(high - low, parts)
    return to


def _gain_of(
    rng: RandomSource, gain: Callable[[], Fraction], to: dict[str, Fraction]
) -> Fraction | dict[str, Fraction]:
    """One gain, or now and then one for each destination."""
    if rng.randint(0, 3) == 3:
        return {target: gain() for target in to}
    return gain()


def _horizon(d: Drawing) -> int:
    return d.exactly.steps if d.exactly else d.rng.randint(1, 4)


def _discount(d: Drawing, endless: bool) -> Fraction:
    if endless:
        return d.choice(*DISCOUNTS)
    return d.choice(ONE) if "decimals" in d.domain.skip else d.choice(ONE, *DISCOUNTS)


def _with_loops(d: Drawing) -> Markov:
    """No discount. An action that may end the process has any gain; the others are free or lose."""
    rng, names, goal = d.rng, _states(d), d.goal()
    gain, most_outcomes = d.gains(rng), 1 if "decimals" in d.domain.skip else 2
    loss_sign = -1 if goal == "max" else 1

    def action(state: str, name: str) -> Action:
        targets = sorted({rng.choice(*names, "end") for _ in range(rng.randint(1, most_outcomes))})
        to = dict.fromkeys(targets, Fraction(1, len(targets)))
        if "end" in to:
            return Action(state, name, gain(), to)
        is_free = rng.randint(0, 2) < 2
        return Action(state, name, 0 if is_free else loss_sign * abs(gain()), to)

    actions = [action(state, name) for state in names for name in "abc"[: rng.randint(1, 3)]]
    can_end = any("end" in dict(a.to) for a in actions)
    final = {"end": gain()} if can_end and rng.randint(0, 1) else {}
    return Markov(
        horizon="infinite", actions=actions, start=d.choice(*names), final=final, goal=goal
    )
