"""Solving a Markov problem: by the equations as they stand if that is quick, else by a shortcut."""

from dpref.bellman import Control, State
from dpref.engine.markov.finite import finite_stages
from dpref.engine.markov.policy_iteration import last_stage, literal_rounds
from dpref.engine.markov.processes import process_of
from dpref.engine.markov.solution import MarkovSolution, Round, Stage
from dpref.engine.meter import Meter, attempt
from dpref.engine.strategy import QUICK, Strategy
from dpref.errors import OverLimit
from dpref.models.markov import Markov, MarkovProcess

Stages = tuple[tuple[Stage[State, Control], ...], tuple[Round[State, Control], ...]]

_STILL_JUDGED = "An answer in doubles may still be checked, since that needs only bounds on Z*"


def solved(
    problem: Markov | MarkovProcess[State, Control], meter: Meter, strategy: Strategy
) -> MarkovSolution[State, Control]:
    """The solution. Every strategy gives the same."""
    process = process_of(problem, meter)
    try:
        steps, rounds = stages(process, meter, strategy)
    except OverLimit as error:
        if isinstance(problem, Markov) and has_bounds(process, strategy):
            raise OverLimit(f"{error}. {_STILL_JUDGED}", error.factor) from None
        raise
    return MarkovSolution(problem, steps[0].values[process.start], steps, rounds, meter.factor)


def has_bounds(process: MarkovProcess[State, Control], strategy: Strategy) -> bool:
    """Whether Z* can be enclosed under this strategy without being found."""
    return process.horizon == "infinite" and process.discount < 1 and strategy != "literal"


def stages(
    process: MarkovProcess[State, Control], meter: Meter, strategy: Strategy
) -> Stages[State, Control]:
    """The steps of the solution, and the rounds of policy iteration if it ran as it stands."""
    if process.horizon != "infinite":
        return tuple(finite_stages(process, process.horizon, meter)), ()
    if strategy == "literal":
        return _literally(process, meter)
    if strategy == "either":
        quickly = attempt(meter, QUICK, lambda: _literally(process, meter))
        if quickly:
            return quickly
    from dpref.engine.shortcuts.markov.rounds import optimal_stage
    from dpref.engine.shortcuts.markov.whole_process import in_whole_numbers

    return (optimal_stage(in_whole_numbers(process, meter), meter),), ()


def _literally(process: MarkovProcess[State, Control], meter: Meter) -> Stages[State, Control]:
    rounds = tuple(literal_rounds(process, meter))
    return (last_stage(process, rounds[-1], meter),), rounds


def steps_of(solution: MarkovSolution[State, Control]) -> tuple[Stage[State, Control], ...]:
    """The stages of a solution, for the rest of dpref; not part of the public interface."""
    return solution._steps


def rounds_of(solution: MarkovSolution[State, Control]) -> tuple[Round[State, Control], ...]:
    """Every round of policy iteration, for the working. The shortcut skips most of them, so they
    are gone through here, under the limits of the solve."""
    if solution._rounds or solution.problem.horizon != "infinite":
        return solution._rounds
    from dpref.engine.shortcuts.markov.rounds import every_round
    from dpref.engine.shortcuts.markov.whole_process import in_whole_numbers

    meter = Meter(solution._limit_factor)
    return tuple(every_round(in_whole_numbers(process_of(solution.problem, meter), meter), meter))
