"""Drafts of `staged` and `markov`."""

from fractions import Fraction
from itertools import pairwise, product

from dpref.models.markov import Action, Markov
from dpref.models.staged import Staged, Transition
from dpref.oracle.cases.drafts.drawing import HALF, ONE, Drawing


def _many_names(count: int) -> list[str]:
    return ["A", *(f"S{i}" for i in range(2, count + 1))]


def staged(d: Drawing) -> Staged:
    multiply = d.has("product")
    n = d.dice.roll(*(20, 24) if d.has("many-steps", 0) else (1, 4))
    dice, names = d.for_cells(9 * n), list("ABC"[: d.one(2, 3, 3)])
    if d.exactly:
        n, names = d.exactly.steps, _many_names(d.exactly.width)
    gain = d.gains(dice, multiply)

    def some_states() -> list[str]:
        return [d.one(*names) for _ in range(d.dice.roll(1, 3))]

    def step() -> list[Transition]:
        if d.exactly:  # few transitions, yet every state is used and has a way on
            pairs = {*product(["A"], names), *product(names, ["A"])}
            return [Transition(a, b, gain()) for a, b in sorted(pairs)]
        return [Transition(a, b, gain()) for a, b in product(names, names) if dice.roll(0, 2)]

    return Staged(
        start=some_states() if d.has("starts") else ["A"],
        end=some_states() if d.has("end") else None,
        steps=[step() for _ in range(n)],
        goal=d.goal(),
        combine="product" if multiply else "sum",
    )


def _horizon(d: Drawing) -> int:
    return d.exactly.steps if d.exactly else d.dice.roll(1, 4)


def markov(d: Drawing) -> Markov:
    """Undiscounted and endless, each action may lead to a later state, so every policy ends."""
    if d.has("loops"):
        return _with_loops(d)
    dice, names = d.dice, [*"ABCDE"[: d.dice.roll(1, 5)], "end"]
    if d.exactly:
        names = [*_many_names(d.exactly.width), "end"]
    plain = d.has("undiscounted", 4) and "infinite" not in d.domain.skip
    endless, whole = plain or d.has("infinite", 1), "decimals" in d.domain.skip
    gain, parts = d.gains(dice), 1 if whole else d.one(2, 4, 10, *[3] * d.domain.exact)

    def action(i: int, name: str) -> Action:
        cuts = sorted(dice.roll(1, parts) for _ in range(dice.roll(0, 2)))
        to: dict[str, Fraction] = {}
        for low, high in pairwise([0, *cuts, parts]):
            target = dice.one(*names[i + 1 if plain and not low else 0 :])
            to[target] = to.get(target, 0) + Fraction(high - low, parts)
        each = dice.roll(0, 3) == 3
        return Action(names[i], name, {target: gain() for target in to} if each else gain(), to)

    actions = [action(i, a) for i in range(len(names) - 1) for a in "abc"[: dice.roll(1, 3)]]
    factors = [ONE] * (not endless) + [HALF, ONE * 9 / 10, ONE * 19 / 20] * (endless or not whole)
    reached = sorted({name for a in actions for name, _ in a.to})
    return Markov(
        horizon="infinite" if endless else _horizon(d),
        discount=ONE if plain else d.one(*factors),
        actions=actions,
        start=d.one(*names[:-1]),
        final={name: gain() for name in reached if dice.roll(0, 1)},
        goal=d.goal(),
    )


def _with_loops(d: Drawing) -> Markov:
    """No discount. An action that may end the process has any gain; the others are free or lose."""
    dice, names, goal = d.dice, [*"ABCDE"[: d.dice.roll(1, 5)]], d.goal()
    if d.exactly:
        names = _many_names(d.exactly.width)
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
