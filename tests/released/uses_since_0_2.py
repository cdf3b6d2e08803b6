"""Uses of what release 0.2.0 added, each giving text.

`outputs-0.2.0.json` is what this file prints when it is run with that release first on the path.
"""

import json
import sys
from functools import partial

import dpref
from dpref.oracle import testing
from tests.released import uses

SOLVER = """
import sys
n, budget, *cells = map(int, sys.stdin.read().split())
best = [0] + [-10**9] * budget
for k in range(n):
    row = [0, *cells[k * budget : (k + 1) * budget]]
    best = [max(best[b - x] + row[x] for x in range(b + 1)) for b in range(budget + 1)]
print("Profit:", best[budget])
"""
FILES = {
    **{f"{n}.json": dpref.dumps(dpref.example(n)) for n in ("mend-or-sell", "uncertain-returns")},
    "policy.json": '{"policy": {"good": "run", "worn": "run", "broken": "mend"}}',
    "values.json": '{"values": {"good": 49.49152542372881, "sold": 12}}',
    "roots.toml": 'model = "allocation"\nbudget = 4\n'
    'enterprises = [{income = {formula = "3 sqrt(x)", digits = 4}}, {income = "x²"}]\n',
    "totals.csv": "amount,North,South,total\n1,5,6,11\n2,9,8,17\n",
    "rows.txt": "0 5 9\n0 6 8\n0 1 12\n",
    "reply.txt": "Profit: 24.5 by 20 0 40\n",
    "known.txt": "# none fails\n",
    "solver.py": SOLVER,
}
MATRIX = "--layout no-zero --find-value :.(.+) --incomes 0..99 --skip decimals"
COMMANDS = [
    "solve mend-or-sell.json",
    "solve mend-or-sell.json --json --literal",
    "solve uncertain-returns.json --json --fast",
    "explain roots.toml --literal",
    "convert mend-or-sell.json",
    "check mend-or-sell.json policy.json",
    "check mend-or-sell.json values.json --literal",
    "solve roots.toml --json",
    "convert roots.toml --step 2",
    "solve plants.csv --years 2 --returned 0.5,0.6,0.7 --discount 0.9 --final 0.5x --json",
    "solve totals.csv --ignore total --json",
    "solve rows.txt --amounts none --enterprises-in rows --step 10 --json",
    r"check plants.csv reply.txt --find-value :.(\S+) --find-plan by(.*)",
    "vectors --model markov --tag undiscounted --tag min",
]
# A run may gain cases and keys. These are the ones that it must keep.
RUNS = [
    f"conform --json {MATRIX} --enterprises 2..3 --budget 1..4 --id allocation/seeded-7 "
    "--known-failures known.txt --jobs 1 --timeout 60 -- PYTHON solver.py",
    f"conform --json {MATRIX} --goal min --id allocation/seeded-9 -- PYTHON solver.py",
]


def command(line, files=FILES):
    return uses.command(line.replace("PYTHON", sys.executable), files)


def run(line, files=FILES):
    """The counts, and each case's outcome and verdict, with every key on a line."""
    output, _, status = command(line, files).rpartition("\n")
    report = json.loads(output)
    found = [f"{key} {report[key]}" for key in ("passed", "failed", "skipped")]
    for case in report["cases"]:
        found += [f"{key} {case[key]}" for key in ("id", "tags", "outcome", "verdict")]
    keys = sorted({*report, *(key for case in report["cases"] for key in case)} - {"hint"})
    return "\n".join([*found, *keys, status])


def members(name):
    solution = dpref.solve(dpref.example(name))
    found = [solution.status, solution.value, solution.values, solution.policy]
    found += [solution.optimal_actions, solution.optimum(1, solution.problem.start)]
    verdict = dpref.judge(solution.problem, {"value": 1})
    return "\n".join(map(repr, [*found, verdict.verdict, verdict.state]))


def seeded(**narrowing):
    """A known-failures file may name these ids, so each must keep its problem."""
    made = [case for case in testing.vectors(**narrowing) if "/seeded-" in case.id]
    return "\n".join(f"{case.id} {case.line}" for case in made[:40:4])


def from_arrays():
    problem = dpref.markov_from_arrays([[5, 10], [-1, -2]], [[[0.5, 0.5], [0, 1]]] * 2, 0.95)
    return dpref.dumps(problem)


NAMES = [*uses.NAMES, "Action", "Markov", "MarkovProcess", "markov_from_arrays"]
USES = {
    **{f"dpref {line}": partial(command, line) for line in COMMANDS},
    **{f"a run of {line}": partial(run, line) for line in RUNS},
    **{f"members of {n}": partial(members, n) for n in ("mend-or-sell", "uncertain-returns")},
    **{name: partial(uses.parameters, getattr(dpref, name)) for name in NAMES},
    "testing.vectors": partial(uses.parameters, testing.vectors),
    "members of a problem from arrays": from_arrays,
    "seeded cases": partial(seeded, goal="min", enterprises="1..3", budget=range(1, 4)),
    "public names": lambda: "\n".join(sorted(dpref.__all__)),
}

if __name__ == "__main__":
    outputs = {name: use().split("\n") for name, use in USES.items()}
    json.dump(outputs, sys.stdout, indent=0, ensure_ascii=False)
