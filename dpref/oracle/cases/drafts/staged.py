"""Drafts of `staged`."""

from itertools import product

from dpref.models.staged import Staged, Transition
from dpref.oracle.cases.drafts.drawing import Drawing, many_names


def staged(d: Drawing) -> Staged:
    multiply = d.has("product")
    n = d.rng.randint(*(20, 24) if d.has("many-steps", 0) else (1, 4))
    rng, names = d.for_cells(9 * n), list("ABC"[: d.choice(2, 3, 3)])
    if d.exactly:
        n, names = d.exactly.steps, many_names(d.exactly.width)
    gain = d.gains(rng, multiply)

    def some_states() -> list[str]:
        return [d.choice(*names) for _ in range(d.rng.randint(1, 3))]

    def step() -> list[Transition]:
        if d.exactly:  # few transitions, yet every state is used and has a way on
            pairs = {*product(["A"], names), *product(names, ["A"])}
            return [Transition(a, b, gain()) for a, b in sorted(pairs)]
        return [Transition(a, b, gain()) for a, b in product(names, names) if rng.randint(0, 2)]

    return Staged(
        start=some_states() if d.has("starts") else ["A"],
        end=some_states() if d.has("end") else None,
        steps=[step() for _ in range(n)],
        goal=d.goal(),
        combine="product" if multiply else "sum",
    )
