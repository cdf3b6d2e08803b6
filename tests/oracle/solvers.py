"""A solver in doubles that shares no code with dpref, and faults beyond the catalogue for it."""

import math
from functools import cache
from itertools import pairwise, product

from tests import milp
from tests.brute import of_year

FAULTS = {
    "maximum-starts-at-0": "allocation chain staged multi-year after-effect",
    "marker-1e9": "allocation chain staged multi-year after-effect",
    "marker-1e18": "allocation chain staged multi-year",
    "marker-1e100": "allocation",
    "minus-one-means-none": "allocation",
    "int-max-means-none": "allocation",
    "rounds-to-cents": "allocation chain multi-year",
    "epsilon-1e-6": "allocation chain staged",
    "absolute-epsilon-1e-12": "allocation staged multi-year",
    "relative-epsilon-1e-8": "allocation staged",
    "ties-split-by-noise": "allocation chain",
    "count-wraps-at-32-bits": "allocation",
    "count-ignores-zero-factor": "allocation chain staged",
    "never-infeasible": "allocation chain staged multi-year after-effect",
    "zero-means-infeasible": "allocation",
    "adds-factors": "allocation chain staged",
    "null-ends-the-table": "allocation chain",
    "past-the-end-is-0": "allocation chain",
    "floors-budget-in-doubles": "allocation chain",
    "floors-budget": "allocation",
    "amount-in-8-bits": "allocation multi-year",
    "at-most-32-enterprises": "allocation",
    "stops-when-income-falls": "allocation",
    "row-by-last-amount": "chain",
    "row-includes-own-amount": "chain",
    "first-start-only": "staged",
    "ignores-end": "staged",
    "first-end-only": "staged",
    "dead-end-is-0": "staged",
    "memo-ignores-step": "staged multi-year",
    "floors-funds": "multi-year after-effect",
    "remainder-to-last": "multi-year after-effect",
    "idle-funds-lost": "multi-year after-effect",
    "ignores-keep": "multi-year after-effect",
    "keep-is-strict": "multi-year after-effect",
    "keep-every-year": "multi-year",
    "ignores-reinvest": "multi-year after-effect",
    "reinvestment-leaves-income": "multi-year after-effect",
    "first-year-functions": "multi-year after-effect",
    "first-year-share": "multi-year after-effect",
    "table-is-clamped": "multi-year after-effect",
    "table-is-stepwise": "multi-year after-effect",
    "drops-constant-term": "multi-year after-effect",
    "allows-debt-at-the-end": "multi-year",
    "funds-capped-at-budget": "multi-year",
    "nearest-node": "multi-year",
    "earned-as-estimate": "multi-year",
    "continuous-on-a-grid": "multi-year",
    "past-is-last-year": "after-effect",
    "past-includes-this-year": "after-effect",
    "past-is-shared": "after-effect",
    "powers-transposed": "after-effect",
}


def budget_model(p, fault):
    steps, rows = p["budget"] / p["step"], [e["income"] for e in p["enterprises"]]
    whole = int(steps if fault == "floors-budget-in-doubles" else steps + 1e-9)
    on_grid = abs(steps - round(steps)) < 1e-9 or fault == "floors-budget"
    idle = p["spend"] == "at-most"

    def income(k, given, j):
        row = rows[k]
        if p["model"] == "chain":
            given += j * (fault == "row-includes-own-amount" and k > 0)
            row = row[given] if given < len(row) else []
        if j >= len(row):
            return 0 if fault == "past-the-end-is-0" else None
        if fault == "null-ends-the-table" and None in row[:j]:
            return None
        return row[j] and float(row[j])

    def moves(k, state):
        left, given = state
        most, before = 0 if fault == "at-most-32-enterprises" and k >= 32 else left, -math.inf
        for j in range(most + 1):
            if (gain := income(k, given, j)) is not None:
                if fault == "stops-when-income-falls" and gain < before:
                    break
                amount, before = j * p["step"], gain
                yield amount, gain, (left - j, j if fault == "row-by-last-amount" else given + j)

    return len(rows), [(whole, 0)], moves, lambda state: idle or (state[0] == 0 and on_grid)


def staged_model(p, fault):
    def moves(k, state):
        return [(t["to"], float(t["gain"]), t["to"]) for t in p["steps"][k] if t["from"] == state]

    def accepts(state):
        end = p.get("end", [state])
        return fault == "ignores-end" or state in (end[:1] if fault == "first-end-only" else end)

    return len(p["steps"]), p["start"][: 1 if fault == "first-start-only" else None], moves, accepts


def value_of(function, x, past, fault):
    if "polynomial" in function:
        rows = [row if isinstance(row, list) else [row] for row in function["polynomial"]]
        x, past = (past, x) if fault == "powers-transposed" else (x, past)
        terms = ((i, j, c) for i, row in enumerate(rows) for j, c in enumerate(row))
        return sum(c * x**i * past**j for i, j, c in terms if i or fault != "drops-constant-term")
    points = function["table"]
    if fault == "table-is-clamped":
        x = min(max(x, points[0][0]), points[-1][0])
    for (a, fa), (b, fb) in pairwise(points):
        if a <= x < b:
            return float(fa) if fault == "table-is-stepwise" else fa + (fb - fa) * (x - a) / (b - a)
    return dict(points).get(x)


def yearly_model(p, fault):
    step, size = p.get("step", 1), len(p["enterprises"])
    idle = p["spend"] == "at-most"
    keep = 0 if fault == "ignores-keep" else p.get("keep", 0)

    def splits(funds):
        whole = math.floor(funds / step + 1e-12)
        odd = funds - whole * step if funds / step - whole > 1e-12 else 0
        found = set()
        for others in product(range(whole + 1), repeat=size - 1):
            for last in range(whole - sum(others) + 1):
                split, full = (
                    [float(j * step) for j in (*others, last)],
                    sum(others) + last == whole,
                )
                found |= {tuple(split)} if idle else set()
                for i in range(size - 1 if fault == "remainder-to-last" else 0, size * full):
                    found.add((*split[:i], split[i] + odd, *split[i + 1 :]))
        return sorted(found)

    def move(k, state, split):
        funds, *pasts = state
        totals = [a + b for a, b in zip(pasts, split, strict=True)]
        used = {"past-includes-this-year": totals, "past-is-shared": [sum(pasts)] * size}.get(
            fault, pasts
        )
        year = 0 if fault == "first-year-functions" else k
        incomes, returns = (
            [
                value_of(of_year(e[key], year), *pair, fault)
                for e, *pair in zip(p["enterprises"], split, used, strict=True)
            ]
            for key in ("income", "returned")
        )
        if None in incomes + returns:
            return None
        share = of_year(p["reinvest"], 0 if fault == "first-year-share" else k) * (
            fault != "ignores-reinvest"
        )
        left = funds - sum(split) if idle and fault != "idle-funds-lost" else 0
        after = max(left, 0) + sum(returns) + share * sum(incomes)
        after = {
            "floors-funds": after // step * step,
            "funds-capped-at-budget": min(after, p["budget"]),
        }.get(fault, after)
        least = keep if fault == "keep-every-year" else 0
        if after < least and not (fault == "allows-debt-at-the-end" and k == p["years"] - 1):
            return None
        totals = split if fault == "past-is-last-year" else totals
        gain = sum(incomes) * (1 - share * (fault == "reinvestment-leaves-income"))
        return list(split), gain, (after, *(totals if p["model"] == "after-effect" else pasts))

    def moves(k, state):
        return filter(None, (move(k, state, split) for split in splits(state[0])))

    def accepts(state):
        return not keep or (state[0] > keep if fault == "keep-is-strict" else state[0] >= keep)

    moves.one = move
    return p["years"], [(float(p["budget"]), *[0.0] * size)], moves, accepts


def spoilt(total, fault):
    """A total as a solver with faulty arithmetic holds it."""
    markers = {
        "minus-one-means-none": -1,
        "int-max-means-none": 2**31 - 1,
        "zero-means-infeasible": 0,
    }
    if total == markers.get(fault):
        return None
    return round(total, 2) if fault == "rounds-to-cents" else total


def solve(p, fault=None, pick=0):
    """An answer with the first optimal plan, or with the last if `pick` is -1."""
    if p.get("method") == "continuous" and fault is None:
        found = milp.solve(p)
        return {"value": found[0], "plan": found[1]} if found else {"status": "infeasible"}
    if p.get("method") == "continuous" and fault != "continuous-on-a-grid":
        return {"status": "unsupported"}
    if p.get("method") == "continuous":
        p = p | {"step": p["budget"] / 4 or 1, "years": min(p["years"], 4)}
    model = (
        staged_model if p["model"] == "staged" else yearly_model if "years" in p else budget_model
    )
    n, starts, moves, accepts = model(p, fault)
    multiply = p.get("combine") == "product" and fault != "adds-factors"
    sign = 1 if p["goal"] == "max" else -1
    first_seen = {}

    def choose(options):
        """The best total and the options that attain it."""
        options = [(total, *rest) for total, *rest in options if total is not None]
        if fault and fault.startswith("marker-"):
            options = [o for o in options if sign * o[0] > -float(fault[7:])]
        if not options:
            return None, []
        best = sign * max(sign * o[0] for o in options)
        noise = {
            "epsilon-1e-6": 1e-6,
            "absolute-epsilon-1e-12": 1e-12,
            "relative-epsilon-1e-8": 1e-8 * abs(best),
            "ties-split-by-noise": 0,
        }.get(fault, 1e-13 * max(abs(o[0]) for o in options) * (not multiply) + 1e-13 * abs(best))
        tied = [o for o in options if abs(o[0] - best) <= noise]
        return (max(best, 0) if fault == "maximum-starts-at-0" else tied[pick][0]), tied

    @cache
    def node(k, state):
        if k == n:
            return (float(multiply) if accepts(state) else None), []
        options = [(u, gain, after, z(k + 1, after)) for u, gain, after in moves(k, state)]
        options = [o for o in options if o[3] is not None]
        if fault == "dead-end-is-0" and not options:
            return 0.0, []
        if fault == "amount-in-8-bits":
            options = [
                o for o in options if max(o[0] if "years" in p else [o[0]]) < 256 * p["step"]
            ]
        return choose(
            (spoilt(g * r if multiply else g + r, fault), u, g, a) for u, g, a, r in options
        )

    def neighbours(state):
        j = state[0] / p["step"]
        j = round(j) if fault == "nearest-node" or abs(j - round(j)) < 1e-12 else j
        return [(f(j) * float(p["step"]), *state[1:]) for f in (math.floor, math.ceil)], j % 1

    def z(k, state):
        if p.get("method") == "interpolated":
            nodes, weight = neighbours(state)
            low, high = (node(k, s)[0] for s in nodes)
            return None if None in (low, high) else low + (high - low) * weight
        if fault == "memo-ignores-step" and k < n:
            k = max(k, first_seen.setdefault(state, k))
        return node(k, state)[0]

    @cache
    def ways(k, state, free):
        if k == n:
            return 1
        onward = (
            [(g, a) for _, g, a in moves(k, state) if z(k + 1, a) is not None]
            if free
            else [o[2:] for o in node(k, state)[1]]
        )
        zero = multiply and fault != "count-ignores-zero-factor"
        return sum(ways(k + 1, after, free or (zero and gain == 0)) for gain, after in onward)

    value, tied = choose((z(0, start), start) for start in starts)
    if value is None:
        return {"value": 0} if fault == "never-infeasible" else {"status": "infeasible"}
    state, earned = tied[pick][1], 0
    plan = [state] if p["model"] == "staged" else []
    for k in range(n):
        if p.get("method") == "interpolated" and fault in (None, "earned-as-estimate"):
            nodes, weight = neighbours(state)
            low, high = (node(k, s)[1][0][1] for s in nodes)
            u, gain, state = moves.one(
                k, state, [a + (b - a) * weight for a, b in zip(low, high, strict=True)]
            )
        elif p.get("method") == "interpolated" or not node(k, state)[1]:
            return {"value": value}
        else:
            _, u, gain, state = node(k, state)[1][pick]
        plan, earned = [*plan, u], earned + gain
    if p.get("method") in ("interpolated", "continuous"):
        return {"value": earned if fault == "earned-as-estimate" else value, "plan": plan}
    found = {"value": value, "plan": plan}
    if fault is None or fault.startswith(("count", "ties")):
        count = sum(ways(0, start, False) for _, start in tied)
        found["optimal_plans"] = count % 2**32 if fault == "count-wraps-at-32-bits" else count
    return found


def appendix(p):
    """The logic of the source's appendix program, for a chain of three that maximises a sum."""
    options = (p["model"], p["goal"], p.get("combine"), p.get("spend"), p.get("step"))
    if options != ("chain", "max", "sum", "all", 1) or len(p["enterprises"]) != 3:
        return {"status": "unsupported"}
    budget = p["budget"]

    def f(k, given, x):  # a forbidden amount scores 0
        table = p["enterprises"][k]["income"]
        return (table[given][x] or 0) if given < len(table) and x < len(table[given]) else 0

    def best(scores):  # each maximum starts at 0
        return max([(0, 0), *((score, x) for x, score in enumerate(scores))], key=lambda s: s[0])

    def second(x1):
        return best(f(1, x1, x) + f(2, x1 + x, budget - x1 - x) for x in range(budget - x1 + 1))

    value, x1 = best(f(0, 0, x) + second(x)[0] for x in range(budget))
    _, x3 = best(f(2, x, x1 + 1) for x in range(budget + 1))  # blind to the funds left and to x2
    return {"value": value, "plan": [x1, second(x1)[1], x3]}
