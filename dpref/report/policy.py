"""The result of a `general` problem whose answer is a policy. `policy_working` has the working."""

from collections.abc import Callable, Iterator, Sequence

from dpref.coordinates import coordinates
from dpref.engine.general.solution import PolicySolution, choosing, optimum_of
from dpref.exact import Number, shown
from dpref.models.general import General
from dpref.models.stochastic import Situation
from dpref.report.document import Block, Paragraph, Sheet, approximate, changes
from dpref.report.shortening import MOST_ROWS, ends


def result(solution: PolicySolution) -> list[Block]:
    """The value, and the policy in the situations that it reaches."""
    blocks: list[Block] = [Paragraph(headline(solution))]
    if solution.value is None:
        return blocks
    every = choosing(solution)
    blocks += policy_table(solution, ends(every, MOST_ROWS, False), approximate)
    if len(every) > MOST_ROWS:
        blocks.append(Paragraph(f"Shortened: --json gives all {len(every):,} rows."))
    return blocks


def headline(solution: PolicySolution, show: Callable[[Number], str] = shown) -> str:
    """The value, or why there is none."""
    problem = solution.problem
    if solution.value is None:
        return f"Infeasible: {solution.reason}."
    best = "maximum" if problem.goal == "max" else "minimum"
    if problem.observed or problem.random:
        best = f"expected {best}"
    return f"{best.capitalize()}: {show(solution.value)}"


def policy_table(
    solution: PolicySolution, situations: Sequence[Situation], show: Callable[[object], str]
) -> Iterator[Block]:
    """What the policy chooses in these situations, and Z* there."""
    problem, stage = solution.problem, optimum_of(solution).stage
    if not situations:
        yield Paragraph("The process stops at the start, so nothing is chosen.")
        return
    steps = [] if problem.steps == "infinite" else ["step"]
    rows = []
    for s in situations:
        figures = [*parts(s), *coordinates(stage.policy[s]), stage.values[s]]
        rows.append([str(s.step) for _ in steps] + [show(figure) for figure in figures])
    columns = [*steps, *headings(problem), *dict(problem.controls), "Z*"]
    yield Sheet(columns, rows, group_starts=changes([s.step for s in situations]))
    yield Paragraph(
        "This is an optimal policy, in each state that it may come to. Z* is the best "
        f"{total_of(problem)} from there on."
    )


def total_of(problem: General) -> str:
    """What is made best, such as "expected total"."""
    expected = "expected " if problem.observed or problem.random else ""
    return expected + ("total" if problem.discount == 1 else "discounted total")


def headings(problem: General) -> list[str]:
    """The names of all that is known before a choice."""
    return [*dict(problem.start), *dict(problem.observed)]


def parts(s: Situation) -> list[object]:
    """The entries under `headings`."""
    return [*s.state, *(s.observed or ())]
