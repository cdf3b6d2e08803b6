"""The tables of the conditional optimisation: one for each step, and their summary."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import chain

from attrs import frozen

from dpref.bellman import join
from dpref.coordinates import coordinates, numbers
from dpref.engine.families.family import SomeMove
from dpref.engine.families.words import labels
from dpref.engine.formulation import Formulation
from dpref.report.document import Block, Heading, Paragraph, Sheet, figure
from dpref.report.shortening import MOST_ROWS, ends, shortened, ties


@frozen
class View:
    """What to show of a solved problem."""

    model: Formulation
    moves: Sequence[SomeMove]
    full: bool

    def show(self, value: object) -> str:
        return figure(value, self.full)

    def parts(self, value: object) -> list[str]:
        return [self.show(p) for p in (coordinates(value) if self.model.words.numeric else [value])]


def title(model: Formulation, k: int) -> Heading:
    words = model.words
    name = f": {words.step_names[k - 1]}" if words.step_names else ""
    return Heading(f"{words.step.capitalize()} {k}{name}", 3)


def _states(view: View, k: int) -> list[Hashable]:
    """The states of step k, less those with negative funds, which no admissible move leads to."""
    return [s for s in view.model.states(k) if not _in_debt(view.model, s)]


def _in_debt(model: Formulation, state: Hashable) -> bool:
    return model.words.numeric and numbers(state)[0] < 0


def conditional(view: View, steps: Sequence[int]) -> Iterator[Block]:
    for k in steps:
        yield title(view.model, k)
        yield from step_sheet(view, k, _states(view, k))


def step_sheet(view: View, k: int, states: list[Hashable]) -> list[Block]:
    """The terms of (1.5) at step k. If it is long, the plan's own state is sure to show."""
    words = view.model.words
    on_plan = [m.state for m in view.moves[k - 1 : k] if m.state in states]
    chosen: dict[Hashable, list[tuple[list[str], bool]]] = {}
    room, left_out = MOST_ROWS, 0
    for state in dict.fromkeys(chain(on_plan, states)):
        rows = list(_terms(view, k, state))
        if not view.full and len(rows) > room:
            if chosen:
                break
            ranked = sorted((not optimal, i) for i, (_, optimal) in enumerate(rows))
            kept = sorted(i for _, i in ranked[:room])
            left_out, rows = len(rows) - room, [rows[i] for i in kept]
        chosen[state], room = rows, room - len(rows)
    rows = [row for state in states for row in chosen.get(state, ())]
    if not rows:
        return [Paragraph("No control is admissible at this step.")]
    sign = "+" if view.model.process.combine == "sum" else "×"
    discount = view.model.process.discount
    weight = "" if discount == 1 else f"{figure(discount)}·"
    after = [] if not words.numeric else ["next funds"]
    columns = [*labels(words.state), *labels(words.control), *after, words.gain]
    sheet = Sheet(
        [*columns, f"Z*({k + 1})", f"{words.gain} {sign} {weight}Z*"],
        [cells for cells, _ in rows],
        labels=0 if words.numeric else 2,
        marked=frozenset(i for i, (_, optimal) in enumerate(rows) if optimal),
    )
    notes = shortened(len(chosen), len(states), "states")
    return [sheet, *notes, *shortened(MOST_ROWS, MOST_ROWS + left_out, "controls of one state")]


def _terms(view: View, k: int, state: Hashable) -> Iterator[tuple[list[str], bool]]:
    """A row for each admissible control at a state, and whether it is optimal."""
    model, process = view.model, view.model.process
    best = model.optima.z(k)(state)
    for u in model.optima.compared(k, state):
        after = process.next_state(k, state, u)
        rest = model.optima.z(k + 1)(after)
        if _in_debt(model, after) or (rest is None and k == process.steps):
            continue
        gain = process.gain(k, state, u)
        total = None if rest is None else join(process)(gain, rest)
        funds = view.parts(after)[: model.words.numeric]
        cells = [*view.parts(state), *view.parts(u), *funds, *map(view.show, (gain, rest, total))]
        yield cells, total is not None and total == best


def tied_controls(view: View, k: int, state: Hashable) -> str:
    return ties(view.model.optima.optimal_controls(k, state), view.full)


def summary(view: View, steps: Sequence[int]) -> list[Block]:
    words = view.model.words
    states = {k: _states(view, k) for k in steps}
    count = sum(map(len, states.values()))
    most = count if count <= MOST_ROWS else MOST_ROWS // len(steps)
    rows = [
        [str(k), *view.parts(s), view.show(view.model.optima.z(k)(s)), tied_controls(view, k, s)]
        for k in steps
        for s in ends(states[k], most, view.full)
    ]
    columns = [words.step, *labels(words.state), "Z*", "optimal " + figure(words.control)]
    return [Sheet(columns, rows), *shortened(len(rows), count, "states")]
