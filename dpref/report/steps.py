"""The tables of the recursion: one for each step, their summary, and the plan read off them."""

from collections.abc import Hashable, Iterator, Sequence

from attrs import frozen

from dpref.bellman import join
from dpref.engine.families.family import SomeProcess
from dpref.engine.families.words import labels
from dpref.errors import InputError
from dpref.exact import Number, figure
from dpref.report.columns import next_parts, parts, step_heading, step_name
from dpref.report.document import Block, Paragraph, Sheet, changes, rows_where
from dpref.report.shortening import MOST_ROWS, ends, shortened, ties
from dpref.report.view import Step, View


@frozen(eq=False, repr=False)
class Term:
    """One of the terms that equation 1.5 compares at a state: a row of a step's table."""

    state: Hashable
    control: Hashable
    next_state: Hashable
    gain: Number | None  # None if its formula fails on a move that no plan makes
    rest: Number | None  # Z* of the next state
    total: Number | None
    optimal: bool
    on_plan: bool


def tables(view: View, steps: Sequence[Step]) -> Iterator[Block]:
    """A heading and a table for each of these steps."""
    for step in steps:
        yield view.title(step.k)
        yield from step_table(view, step)


def step_table(view: View, step: Step) -> list[Block]:
    """The terms of a step at its states, or at as many of them as fit."""
    by_state = _states_that_fit(view, step)
    every = [term for state in step.states for term in by_state.get(state, ())]
    if not every:
        return [Paragraph("No control is admissible at this step.")]
    terms = every if view.full else _terms_that_fit(every)
    sheet = Sheet(
        _headings(view, step.k),
        [_row(view, term) for term in terms],
        labels=0 if view.words.numeric else 2,
        marked=rows_where(term.optimal for term in terms),
        on_plan=rows_where(term.on_plan for term in terms),
        unused=rows_where(term.state in step.unused for term in terms),
        group_starts=changes([term.state for term in terms]),
        unused_note=view.unused_mark[0],
    )
    return [
        sheet,
        *shortened(len(by_state), len(step.states), "states"),
        *shortened(len(terms), len(every), "controls of one state"),
    ]


def _states_that_fit(view: View, step: Step) -> dict[Hashable, list[Term]]:
    """The terms of the plan's own state, and then of the others for as long as there is room.
    States that no plan reaches come last."""
    by_importance = sorted(step.states, key=lambda s: (s not in step.path, s in step.unused))
    chosen: dict[Hashable, list[Term]] = {}
    room = MOST_ROWS
    for state in by_importance:
        terms = list(_terms(view, step, state))
        if chosen and len(terms) > room and not view.full:
            break
        chosen[state] = terms
        room -= len(terms)
    return chosen


def _terms_that_fit(terms: list[Term]) -> list[Term]:
    """If one state alone has too many terms, the plan's and the optimal ones are kept first."""
    by_importance = sorted(terms, key=lambda term: (not term.on_plan, not term.optimal))
    kept = set(by_importance[:MOST_ROWS])
    return [term for term in terms if term in kept]


def _terms(view: View, step: Step, state: Hashable) -> Iterator[Term]:
    """A term for each admissible control. At the last step, it must lead to an end state."""
    value_function, process, k = view.model.value_function, view.model.process, step.k
    best = value_function.z(k)(state)
    for u in value_function.process.controls(k, state):
        after = process.next_state(k, state, u)
        rest = value_function.z(k + 1)(after)
        if view.in_debt(after) or (rest is None and k == process.steps):
            continue
        on_plan = (state, u) in step.path.items()
        if rest is None:
            gain = _gain_if_defined(process, k, state, u)
            yield Term(state, u, after, gain, None, None, False, on_plan)
        else:
            gain = process.gain(k, state, u)
            total = join(process)(gain, rest)
            yield Term(state, u, after, gain, rest, total, total == best, on_plan)


def _gain_if_defined(process: SomeProcess, k: int, state: Hashable, u: Hashable) -> Number | None:
    """Equation 1.5 never asks for the gain of a move that leads nowhere, so it need have none."""
    try:
        return process.gain(k, state, u)
    except (InputError, ArithmeticError, LookupError):
        return None


def _headings(view: View, k: int) -> list[str]:
    words = view.words
    choice = [*labels(words.state), *labels(words.control), *view.next_headings]
    return [*choice, words.gain, view.optimum(k + 1), total_heading(view)]


def total_heading(view: View) -> str:
    """The last column, whose heading is its own formula, such as "income + 0.9·Z*"."""
    process, gain = view.model.process, view.words.gain
    if process.combine == "product":
        return f"{gain} × {view.symbol}"
    if process.discount != 1:
        return f"{gain} + {figure(process.discount)}·{view.symbol}"
    return f"{gain} + {view.symbol}"


def _row(view: View, term: Term) -> list[str]:
    words = view.words
    choice = [*parts(words, term.state), *parts(words, term.control)]
    gain = "undefined" if term.gain is None else term.gain
    return view.cells([*choice, *next_parts(words, term.next_state), gain, term.rest, term.total])


def tied_controls(view: View, k: int, state: Hashable) -> str:
    """The optimal controls of a state, in one cell."""
    return ties(view.model.value_function.optimal_controls(k, state), view.full)


def summary(view: View, steps: Sequence[Step]) -> list[Block]:
    """Z* and the optimal controls of each state. If they are many, each step has a share."""
    words = view.words
    count = sum(len(step.states) for step in steps)
    most = count if count <= MOST_ROWS else MOST_ROWS // len(steps)
    places = [(step, state) for step in steps for state in _share(view, step, most)]
    rows = []
    for step, state in places:
        figures = view.cells([*parts(words, state), view.model.value_function.z(step.k)(state)])
        rows.append([str(view.number(step.k)), *figures, tied_controls(view, step.k, state)])
    sheet = Sheet(
        [words.step, *labels(words.state), view.symbol, f"optimal {figure(words.control)}"],
        rows,
        on_plan=rows_where(state in step.path for step, state in places),
        unused=rows_where(state in step.unused for step, state in places),
        group_starts=changes([step.k for step, _ in places]),
        unused_note=view.unused_mark[0],
    )
    return [sheet, *shortened(len(rows), count, "states")]


def _share(view: View, step: Step, most: int) -> list[Hashable]:
    """The first and the last few states of a step, and the plan's."""
    kept = {*ends(step.states, most, view.full), *step.path}
    return [state for state in step.states if state in kept]


def second_pass(view: View) -> list[Block]:
    """The plan as it is read off the tables: each state, its optimum, and the control taken."""
    words = view.words
    moves = ends(view.moves, MOST_ROWS, view.full)
    rows = []
    for made in moves:
        before = [*parts(words, made.state), view.model.value_function.z(made.step)(made.state)]
        after = [*parts(words, made.control), *next_parts(words, made.next_state)]
        rows.append([step_name(words, view.number(made.step)), *view.cells([*before, *after])])
    state, control = labels(words.state), labels(words.control)
    columns = [step_heading(words), *state, view.symbol, *control, *view.next_headings]
    return [Sheet(columns, rows, labels=1), *shortened(len(moves), len(view.moves), "steps")]
