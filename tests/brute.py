"""A second opinion that shares no code with dpref: list every plan, straight from the formats.

It takes a problem as plain data with every default written out, as a solver receives it.
"""

import json
from fractions import Fraction
from functools import cache
from itertools import pairwise, product
from math import ceil, floor, prod


class TooMany(Exception):
    """The problem is too large to list."""


def parse(line):
    return json.loads(line, parse_float=Fraction)


def number(value):
    return Fraction(value) if isinstance(value, str | float) else value


def of_year(entry, year):
    return entry[year] if isinstance(entry, list) else entry


def apply(function, x, past=0):
    """A function's value, or None outside its table."""
    if "polynomial" in function:
        rows = [row if isinstance(row, list) else [row] for row in function["polynomial"]]
        terms = ((number(c), i, j) for i, row in enumerate(rows) for j, c in enumerate(row) if c)
        return sum(c * prod([x] * i + [past] * j) for c, i, j in terms)
    points = [(number(a), number(b)) for a, b in function["table"]]
    for (a, fa), (b, fb) in pairwise(points):
        if a <= x <= b:
            return Fraction(fa * (b - x) + fb * (x - a), b - a)
    return dict(points).get(x)


def year_of(p, year, funds, split, pasts):
    """The income and the next funds, or None if the split is not allowed."""
    values = [
        [
            apply(of_year(e[key], year), x, past)
            for e, x, past in zip(p["enterprises"], split, pasts, strict=True)
        ]
        for key in ("income", "returned")
    ]
    if None in values[0] + values[1]:
        return None
    income, share = sum(values[0]), Fraction(of_year(p["reinvest"], year))
    after = funds - sum(split) + sum(values[1]) + share * income
    return None if after < 0 else (income, after)


def splits(p, funds, most):
    step, size = Fraction(p["step"]), len(p["enterprises"])
    grid = [j * step for j in range(floor(funds / step) + 1)]
    idle = p["spend"] == "at-most"
    if len(grid) ** (size - 1 + idle) > most:
        raise TooMany
    found = {s for s in product(grid, repeat=size) if sum(s) < funds} if idle else set()
    for others in product(grid, repeat=size - 1):
        if sum(others) <= funds:
            found |= {(*others[:i], funds - sum(others), *others[i:]) for i in range(size)}
    return sorted(found)


def discount(p):
    return Fraction(p.get("discount", 1))


def sale(p, funds):
    """What the funds left at the end are worth, or None if the plan may not end with them."""
    if funds < Fraction(p.get("keep", 0)):
        return None
    return apply(p["final"], funds) if "final" in p else 0


def yearly_plans(p, most):
    partial = [((), Fraction(p["budget"]), [0] * len(p["enterprises"]), 0)]
    if p["years"] > 20:
        raise TooMany
    for year in range(p["years"]):
        longer = []
        for plan, funds, pasts, total in partial:
            for split in splits(p, funds, most):
                if found := year_of(p, year, funds, split, pasts):
                    received = [a + b for a, b in zip(pasts, split, strict=True)]
                    gain = found[0] * discount(p) ** year
                    longer.append(((*plan, split), found[1], received, total + gain))
            if len(longer) > most:
                raise TooMany
        partial = longer
    ends = [(plan, total, sale(p, funds)) for plan, funds, _, total in partial]
    weight = discount(p) ** p["years"]
    return [(plan, total + weight * worth) for plan, total, worth in ends if worth is not None]


def combined(p, gains):
    return (prod if p["combine"] == "product" else sum)(map(number, gains))


def budget_plans(p, most):
    step, budget = Fraction(p["step"]), Fraction(p["budget"])
    partial, room = [((), ())], floor(budget / step)
    if len(p["enterprises"]) > 50:
        raise TooMany
    for enterprise in p["enterprises"]:
        longer = []
        for steps, gains in partial:
            given, row = sum(steps), enterprise["income"]
            if p["model"] == "chain":
                row = row[given] if given < len(row) else []
            longer += [
                ((*steps, j), (*gains, g))
                for j, g in enumerate(row[: room - given + 1])
                if g is not None
            ]
            if len(longer) > most:
                raise TooMany
        partial = longer
    return [
        (tuple(j * step for j in steps), combined(p, gains))
        for steps, gains in partial
        if p["spend"] == "at-most" or sum(steps) * step == budget
    ]


def staged_plans(p, most):
    partial = [((state,), ()) for state in p["start"]]
    for step in p["steps"]:
        partial = [
            ((*path, t["to"]), (*gains, t["gain"]))
            for path, gains in partial
            for t in step
            if t["from"] == path[-1]
        ]
        if len(partial) > most:
            raise TooMany
    return [(path, combined(p, g)) for path, g in partial if path[-1] in p.get("end", path)]


def every_plan(p, most=20_000):
    """Every admissible plan with its total, in order."""
    lister = (
        staged_plans if p["model"] == "staged" else yearly_plans if "years" in p else budget_plans
    )
    return sorted(lister(p, most))


def best(goal, plans):
    """The value and all the optimal plans."""
    value = (max if goal == "max" else min)((total for _, total in plans), default=None)
    return value, [plan for plan, total in plans if total == value]


def solve(p, most=20_000):
    return best(p["goal"], every_plan(p, most))


def estimate(p):
    """The interpolated method's value, by plain recursion."""
    step, nothing = Fraction(p["step"]), [0] * len(p["enterprises"])

    @cache
    def z(year, funds):
        if year == p["years"]:
            return sale(p, funds)
        if funds % step:
            low, high = (z(year, f(funds / step) * step) for f in (floor, ceil))
            return None if None in (low, high) else low + (high - low) * (funds % step) / step
        moves = filter(None, (year_of(p, year, funds, s, nothing) for s in splits(p, funds, 10**6)))
        totals = [(income, z(year + 1, after)) for income, after in moves]
        totals = [income + discount(p) * rest for income, rest in totals if rest is not None]
        return (max if p["goal"] == "max" else min)(totals, default=None)

    return z(0, Fraction(p["budget"]))


def earnings(p, plan):
    """What a multi-year plan with any amounts earns; it must be admissible."""
    funds, total = Fraction(p["budget"]), 0
    for year, split in zip(range(p["years"]), plan, strict=True):
        assert min(split) >= 0
        assert sum(split) == funds if p["spend"] == "all" else sum(split) <= funds
        income, funds = year_of(p, year, funds, split, [0] * len(split))
        total += income * discount(p) ** year
    return total + sale(p, funds) * discount(p) ** p["years"]


def best_of_corners(p):
    """The best among the plans that give each year's funds to one enterprise."""
    size, totals = len(p["enterprises"]), []
    for favoured in product(range(size), repeat=p["years"]):
        funds, plan = Fraction(p["budget"]), []
        for year, i in enumerate(favoured):
            plan.append([funds * (i == j) for j in range(size)])
            funds = year_of(p, year, funds, plan[-1], [0] * size)[1]
        totals.append(earnings(p, plan))
    return (max if p["goal"] == "max" else min)(totals)
