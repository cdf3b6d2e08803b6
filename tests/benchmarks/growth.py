"""How the time of an allocation depends on its size, its incomes and its file."""

import random

from tests.benchmarks.commands import allocation, incomes, saved, scratch, solve
from tests.benchmarks.timing import interleaved, row, table


def as_csv(rows):
    header = ["x", *(f"f{i}" for i in range(len(rows)))]
    lines = [header, *zip(range(len(rows[0])), *rows, strict=True)]
    path = scratch(".csv")
    path.write_text("".join(",".join(map(str, line)) + "\n" for line in lines))
    return path


def as_json(rows):
    return saved(**allocation(rows))


def section():
    rolls, amounts = random.Random(1), range(1001)
    straight = [[(500 * x + rolls.randint(0, 3)) / 100 for x in amounts] for _ in range(50)]
    convex = [[(x * x // 50 + rolls.randint(0, 999)) / 100 for x in amounts] for _ in range(50)]
    paths = {
        "20 × 500": as_json(incomes(20, 500)),
        "200 × 500": as_json(incomes(200, 500)),
        "20 × 5000": as_json(incomes(20, 5000)),
        "20 × 500, every plan tied": as_json([[*range(501)]] * 20),
        "50 × 1000, nearly linear incomes": as_json(straight),
        "50 × 1000, convex incomes": as_json(convex),
    }
    table("Allocation", "Seconds", "Peak MB")
    timings = interleaved(*map(solve, paths.values()), seconds=20)
    for name, timing in zip(paths, timings, strict=True):
        row(name, timing.seconds, round(timing.megabytes))
    rows = incomes(50, 1000)
    from_csv, from_json = interleaved(solve(as_csv(rows)), solve(as_json(rows)))
    table("Reading a table", "CSV / JSON")
    row("50 × 1000", from_csv.over(from_json))
