"""Solving a `general` problem whose answer is a policy: its dead ends, and then chapter 3."""

from collections.abc import Set
from fractions import Fraction
from functools import partial

from dpref import limits
from dpref.coordinates import coordinates
from dpref.engine.general.reachable import look_ahead
from dpref.engine.general.solution import Optimum, PolicySolution, described, reached
from dpref.engine.general.work import CONTROL_WORK, metered_formulas, node_count
from dpref.engine.markov.loops import Unbounded
from dpref.engine.markov.processes import remembering
from dpref.engine.markov.solution import Stage
from dpref.engine.markov.solving import stages
from dpref.engine.meter import LONG_RUN, Meter, attempt
from dpref.engine.strategy import QUICK, Strategy
from dpref.errors import InputError, OverLimit
from dpref.formulas.data import assignments
from dpref.formulas.rules import Formulas
from dpref.models import general, stochastic
from dpref.models.general import General
from dpref.models.markov import MarkovProcess
from dpref.models.stochastic import DISCOUNTED, Action, Situation

SITUATION_BYTES = 1500  # in the search and in the solution, apart from the state's own numbers
PASSES = 6  # that the equations make over each move, at least
ITERATION_WORK = 600  # of a move in the rounds of policy iteration

_BOUND_THE_STATE = (
    "With infinite steps every state that can be reached is listed. If those never end, keep the "
    "state to whole numbers within bounds, by `next`, `require` or `stop`"
)


def solved(problem: General, meter: Meter, strategy: Strategy) -> PolicySolution:
    """The solution. Every strategy gives the same."""
    optimum = _optimum(problem, meter, strategy)
    return PolicySolution(problem, optimum.stage.values.get(stochastic.start(problem)), optimum)


def process_of(
    problem: General, dead_ends: Set[Situation], meter: Meter
) -> MarkovProcess[Situation, Action]:
    """The process of the admissible controls, whose work the meter counts."""
    f = metered_formulas(problem, general.rules(problem), meter)
    return stochastic.process(problem, f, dead_ends)


def _optimum(problem: General, meter: Meter, strategy: Strategy) -> Optimum:
    if strategy == "literal" or problem.steps == "infinite":
        return _by_the_equations(problem, meter, strategy)
    if strategy == "either":
        quickly = attempt(meter, QUICK, lambda: _by_the_equations(problem, meter, strategy))
        if quickly:
            return quickly
    from dpref.engine.shortcuts.expectations import by_columns

    return by_columns(problem, meter)


def _by_the_equations(problem: General, meter: Meter, strategy: Strategy) -> Optimum:
    """By the recursion, or else by policy iteration, which has a shortcut of its own."""
    f = metered_formulas(problem, general.rules(problem), meter)
    dead_ends = _dead_ends(problem, f, _situations(problem, f, meter))
    if stochastic.start(problem) in dead_ends:
        return Optimum(Stage({}, {}, {}), dead_ends)
    process = process_of(problem, dead_ends, meter)
    if problem.steps == "infinite":
        process = remembering(process, meter)
    try:
        steps, _ = stages(process, meter, strategy)
    except Unbounded as error:
        raise _in_its_own_words(problem, error) from None
    stage = Stage(
        {DISCOUNTED: Fraction(0)} | {s: z for step in steps for s, z in step.values.items()},
        {s: tied for step in steps for s, tied in step.actions.items()},
        {s: u for step in steps for s, u in step.policy.items()},
        steps[0].may_loop,
    )
    return Optimum(stage, dead_ends)


def _situations(problem: General, f: Formulas, meter: Meter) -> list[Situation]:
    """All that the start leads to, nearest first."""
    is_endless = problem.steps == "infinite"
    move_work = PASSES * (CONTROL_WORK + node_count(general.rules(problem)))
    found = []
    try:
        if meter.most_work > LONG_RUN:
            look_ahead(problem, meter, move_work + ITERATION_WORK * is_endless)
        for s in reached(problem, f, partial(stochastic.allowed, problem, f)):
            meter.hold(SITUATION_BYTES)
            meter.keep(s.state)
            meter.spend(limits.bits(s.state))
            found.append(s)
    except OverLimit as error:
        if is_endless:
            raise OverLimit(f"{error}. {_BOUND_THE_STATE}", error.factor) from None
        raise
    return found


def _dead_ends(problem: General, f: Formulas, situations: list[Situation]) -> set[Situation]:
    """Sweep the situations, farthest first and then to and fro, until no more are found."""
    found: set[Situation] = set()
    while True:
        before, situations = len(found), situations[::-1]
        for s in situations:
            if s not in found and stochastic.is_dead_end(problem, f, found, s):
                found.add(s)
        if len(found) == before or problem.steps != "infinite":  # steps never lead back
            return found


def _in_its_own_words(problem: General, error: Unbounded) -> InputError:
    where = described(problem, error.state)
    if error.action is not None:
        control = assignments(dict(problem.controls), coordinates(error.action))
        where += f", the control {control}"
    remedy = "give a discount below 1, or a number of `steps`"
    return InputError(f"{where} {error.effect}; {remedy}", "steps")
