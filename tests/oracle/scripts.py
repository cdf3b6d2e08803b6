"""Solvers as processes, made from the manual's."""

import sys

from tests.conftest import ROOT

EXAMPLE = ROOT / "spec/manual/solvers/solver.py"
PYTHON = [sys.executable, "-S"]  # which starts sooner, and has neither dpref nor numpy


def script(body):
    """A solver that runs `body` for each line; `right()` prints the right answer."""
    source = EXAMPLE.read_text("utf-8").partition("if __name__")[0]
    top = source.replace("from typing import Any", "Any = object") + "import os, time\n"
    top += "def right(end='\\n'): print(json.dumps(solve(p)), end=end, flush=True)\n"
    return [*PYTHON, "-c", f"{top}for line in sys.stdin:\n p = json.loads(line)\n {body}"]
