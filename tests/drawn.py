"""Problems over years that are rougher, or more often tied, than those that solvers are sent."""

from fractions import Fraction
from itertools import accumulate

from hypothesis import strategies as st

import dpref

GOALS, SPENDS = st.sampled_from(["max", "min"]), st.sampled_from(["all", "at-most"])


@st.composite
def rough_years(draw, callables=True, methods=("discrete", "interpolated")):
    """Tables that start late or end early, returns of either sign, and Python's own functions."""
    past, years = draw(st.booleans()), draw(st.integers(1, 3))
    quarters = st.integers(-2, 5).map(lambda n: Fraction(n, 4))
    points = st.dictionaries(st.integers(0, 8).map(lambda n: Fraction(n, 2)), quarters, min_size=1)
    function = st.one_of(
        st.lists(quarters, min_size=1, max_size=2).map(dpref.Polynomial),
        points.map(lambda found: dpref.Table(sorted(found.items()))),
        *[quarters.map(lambda c: lambda x, past=0: c * x / (1 + past**2))] * callables,
    )
    entry = function | st.lists(function, min_size=years, max_size=years)
    keys = {
        "budget": draw(st.integers(0, 3)),
        "years": years,
        "enterprises": draw(
            st.lists(st.builds(dpref.YearlyEnterprise, entry, entry), min_size=1, max_size=2)
        ),
        "reinvest": draw(st.sampled_from([0, "1/3"])),
        "discount": draw(st.sampled_from([1, "1/3"])),
        "final": draw(st.none() | function),
        "goal": draw(GOALS),
    }
    if draw(st.sampled_from(methods)) == "interpolated":
        return dpref.MultiYear(method="interpolated", **keys)
    keys |= {"spend": draw(SPENDS), "keep": draw(st.sampled_from([0, 0, 1]))}
    return (dpref.AfterEffect if past else dpref.MultiYear)(step=draw(st.integers(1, 2)), **keys)


@st.composite
def convex_years(draw):
    """Few different coefficients, so that corners and whole faces often tie."""
    dice, goal, years = draw(st.randoms(use_true_random=True)), draw(GOALS), draw(st.integers(1, 3))
    sign, curved = (1 if goal == "max" else -1), dice.choice([0, 0, 0.3, 0.8])
    slopes = dice.choice([[0], [0, 1], [0, 1, 2], [-1, 0, 1, 3]])

    def income():
        if dice.random() >= curved:
            return dpref.Polynomial([0, sign * dice.choice(slopes)])
        if dice.random() < 0.5:
            return dpref.Polynomial([dice.randint(0, 1), dice.choice(slopes), Fraction(sign, 2)])
        ys = accumulate(sorted(dice.choice(slopes) for _ in range(3)), initial=0)
        points = [(x, sign * y) for x, y in enumerate(ys)]
        return dpref.Table([*points, (9, points[-1][1] + sign * 6 * max(slopes))])

    def returned():
        return dpref.Polynomial([0, dice.choice([0, "1/2", "1/2", 1, 1])])

    def entry(make):
        return [make() for _ in range(years)] if dice.random() < 0.4 else make()

    size = dice.choice([1, 2, 2, 3])
    return dpref.MultiYear(
        budget=Fraction(dice.randint(0, 8 if size < 3 else 5), 2),
        years=years,
        enterprises=[dpref.YearlyEnterprise(entry(income), entry(returned)) for _ in range(size)],
        goal=goal,
        spend=draw(SPENDS),
        discount=dice.choice([1, 1, "1/2"]),
        final=dice.choice([None, income()]),
    )


@st.composite
def rough_markov(draw, most=4):
    """Undiscounted ones too, whether they end or not."""
    dice = draw(st.randoms(use_true_random=True))
    names = [f"s{i}" for i in range(dice.randint(1, most))]
    gains = dice.choice([(-3, -1), (1, 3), (0, 1), (-9, 9)])

    def action(state, name):
        weights = {to: dice.randint(0, 2) for to in dice.choices([*names, "end"], k=3)}
        weights[dice.choice(list(weights))] += 1
        to = {to: Fraction(w, sum(weights.values())) for to, w in weights.items()}
        gain = dice.choice([dice.randint(*gains), {name: dice.randint(*gains) for name in to}])
        return dpref.Action(state, name, gain, to)

    actions = [action(state, name) for state in names for name in "abc"[: dice.randint(1, 3)]]
    reached = sorted({name for a in actions for name, _ in a.to})
    return dpref.Markov(
        horizon=dice.choice([1, 3, "infinite", "infinite"]),
        discount=dice.choice([1, 1, "1/2", "0.99"]),
        actions=actions,
        start=dice.choice(names),
        final={name: dice.randint(-5, 5) for name in reached if dice.random() < 0.5},
        goal=draw(GOALS),
    )
