"""Uses of the public names, commands and flags on the examples, each giving text.

`outputs-0.1.0.json` is what this file prints when it is run with that release on the path.
"""

import inspect
import io
import json
import sys
import tempfile
from contextlib import chdir, redirect_stderr, redirect_stdout
from functools import partial
from pathlib import Path

import dpref
from dpref.cli.main import main
from dpref.oracle import strategies, testing

EXAMPLES = [
    "after-effect",
    "chain-of-three",
    "linear-four-years",
    "shortest-route",
    "tables-three-years",
    "three-plants",
]
FILES = {
    "plants.csv": "amount,North,South,East\n20,8.5,5,6\n40,12,11.5,16\n60,17,18,20\n",
    "poor.json": '{"plan": [2, 3, 1]}',
    "rounded.json": '{"value": 15.1001}',
}
COMMANDS = [
    *(
        f"{command} {name}.json"
        for name in EXAMPLES
        for command in ("solve", "solve --json --all", "solve --fast --limit 2 --json", "explain")
    ),
    *(f"{command} after-effect.json" for command in ("convert", "explain --format html --full")),
    "explain --format markdown three-plants.json",
    "example",
    "example three-plants",
    "solve --method discrete --all tables-three-years.json",
    "explain --method continuous tables-three-years.json",
    "solve plants.csv --budget 40 --goal min --spend at-most --combine sum --encoding utf-8",
    "solve plants.csv --amounts column --decimal point --delimiter comma --json",
    "convert plants.csv --years 2 --returned 0.5,0.6,0.7",
    "check chain-of-three.json poor.json",
    "check chain-of-three.json poor.json --json --limit 2",
    "check chain-of-three.json rounded.json --json",
    "check chain-of-three.json rounded.json --json --tolerance 1e-4",
    "solve missing.json",
]


def command(line, more_files=()):
    out = io.StringIO()
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        examples = {f"{name}.json": dpref.dumps(dpref.example(name)) for name in EXAMPLES}
        for name, text in (FILES | examples | dict(more_files)).items():
            Path(name).write_text(text, "utf-8")
        with redirect_stdout(out), redirect_stderr(io.StringIO()):
            status = main(line.split())
    return f"{out.getvalue()}exit {status}"


def members(name):
    solution = dpref.solve(dpref.example(name))
    moves, total, objection = solution.evaluate(solution.plan)
    found = [solution, solution.status, solution.reason, solution.count, solution.earned]
    found += [solution.plan, list(solution.plans()), moves, total, objection]
    for step, state, *_ in moves:
        found += [solution.optimum(step, state), solution.optimal_controls(step, state)]
    verdict = dpref.judge(solution.problem, {"value": 1})
    found += [verdict.verdict, verdict.message, verdict.correct, verdict.step, verdict.losses]
    return "\n".join(map(repr, found))


def parameters(function):
    """One to a line, so that a later release may add more."""
    found = inspect.signature(function).parameters.values()
    return "\n".join(f"{p.name} {p.kind.name} required={p.default is p.empty}" for p in found)


UNCALLED = ("DprefError", "LimitError", "Problem", "Solution")
NAMES = [
    "AfterEffect",
    "Allocation",
    "Chain",
    "ChainEnterprise",
    "Enterprise",
    "InputError",
    "MultiYear",
    "PastPolynomial",
    "Plan",
    "Polynomial",
    "Process",
    "Staged",
    "Table",
    "Transition",
    "Verdict",
    "YearlyEnterprise",
    "dumps",
    "example",
    "explain",
    "judge",
    "load",
    "loads",
    "solve",
]
USES = {
    **{f"dpref {line}": partial(command, line) for line in COMMANDS},
    **{f"members of {name}": partial(members, name) for name in EXAMPLES},
    **{name: partial(parameters, getattr(dpref, name)) for name in NAMES},
    "testing.check": partial(parameters, testing.check),
    "other names": lambda: "\n".join(name for name in UNCALLED if hasattr(dpref, name)),
    "selections": lambda: repr(
        [
            bool(testing.vectors(models=["chain"], tags=["min"], skip=[], exact=True, large=True)),
            strategies.problems(models=["chain"], tags=["min"], skip=["ties"], exact=True) is None,
        ]
    ),
}

if __name__ == "__main__":
    outputs = {name: use().split("\n") for name, use in USES.items()}
    json.dump(outputs, sys.stdout, indent=0, ensure_ascii=False)
