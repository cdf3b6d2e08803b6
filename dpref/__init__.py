"""The exact reference implementation of Bellman's dynamic programming for resource allocation.

The public interface is the names below, `dpref.oracle.testing` and `dpref.oracle.strategies`.
Everything else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from dpref.bellman import Process
from dpref.engine.display import Displayed
from dpref.engine.plans import Plan
from dpref.engine.solution import Solution
from dpref.engine.solving import solve
from dpref.errors import DprefError, InputError, LimitError
from dpref.files.loading import example, load, loads
from dpref.files.problems import dumps
from dpref.functions import PastPolynomial, Polynomial, Table
from dpref.models.allocation import Allocation, Enterprise
from dpref.models.catalogue import Problem
from dpref.models.chain import Chain, ChainEnterprise
from dpref.models.general import General
from dpref.models.markov import Action, Markov, MarkovProcess
from dpref.models.staged import Staged, Transition
from dpref.models.yearly import AfterEffect, MultiYear, YearlyEnterprise

__version__ = "0.4.0"
__all__ = [
    "Action",
    "AfterEffect",
    "Allocation",
    "Chain",
    "ChainEnterprise",
    "DprefError",
    "Enterprise",
    "General",
    "InputError",
    "LimitError",
    "Markov",
    "MarkovProcess",
    "MarkovSolution",
    "MultiYear",
    "PastPolynomial",
    "Plan",
    "PolicySolution",
    "Polynomial",
    "Problem",
    "Process",
    "Solution",
    "Staged",
    "Table",
    "Transition",
    "Verdict",
    "YearlyEnterprise",
    "dumps",
    "example",
    "explain",
    "judge",
    "load",
    "loads",
    "markov_from_arrays",
    "markov_from_gymnasium",
    "solve",
]


def _in_a_notebook(solution: Solution) -> str:
    from dpref.report import html, result

    return html.fragment(result.result(solution))


Displayed._repr_html_ = _in_a_notebook

if TYPE_CHECKING:
    from dpref.engine.general.solution import PolicySolution
    from dpref.engine.markov.solution import MarkovSolution
    from dpref.files.arrays import markov_from_arrays
    from dpref.files.gymnasium import markov_from_gymnasium
    from dpref.oracle.judge.judging import judge
    from dpref.oracle.judge.verdicts import Verdict
    from dpref.report.explaining import explain
else:
    _LATER = {
        "MarkovSolution": "engine.markov.solution",
        "PolicySolution": "engine.general.solution",
        "markov_from_arrays": "files.arrays",
        "markov_from_gymnasium": "files.gymnasium",
        "Verdict": "oracle.judge.verdicts",
        "judge": "oracle.judge.judging",
        "explain": "report.explaining",
    }

    def __getattr__(name: str) -> object:
        """Import these on first use, so that a plain solve starts quickly."""
        if name not in _LATER:
            raise AttributeError(f"module 'dpref' has no attribute {name!r}")
        return getattr(import_module(f"dpref.{_LATER[name]}"), name)
