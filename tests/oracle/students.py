"""Allocation programs as students write them, with arrays and no knowledge of dpref's faults.

Each takes the table f, in which f[i][x] is an income, and gives a value and perhaps a plan.
"""

import struct
from functools import partial

NONE = float("-inf")


def forward(f, start=NONE, base=NONE, first_x=0, first_funds=0, held=lambda total: total, order=1):
    """dp[i][j] is the best of the first i enterprises with j funds."""
    f, budget = f[::order], len(f[0]) - 1
    dp = [[0] + [base] * budget] + [[0 if first_funds else start] + [start] * budget for _ in f]
    take = [[0] * (budget + 1) for _ in f]
    for i, row in enumerate(f):
        for j in range(first_funds, budget + 1):
            for x in range(first_x, j + 1):
                if (
                    dp[i][j - x] > NONE
                    and (total := held(dp[i][j - x] + held(row[x]))) > dp[i + 1][j]
                ):
                    dp[i + 1][j], take[i][j] = total, x
    plan, j = [], budget
    for i in reversed(range(len(f))):
        plan.insert(0, take[i][j])
        j -= take[i][j]
    return dp[-1][budget], plan[::order]


def from_the_last(f, start=NONE, again=False):
    """The last enterprise's incomes are the first table."""
    z = f[-1]
    for row in reversed(f if again else f[:-1]):
        z = [max(start, *(row[x] + z[j - x] for x in range(j + 1))) for j in range(len(row))]
    return z[-1], None


def below_the_funds(f):
    """The amounts run to one less than the funds."""
    z = f[-1]
    for row in reversed(f[:-1]):
        z = [max(row[x] + z[j - x] for x in range(max(j, 1))) for j in range(len(row))]
    return z[-1], None


def below_the_budget(f):
    budget = len(f[0]) - 1
    return forward([row[: max(budget, 1)] for row in f], base=0)


def never_subtracting(f):
    firsts = [forward(f[: i + 1])[1][-1] for i in range(len(f))]
    return forward(f)[0], firsts


def by_margins(f):
    plan = [0] * len(f)
    for _ in f[0][1:]:
        plan[max(range(len(f)), key=lambda i: f[i][plan[i] + 1] - f[i][plan[i]])] += 1
    return sum(row[x] for row, x in zip(f, plan, strict=True)), plan


def in_arrays(f, rows=None, columns=None):
    return forward([row[:columns] for row in f[:rows]])[0], None


def single(total):
    return struct.unpack("f", struct.pack("f", total))[0]


def in_32_bits(total):
    return (int(total) + 2**31) % 2**32 - 2**31


def value_of(program):
    return lambda f: (program(f)[0], None)


def plan_of(program):
    return lambda f: (None, program(f)[1])


def after(change, program=forward):
    return lambda f: change(*program(f))


def before(change, program=forward):
    return lambda f: program([[change(x, y) for x, y in enumerate(row)] for row in f])


def before_rows(change):
    return lambda f: forward([*map(change, f)])


def in_place(f):
    dp = [0] + [NONE] * (len(f[0]) - 1)
    for row in f:
        for j in range(len(dp)):
            dp[j] = max([dp[j], *(dp[j - x] + row[x] for x in range(1, j + 1))])
    return dp[-1] + sum(row[0] for row in f), None


# Each with the faults that it has.
CATALOGUED = {
    "one array": (in_place, ["repeats-an-enterprise"]),
    "base row of zeros": (partial(forward, base=0), ["leaves-funds-unspent"]),
    "the same, plan only": (plan_of(partial(forward, base=0)), ["leaves-funds-unspent"]),
    "best = 0": (partial(from_the_last, start=0), ["best-starts-at-zero"]),
    "tables of zeros": (partial(forward, start=0), ["best-starts-at-zero"]),
    "answer = 0": (after(lambda value, plan: (max(value, 0), plan)), ["best-starts-at-zero"]),
    "funds from 1": (partial(forward, first_funds=1), ["drops-income-at-zero"]),
    "the same, backwards": (partial(forward, first_funds=1, order=-1), ["drops-income-at-zero"]),
    "no f(0)": (before(lambda x, y: y * (x > 0)), ["drops-income-at-zero"]),
    "amounts from 1": (partial(forward, first_x=1), ["funds-everyone"]),
    "last twice": (partial(from_the_last, again=True), ["repeats-an-enterprise"]),
    "i < n": (lambda f: (forward(f[:-1] or f)[0], None), ["skips-an-enterprise"]),
    "margins": (by_margins, ["greedy"]),
    "plan not turned": (after(lambda value, plan: (value, plan[::-1])), ["plan-reversed"]),
    "float": (partial(forward, held=single), ["single-precision"]),
    "global arrays": (
        partial(forward, start=0, base=0, first_funds=1),
        ["best-starts-at-zero", "drops-income-at-zero", "leaves-funds-unspent"],
    ),
    "int": (
        partial(forward, held=lambda t: in_32_bits(t) if t == int(t) else t),
        ["overflows-32-bits"],
    ),
    "range(funds)": (below_the_funds, ["stops-one-short"]),
    "sum < budget": (below_the_budget, ["strict-budget"]),
    "one unit short": (value_of(before_rows(lambda row: row[:-1] or row)), ["strict-budget"]),
    "funds never fall": (never_subtracting, ["plan-keeps-funds"]),
    "minus one": (partial(forward, start=-1), ["small-infinity"]),
    "minus a billion": (partial(forward, start=-(10**9), base=-(10**9)), ["small-infinity"]),
    "10 rows": (partial(in_arrays, rows=10), ["size-limit"]),
    "budget of 15": (partial(in_arrays, columns=16), ["size-limit"]),
}
UNCATALOGUED = {
    "clamps incomes": before(lambda x, y: max(y, 0)),
    "absolute incomes": before(lambda x, y: abs(y)),
    "two units short": value_of(before_rows(lambda row: row[:-2] or row)),
    "never gives 2": before(lambda x, y: y if x != 2 else NONE),
    "adds 1": after(lambda value, plan: (value + 1, None)),
    "six digits": after(lambda value, plan: (float(f"{value:.6g}"), plan)),
    "modulo": after(lambda value, plan: (value % (10**9 + 7) if value > 0 else value, None)),
    "minus seven": partial(forward, start=-7),
    "sorted plan": after(lambda value, plan: (value, sorted(plan))),
    "its own budget in the plan": after(
        lambda value, plan: (value, [5 - sum(plan[1:]), *plan[1:]])
    ),
    "row maxima": lambda f: (sum(map(max, f)), None),
    "only pairs": lambda f: (forward(f[:2])[0], None),
    "the middle twice": lambda f: (forward([*f, f[len(f) // 2]])[0], None),
}
