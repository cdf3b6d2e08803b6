"""Other solvers, each run as a process: python peers.py NAME FILE.

The file is dpref's own JSON; an allocation has every amount allowed and incomes in hundredths.
Each peer imports only what it needs, and prints the value.
"""

import json
import sys
from functools import cache


def cached(rows, budget):
    @cache
    def z(k, funds):
        if k == len(rows) - 1:
            return rows[k][funds]
        return max(rows[k][x] + z(k + 1, funds - x) for x in range(funds + 1))

    return z(0, budget)


def cents(rows):
    return [[round(100 * income) for income in row] for row in rows]


def cache_int(rows, budget):
    return cached(cents(rows), budget) / 100


def numpy_convolution(rows, budget):
    import numpy as np

    z = np.array(rows[-1], dtype=float)
    for row in rows[-2::-1]:
        best = np.full(budget + 1, -np.inf)
        for x, income in enumerate(row):
            np.maximum(best[x:], z[: budget + 1 - x] + income, out=best[x:])
        z = best
    return z[budget]


def numpy_windows(rows, budget):
    import numpy as np
    from numpy.lib.stride_tricks import sliding_window_view

    z = np.array(rows[-1], dtype=float)
    for row in rows[-2::-1]:
        windows = sliding_window_view(np.concatenate([np.full(budget, -np.inf), z]), budget + 1)
        z = (windows + np.array(row[::-1])).max(axis=1)
    return z[budget]


def scipy_milp(rows, budget):
    import numpy as np
    from scipy import sparse
    from scipy.optimize import Bounds, LinearConstraint, milp

    n, size = len(rows), budget + 1
    one_each = LinearConstraint(sparse.kron(sparse.eye(n), np.ones((1, size))), 1, 1)
    all_spent = LinearConstraint(np.tile(np.arange(size), n), budget, budget)
    options = {"presolve": False, "mip_rel_gap": 0}
    found = milp(
        -np.ravel(rows),
        constraints=[one_each, all_spent],
        integrality=1,
        bounds=Bounds(0, 1),
        options=options,
    )
    return -found.fun


def quantecon(rows, budget):
    """One DiscreteDP per step, in the state-action form with a sparse transition matrix."""
    import warnings

    import numpy as np
    from quantecon.markov import DiscreteDP
    from scipy import sparse

    warnings.simplefilter("ignore")  # about beta = 1
    funds, amounts = np.tril_indices(budget + 1)
    moves = sparse.csr_matrix((np.ones(len(funds)), (np.arange(len(funds)), funds - amounts)))
    z = np.array(rows[-1], dtype=float)
    for row in rows[-2::-1]:
        z = DiscreteDP(np.array(row)[amounts], moves, 1, funds, amounts).bellman_operator(z)
    return z[budget]


def didp_model(rows, budget):
    import didppy as dp

    model = dp.Model(maximize=True)
    k = model.add_element_var(model.add_object_type(len(rows) + 1), target=0)
    funds = model.add_int_var(target=budget)
    incomes = model.add_int_table([*rows, [0] * (budget + 1)])
    for x in range(budget + 1):
        cost, effects = incomes[k, x] + dp.IntExpr.state_cost(), [(k, k + 1), (funds, funds - x)]
        model.add_transition(dp.Transition(str(x), cost, [k < len(rows), funds >= x], effects))
    model.add_base_case([k == len(rows), funds == 0])
    return dp, model, k, funds


def didppy_apps(rows, budget):
    """With the Lagrangian bound: price·funds + what the rest would make at that price."""
    rows = cents(rows)
    dp, model, k, funds = didp_model(rows, budget)

    def profits(price):
        return [max(income - price * x for x, income in enumerate(row)) for row in rows]

    low, high = 0, 1000
    while low < high:  # the bound is convex in the price
        price = (low + high) // 2
        rising = budget + sum(profits(price + 1)) >= sum(profits(price))
        low, high = (low, price) if rising else (price + 1, high)
    each = profits(low)
    model.add_dual_bound(
        model.add_int_table([sum(each[i:]) for i in range(len(rows) + 1)])[k] + low * funds
    )
    return dp.APPS(model, quiet=True).search().cost / 100


def quantecon_markov(p):
    """An end is a state that stays. It needs a discount below 1, so 1 becomes 1 − 1e-12."""
    import numpy as np
    from quantecon.markov import DiscreteDP

    discount, actions = min(p.get("discount", 1), 1 - 1e-12), p["actions"]
    index = {name: int(name) for a in actions for name in (a["state"], *a["to"])}
    ends = index.keys() - {a["state"] for a in actions}
    actions += [{"state": end, "gain": 0, "to": {"out": 1}} for end in (*ends, "out")]
    index["out"] = len(index)
    q = np.zeros((len(actions), len(index)))
    for i, a in enumerate(actions):
        q[i, [index[name] for name in a["to"]]] = list(a["to"].values())
    r = [a["gain"] + p.get("final", {}).get(a["state"], 0) for a in actions]
    model = DiscreteDP(r, q, discount, [index[a["state"]] for a in actions], list(range(len(r))))
    return model.solve("policy_iteration").v[index[p["start"]]]


NUMPY = {
    "numpy, a loop over amounts (doubles, value only)": numpy_convolution,
    "numpy, `sliding_window_view` (doubles, value only)": numpy_windows,
}
ALLOCATION = NUMPY | {
    "didppy APPS, with a Lagrangian bound": didppy_apps,
    "QuantEcon, one model per step (doubles)": quantecon,
    "scipy `milp`, presolve off (doubles)": scipy_milp,
    "`functools.cache` on scaled integers": cache_int,
}
MARKOV = {"QuantEcon's policy iteration (doubles)": quantecon_markov}

if __name__ == "__main__":
    with open(sys.argv[2]) as stream:
        problem = json.load(stream)
    if sys.argv[1] in MARKOV:
        print(float(MARKOV[sys.argv[1]](problem)))
    else:
        rows = [e["income"] for e in problem["enterprises"]]
        print(float(ALLOCATION[sys.argv[1]](rows, problem["budget"])))
