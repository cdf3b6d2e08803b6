"""How long `conform` takes to send the vectors to a small solver, and to name its fault."""

import sys

from tests.benchmarks.commands import DPREF
from tests.benchmarks.timing import interleaved, row, table

FLOORED = """
import sys
while head := sys.stdin.readline().split():
    *rows, z = ([*map(int, input().split())] for _ in range(int(head[0])))
    for f in rows:
        z = [max(0, *(f[x] + z[j - x] for x in range(j + 1))) for j in range(len(z))]
    print(z[-1], flush=True)
"""


def section():
    table("`conform --persistent` on a solver whose maximum starts at 0", "Seconds")
    for domain in ("--enterprises 3 --budget 8", "--enterprises 1..10 --budget 1..15"):
        flags = ["--persistent", "--dialect", "matrix", "--skip", "decimals", *domain.split()]
        (run,) = interleaved(
            [*DPREF, "conform", *flags, "--", sys.executable, "-c", FLOORED], status=1, seconds=8
        )
        if "best-starts-at-zero" not in run.output:
            sys.exit(run.output)
        row(f"`{domain}`", run.seconds)
