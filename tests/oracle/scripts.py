"""Solvers as processes, made from the manual's."""

import sys

from tests.conftest import ROOT

EXAMPLE = ROOT / "spec/manual/solvers/solver.py"


def script(body):
    """A solver that runs `body` for each line; `right()` prints the right answer."""
    top = f"import json, os, runpy, sys, time\nsolve = runpy.run_path({str(EXAMPLE)!r})['solve']\n"
    top += "def right(end='\\n'): print(json.dumps(solve(p)), end=end, flush=True)\n"
    return [
        sys.executable,
        "-S",
        "-c",
        f"{top}for line in sys.stdin:\n p = json.loads(line)\n {body}",
    ]
