"""The model `general` beside a recursion written by hand for each exercise, and beside didppy.

Run as a script, it is one of those peers: general.py PEER EXERCISE FILE.
"""

import json
import random
import sys
from fractions import Fraction
from functools import cache

MOST = 100  # of the stock, and of an order
CHANCES = ["0.05", "0.05", "0.1", "0.1", "0.2", "0.2", "0.1", "0.1", "0.05", "0.05"]


def knapsack():
    rolls = random.Random(1)
    weights = [rolls.randint(1, 50) for _ in range(100)]
    return {
        "by_step": {"weight": weights, "value": [rolls.randint(1, 100) for _ in weights]},
        "start": {"room": 1000},
        "controls": {"take": "0..1"},
        "next": {"room": "room - weight * take"},
        "require": "next.room >= 0",
        "gain": "value * take",
    }


def inventory():
    rolls = random.Random(1)
    return {
        "goal": "min",
        "by_step": {"demand": [rolls.randint(10, 60) for _ in range(52)]},
        "start": {"stock": 0},
        "controls": {"made": f"0..{MOST}"},
        "next": {"stock": "stock + made - demand"},
        "require": f"0 <= next.stock <= {MOST}",
        "gain": "(80 + 2 * made if made > 0 else 0) + next.stock",
    }


def uncertain():
    return {
        "goal": "min",
        "by_step": {"price": [2 + k % 3 for k in range(52)]},
        "start": {"stock": 0},
        "controls": {"order": "0..50 - stock"},
        "random": {"demand": {"values": "0..9", "probability": CHANCES}},
        "next": {"stock": "max(0, stock + order - demand)"},
        "gain": "(20 + price * order if order > 0 else 0) + next.stock"
        " + 9 * max(0, demand - stock - order)",
    }


def cached_uncertain(price):
    chances = list(map(Fraction, CHANCES))

    @cache
    def least(k, stock):
        if k == len(price):
            return 0
        return min(
            (20 + price[k] * order if order else 0)
            + sum(
                p * (left + 9 * max(0, demand - stock - order) + least(k + 1, left))
                for demand, p in enumerate(chances)
                for left in [max(0, stock + order - demand)]
            )
            for order in range(51 - stock)
        )

    return float(least(0, 0))


def cached_knapsack(weight, value):
    @cache
    def best(k, room):
        if k == len(weight):
            return 0
        without = best(k + 1, room)
        if weight[k] > room:
            return without
        return max(without, value[k] + best(k + 1, room - weight[k]))

    return best(0, 1000)


def cached_inventory(demand):
    @cache
    def least(k, stock):
        if k == len(demand):
            return 0
        return min(
            (80 + 2 * made if made else 0) + left + least(k + 1, left)
            for made in range(MOST + 1)
            if 0 <= (left := stock + made - demand[k]) <= MOST
        )

    return least(0, 0)


def didp_model(steps, start, maximize):
    import didppy as dp

    model = dp.Model(maximize=maximize)
    k = model.add_element_var(model.add_object_type(steps + 1), target=0)
    model.add_base_case([k == steps])
    return dp, model, k, model.add_int_var(target=start)


def didp_knapsack(weight, value):
    dp, model, k, room = didp_model(len(weight), 1000, maximize=True)
    weights, values = model.add_int_table([*weight, 0]), model.add_int_table([*value, 0])
    for take in (0, 1):
        cost, left = values[k] * take + dp.IntExpr.state_cost(), room - weights[k] * take
        effects = [(k, k + 1), (room, left)]
        model.add_transition(dp.Transition(str(take), cost, [k < len(weight), left >= 0], effects))
    return dp.ForwardRecursion(model, quiet=True).search().cost


def didp_inventory(demand):
    dp, model, k, stock = didp_model(len(demand), 0, maximize=False)
    demands = model.add_int_table([*demand, 0])
    for made in range(MOST + 1):
        left = stock + made - demands[k]
        cost = left + (80 + 2 * made if made else 0) + dp.IntExpr.state_cost()
        rules = [k < len(demand), left >= 0, left <= MOST]
        model.add_transition(dp.Transition(str(made), cost, rules, [(k, k + 1), (stock, left)]))
    return dp.ForwardRecursion(model, quiet=True).search().cost


EXERCISES = {
    "0/1 knapsack, 100 items, room 1,000": knapsack,
    "Inventory, 52 periods, stock and orders to 100": inventory,
}
PEERS = {"cached": "`functools.cache` on integers", "didp": "didppy, forward recursion"}


def section():
    from tests.benchmarks.commands import beside, saved  # which the peers must not pay for

    for title, exercise in EXERCISES.items():
        path = saved(model="general", **exercise())
        words = {
            name: [sys.executable, __file__, peer, exercise.__name__, path]
            for peer, name in PEERS.items()
        }
        beside(title, path, words, seconds=8)
    path = saved(model="general", **uncertain())
    command = [sys.executable, __file__, "cached", "uncertain", path]
    by_hand = {"`functools.cache` on fractions": command}
    beside("Random demand of 0 to 9, 52 periods, stock to 50", path, by_hand, seconds=16)


if __name__ == "__main__":
    peer, exercise, path = sys.argv[1:]
    with open(path) as stream:
        print(globals()[f"{peer}_{exercise}"](**json.load(stream)["by_step"]))
