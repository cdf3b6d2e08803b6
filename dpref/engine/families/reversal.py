"""What a family supplies if its recursion can also run from the first step."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any

from attrs import frozen

from dpref.engine.families.words import Words
from dpref.engine.plans import Plan
from dpref.models.allocation import Allocation
from dpref.models.staged import Staged


@frozen(eq=False, repr=False)
class Reversal:
    """The problem with its steps in the opposite order, whose Z* is the original's F."""

    problem: Allocation | Staged
    plan_of: Callable[[Plan[Any, Any]], Plan[Any, Any]]  # the same plan, taken from its far end
    words: Words  # for the tables of F; the steps keep their names and their order
    total_of: str  # what F(k) is the best total of
    origin: str  # where F(0) has a value
    last_states: Sequence[Hashable] = ()  # those to list for F(n), if more than its Z* would
