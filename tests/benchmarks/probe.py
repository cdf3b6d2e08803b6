"""How long `probe` takes, from no flags to its verdict."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

from tests.benchmarks.commands import DPREF, scratch
from tests.benchmarks.timing import interleaved, row, table

PROGRAMS = Path(__file__).parent.parent / "oracle/programs"


def compiled(name):
    program = scratch(".out")
    subprocess.run(["c++", "-O2", "-w", "-o", program, PROGRAMS / name], check=True)
    return program


def section():
    functions = ["--", sys.executable, PROGRAMS / "functions.py"]
    runs = {
        "A Python program with prompts": ("right", ["--", sys.executable, PROGRAMS / "lab.py"]),
        "A Python function, by its name": ("right", ["--call", "invest", *functions]),
        "A greedy Python function": ("wrong", ["--call", "by_margins", *functions]),
    }
    if shutil.which("c++"):
        runs = {"A C++ program with two limits": ("right", ["--", compiled("machines.cpp")])} | runs
    table("`probe` on", "Verdict", "Seconds")
    for name, (verdict, words) in runs.items():
        status = 0 if verdict == "right" else 1
        (run,) = interleaved([*DPREF, "probe", "--json", *words], status=status, seconds=12)
        if json.loads(run.output)["verdict"] != verdict:
            sys.exit(run.output)
        row(name, verdict, run.seconds)
