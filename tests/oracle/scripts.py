"""Solvers as processes, made from the manual's."""

import sys

from dpref.oracle.run.child import Reply
from tests.conftest import ROOT

EXAMPLE = ROOT / "spec/manual/solvers/solver.py"
PYTHON = [sys.executable, "-S"]  # which starts sooner, and has neither dpref nor numpy


def script(body):
    """A solver that runs `body` for each line; `right()` prints the right answer."""
    source = EXAMPLE.read_text("utf-8").partition("if __name__")[0]
    top = source.replace("from typing import Any", "Any = object") + "import os, time\n"
    top += "def right(end='\\n'): print(json.dumps(solve(p)), end=end, flush=True)\n"
    return [*PYTHON, "-c", f"{top}for line in sys.stdin:\n p = json.loads(line)\n {body}"]


def sending(reply_to):
    """A stand-in for `Pool.send`, whose solver is a function of this process."""

    def send(solver, cases, enough=lambda results: False):
        results = []
        for vector in cases:
            reply = reply_to(vector)
            reply = reply if isinstance(reply, Reply) else Reply(reply.encode(), "")
            results.append(solver.result_of(vector, reply))
            if enough(results):
                break
        return results

    return send
