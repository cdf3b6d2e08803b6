"""`solve`: the way into the engine, with the types of each model's states and controls."""

from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypedDict, Unpack, overload

from dpref.bellman import Control, Process, State
from dpref.engine.advice import asking
from dpref.engine.formulation import Formulation
from dpref.engine.meter import Meter
from dpref.engine.solution import Solution
from dpref.engine.strategy import Strategy
from dpref.errors import InputError, within
from dpref.fields import whole
from dpref.models import after_effect, chain, general
from dpref.models.allocation import Allocation
from dpref.models.catalogue import Problem
from dpref.models.chain import Chain
from dpref.models.general import General
from dpref.models.markov import Markov, MarkovProcess
from dpref.models.staged import Staged
from dpref.models.yearly import AfterEffect, MultiYear, Split

if TYPE_CHECKING:
    from dpref.engine.general.solution import PolicySolution
    from dpref.engine.markov.solution import MarkovSolution


class _How(TypedDict, total=False):
    fast: bool
    literal: bool
    limit: int
    progress: Callable[[int], None] | None


@overload
def solve(problem: Allocation, **how: Unpack[_How]) -> Solution[Fraction, Fraction]: ...
@overload
def solve(problem: Chain, **how: Unpack[_How]) -> Solution[chain.State, Fraction]: ...
@overload
def solve(problem: MultiYear, **how: Unpack[_How]) -> Solution[Fraction, Split]: ...
@overload
def solve(problem: AfterEffect, **how: Unpack[_How]) -> Solution[after_effect.State, Split]: ...
@overload
def solve(problem: Staged, **how: Unpack[_How]) -> Solution[str, str]: ...
@overload
def solve(problem: General, **how: Unpack[_How]) -> Solution[general.State, general.Control]: ...
@overload
def solve(problem: Process[State, Control], **how: Unpack[_How]) -> Solution[State, Control]: ...
@overload
def solve(problem: Markov, **how: Unpack[_How]) -> "MarkovSolution[str, str]": ...  # type: ignore[overload-overlap]
@overload
def solve(
    problem: MarkovProcess[State, Control], **how: Unpack[_How]
) -> "MarkovSolution[State, Control]": ...
@overload
def solve(problem: Problem, **how: Unpack[_How]) -> Solution: ...
def solve(
    problem: Problem | Process[Any, Any] | MarkovProcess[Any, Any],
    *,
    fast: bool = False,
    literal: bool = False,
    limit: int = 1,
    progress: Callable[[int], None] | None = None,
) -> "Solution | MarkovSolution[Any, Any] | PolicySolution":
    """Solve a problem exactly.

    The equations run as they stand if that is quick, and otherwise a shortcut gives the identical
    answer. `literal` insists on the equations, and `fast` on a shortcut if one applies. `limit`
    multiplies the limits on work and memory. `progress` is told how much work has been done.

    >>> import dpref
    >>> solution = dpref.solve(dpref.example("chain-of-three"))
    >>> solution.value, solution.count
    (Fraction(151, 10), 1)
    """
    with within("limit"):
        meter = Meter(whole(limit, 1, 10**9), progress)
    strategy = strategy_for(literal, fast)
    with asking(problem, meter, strategy):
        if isinstance(problem, Markov | MarkovProcess):
            from dpref.engine.markov.solving import solved

            return solved(problem, meter, strategy)
        if isinstance(problem, General) and problem.has_policy:
            from dpref.engine.general import policies

            return policies.solved(problem, meter, strategy)
        model = Formulation(problem, meter, strategy)
        return Solution(problem, model.value, model)


def strategy_for(literal: bool, fast: bool = False) -> Strategy:
    if literal and fast:
        raise InputError("literal and fast ask for opposite things; leave out one of them")
    return "literal" if literal else "fast" if fast else "either"
