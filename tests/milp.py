"""The continuous method as a mixed-integer program, solved by scipy in doubles.

Each enterprise, in each year, picks one linear piece (a binary) and an amount on it.
"""

from fractions import Fraction
from itertools import pairwise

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from tests.brute import apply, discount, of_year


def pieces(income, returned):
    """(start, length, values at the start, slopes) for each stretch on which both are linear."""
    tables = [[Fraction(x) for x, _ in f["table"]] for f in (income, returned) if "table" in f]
    low = max([Fraction(0), *(xs[0] for xs in tables)])
    high = min((xs[-1] for xs in tables), default=low + 1)
    cuts = [low, *sorted({x for xs in tables for x in xs if low < x < high}), high]
    for a, b in pairwise(cuts) if low <= high else ():
        starts = [apply(f, a) for f in (income, returned)]
        slopes = [(apply(f, b) - apply(f, a)) / (b - a or 1) for f in (income, returned)]
        yield a, (b - a if tables else None), starts, slopes


def solve(p):
    """The value and a plan, or None. Piece i has the variables 2i (chosen) and 2i + 1 (excess)."""
    size = len(p["enterprises"])
    every = [
        (year, i, *piece)
        for year in range(p["years"])
        for i, e in enumerate(p["enterprises"])
        for piece in pieces(of_year(e["income"], year), of_year(e["returned"], year))
    ]
    nothing = {"polynomial": [0]}  # the sale at the end is one more year, at enterprise 0
    every += [(p["years"], 0, *piece) for piece in pieces(p.get("final", nothing), nothing)]
    shape = (p["years"] + 1, size, 2 * len(every))
    chosen, amount, income, back = (np.zeros(shape) for _ in range(4))
    rows = []
    for j, (year, i, start, length, starts, slopes) in enumerate(every):
        both = (year, i, slice(2 * j, 2 * j + 2))
        chosen[both], amount[both] = (1, 0), (start, 1)
        income[both], back[both] = zip(starts, slopes, strict=True)
        if length is not None:
            row = np.zeros(shape[2])
            row[both[2]] = -length, 1
            rows.append((row, -np.inf, 0))
    rows += [(row, 1, 1) for row in chosen.reshape(-1, shape[2])[: p["years"] * size + 1]]
    budget, change = float(Fraction(p["budget"])), np.zeros(shape[2])
    for year in range(p["years"]):
        spent = amount[year].sum(0)
        rows.append((spent - change, budget if p["spend"] == "all" else -np.inf, budget))
        share = float(Fraction(of_year(p["reinvest"], year)))
        change = change - spent + back[year].sum(0) + share * income[year].sum(0)
    rows.append((change, float(Fraction(p["keep"])) - budget, np.inf))
    rows.append((amount[-1].sum(0) - change, budget, budget))
    gains = float(discount(p)) ** np.arange(shape[0]) @ income.sum(1)
    cost = gains / (abs(gains).max() or 1) * (-1000 if p["goal"] == "max" else 1000)
    constraints = LinearConstraint(*map(np.array, zip(*rows, strict=True)))
    binary = np.array([1, 0] * len(every))
    # HiGHS now and then stops at a worse plan, with presolve or without, so both are tried.
    given = {
        "constraints": constraints,
        "integrality": binary,
        "bounds": Bounds(0, np.where(binary, 1, np.inf)),
    }
    runs = [milp(cost, **given, options={"mip_rel_gap": 0, "presolve": on}) for on in (True, False)]
    if all(run.status == 2 for run in runs):
        return None
    found = min((run for run in runs if run.success), key=lambda run: run.fun)
    fixed = binary * found.x.round()  # solve again with the pieces fixed, for clean amounts
    x = milp(cost, constraints=constraints, bounds=Bounds(fixed, np.where(binary, fixed, np.inf))).x
    return float(gains @ x), (amount[:-1] @ x).tolist()
