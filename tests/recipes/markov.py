"""Recipes for `markov`."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import pairwise

from dpref.exact import Number
from dpref.oracle.cases.random_source import RandomSource
from tests.recipes.recipe import Data, Family, Recipe

TENTH = Fraction(1, 10)


def decisions(
    d: RandomSource,
    *,
    states: Sequence[str] = "ABC",
    ends: Sequence[str] = (),
    gains: tuple[int, int] = (0, 20),
    unit: Number = 1,
    base: Number = 0,
    parts: int = 10,
    by_destination: bool = False,
    worth: bool = False,
    onward: bool = False,
    zeros: bool = False,
    names: Sequence[str] = "xyz",
    counts: tuple[int, int] = (2, 3),
    **keys: object,
) -> Data:
    """With `onward`, each action may lead to a later state, so every policy ends."""
    every = [*states, *ends]

    def gain() -> Number:
        return base + unit * d.randint(*gains)

    def action(i: int, name: str) -> Data:
        to = dict.fromkeys([d.choice(*every)] * zeros, Fraction(0))
        cuts = sorted(d.randint(1, parts) for _ in range(d.randint(1, 2)))
        for low, high in pairwise([0, *cuts, parts]):
            if high > low:
                target = d.choice(*every[i + 1 if onward and not low else 0 :])
                to[target] = to.get(target, 0) + Fraction(high - low, parts)
        gained = {target: gain() for target in to} if by_destination else gain()
        return {"state": states[i], "action": name, "gain": gained, "to": to}

    actions = [action(i, name) for i in range(len(states)) for name in names[: d.randint(*counts)]]
    named = sorted({name for a in actions for name in a["to"]})
    final = {name: gain() for name in named} if worth else {}
    return {
        "model": "markov",
        "start": d.choice(*states),
        "final": final,
        "actions": actions,
        **keys,
    }


def looping(
    d: RandomSource,
    *,
    states: Sequence[str] = "ABC",
    inner: tuple[int, int] = (0, 0),
    exits: tuple[int, int] = (1, 20),
    wait: str = "",
    absorbing: bool = False,
    worth: bool = False,
    goal: str = "max",
) -> Data:
    """No discount. Each state can move among the states at a gain from `inner`, and some can try
    an exit. `wait` says whether an action that stays for nothing comes "first" or "last"."""
    sign = 1 if goal == "max" else -1

    def action(state: str, name: str, gains: tuple[int, int], *targets: str) -> Data:
        share, to = Fraction(d.randint(1, 3), 4), dict.fromkeys(targets, Fraction(0))
        to[targets[0]] += share
        to[targets[-1]] += 1 - share
        return {"state": state, "action": name, "gain": sign * d.randint(*gains), "to": to}

    actions = []
    for state in states:
        own = [action(state, name, inner, d.choice(*states), d.choice(*states)) for name in "xy"]
        if state == states[-1] or d.randint(0, 1):
            own.insert(
                d.randint(0, 2), action(state, "exit", exits, "end", d.choice("end", *states))
            )
        if wait:
            own.insert(0 if wait == "first" else len(own), action(state, "wait", (0, 0), state))
        actions += own
    if absorbing:
        actions.append(action("end", "stay", (0, 0), "end"))
    final = {name: sign * d.randint(-9, 9) for name in (*states, "end")} if worth else {}
    keys = {"horizon": "infinite", "goal": goal, "start": d.choice(*states), "final": final}
    return {"model": "markov", **keys, "actions": actions}


def bait(d: RandomSource, *, bait_first: bool, goal: str = "max") -> Data:
    """No discount. Waiting is free, and the bait gains at once but then loses more. Value iteration
    from zero sees the gain first, and waiting then keeps that value for ever."""
    sign, gain = 1 if goal == "max" else -1, d.randint(1, 9)
    share, loss = Fraction(d.randint(1, 4), 4), 4 * gain + d.randint(1, 9)
    lured = [
        {"state": "A", "action": "wait", "gain": 0, "to": {"A": 1}},
        {"state": "A", "action": "take", "gain": sign * gain, "to": {"B": share, "end": 1 - share}},
    ]
    paying = [
        {"state": "B", "action": "on", "gain": 0, "to": {"C": 1}},
        {"state": "C", "action": "pay", "gain": -sign * loss, "to": {"end": 1}},
    ]
    actions = lured + paying if bait_first else paying + lured
    return {
        "model": "markov",
        "horizon": "infinite",
        "goal": goal,
        "start": "A",
        "actions": actions,
    }


def _as_gymnasium_has_them() -> Iterator[Recipe]:
    make = partial(decisions, horizon="infinite", discount=9 * TENTH, by_destination=True)
    recipe = Family("markov/gymnasium", make, 2)
    going_on = "Adding the next state's value, though `done` is true."
    yield recipe("done", going_on, "done", ends=["done"], copies=3)
    yield recipe("done-costs", going_on, "done", ends=["done"], goal="min", copies=1)
    ending = {"ends": ["done"], "discount": 1, "onward": True, "copies": 1}
    yield recipe("done-undiscounted", going_on, "done undiscounted", **ending)
    overwriting = "Keeping only one of the outcomes that have the same next state."
    yield recipe("repeats", overwriting, "repeats", names=["slip"], copies=3)
    slipping = ending | {"names": ["slip", "y", "z"], "ends": ["end"]}
    yield recipe("repeats-undiscounted", overwriting, "repeats undiscounted", **slipping)


def _loops() -> Iterator[Recipe]:
    recipe = partial(Family("markov/loops", looping, 2), tags="loops")
    never_leaving = "Taking an action that attains the equation but never leaves."
    yield recipe("free", never_leaving, copies=4)
    yield recipe("free-costs", never_leaving, goal="min")
    yield recipe("wait-first", never_leaving, wait="first", inner=(-2, 0), copies=3)
    yield recipe("wait-last", never_leaving, wait="last", inner=(-2, 0), copies=3)
    baited = partial(Family("markov/loops", bait, 2), tags="loops")
    stuck = "Value iteration from zero, which reaches a wrong fixed point."
    yield baited("bait-first", stuck, bait_first=True)
    yield baited("bait-last", stuck, bait_first=False)
    yield baited("bait-costs", stuck, bait_first=True, goal="min", copies=1)
    yield recipe("one-state", never_leaving, states="A", copies=1)
    yield recipe("12-states", never_leaving, states=[f"s{i}" for i in range(12)], copies=1)
    yield recipe("exit-pays", "Starting from a policy that never ends.", inner=(-3, -1), copies=3)
    yield recipe("exit-pays-costs", "Ignoring the goal.", inner=(-3, -1), goal="min")
    yield recipe("better-to-stay", "Insisting on an end.", exits=(-9, -1), inner=(-1, 0), copies=3)
    yield recipe("stay-or-leave", "Insisting on an end.", exits=(-9, 9), inner=(-2, 0), copies=4)
    yield recipe(
        "stay-or-leave-costs", "Insisting on an end.", exits=(-9, 9), inner=(-2, 0), goal="min"
    )
    yield recipe("end-as-a-loop", "A singular system.", inner=(-3, -1), absorbing=True, copies=3)
    yield recipe(
        "final-unused",
        "Counting `final` for a policy that never ends.",
        exits=(-20, 5),
        wait="first",
        worth=True,
        copies=3,
    )


def _any_horizon(recipe: Family) -> Iterator[Recipe]:
    ended = {"ends": ["end"], "worth": True}
    yield recipe("plain", "The equation itself; taking the likeliest outcome.", copies=4)
    yield recipe("minimum", "Ignoring the goal.", goal="min")
    yield recipe("all-losses", "A maximum that starts at 0.", gains=(-20, -1))
    yield recipe("both-signs", "Assuming gains of one sign.", gains=(-9, 9), unit=TENTH)
    yield recipe("gain-by-destination", "Taking one gain for all.", by_destination=True)
    yield recipe(
        "ends",
        "Ignoring `final` where there is no action.",
        unlike={"final": {}},
        copies=3,
        **ended,
    )
    yield recipe("certain", "Failing when nothing is random.", parts=1, copies=1)
    yield recipe("one-state", "Failing with a single state.", states="A", copies=1)
    yield recipe(
        "zero-probability", "Following a destination of probability 0.", zeros=True, **ended
    )
    yield recipe("ties", "Ties decided by rounding.", "ties", copies=3, gains=(0, 1), parts=2)
    yield recipe("numeric-names", "Reading names as numbers.", states=("10", "9", "09"), copies=1)
    yield recipe("odd-names", "Tripping over names.", states=("", 'é"', "__proto__"), copies=1)
    yield recipe(
        "runner-up-1e-7", "A coarse epsilon.", "close", base=1, unit=TENTH**7, gains=(0, 3)
    )
    yield recipe("tiny-1e-15", "An absolute epsilon.", unit=TENTH**15, copies=1)
    yield recipe(
        "billions", "Single precision; a marker of 1e9.", unit=10**9 + 7, gains=(-9, 3), copies=1
    )
    yield recipe(
        "20-states", "Arrays of fixed size.", states=[f"s{i}" for i in range(20)], copies=1
    )
    yield recipe("thirds", "Doubles.", "exact", parts=3, copies=1)


def recipes() -> Iterator[Recipe]:
    finite = Family("markov/finite", partial(decisions, horizon=3), 2)
    yield from _any_horizon(finite)
    yield finite("one-step", "Being off by one step.", horizon=1, worth=True)
    yield finite("final", "Ignoring `final` at the horizon.", unlike={"final": {}}, worth=True)
    yield finite("discount", "Discounting the first gain.", discount=9 * TENTH, copies=3)
    yield finite(
        "discounted-final", "Not discounting `final`.", discount=5 * TENTH, worth=True, ends=["end"]
    )
    yield finite("40-steps", "Listing every policy.", horizon=40, parts=2, copies=1)
    endless = Family(
        "markov/infinite", partial(decisions, horizon="infinite", discount=9 * TENTH), 2
    )
    yield from _any_horizon(endless)
    yield endless("patient", "Stopping value iteration early.", discount=1 - TENTH**2, copies=3)
    many = {"states": "ABCDEF", "names": [f"a{i}" for i in range(24)], "counts": (24, 24)}
    yield endless("24-actions", "Arrays of fixed size.", gains=(0, 99), **many)
    yield endless("impatient", "Discounting the first gain.", discount=TENTH)
    yield endless("final-unused", "Counting `final` where the process cannot end.", worth=True)
    undiscounted = {"discount": 1, "ends": ["end", "out"], "worth": True, "copies": 3}
    yield endless("always-ends", "Needing a discount.", "undiscounted", onward=True, **undiscounted)
    yield endless(
        "shortest-path",
        "Starting from a policy that never ends.",
        goal="min",
        gains=(1, 9),
        parts=2,
        **undiscounted,
    )
    yield from _loops()
    yield from _as_gymnasium_has_them()
