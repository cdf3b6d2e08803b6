"""A second opinion on Markov problems that shares no code with dpref: try every policy."""

from fractions import Fraction
from itertools import permutations, product
from math import prod


def moves(p):
    """For each state and action, the expected gain and the probability of each destination."""
    table = {name: {} for a in p["actions"] for name in (a["state"], *a["to"])}
    for a in p["actions"]:
        to = {name: Fraction(share) for name, share in a["to"].items()}
        gains = a["gain"] if isinstance(a["gain"], dict) else dict.fromkeys(to, a["gain"])
        table[a["state"]][a["action"]] = sum(to[name] * Fraction(gains[name]) for name in to), to
    return table


def determinant(rows):
    def sign(order):
        return (-1) ** sum(a > b for i, a in enumerate(order) for b in order[i:])

    terms = (
        (o, prod(row[j] for row, j in zip(rows, o, strict=True)))
        for o in permutations(range(len(rows)))
    )
    return sum(sign(order) * term for order, term in terms if term)


def endless_values(p, table, final, policy):
    """By Cramer's rule; None if the policy may never end."""
    discount, acting = Fraction(p["discount"]), list(policy)
    chosen = [table[s][policy[s]] for s in acting]
    left = [
        [(s == t) - discount * to.get(t, 0) for t in acting]
        for s, (_, to) in zip(acting, chosen, strict=True)
    ]
    right = [
        g + discount * sum(to[t] * final[t] for t in to if t not in policy) for g, to in chosen
    ]
    if not (below := determinant(left)):
        return None
    return final | {
        s: determinant([[*row[:j], b, *row[j + 1 :]] for row, b in zip(left, right, strict=True)])
        / below
        for j, s in enumerate(acting)
    }


def solve(p):
    """Z* before the first step, and for each step the optimal actions. Policies that never end
    are passed over, and are counted third."""
    table, best = moves(p), max if p["goal"] == "max" else min
    final = {s: Fraction(p["final"].get(s, 0)) for s in table}
    acting = {s: actions for s, actions in table.items() if actions}

    def backed_up(z):
        totals = {
            s: {
                a: g + Fraction(p["discount"]) * sum(to[t] * z[t] for t in to)
                for a, (g, to) in actions.items()
            }
            for s, actions in acting.items()
        }
        z = final | {s: best(q.values()) for s, q in totals.items()}
        return z, {s: [a for a in q if q[a] == z[s]] for s, q in totals.items()}

    if p["horizon"] != "infinite":
        z, steps = final, []
        for _ in range(int(p["horizon"])):
            z, optimal = backed_up(z)
            steps.insert(0, optimal)
        return z, steps, 0
    policies = (dict(zip(acting, choice, strict=True)) for choice in product(*acting.values()))
    every = [endless_values(p, table, final, policy) for policy in policies]
    if not any(every):
        return None, None, len(every)
    z = {s: best(values[s] for values in every if values) for s in table}
    return z, backed_up(z)[1], every.count(None)
