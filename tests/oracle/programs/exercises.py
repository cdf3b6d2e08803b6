"""A solver for each bundled `general` example, as a student would write it from the statement.

With `slip=True` each has the fault that its docstring names.
"""

from functools import cache
from math import inf


def knapsack(room, weight, value, slip=False):
    """Slip: it takes each item once at most."""
    best = [0] * (room + 1)
    for w, v in zip(weight, value, strict=True):
        for left in range(room, w - 1, -1) if slip else range(w, room + 1):
            best[left] = max(best[left], best[left - w] + v)
    return best[room]


def knapsack_0_1(room, weight, value, slip=False):
    """Slip: it takes an item several times."""
    return knapsack(room, weight, value, not slip)


def knapsack_bounded(room, weight, value, stock, slip=False):
    """Slip: it takes three of an item at most."""
    counts = [min(count, 3) if slip else count for count in stock]
    copies = [i for i, count in enumerate(counts) for _ in range(count)]
    return knapsack_0_1(room, [weight[i] for i in copies], [value[i] for i in copies])


def rod_cutting(price, slip=False):
    """Slip: it always cuts."""
    best = [0]
    for length in range(1, len(price) + 1):
        pieces = range(1, max(2, length) if slip else length + 1)
        best.append(max(price[piece - 1] + best[length - piece] for piece in pieces))
    return best[-1]


def two_resources(tonnes, space, weight, volume, value, slip=False):
    """Slip: it never fills the space."""

    @cache
    def best(t, s):
        items = zip(weight, volume, value, strict=True)
        return max(
            (v + best(t - w, s - u) for w, u, v in items if w <= t and u <= s - slip), default=0
        )

    return best(tonnes, space)


def fixed_charge(order, opening, unit, capacity, slip=False):
    """Slip: a plant that makes one unit need not open."""
    cost = [0] + [inf] * order
    for fixed, each, most in zip(opening, unit, capacity, strict=True):
        cost = [
            min(cost[n - x] + each * x + fixed * (x > slip) for x in range(min(most, n) + 1))
            for n in range(order + 1)
        ]
    return cost[order]


def inventory(demand, setup, holding, slip=False):
    """Slip: the store holds three."""
    cost = {0: 0}
    for wanted in demand:
        before, cost = cost, {}
        for stock, made in ((stock, made) for stock in before for made in range(7)):
            left = stock + made - wanted
            if 0 <= left <= 4 - slip:
                total = before[stock] + (setup + made if made else 0) + holding * left
                cost[left] = min(cost.get(left, inf), total)
    return min(cost.values(), default=inf)


def workforce(need, slip=False):
    """Slip: it keeps no spare staff."""
    cost = {0: 0}
    for least in need:
        cost = {
            kept: 3 * (kept - least)
            + min(cost[had] + (5 + 2 * (kept - had) if kept > had else 0) for had in cost)
            for kept in range(least, least + 1 if slip else 8)
        }
    return min(cost.values())


def replacement(steps, age, price, profit, resale, slip=False):
    """Slip: the last machine is not sold."""

    @cache
    def best(years, age):
        if not years:
            return 0 if slip else resale[age]
        keeping = profit[age] + best(years - 1, age + 1) if age < 4 else -inf
        return max(keeping, profit[0] + resale[age] - price + best(years - 1, 1))

    return best(steps, age)


def yearly_inflow(water, inflow, price, slip=False):
    """Slip: the reservoir never overflows."""

    @cache
    def best(year, held):
        if year == len(inflow):
            return 0
        there = held + inflow[year]
        return max(
            (price[year] - used) * used + best(year + 1, min(there - used, 99 if slip else 5))
            for used in range(there + 1)
        )

    return best(0, water)


def minimax_route(leg, slip=False):
    """Slip: it takes the shortest leg each time."""

    def best(day, town):
        if day == len(leg):
            return 0
        ways = sorted((length, to) for to, length in enumerate(leg[day][town]))
        return min(max(length, best(day + 1, to)) for length, to in (ways[:1] if slip else ways))

    return best(0, 0)


def best_offer(steps, slip=False):
    """Slip: waiting is free."""
    worth = -inf
    for _ in range(steps):
        worth = sum(
            p * max(offer, worth - (not slip)) for offer, p in ((10, 0.5), (14, 0.3), (20, 0.2))
        )
    return worth


def gambler(money, slip=False):
    """Slip: he bets 1 each time."""
    chance = [0.0] * 5 + [1.0]
    for _ in range(300):
        for held in range(1, 5):
            bets = range(1, 2 if slip else min(held, 5 - held) + 1)
            chance[held] = max(0.4 * chance[held + bet] + 0.6 * chance[held - bet] for bet in bets)
    return chance[money]


def uncertain_demand(steps, slip=False):
    """Slip: it plans for the likeliest demand."""
    demands = [(1, 1)] if slip else [(0, 0.2), (1, 0.5), (2, 0.3)]

    @cache
    def cost(periods, stock):
        def after(level, wanted):
            left = max(0, level - wanted)
            return left / 2 + 6 * max(0, wanted - level) + cost(periods - 1, left)

        if not periods:
            return 0
        return min(
            (2 + level - stock) * (level > stock) + sum(p * after(level, d) for d, p in demands)
            for level in range(stock, 4)
        )

    return cost(steps, 0)
