"""A second opinion on Markov problems that shares no code with dpref: try every policy."""

from fractions import Fraction
from itertools import permutations, product
from math import inf, prod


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


def recurrent(table, policy):
    """For each state, those that the policy may come to from it and then visits for ever."""
    reach = {s: {s} for s in table}
    for s, action in policy.items():
        reach[s] |= {t for t, share in table[s][action][1].items() if share}
    for via, s in product(table, table):
        if via in reach[s]:
            reach[s] |= reach[via]
    returning = {s for s in policy if all(s in reach[t] for t in reach[s])}
    return {s: reach[s] & returning for s in table}


def earnings(p, policy):
    """What a policy earns over an infinite horizon, by Cramer's rule. With no discount, a loop
    of gains of 0 is worth 0, and a state that may come to any other loop is lost."""
    table, discount = moves(p), Fraction(p["discount"])
    known = {s: Fraction(p["final"].get(s, 0)) for s in table if s not in policy}
    for s, visited in recurrent(table, policy).items() if discount == 1 else ():
        if any(table[t][policy[t]][0] for t in visited):
            known[s] = -inf if p["goal"] == "max" else inf
        elif s in visited:
            known[s] = Fraction(0)
    unknown = [s for s in policy if s not in known]
    chosen = [table[s][policy[s]] for s in unknown]
    left = [
        [(s == t) - discount * to.get(t, 0) for t in unknown]
        for s, (_, to) in zip(unknown, chosen, strict=True)
    ]
    right = [
        g + discount * sum(to[t] * known[t] for t in to if to[t] and t in known) for g, to in chosen
    ]
    return known | {
        s: determinant([[*row[:j], b, *row[j + 1 :]] for row, b in zip(left, right, strict=True)])
        / determinant(left)
        for j, s in enumerate(unknown)
    }


def policies(p):
    acting = {s: actions for s, actions in moves(p).items() if actions}
    return [dict(zip(acting, choice, strict=True)) for choice in product(*acting.values())]


def gains_for_ever(p):
    """The states and actions that gain, and that some undiscounted policy repeats for ever."""
    table, sign = moves(p), 1 if p["goal"] == "max" else -1
    return {
        (s, policy[s])
        for policy in (policies(p) if Fraction(p["discount"]) == 1 else ())
        for s, visited in recurrent(table, policy).items()
        if s in visited and sign * table[s][policy[s]][0] > 0
    }


def solve(p):
    """Z* before the first step, the optimal actions, and the names of which a refusal must give
    one. If there are any of those, there is no Z*."""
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
        return z, steps, []
    if gaining := gains_for_ever(p):
        return None, None, [f"action {a!r} in state {s!r}" for s, a in gaining]
    every = [earnings(p, policy) for policy in policies(p)]
    z = {s: best(values[s] for values in every) for s in table}
    if lost := [f"from state {s!r}" for s in z if abs(z[s]) == inf]:
        return None, None, lost
    return z, backed_up(z)[1], []
