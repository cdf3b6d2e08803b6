"""Time dpref beside its peers, as whole processes: python -m tests.benchmarks.run [SECTION...]."""

import json
import random
import subprocess
import sys
import tempfile
from fractions import Fraction
from functools import cache
from itertools import accumulate, count
from pathlib import Path

from dpref.files.loading import example_path
from tests.benchmarks import peers
from tests.benchmarks.timing import interleaved, row, table

DPREF = [sys.executable, "-m", "dpref"]
RELEASE = "7fdfa1c"  # version 0.1.0
SCRATCH, NUMBERS = tempfile.TemporaryDirectory(), count()


@cache
def released():
    folder = Path(SCRATCH.name) / "release"
    folder.mkdir()
    archive = subprocess.run(["git", "archive", RELEASE, "dpref"], capture_output=True, check=True)
    subprocess.run(["tar", "x", "-C", folder], input=archive.stdout, check=True)
    (folder / "__main__.py").write_text("import dpref.__main__")
    subprocess.run([sys.executable, "-m", "compileall", "-q", folder], check=True)
    return [sys.executable, folder]


def saved(text=None, **problem):
    path = Path(SCRATCH.name) / f"{next(NUMBERS)}.{'csv' if text else 'json'}"
    path.write_text(text or json.dumps(problem))
    return path


def solve(path, *flags, by=DPREF):
    return [*by, "solve", path, "--json", *flags]


def peer(name, path):
    return [sys.executable, peers.__file__, name, path]


def rising(rolls, steps):
    return [c / 100 for c in accumulate((rolls.randint(1, 1000) for _ in range(steps)), initial=0)]


def incomes(n, budget):
    rolls = random.Random(1)
    return [rising(rolls, budget) for _ in range(n)]


def allocation(rows):
    return saved(
        model="allocation", budget=len(rows[0]) - 1, enterprises=[{"income": r} for r in rows]
    )


def beside(path, names):
    for name in names:
        ours, theirs = interleaved(solve(path), peer(name, path))
        value = Fraction(json.loads(ours.output)["value"])
        if abs(float(theirs.output) - value) > 1e-6:
            sys.exit(f"{name} gives {theirs.output}, and dpref {value}")
        row(name, theirs.seconds, round(theirs.megabytes), ours.seconds, ours.over(theirs))


def versus():
    for n, budget, names in ((50, 1000, peers.ALLOCATION), (100, 5000, peers.NUMPY)):
        table(f"{n} × {budget}", "Seconds", "Peak MB", "dpref's seconds", "dpref / it")
        beside(allocation(incomes(n, budget)), names)


def shapes():
    rolls, rows = random.Random(1), incomes(50, 1000)
    lines = [["x", *(f"f{i}" for i in range(50))], *zip(range(1001), *rows, strict=True)]
    csv = saved("".join(",".join(map(str, line)) + "\n" for line in lines))
    straight = allocation(
        [[(500 * x + rolls.randint(0, 3)) / 100 for x in range(1001)] for _ in range(50)]
    )
    convex = allocation(
        [[(x * x // 50 + rolls.randint(0, 999)) / 100 for x in range(1001)] for _ in range(50)]
    )
    plain = allocation(incomes(20, 500))
    pairs = {
        "50 × 1000 as CSV / as JSON": (solve(csv), solve(allocation(rows))),
        "20 × 500, every plan tied / untied": (
            solve(allocation([[*range(501)]] * 20)),
            solve(plain),
        ),
        "200 × 500 / 20 × 500": (solve(allocation(incomes(200, 500))), solve(plain)),
        "20 × 5000 / 20 × 500": (solve(allocation(incomes(20, 5000))), solve(plain)),
        "50 × 1000, nearly linear / 0.1.0's `--fast`": (
            solve(straight),
            solve(straight, "--fast", by=released()),
        ),
        "50 × 1000, convex / 0.1.0's `--fast`": (
            solve(convex),
            solve(convex, "--fast", by=released()),
        ),
    }
    table("One / the other", "Seconds", "Peak MB", "The other's seconds", "Its MB", "Ratio")
    for name, commands in pairs.items():
        one, other = interleaved(*commands)
        figures = (figure for t in (one, other) for figure in (t.seconds, round(t.megabytes)))
        row(name, *figures, one.over(other))


def example(name):
    return json.loads(Path(example_path(name)).read_text())


def against_the_release(title, problems, status=0):
    table(title, "Seconds", "Peak MB", "0.1.0's seconds", "0.1.0 / dpref")
    for name, problem in problems.items():
        path = saved(**problem)
        now, then = interleaved(solve(path), solve(path, by=released()), status=status)
        if now.output != then.output:
            sys.exit(f"{name}: the answers differ")
        row(name, now.seconds, round(now.megabytes), then.seconds, then.over(now))


def models():
    rolls, four = random.Random(1), example("tables-three-years")
    chain = [{"income": [rising(rolls, 200 - p) for p in range(201)]} for _ in range(10)]
    problems = {
        "Problem 4 as in the source": four,
        "Problem 4, `interpolated`, step 1": four | {"step": 1},
        "Problem 4, `discrete`, step 5": four | {"method": "discrete", "step": 5},
        "Problem 4, `continuous`": four | {"method": "continuous"},
        "The `after-effect` example, step 4": example("after-effect") | {"step": 4},
        "`chain`, 10 × 200": {"model": "chain", "budget": 200, "enterprises": chain},
        "`allocation`, 20,000 × 2": {
            "model": "allocation",
            "budget": 2,
            "enterprises": [{"income": [0, 1, 3]}] * 20_000,
        },
    }
    against_the_release("Problem", problems)


def refusals():
    pair = [{"income": "x", "returned": "0.61x"}, {"income": "2x - 0.01x^2", "returned": "0.97x"}]
    years = {"model": "multi-year", "budget": 20, "years": 12, "enterprises": pair}
    problems = {
        "`multi-year` states that explode": years,
        "`after-effect` states that explode": years | {"model": "after-effect"},
        "The same over 100 years": years | {"model": "after-effect", "years": 100},
    }
    against_the_release("Refused", problems, status=2)


def markov():
    rolls = random.Random(1)

    def action(state, name):
        low, high = sorted(rolls.sample(range(1, 100), 2))
        to = zip(rolls.sample(range(200), 3), (low, high - low, 100 - high), strict=True)
        return {
            "state": str(state),
            "action": name,
            "gain": rolls.randint(0, 99),
            "to": {str(s): p / 100 for s, p in to},
        }

    bets = [
        {"state": str(s), "action": str(x), "gain": 0, "to": {str(s + x): 0.4, str(s - x): 0.6}}
        for s in range(1, 100)
        for x in range(1, min(s, 100 - s) + 1)
    ]
    problems = {
        "The gambler: 101 states, 2,500 actions": {
            "start": "51",
            "final": {"100": 1},
            "actions": bets,
        },
        "200 states, 3 actions of 3 outcomes": {
            "discount": 0.95,
            "start": "0",
            "actions": [action(s, a) for s in range(200) for a in "abc"],
        },
    }
    for title, keys in problems.items():
        table(title, "Seconds", "Peak MB", "dpref's seconds", "dpref / it")
        beside(saved(model="markov", horizon="infinite", **keys), peers.MARKOV)


def convex():
    table("A budget of 10,000 over 5 years", "Seconds")
    kinds = {
        "Three linear enterprises": [("8x", "0.7x"), ("5x", "0.9x"), ("6x", "0.85x")],
        "Two squares": [("x^2", "0.75x"), ("2x^2", "0.3x")],
        "Two linear ones that tie in two years": [
            (["0", "0", "0", "0", "x"], "2x"),
            (["0", "0", "0", "x", "x"], ["0", "0", "0", "x", "0"]),
        ],
    }
    for name, pairs in kinds.items():
        enterprises = [{"income": income, "returned": back} for income, back in pairs]
        path = saved(model="multi-year", budget=10_000, years=5, enterprises=enterprises)
        row(name, interleaved(solve(path))[0].seconds)


FLOORED = """
import sys
while head := sys.stdin.readline().split():
    *rows, z = ([*map(int, input().split())] for _ in range(int(head[0])))
    for f in rows:
        z = [max(0, *(f[x] + z[j - x] for x in range(j + 1))) for j in range(len(z))]
    print(z[-1], flush=True)
"""


def conformance():
    table("`conform --persistent` on a solver whose maximum starts at 0", "Seconds")
    for domain in ("--enterprises 3 --budget 8", "--enterprises 1..10 --budget 1..15"):
        flags = ["--persistent", "--dialect", "matrix", "--skip", "decimals", *domain.split()]
        (run,) = interleaved(
            [*DPREF, "conform", *flags, "--", sys.executable, "-c", FLOORED], status=1
        )
        if "best-starts-at-zero" not in run.output:
            sys.exit(run.output)
        row(f"`{domain}`", run.seconds)


SECTIONS = {f.__name__: f for f in (versus, shapes, models, refusals, markov, convex, conformance)}

if __name__ == "__main__":
    for section in sys.argv[1:] or SECTIONS:
        SECTIONS[section]()
