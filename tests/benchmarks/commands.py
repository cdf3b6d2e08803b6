"""The commands that the sections time, and the files that those read."""

import json
import random
import sys
import tempfile
from fractions import Fraction
from itertools import accumulate, count
from pathlib import Path

from dpref.files.loading import example_path
from tests.benchmarks import peers
from tests.benchmarks.timing import SECONDS, interleaved, row, table

DPREF = [sys.executable, "-m", "dpref"]
SCRATCH, NUMBERS = tempfile.TemporaryDirectory(), count()


def scratch(suffix):
    """A new path in a folder that goes when the benchmark ends."""
    return Path(SCRATCH.name) / f"{next(NUMBERS)}{suffix}"


def saved(**problem):
    path = scratch(".json")
    path.write_text(json.dumps(problem))
    return path


def solve(path, *flags):
    return [*DPREF, "solve", path, "--json", *flags]


def peer_commands(names, path):
    return {name: [sys.executable, peers.__file__, name, path] for name in names}


def example(name):
    return json.loads(Path(example_path(name)).read_text())


def rising(rolls, steps):
    """Incomes from 0 that rise by 0.01 to 10.00 at each step."""
    return [c / 100 for c in accumulate((rolls.randint(1, 1000) for _ in range(steps)), initial=0)]


def incomes(n, budget):
    rolls = random.Random(1)
    return [rising(rolls, budget) for _ in range(n)]


def allocation(rows, **keys):
    """The problem whose budget is as much as the first row lists, unless `keys` say otherwise."""
    enterprises = [{"income": incomes} for incomes in rows]
    return {"model": "allocation", "budget": len(rows[0]) - 1, "enterprises": enterprises} | keys


def yearly(budget, years, pairs, **keys):
    enterprises = [{"income": income, "returned": returned} for income, returned in pairs]
    problem = {"model": "multi-year", "budget": budget, "years": years, "enterprises": enterprises}
    return problem | keys


def beside(title, path, others, seconds=SECONDS):
    """A table of dpref and of other commands, by name. Each must print dpref's value."""
    ours, *theirs = interleaved(solve(path), *others.values(), seconds=seconds)
    value = Fraction(json.loads(ours.output)["value"])
    table(title, "Seconds", "Peak MB", "dpref / it")
    row("**dpref** (exact, with a plan)", ours.seconds, round(ours.megabytes), "")
    for name, timing in zip(others, theirs, strict=True):
        if abs(float(timing.output) - value) > 1e-6:
            sys.exit(f"{name} gives {timing.output}, and dpref {value}")
        row(name, timing.seconds, round(timing.megabytes), ours.over(timing))


def beside_the_equations(title, problems):
    """A table of the default run and of `--literal`, which must give the same answer."""
    table(title, "Seconds", "Peak MB", "`--literal`: seconds", "Its MB", "Default / `--literal`")
    for name, problem in problems.items():
        path = saved(**problem)
        default, literal = interleaved(solve(path), solve(path, "--literal"), seconds=4)
        if default.output != literal.output:
            sys.exit(f"{name}: the answers differ")
        figures = [default.seconds, round(default.megabytes)]
        figures += [literal.seconds, round(literal.megabytes)]
        row(name, *figures, default.over(literal))
