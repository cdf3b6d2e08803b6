"""Solving a `general` problem whose answer is a policy: its dead ends, and then chapter 3."""

from collections.abc import Set
from fractions import Fraction
from functools import partial

from dpref.coordinates import coordinates
from dpref.engine.general.solution import Optimum, PolicySolution, described, reached
from dpref.engine.general.work import CONTROL_WORK, metered_formulas, node_count
from dpref.engine.markov.loops import Unbounded
from dpref.engine.markov.processes import remembering
from dpref.engine.markov.solution import Stage
from dpref.engine.markov.solving import stages
from dpref.engine.meter import LONG_RUN, Meter, attempt
from dpref.engine.strategy import QUICK, Strategy
from dpref.errors import InputError
from dpref.formulas.data import assignments
from dpref.formulas.rules import Formulas
from dpref.models import general, stochastic
from dpref.models.general import General
from dpref.models.markov import MarkovProcess
from dpref.models.stochastic import DISCOUNTED, Action, Situation

SITUATION_BYTES = 1500  # in the search and in the solution, apart from the state's own numbers
PASSES = 6  # that the equations make over each move, at least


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
    rules = general.rules(problem)
    if meter.most_work > LONG_RUN:
        from dpref.engine.general.reachable import look_ahead

        look_ahead(problem, meter, PASSES * (CONTROL_WORK + node_count(rules)))
    dead_ends = _dead_ends(problem, metered_formulas(problem, rules, meter), meter)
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


def _dead_ends(problem: General, f: Formulas, meter: Meter) -> set[Situation]:
    """Sweep the situations, farthest first, until no more are found."""
    situations = []
    for s in reached(problem, f, partial(stochastic.allowed, problem, f)):
        meter.hold(SITUATION_BYTES)
        meter.keep(s.state)
        situations.append(s)
    found: set[Situation] = set()
    while True:
        before = len(found)
        for s in reversed(situations):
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
