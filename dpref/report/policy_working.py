"""The working of a `general` problem whose answer is a policy: a table for each step."""

from collections.abc import Iterator, Sequence, Set
from itertools import groupby

from attrs import frozen

from dpref.coordinates import coordinates
from dpref.engine.families.general import statement_of
from dpref.engine.general.policies import process_of
from dpref.engine.general.reachable import admissibly_reached
from dpref.engine.general.solution import PolicySolution, choosing, in_order, optimum_of
from dpref.engine.markov.solution import Stage
from dpref.engine.meter import Meter
from dpref.exact import Number, figure
from dpref.models.general import General
from dpref.models.markov import MarkovProcess, expectation, expected_gain
from dpref.models.stochastic import OBSERVE, Action, Situation
from dpref.report.document import (
    PLAN_NOTE,
    Block,
    Glossary,
    Heading,
    Paragraph,
    Sheet,
    changes,
    rows_where,
    with_decimal,
)
from dpref.report.markov import LEAVING_NOTE
from dpref.report.policy import headings, headline, parts, policy_table, total_of
from dpref.report.problem import stated
from dpref.report.result import in_working
from dpref.report.shortening import MOST_ROWS, MOST_STEPS, ends, shortened, ties, with_rounding_note


@frozen
class _View:
    """A solved problem, with the situations in which its policy makes a choice."""

    problem: General
    process: MarkovProcess[Situation, Action]
    stage: Stage[Situation, Action]
    on_plan: Set[Situation]
    full: bool

    def cells(self, *values: object) -> list[str]:
        return [with_decimal(value, self.full) for value in values]

    def observations(self, arrival: Situation) -> list[tuple[Number, Situation]]:
        """The situations in which the choice of a step may be made, with their probabilities."""
        if arrival.observed is not None:
            return [(1, arrival)]
        return [(p, s) for p, s, _ in self.process.outcomes(arrival, OBSERVE)]

    def choices(self, arrivals: Sequence[Situation]) -> list[Situation]:
        return [s for arrival in arrivals for _, s in self.observations(arrival)]


def working(solution: PolicySolution, full: bool) -> list[Block]:
    """The blocks of `explain`."""
    blocks = [
        Heading(solution.problem.name or "The working", 1),
        Heading("The problem"),
        *stated(statement_of(solution.problem), full),
        Heading("The answer"),
        Paragraph(headline(solution, in_working), strong=solution.value is not None),
    ]
    if solution.value is not None:
        blocks += _solved(solution, full)
    return with_rounding_note(blocks, full)


def _solved(solution: PolicySolution, full: bool) -> Iterator[Block]:
    problem, planned = solution.problem, choosing(solution)
    stage, dead_ends = optimum_of(solution)
    listed = ends(planned, MOST_ROWS, full)
    yield from policy_table(solution, listed, lambda value: with_decimal(value, full))
    yield from shortened(len(listed), len(planned), "rows")
    if not planned:
        return
    process = process_of(problem, dead_ends, Meter(10**9))  # the solve has kept to the limits
    view = _View(problem, process, stage, set(planned), full)
    arrivals = in_order(s for s in admissibly_reached(problem, dead_ends) if s in stage.actions)
    last_first = [list(run) for _, run in groupby(arrivals, key=lambda s: s.step)][::-1]
    steps = ends(last_first, MOST_STEPS, full)
    yield Heading("Conditional optimisation")
    yield from _key(view)
    yield from shortened(len(steps), len(last_first), "steps")
    for step in steps:
        yield Heading("Every step" if step[0].step is None else f"Step {step[0].step}", 3)
        yield from _comparison(view, view.choices(step))
        if problem.observed:
            yield from _average(view, step)
    yield Heading("Summary")
    yield from _summary(view, view.choices([s for step in reversed(steps) for s in step]))


def _key(view: _View) -> Iterator[Block]:
    problem = view.problem
    best = "greatest" if problem.goal == "max" else "least"
    if problem.steps == "infinite":
        order = (
            "With no last step it is the same at every step. It was found by policy iteration, and "
            "the table shows that it solves Bellman's equation."
        )
    else:
        order = "It is found for the last step first, and each table uses the one above it."
    worth = "what the last state is worth" if problem.final else "0"
    yield Paragraph(
        f"Z* is the {best} {total_of(problem)} from a state to the end. {order} Once the process "
        f"has ended, Z* is {worth}."
    )
    yield Paragraph(
        "A table has a row for each state that can be reached and each admissible choice there. A "
        "choice is not admissible if some outcome of it breaks a rule or leads to a dead end."
    )
    gain, rest, total = _figure_headings(problem)
    on_average = ", on average over the outcomes" if problem.random else ""
    discounted = "" if problem.discount == 1 else f", the second times {figure(problem.discount)}"
    yield Glossary(
        [
            (gain, f"what this step yields{on_average}"),
            (rest, f"Z* of the state that the choice leads to{on_average}"),
            (total, f"the two together{discounted}; the {best} among a state's rows is its Z*"),
            ("a star (*)", f"the {best} total of its state; if several tie, all are marked"),
            (PLAN_NOTE, "the policy makes this choice, in a state that it may come to"),
        ]
    )
    if view.stage.may_loop:
        yield Paragraph(LEAVING_NOTE)


def _figure_headings(problem: General) -> tuple[str, str, str]:
    expected = "expected " if problem.random else ""
    return f"{expected}gain", f"{expected}next Z*", "total"


def _comparison(view: _View, situations: Sequence[Situation]) -> Iterator[Block]:
    """The total of each control, in the policy's situations and in as many others as fit."""
    controls: dict[Situation, Sequence[Action]] = {}
    room = MOST_ROWS
    for s in sorted(situations, key=lambda s: s not in view.on_plan):
        admissible = list(view.process.actions(s))
        if controls and len(admissible) > room and not view.full:
            break
        controls[s] = admissible
        room -= len(admissible)
    every = [(s, u) for s in situations for u in controls.get(s, ())]
    stage = view.stage
    by_importance = sorted(every, key=lambda pair: pair[1] != stage.policy[pair[0]])
    kept = set(every if view.full else by_importance[:MOST_ROWS])
    pairs = [pair for pair in every if pair in kept]
    yield Sheet(
        [*headings(view.problem), *dict(view.problem.controls), *_figure_headings(view.problem)],
        [_row(view, s, u) for s, u in pairs],
        marked=rows_where(u in stage.actions[s] for s, u in pairs),
        on_plan=rows_where(s in view.on_plan and u == stage.policy[s] for s, u in pairs),
        group_starts=changes([s for s, _ in pairs]),
    )
    yield from shortened(len(controls), len(situations), "states")
    yield from shortened(len(pairs), len(every), "controls of one state")


def _row(view: _View, s: Situation, u: Action) -> list[str]:
    gain = expected_gain(view.process, s, u)
    total = expectation(view.process, view.stage.values.__getitem__, s, u)
    rest = (total - gain) / view.problem.discount
    return view.cells(*parts(s), *coordinates(u), gain, rest, total)


def _average(view: _View, arrivals: Sequence[Situation]) -> Iterator[Block]:
    """Z* before the observation, from Z* after it."""
    every = [(arrival, p, s) for arrival in arrivals for p, s in view.observations(arrival)]
    terms, z = ends(every, MOST_ROWS, view.full), view.stage.values
    yield Paragraph("Before anything is observed, Z* is the average over what may be:")
    yield Sheet(
        [*headings(view.problem), "probability", "Z* once observed", "Z* before"],
        [view.cells(*parts(s), p, z[s], z[arrival]) for arrival, p, s in terms],
        group_starts=changes([arrival for arrival, _, _ in terms]),
    )
    yield from shortened(len(terms), len(every), "rows")


def _summary(view: _View, situations: Sequence[Situation]) -> Iterator[Block]:
    """Z* and all the optimal controls of each situation."""
    listed, stage = ends(situations, MOST_ROWS, view.full), view.stage
    steps = [] if view.problem.steps == "infinite" else ["step"]
    rows = []
    for s in listed:
        figures = view.cells(*parts(s), stage.values[s])
        rows.append([*(str(s.step) for _ in steps), *figures, ties(stage.actions[s], view.full)])
    names = ", ".join(dict(view.problem.controls))
    best = "attain the equation" if stage.may_loop else f"optimal {names}"
    yield Sheet(
        [*steps, *headings(view.problem), "Z*", best],
        rows,
        on_plan=rows_where(s in view.on_plan for s in listed),
        group_starts=changes([s.step for s in listed]),
    )
    yield from shortened(len(listed), len(situations), "states")
