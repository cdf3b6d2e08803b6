"""Large allocations, beside other solvers and beside a plain loop in C++."""

import shutil
import subprocess
from pathlib import Path

from tests.benchmarks import peers
from tests.benchmarks.commands import allocation, beside, incomes, peer_commands, saved, scratch

LOOP = "A plain C++ loop at `-O3` (32-bit integers, value only)"


def compiled_loop():
    """The path of the program, or None if there is no compiler."""
    if not shutil.which("c++"):
        print("\nThere is no `c++` here, so the C++ loop is left out.")
        return None
    program, source = scratch(""), Path(__file__).with_name("loop.cpp")
    subprocess.run(["c++", "-std=c++17", "-O3", "-o", program, source], check=True)
    return program


def section():
    loop = compiled_loop()
    for n, budget, names in ((50, 1000, peers.ALLOCATION), (100, 5000, peers.NUMPY)):
        path = saved(**allocation(incomes(n, budget)))
        others = {LOOP: [loop, path]} if loop else {}
        beside(f"{n} × {budget}", path, others | peer_commands(names, path), seconds=45)
