"""The working, as a student hands it in and an implementer compares against it.

Its parts are the problem, the answer, the tables of the first pass, and the second pass.
"""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from dpref.engine.advice import asking
from dpref.engine.continuous.value_functions import Linear, Piecewise
from dpref.engine.formulation import Formulation
from dpref.engine.forward import Forward, require_forward_form
from dpref.engine.markov.solution import SomeMarkovSolution
from dpref.engine.solution import Solution, model_of
from dpref.models.general import General
from dpref.report import charts, formulas, markov_working, result
from dpref.report.document import Block, Heading, Paragraph
from dpref.report.forward import ForwardView
from dpref.report.legend import Wording, backward, legend, reading_off
from dpref.report.problem import stated
from dpref.report.shortening import MOST_ROWS, MOST_STEPS, ends, shortened, with_rounding_note
from dpref.report.steps import second_pass, summary, tables
from dpref.report.view import Step, View

if TYPE_CHECKING:
    from dpref.engine.general.solution import PolicySolution

_BY_VERTICES = (
    "The splits on the grid are too many to list. Here a best one is always a vertex, which gives "
    "all the funds to one enterprise or to none, so this is the working of the continuous method."
)


def working(
    solution: "Solution | SomeMarkovSolution | PolicySolution",
    full: bool = False,
    forward: bool = False,
    reading: str | None = None,
) -> list[Block]:
    """The blocks of `explain`. `reading` says how a typed table was understood."""
    if forward:
        require_forward_form(solution.problem)
    if isinstance(solution.problem, General) and not isinstance(solution, Solution):
        from dpref.report import policy_working  # other models start sooner

        return policy_working.working(solution, full)
    if not isinstance(solution, Solution):
        return markov_working.working(solution, full)
    model = model_of(solution)
    blocks: list[Block] = [Heading(getattr(solution.problem, "name", None) or "The working", 1)]
    blocks.append(Heading("The problem"))
    if reading:
        blocks.append(Paragraph(reading))
    blocks += stated(model.family.statement(), full)
    with asking(model.problem, model.meter, model.strategy):
        view = View(model, result.moves_of(solution), full)
        blocks += _answer(solution, view)
        blocks.append(Heading("Conditional optimisation"))
        if forward:
            from_the_first = ForwardView(Forward(model), solution.plan, full)
            blocks += _passes(from_the_first, from_the_first.wording())
        else:
            blocks += _from_the_last(view)
    return with_rounding_note(blocks, full)


def _answer(solution: Solution, view: View) -> Iterator[Block]:
    show = view.show if view.full else result.in_working
    yield Heading("The answer")
    yield Paragraph(result.headline(solution, show), strong=bool(view.moves))
    if view.moves:
        moves = ends(view.moves, MOST_ROWS, view.full)
        yield result.plan_sheet(view.words, moves, view.show)
        yield from shortened(len(moves), len(view.moves), "steps")
        yield from result.notes(solution, show)
        only_the_end_counts = view.model.family.has_final() and not any(m.gain for m in view.moves)
        if view.words.funded or not only_the_end_counts:  # or else every bar would be empty
            yield from charts.plan_chart(view.words, view.moves)


def _from_the_last(view: View) -> Iterator[Block]:
    if not view.model.value_function.has_tables:
        gridless = Formulation(view.model.family.without_grid(), view.model.meter)
        view = View(gridless, view.moves, view.full)
        yield Paragraph(_BY_VERTICES)
    yield from _passes(view, backward(view))


def _passes(view: View, wording: Wording) -> Iterator[Block]:
    """The key, the steps, their summary, and then the plan as it is read off them."""
    last_first = range(view.model.process.steps, 0, -1)
    steps = [view.step(k) for k in ends(last_first, MOST_STEPS, view.full)]
    yield from legend(view, steps, wording)
    yield from shortened(len(steps), len(last_first), "steps")
    by_step, overview = _tables(view, steps)
    yield from by_step
    yield Heading("Summary")
    yield from overview
    yield from charts.optimum_chart(view, steps)
    if view.moves:
        yield Heading("Unconditional optimisation")
        yield Paragraph(" ".join(reading_off(view, wording)))
        yield from second_pass(view)


def _tables(view: View, steps: Sequence[Step]) -> tuple[Iterator[Block], list[Block]]:
    """The steps and their summary, in the form that Z* has."""
    value_function: object = view.model.value_function
    if isinstance(value_function, Linear):
        return formulas.linear_tables(view, steps), formulas.linear_summary(view, steps)
    if isinstance(value_function, Piecewise):
        return formulas.piecewise_tables(view, value_function, steps), summary(view, steps)
    return tables(view, steps), summary(view, steps)
