"""A solver for the allocation model, in doubles."""

import json
import sys
from typing import Any


def solve(p: dict[str, Any]) -> dict[str, Any]:
    if p["model"] != "allocation":
        return {"status": "unsupported"}
    steps = int(p["budget"] / p["step"] + 1e-9)  # 0.3 / 0.1 is just under 3
    on_grid = abs(steps - p["budget"] / p["step"]) < 1e-9
    product, sign = p["combine"] == "product", 1 if p["goal"] == "max" else -1
    # For each number of steps spent so far: the best total, and its plan.
    best: dict[int, tuple[float, list[float]]] = {0: (float(product), [])}
    for enterprise in p["enterprises"]:
        before, best = best, {}
        for spent, (total, plan) in before.items():
            for j, income in enumerate(enterprise["income"][: steps - spent + 1]):
                if income is not None:
                    value = total * income if product else total + income
                    if spent + j not in best or sign * value > sign * best[spent + j][0]:
                        best[spent + j] = (value, [*plan, j * p["step"]])
    ends = [best[s] for s in best if p["spend"] == "at-most" or (s == steps and on_grid)]
    if not ends:
        return {"status": "infeasible"}
    value, plan = max(ends, key=lambda end: sign * end[0])
    return {"value": value, "plan": plan}


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(solve(json.loads(line))), flush=True)
