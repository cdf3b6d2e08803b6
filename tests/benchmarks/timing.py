"""Timing whole processes, and printing the figures as tables."""

import os
import subprocess
import sys
from statistics import median

from attrs import frozen

# Older OpenBLAS builds may be pinned to a slow kernel; the peers get their best.
ENV = {k: v for k, v in os.environ.items() if not k.startswith("OPENBLAS_")}
ROUNDS, SECONDS = 9, 15

# A process inherits its parent's peak memory, so a small parent does the measuring.
MEASURE = """
import os, sys, time
start = time.perf_counter()
_, ended, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
seconds, unit = time.perf_counter() - start, 1 if sys.platform == "darwin" else 1024
print(seconds, usage.ru_maxrss * unit / 1e6, os.waitstatus_to_exitcode(ended), file=sys.stderr)
"""


@frozen
class Timing:
    times: list[float]
    megabytes: float
    output: str

    @property
    def seconds(self):
        return median(self.times)

    def over(self, other):
        """The median ratio, round by round."""
        return median(a / b for a, b in zip(self.times, other.times, strict=True))


def _once(command, status):
    words = [sys.executable, "-S", "-c", MEASURE, *map(str, command)]
    done = subprocess.run(words, capture_output=True, text=True, env=ENV, check=True)
    seconds, megabytes, ended = map(float, done.stderr.split()[-3:])
    if ended != status:
        sys.exit(f"{command} exited with {ended}: {done.stderr}")
    return seconds, megabytes, done.stdout


def interleaved(*commands, status=0, seconds=SECONDS):
    """The commands in turn, for ROUNDS rounds or as many as start within so many seconds."""
    rounds = []
    while len(rounds) < ROUNDS and sum(run[0] for runs in rounds for run in runs) < seconds:
        rounds.append([_once(command, status) for command in commands])
    each = zip(*rounds, strict=True)
    return [Timing([run[0] for run in runs], runs[0][1], runs[0][2]) for runs in each]


def table(*columns):
    print("\n| " + " | ".join(columns) + " |\n| --- |" + " --: |" * (len(columns) - 1))


def row(name, *cells):
    texts = (f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells)
    print(f"| {name} | " + " | ".join(texts) + " |", flush=True)
