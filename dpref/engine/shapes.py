"""Recognise the problems over years that can be solved for any amounts."""

from typing import Literal

from dpref.errors import WrongMethod
from dpref.functions import Table, is_proportional, is_straight
from dpref.models.yearly import MultiYear, each_year, functions


def shape_of(problem: MultiYear) -> Literal["linear", "piecewise"]:
    """Which case of the continuous method a problem is. If none, the error says why."""
    every = [(path, f) for path, value in functions(problem) for f in each_year(value)]
    for path, f in every:
        if not (isinstance(f, Table) or is_straight(f)):
            cause = "the continuous method needs linear functions or tables"
            raise WrongMethod(cause, *path)
    if not problem.keep and all(is_proportional(f) for _, f in every):
        return "linear"
    if len(problem.enterprises) != 2 or problem.spend != "all":
        raise WrongMethod(
            "with tables, constant terms or funds to keep, the continuous method needs two "
            "enterprises that spend all",
            "method",
        )
    return "piecewise"
