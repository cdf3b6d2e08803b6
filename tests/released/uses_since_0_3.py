"""Uses of what release 0.3.0 added, each giving text.

`outputs-0.3.0.json` is what this file prints when it is run with that release first on the path.
"""

import json
import sys
from functools import partial

import dpref
from tests.released import uses, uses_since_0_2

EXAMPLES = ["knapsack-0-1", "inventory", "replacement", "two-resources", "mend-or-sell"]
FUNCTIONS = """
def invest(table, budget):
    best = table[0]
    for row in table[1:]:
        best = [max(best[b - x] + row[x] for x in range(b + 1)) for b in range(budget + 1)]
    return best[budget]

def short(table, budget):
    return invest(table, budget - 1)

def pack(room, weight, value):
    if not weight:
        return 0
    without = pack(room, weight[1:], value[1:])
    if weight[0] > room:
        return without
    return max(without, value[0] + pack(room - weight[0], weight[1:], value[1:]))

def iterate(P, discount):
    z = [0.0] * len(P)
    for _ in range(2000):
        z = [
            max(sum(p * (r + discount * z[t] * (not done)) for p, t, r, done in P[s][a])
                for a in P[s])
            for s in P
        ]
    return z
"""
FILES = {
    **{f"{name}.json": dpref.dumps(dpref.example(name)) for name in EXAMPLES},
    "lab.py": FUNCTIONS,
    "idle.json": '{"plan": [0, 0, 0, 0]}',
    "forward.json": '{"value": 24.5, "tables": [{"step": 1, "state": 20, "value": 8.5}]}',
    "report.md": "Incomes\n\n| x | A | B |\n| --- | --- | --- |\n| 1 | 5 | 6 |\n| 2 | 9 | 8 |\n",
}
COMMANDS = [
    *(f"{verb} {name}.json" for name in EXAMPLES for verb in ("solve", "solve --json", "explain")),
    "convert inventory.json",
    "explain chain-of-three.json",
    "explain --forward three-plants.json",
    "check knapsack-0-1.json idle.json",
    "check knapsack-0-1.json idle.json --json",
    "check three-plants.json forward.json --forward --json",
    "solve report.md --json",
    "vectors --model general",
    "vectors --tag loops --tag min",
]
SMALL = "--enterprises 2..3 --budget 1..4 --incomes 0..50 --skip decimals"
RUNS = [
    "conform --json --call invest(table,budget) --id allocation/rising* -- PYTHON lab.py",
    "conform --json --like knapsack-0-1.json --call pack(room,weight,value) --id general/own "
    "--id general/seeded-3 -- PYTHON lab.py",
    "conform --json --call iterate(P,discount) --id markov/infinite/ends* -- PYTHON lab.py",
]
# The searches may find other cases. Their verdicts and their keys must stay.
SEARCHES = [
    f"probe --json {SMALL} --call invest(table,budget) -- PYTHON lab.py",
    f"probe --json {SMALL} --call short(table,budget) -- PYTHON lab.py",
    f"fuzz --json {SMALL} --seed 1 --seconds 2 --call short(table,budget) -- PYTHON lab.py",
]


def command(line):
    return uses.command(line.replace("PYTHON", sys.executable), FILES)


def search(line):
    output, _, status = command(line).rpartition("\n")
    report = json.loads(output)
    keys = [f"{key} {type(report[key]).__name__}" for key in sorted(report)]
    return "\n".join([report.get("outcome") or report["verdict"], *keys, status])


def from_gymnasium():
    table = {0: {0: [(0.5, 0, 1, False), (0.5, 1, 2, True)]}, 1: {0: [(1.0, 1, 0, True)]}}
    return dpref.dumps(dpref.markov_from_gymnasium(table, 0.9))


NAMES = ["General", "explain", "judge", "markov_from_arrays", "markov_from_gymnasium"]
USES = {
    **{f"dpref {line}": partial(command, line) for line in COMMANDS},
    **{f"a run of {line}": partial(uses_since_0_2.run, line, FILES) for line in RUNS},
    **{f"a run of {line}": partial(search, line) for line in SEARCHES},
    **{f"members of {name}": partial(uses.members, name) for name in EXAMPLES[:4]},
    **{name: partial(uses.parameters, getattr(dpref, name)) for name in NAMES},
    "members of a problem from Gymnasium": from_gymnasium,
    "seeded cases": partial(uses_since_0_2.seeded, like=dpref.example("replacement")),
    "public names": lambda: "\n".join(sorted(dpref.__all__)),
}

if __name__ == "__main__":
    outputs = {name: use().split("\n") for name, use in USES.items()}
    json.dump(outputs, sys.stdout, indent=0, ensure_ascii=False)
