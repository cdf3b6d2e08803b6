"""The result of a Markov problem, as `solve` prints it. `markov_working` has the working."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import groupby

from dpref.engine.markov.solution import SomeMarkovSolution, Stage, in_order
from dpref.engine.markov.solving import steps_of
from dpref.exact import Number, figure, shown
from dpref.report.document import Block, Paragraph, Sheet
from dpref.report.shortening import MOST_ROWS, ends, ties

SomeStage = Stage[Hashable, Hashable]

LEAVING_NOTE = (
    "An action can attain Bellman's equation and yet go round a loop for ever, which earns 0. "
    "So not every choice among those actions is optimal. The policy shown does earn Z*."
)


def headline(solution: SomeMarkovSolution, show: Callable[[Number], str] = shown) -> str:
    """Z* at the start."""
    best = "maximum" if solution.problem.goal == "max" else "minimum"
    return f"Expected {best} from {figure(solution.problem.start)}: {show(solution.value)}"


def result(solution: SomeMarkovSolution) -> list[Block]:
    """Every state before the first step; and the later steps, run by run of equal ones."""
    steps, problem = steps_of(solution), solution.problem
    first = steps[0]
    blocks: list[Block] = [Paragraph(headline(solution))]
    if first.may_loop:
        blocks += [_with_policy(first), Paragraph(LEAVING_NOTE)]
    else:
        title = "optimal" if problem.horizon == "infinite" else "optimal at step 1"
        rows = [_row(first, state) for state in in_order(first.values)]
        blocks.append(Sheet(["state", title, "Z*"], rows, labels=2))
    blocks += _later_steps(steps)
    ended = [figure(state) for state in first.values if state not in first.actions]
    if ended:
        blocks.append(Paragraph(f"No actions, so the process ends there: {', '.join(ended)}."))
    span = f"a horizon of {problem.horizon}"
    if problem.horizon == "infinite":
        span = "an infinite horizon"
    return [*blocks, Paragraph(f"Exact, for {span} and a discount of {figure(problem.discount)}.")]


def _row(stage: SomeStage, state: Hashable) -> list[str]:
    """The state, the actions that attain its value, and the value."""
    return [figure(state), ties(stage.actions.get(state, ()), True), shown(stage.values[state])]


def _with_policy(stage: SomeStage) -> Sheet:
    rows = []
    for state in in_order(stage.values):
        name, attaining, value = _row(stage, state)
        rows.append([name, figure(stage.policy.get(state, "")), attaining, value])
    return Sheet(["state", "policy", "attain the equation", "Z*"], rows, labels=3)


def _later_steps(steps: Sequence[SomeStage]) -> Iterator[Block]:
    """The optimal actions from step 2 on. Steps in a row that agree are given once."""
    rows = []
    for actions, run in groupby(range(2, len(steps)), key=lambda k: steps[k - 1].actions):
        first, *rest = run
        span = f"{first} to {rest[-1]}" if rest else str(first)
        rows += [[span, figure(state), ties(actions[state], True)] for state in in_order(actions)]
    if rows:
        yield Sheet(["step", "state", "optimal"], ends(rows, MOST_ROWS, False), labels=3)
    if len(rows) > MOST_ROWS:
        yield Paragraph("Shortened: --json gives every step.")
