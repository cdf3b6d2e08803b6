"""Time dpref beside its peers, as whole processes: python -m tests.benchmarks.run [SECTION...]."""

import json
import os
import random
import subprocess
import sys
import tempfile
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from dpref.files.loading import example_path
from tests.benchmarks import peers

DPREF = str(Path(sys.executable).with_name("dpref"))
# Older OpenBLAS builds may be pinned to a slow kernel; the peers get their best.
ENV = {k: v for k, v in os.environ.items() if not k.startswith("OPENBLAS_")}


class Timing(NamedTuple):
    seconds: float
    megabytes: float
    output: str


# A process inherits its parent's peak memory, so a small parent does the measuring.
MEASURE = """
import os, sys, time
start = time.perf_counter()
_, ended, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
seconds, unit = time.perf_counter() - start, 1 if sys.platform == "darwin" else 1024
print(seconds, usage.ru_maxrss * unit / 1e6, os.waitstatus_to_exitcode(ended), file=sys.stderr)
"""


def once(command, status=0):
    words = [sys.executable, "-S", "-c", MEASURE, *command]
    done = subprocess.run(words, capture_output=True, text=True, env=ENV, check=True)
    seconds, megabytes, ended = map(float, done.stderr.split()[-3:])
    if ended != status:
        sys.exit(f"{command} exited with {ended}: {done.stderr}")
    return Timing(seconds, megabytes, done.stdout)


def timed(*command, status=0, most=5):
    """The best of several runs, or of as many as start within 30 seconds."""
    runs = [once(command, status)]
    while len(runs) < most and sum(run.seconds for run in runs) < 30:
        runs.append(once(command, status))
    return min(runs)


def solve(path, *flags, status=0):
    return timed(DPREF, "solve", path, "--json", *flags, status=status)


def saved(folder, **problem):
    path = Path(folder) / "problem.json"
    path.write_text(json.dumps(problem))
    return path


def rising(rolls, steps):
    return [c / 100 for c in accumulate((rolls.randint(1, 1000) for _ in range(steps)), initial=0)]


def allocation(folder, n, budget):
    rolls = random.Random(1)
    rows = [{"income": rising(rolls, budget)} for _ in range(n)]
    return saved(folder, model="allocation", budget=budget, enterprises=rows)


def table(*columns):
    print("\n| " + " | ".join(columns) + " |\n| --- |" + " --: |" * (len(columns) - 1))


def row(name, *cells):
    print(f"| {name} | " + " | ".join(cells) + " |", flush=True)


def figures(timing):
    return f"{timing.seconds:.2f}", f"{timing.megabytes:.0f}"


def versus(folder):
    for n, budget in ((20, 500), (50, 1000)):
        path = allocation(folder, n, budget)
        fast, default = solve(path, "--fast"), solve(path)
        found = {"dpref `--fast`": fast, "dpref": default}
        found |= {name: timed(sys.executable, peers.__file__, name, path) for name in peers.PEERS}
        value = float(fast.output.split('"')[7])
        table(f"{n} × {budget}", "Seconds", "Peak MB", "Time / dpref's", "Time / `--fast`'s")
        for name, timing in found.items():
            if timing.output != fast.output and abs(float(timing.output) - value) > 1e-6:
                sys.exit(f"{name} gives {timing.output}, and dpref {value}")
            row(
                name,
                *figures(timing),
                *(f"{timing.seconds / t.seconds:.2f}" for t in (default, fast)),
            )


def growth(folder):
    table("n × B", "Seconds", "Peak MB", "ns per n·B²/2", "`--fast` seconds", "`--fast` MB")
    for n, budget in ((20, 500), (200, 500), (20, 5000)):
        path = allocation(folder, n, budget)
        default = solve(path)
        row(
            f"{n} × {budget}",
            *figures(default),
            f"{default.seconds * 2e9 / n / budget**2:.0f}",
            *figures(solve(path, "--fast")),
        )


def models(folder):
    rolls, four = random.Random(1), json.loads(Path(example_path("tables-three-years")).read_text())
    chain = [{"income": [rising(rolls, 200 - p) for p in range(201)]} for _ in range(10)]
    learning = json.loads(Path(example_path("after-effect")).read_text())
    problems = {
        "`chain`, 10 × 200": {"model": "chain", "budget": 200, "enterprises": chain},
        "Problem 4, `discrete`, step 5": four | {"method": "discrete", "step": 5},
        "Problem 4, `interpolated`, step 1": four | {"step": 1},
        "Problem 4, `continuous`": four | {"method": "continuous"},
        "Problem 4, `continuous`, 10 years": four | {"method": "continuous", "years": 10},
        "The `after-effect` example, step 4": learning | {"step": 4},
        "`allocation`, 20,000 × 2": {
            "model": "allocation",
            "budget": 2,
            "enterprises": [{"income": [0, 1, 3]}] * 20_000,
        },
    }
    table("Problem", "Seconds", "Peak MB")
    for name, problem in problems.items():
        row(name, *figures(solve(saved(folder, **problem))))
    level = saved(
        folder, model="allocation", budget=500, enterprises=[{"income": [*range(501)]}] * 20
    )
    row("`allocation`, 20 × 500, every plan tied", *figures(solve(level)))
    row("The same with `--fast`", *figures(solve(level, "--fast")))


def latency(_):
    bare = timed(sys.executable, "-c", "import argparse, attrs, fractions, json", most=40)
    table("Command", "Seconds", "Time / the imports'")
    row('`python -c "import argparse, attrs, fractions, json"`', f"{bare.seconds:.3f}", "1.00")
    for name in ("linear-four-years", "tables-three-years", "chain-of-three"):
        seconds = timed(DPREF, "solve", example_path(name), most=40).seconds
        row(f"`dpref solve` on `{name}`", f"{seconds:.3f}", f"{seconds / bare.seconds:.2f}")
    replay = (
        "import json, sys; from dpref.oracle.testing import vectors\n"
        "known = {v.line: json.dumps(v.answer) for v in vectors()}\n"
        "for line in sys.stdin: print(known[line.strip()], flush=True)"
    )
    run = timed(DPREF, "conform", "--persistent", "--", sys.executable, "-c", replay)
    row(
        "`dpref conform --persistent` on a solver that replays the answers",
        f"{run.seconds:.3f}",
        "",
    )


def refusals(folder):
    pair = [{"income": "x", "returned": "0.61x"}, {"income": "2x", "returned": "0.97x"}]
    years = {"model": "multi-year", "budget": 20, "years": 12, "enterprises": pair}
    problems = {
        "A budget of 1e999999999": years | {"budget": "1e999999999"},
        "A billion years": years | {"years": 10**9},
        "A step of a billionth": years | {"step": "1e-9"},
        "`multi-year` states that explode": years,
        "`after-effect` states that explode": years | {"model": "after-effect"},
        "The same over 100 years": years | {"model": "after-effect", "years": 100},
    }
    table("Refused", "Seconds", "Peak MB")
    for name, problem in problems.items():
        row(name, *figures(solve(saved(folder, **problem), status=2)))
    (deep := Path(folder) / "deep.json").write_text("[" * 10**7)
    row("Ten million opening brackets", *figures(solve(deep, status=2)))


SECTIONS = {section.__name__: section for section in (versus, growth, models, latency, refusals)}

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for section in sys.argv[1:] or SECTIONS:
            SECTIONS[section](scratch)
