"""The tables of the conditional optimisation: one for each step, and their summary."""

from collections.abc import Hashable, Iterator, Sequence

from attrs import frozen

from dpref.bellman import join
from dpref.engine.families.family import SomeMove
from dpref.engine.families.words import labels
from dpref.engine.plans import move
from dpref.exact import Number
from dpref.report.columns import next_headings, next_parts, parts
from dpref.report.document import Block, Paragraph, Sheet, figure
from dpref.report.shortening import MOST_ROWS, ends, shortened, ties
from dpref.report.view import View


@frozen(eq=False, repr=False)
class Term:
    """One of the terms that equation 1.5 compares at a state: a row of a step's table."""

    move: SomeMove
    rest: Number | None  # Z* of the next state
    total: Number | None
    optimal: bool


def tables(view: View, steps: Sequence[int]) -> Iterator[Block]:
    """A heading and a table for each of these steps."""
    for k in steps:
        yield view.title(k)
        yield from step_table(view, k, view.states(k))


def step_table(view: View, k: int, states: Sequence[Hashable]) -> list[Block]:
    """The terms of step k at these states, or at as many of them as fit."""
    by_state = _states_that_fit(view, k, states)
    every = [term for state in states for term in by_state.get(state, ())]
    if not every:
        return [Paragraph("No control is admissible at this step.")]
    terms = every if view.full else _terms_that_fit(every)
    sheet = Sheet(
        step_headings(view, k),
        [_row(view, term) for term in terms],
        labels=0 if view.model.words.numeric else 2,
        marked=frozenset(i for i, term in enumerate(terms) if term.optimal),
    )
    return [
        sheet,
        *shortened(len(by_state), len(states), "states"),
        *shortened(len(terms), len(every), "controls of one state"),
    ]


def _states_that_fit(view: View, k: int, states: Sequence[Hashable]) -> dict[Hashable, list[Term]]:
    """The terms of the plan's own state, and then of the others for as long as there is room."""
    on_plan = [made.state for made in view.moves[k - 1 : k] if made.state in states]
    chosen: dict[Hashable, list[Term]] = {}
    room = MOST_ROWS
    for state in dict.fromkeys([*on_plan, *states]):
        terms = list(_terms(view, k, state))
        if chosen and len(terms) > room and not view.full:
            break
        chosen[state] = terms
        room -= len(terms)
    return chosen


def _terms_that_fit(terms: list[Term]) -> list[Term]:
    """If one state alone has too many terms, the optimal ones are kept first."""
    by_importance = sorted(terms, key=lambda term: not term.optimal)
    kept = set(by_importance[:MOST_ROWS])
    return [term for term in terms if term in kept]


def _terms(view: View, k: int, state: Hashable) -> Iterator[Term]:
    """A term for each admissible control. At the last step, it must lead to an end state."""
    optima, process = view.model.optima, view.model.process
    best = optima.z(k)(state)
    for u in optima.compared(k, state):
        after = process.next_state(k, state, u)
        rest = optima.z(k + 1)(after)
        if view.in_debt(after) or (rest is None and k == process.steps):
            continue
        made = move(process, k, state, u)
        total = None if rest is None else join(process)(made.gain, rest)
        yield Term(made, rest, total, optimal=total is not None and total == best)


def step_headings(view: View, k: int) -> list[str]:
    """The columns of the table of step k."""
    words = view.model.words
    choice = [*labels(words.state), *labels(words.control), *next_headings(words)]
    return [*choice, words.gain, f"Z*({k + 1})", total_heading(view)]


def total_heading(view: View) -> str:
    """The last column, whose heading is its own formula, such as "income + 0.9·Z*"."""
    process, gain = view.model.process, view.model.words.gain
    if process.combine == "product":
        return f"{gain} × Z*"
    if process.discount != 1:
        return f"{gain} + {figure(process.discount)}·Z*"
    return f"{gain} + Z*"


def _row(view: View, term: Term) -> list[str]:
    words, made = view.model.words, term.move
    choice = [*parts(words, made.state), *parts(words, made.control)]
    outcome = [*next_parts(words, made.next_state), made.gain, term.rest, term.total]
    return view.cells([*choice, *outcome])


def tied_controls(view: View, k: int, state: Hashable) -> str:
    """The optimal controls of a state, in one cell."""
    return ties(view.model.optima.optimal_controls(k, state), view.full)


def summary(view: View, steps: Sequence[int]) -> list[Block]:
    """Z* and the optimal controls of each state. If they are many, each step has a share."""
    words = view.model.words
    states = {k: view.states(k) for k in steps}
    count = sum(map(len, states.values()))
    most = count if count <= MOST_ROWS else MOST_ROWS // len(steps)
    rows = []
    for k in steps:
        for state in ends(states[k], most, view.full):
            figures = view.cells([*parts(words, state), view.model.optima.z(k)(state)])
            rows.append([str(k), *figures, tied_controls(view, k, state)])
    columns = [words.step, *labels(words.state), "Z*", f"optimal {figure(words.control)}"]
    return [Sheet(columns, rows), *shortened(len(rows), count, "states")]
