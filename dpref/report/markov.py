"""The result and the working of a Markov problem."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from fractions import Fraction

from dpref.engine.markov.solving import SomeMarkovSolution, Stage, process_of, stages_of
from dpref.engine.meter import Meter
from dpref.exact import shown
from dpref.models.markov import MarkovProcess, expectation
from dpref.report.document import Block, Heading, Paragraph, Sheet, approximate, figure
from dpref.report.shortening import MOST_ROWS, MOST_STEPS, ends, shortened, ties, with_rounding_note

SomeStage = Stage[Hashable, Hashable]


def _headline(solution: SomeMarkovSolution) -> Paragraph:
    best = "maximum" if solution.problem.goal == "max" else "minimum"
    return Paragraph(
        f"Expected {best} from {figure(solution.problem.start)}: {shown(solution.value)}"
    )


def result(solution: SomeMarkovSolution) -> list[Block]:
    """Every state before the first step; and the later steps, run by run of equal ones."""
    steps, horizon = stages_of(solution)[0], solution.problem.horizon
    first, ended = steps[0], [figure(s) for s in steps[0].values if s not in steps[0].actions]
    rows = [
        [figure(state), ties(first.actions.get(state, ()), True), approximate(value)]
        for state, value in first.values.items()
    ]
    when = "" if horizon == "infinite" else " at step 1"
    blocks: list[Block] = [_headline(solution), Sheet(["state", f"optimal{when}", "Z*"], rows, 2)]
    if len(steps) > 2:
        later = ends(runs := list(_runs(steps[1:-1])), MOST_ROWS, False)
        blocks.append(Sheet(["step", "state", "optimal"], later, labels=3))
        if len(later) < len(runs):
            blocks.append(Paragraph("Shortened: --json gives every step."))
    if ended:
        blocks.append(Paragraph(f"No actions, so the process ends there: {', '.join(ended)}."))
    span = "an infinite horizon" if horizon == "infinite" else f"a horizon of {horizon}"
    discount = figure(solution.problem.discount)
    return [*blocks, Paragraph(f"Exact, for {span} and a discount of {discount}.")]


def _runs(steps: Sequence[SomeStage]) -> Iterator[list[str]]:
    first = 2
    for k, step in enumerate(steps, 2):
        if k > len(steps) or steps[k - 1].actions != step.actions:
            span = str(k) if first == k else f"{first} to {k}"
            yield from ([span, figure(s), ties(best, True)] for s, best in step.actions.items())
            first = k + 1


def working(solution: SomeMarkovSolution, full: bool) -> list[Block]:
    (steps, rounds), process = stages_of(solution), process_of(solution.problem, Meter(10**9))
    best = "greatest" if process.goal == "max" else "least"
    factor = figure(process.discount)
    legend = f"Q is the expected gain + {factor}·Z of the next state. A * marks the {best}."
    blocks: list[Block] = [
        Heading(getattr(solution.problem, "name", None) or "The working", 1),
        _headline(solution),
        Heading("Policy iteration" if rounds else "Conditional optimisation"),
        Paragraph(legend + _ROUNDS * bool(rounds)),
    ]
    every = range(1, len(rounds) + 1) if rounds else range(len(steps) - 1, 0, -1)
    blocks += shortened(len(chosen := ends(every, MOST_STEPS, full)), len(every), "tables")
    if not rounds:
        blocks += [Heading("At the end", 3), *_values(steps[-1], "", full)]
    for k in chosen:
        blocks.append(Heading(f"Round {k}" if rounds else f"Step {k}", 3))
        blocks += _values(rounds[k - 1], "policy", full) if rounds else []
        stage, later = (rounds[k - 1],) * 2 if rounds else steps[k - 1 : k + 1]
        blocks += _comparison(process, stage, later.values, full)
    blocks += [Heading("Summary"), *_values(steps[0], "optimal", full)]
    return with_rounding_note(blocks, full)


_ROUNDS = (
    " Each round solves for the Z of its policy. A state whose action has no * then takes the "
    "first that has. When none changes, Z is Z*."
)


def _values(stage: SomeStage, title: str, full: bool) -> list[Block]:
    states = ends(list(stage.values), MOST_ROWS, full)
    rows = [
        [
            figure(s),
            *[ties(stage.actions.get(s, ()), full)] * bool(title),
            figure(stage.values[s], full),
        ]
        for s in states
    ]
    columns = ["state", *[title] * bool(title), "Z" if title == "policy" else "Z*"]
    return [
        Sheet(columns, rows, len(columns) - 1),
        *shortened(len(rows), len(stage.values), "states"),
    ]


def _comparison(
    process: MarkovProcess[Hashable, Hashable],
    stage: SomeStage,
    z_next: Mapping[Hashable, Fraction],
    full: bool,
) -> list[Block]:
    pairs = [(state, action) for state in stage.actions for action in process.actions(state)]
    chosen, rows, marked = ends(pairs, MOST_ROWS, full), [], set()
    totals = {
        state: {
            a: expectation(process, z_next.__getitem__, state, a) for a in process.actions(state)
        }
        for state in {state for state, _ in chosen}
    }
    for i, (state, action) in enumerate(chosen):
        gain, total = expectation(process, lambda _: 0, state, action), totals[state][action]
        rest = (total - gain) / process.discount
        rows.append(
            [figure(state), figure(action), *(figure(x, full) for x in (gain, rest, total))]
        )
        if total == (max if process.goal == "max" else min)(totals[state].values()):
            marked.add(i)
    columns = ["state", "action", "expected gain", "expected Z next", "Q"]
    return [
        Sheet(columns, rows, 2, frozenset(marked)),
        *shortened(len(rows), len(pairs), "actions"),
    ]
