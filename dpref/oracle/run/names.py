"""The names by which a template or a call refers to the parts of a problem."""

import json
from collections.abc import Callable
from functools import partial
from typing import Any

from dpref.files.problems import to_data
from dpref.files.syntax import json_text
from dpref.models.allocation import Allocation
from dpref.models.catalogue import Problem
from dpref.models.general import General
from dpref.models.markov import Markov
from dpref.oracle.cases.ranges import named_data
from dpref.oracle.run import markov_arrays
from dpref.oracle.run.layouts import Layout, pairs_of, table_of

TABLE_NAMES = ("n", "budget", "table")
ARRAY_NAMES = ("R", "Q", "P", "env")
MARKOV_NAMES = (*ARRAY_NAMES, "discount")


def offered_names(problem: Problem, layout: Layout = ()) -> dict[str, Callable[[], Any]]:
    """The names of this problem, each with the way to its value. `env` has that of `P`."""
    offered: dict[str, Callable[[], Any]] = {
        "problem": lambda: json.loads(json_text(to_data(problem)))
    }
    if isinstance(problem, Allocation):
        table = partial(table_of, problem, layout)
        offered["n"] = partial(len, problem.enterprises)
        offered["budget"] = lambda: problem.budget
        offered["table"] = partial(pairs_of, problem) if "pairs" in layout else table
    if isinstance(problem, Markov):
        offered["R"] = partial(markov_arrays.rewards, problem)
        offered["Q"] = partial(markov_arrays.probabilities, problem)
        offered["P"] = offered["env"] = partial(markov_arrays.gymnasium_table, problem)
        offered["discount"] = lambda: problem.discount
    if isinstance(problem, General):
        data = named_data(problem)
        offered |= {name: partial(data.get, name) for name in data}
    return offered
