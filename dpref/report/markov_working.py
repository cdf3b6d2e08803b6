"""The working of a Markov problem: the problem, the answer, and each step or round."""

from collections.abc import Hashable, Iterator, Mapping, Sequence, Set
from fractions import Fraction

from attrs import frozen

from dpref.bellman import best_of
from dpref.engine.families.statement import DataTable, Statement
from dpref.engine.markov.processes import process_of, reached
from dpref.engine.markov.solution import Round, SomeMarkovSolution, in_order
from dpref.engine.markov.solving import rounds_of, steps_of
from dpref.engine.meter import Meter
from dpref.exact import figure
from dpref.models.markov import MarkovProcess, expectation, expected_gain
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
from dpref.report.markov import LEAVING_NOTE, SomeStage, headline
from dpref.report.problem import stated
from dpref.report.result import in_working
from dpref.report.shortening import MOST_ROWS, MOST_STEPS, ends, shortened, ties, with_rounding_note

_STEPS = (
    "The steps are solved from the last to the first. In each state, every action is weighed "
    "against Z* of the next step, and the best Q becomes Z* of this one."
)
_ROUNDS = (
    "Each round first finds Z, what its policy earns from each state, by solving linear equations. "
    "Then every action is weighed against that Z. A state whose action has no * takes the first "
    "action that has one. When no state changes its action, Z is Z*."
)


@frozen
class _View:
    """A solved problem, and for each of its stages the states that the start may lead to."""

    process: MarkovProcess[Hashable, Hashable]
    steps: Sequence[SomeStage]
    by_any_policy: Sequence[Set[Hashable]]
    by_the_policy: Sequence[Set[Hashable]]
    full: bool

    def show(self, value: object) -> str:
        return with_decimal(value, self.full)


def working(solution: SomeMarkovSolution, full: bool) -> list[Block]:
    """The blocks of `explain`."""
    steps = steps_of(solution)
    process = process_of(solution.problem, Meter(10**9))  # the solve has kept to the limits
    every_action = [{s: process.actions(s) for s in step.actions} for step in steps]
    taken = [{s: [action] for s, action in step.policy.items()} for step in steps]
    view = _View(process, steps, reached(process, every_action), reached(process, taken), full)
    blocks = [
        Heading(getattr(solution.problem, "name", None) or "The working", 1),
        Heading("The problem"),
        *stated(_statement(view), full),
        Heading("The answer"),
        Paragraph(headline(solution, in_working), strong=True),
        *_answer(view),
    ]
    if process.horizon == "infinite":
        blocks += _policy_iteration(view, rounds_of(solution))
    else:
        blocks += _conditional_optimisation(view)
    return with_rounding_note(blocks, full)


def _statement(view: _View) -> Statement:
    process = view.process
    best = "large" if process.goal == "max" else "small"
    task = f"Choose an action in each state, so that the expected total is as {best} as possible."
    facts = [("start", process.start), ("horizon", process.horizon), ("discount", process.discount)]
    acting = in_order({state: None for step in view.steps for state in step.actions})
    outcomes = [
        (state, action, to, p, gain)
        for state in acting
        for action in process.actions(state)
        for p, to, gain in process.outcomes(state, action)
    ]
    columns = ["state", "action", "leads to", "probability", "gain"]
    tables = [DataTable("The actions, with a row for each outcome:", columns, outcomes, 3)]
    last = view.steps[-1]
    worth = [(state, z) for state, z in last.values.items() if state not in last.actions]
    if worth:
        caption = "What a state is worth if the process ends there:"
        tables.append(DataTable(caption, ["state", "final"], worth, 1))
    return Statement(task, facts, tables)


def _answer(view: _View) -> Iterator[Block]:
    """Z* and the policy before the first step."""
    first = view.steps[0]
    when = "" if view.process.horizon == "infinite" else " at step 1"
    attain = "attain the equation" if first.may_loop else "all optimal actions"
    states = ends(in_order(first.values), MOST_ROWS, view.full)
    rows = [
        [
            view.show(state),
            view.show(first.policy.get(state, "")),
            ties(first.actions.get(state, ()), view.full),
            view.show(first.values[state]),
        ]
        for state in states
    ]
    unused = rows_where(state not in view.by_any_policy[0] for state in states)
    yield Sheet(["state", f"policy{when}", attain, "Z*"], rows, 3, unused=unused)
    yield from shortened(len(rows), len(first.values), "states")
    if first.may_loop:
        yield Paragraph(LEAVING_NOTE)


def _key(view: _View) -> Glossary:
    process = view.process
    best = "greatest" if process.goal == "max" else "least"
    z = "Z" if process.horizon == "infinite" else "Z* at the next step"
    entries = [
        ("expected gain", "What the action brings at once: Σ probability · gain."),
        ("expected Z next", f"What the states it leads to are worth: Σ probability · {z}."),
        ("Q", f"The expected gain + {figure(process.discount)} · the expected Z next."),
        ("*", f"The {best} Q of its state."),
        (PLAN_NOTE, "The optimal policy takes this action, in a state that it may come to."),
    ]
    pairs = zip(view.steps, view.by_any_policy, strict=True)
    if any(len(some) < len(step.values) for step, some in pairs):
        entries.append(("not reached", "No policy comes to this state from the start."))
    return Glossary(entries)


def _conditional_optimisation(view: _View) -> Iterator[Block]:
    yield from (Heading("Conditional optimisation"), Paragraph(_STEPS), _key(view))
    last_first = range(len(view.steps) - 1, 0, -1)
    chosen = ends(last_first, MOST_STEPS, view.full)
    yield from shortened(len(chosen), len(last_first), "steps")
    for k in chosen:
        yield Heading(f"Step {k}", 3)
        yield from _comparison(view, k - 1, view.steps[k].values, view.steps[k - 1].policy)


def _policy_iteration(view: _View, rounds: Sequence[Round[Hashable, Hashable]]) -> Iterator[Block]:
    yield from (Heading("Policy iteration"), Paragraph(_ROUNDS), _key(view))
    if view.steps[0].may_loop:
        yield Paragraph("Where a policy goes on for ever by actions of gain 0, its Z is 0.")
    chosen = ends(range(1, len(rounds) + 1), MOST_STEPS, view.full)
    yield from shortened(len(chosen), len(rounds), "rounds")
    for number in chosen:
        policy, values = rounds[number - 1].policy, rounds[number - 1].values
        states = ends(in_order(values), MOST_ROWS, view.full)
        rows = [[*map(view.show, (s, policy.get(s, ""), values[s]))] for s in states]
        yield Heading(f"Round {number}", 3)
        yield Sheet(["state", "policy", "Z"], rows, 2)
        yield from shortened(len(rows), len(values), "states")
        optimal = view.steps[0].policy if number == len(rounds) else {}
        yield from _comparison(view, 0, values, optimal)


def _comparison(
    view: _View, i: int, z_next: Mapping[Hashable, Fraction], plan: Mapping[Hashable, Hashable]
) -> Iterator[Block]:
    """Q of every action of stage i against these values. The actions of `plan` are pointed out."""
    process, z = view.process, z_next.__getitem__
    every = [(s, action) for s in in_order(view.steps[i].actions) for action in process.actions(s)]
    pairs = ends(every, MOST_ROWS, view.full)
    totals = {
        state: {a: expectation(process, z, state, a) for a in process.actions(state)}
        for state in {state for state, _ in pairs}
    }
    best = {state: best_of(process.goal, own.values()) for state, own in totals.items()}
    planned = {(s, action) for s, action in plan.items() if s in view.by_the_policy[i]}
    rows = []
    for state, action in pairs:
        gain, total = expected_gain(process, state, action), totals[state][action]
        rest = (total - gain) / process.discount
        rows.append([*map(view.show, (state, action, gain, rest, total))])
    yield Sheet(
        ["state", "action", "expected gain", "expected Z next", "Q"],
        rows,
        labels=2,
        marked=rows_where(totals[s][a] == best[s] for s, a in pairs),
        on_plan=rows_where(pair in planned for pair in pairs),
        unused=rows_where(s not in view.by_any_policy[i] for s, _ in pairs),
        group_starts=changes([s for s, _ in pairs]),
    )
    yield from shortened(len(rows), len(every), "actions")
