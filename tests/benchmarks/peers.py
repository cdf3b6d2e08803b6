"""Other ways to solve an allocation, each run as a process: python peers.py NAME FILE.

The file is dpref's own JSON, with every amount allowed and incomes in hundredths. Each peer
imports only what it needs, and prints the value.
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


def cache_fraction(rows, budget):
    from fractions import Fraction

    return cached([[Fraction(income, 100) for income in row] for row in cents(rows)], budget)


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


def didppy_recursion(rows, budget):
    dp, model, _, _ = didp_model(cents(rows), budget)
    return dp.ForwardRecursion(model, quiet=True).search().cost / 100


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


PEERS = {
    "`functools.cache` on `Fraction`": cache_fraction,
    "`functools.cache` on scaled integers": cache_int,
    "didppy ForwardRecursion": didppy_recursion,
    "didppy APPS, with a Lagrangian bound": didppy_apps,
    "QuantEcon, one model per step (doubles)": quantecon,
    "scipy `milp`, presolve off (doubles)": scipy_milp,
    "numpy max-plus convolution (doubles, value only)": numpy_convolution,
}

if __name__ == "__main__":
    with open(sys.argv[2]) as stream:
        problem = json.load(stream)
    print(
        float(PEERS[sys.argv[1]]([e["income"] for e in problem["enterprises"]], problem["budget"]))
    )
