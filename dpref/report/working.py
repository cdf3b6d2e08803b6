"""The working of both passes, as a student hands it in and an implementer compares against it."""

from collections.abc import Iterator, Sequence

from dpref.engine.advice import asking
from dpref.engine.continuous.optima import Linear, Piecewise
from dpref.engine.formulation import Formulation
from dpref.engine.markov.solving import SomeMarkovSolution
from dpref.engine.solution import Solution, model_of
from dpref.report import charts, formulas, markov, result
from dpref.report.document import Block, Heading, Paragraph, figure
from dpref.report.shortening import MOST_ROWS, MOST_STEPS, ends, shortened, with_rounding_note
from dpref.report.steps import summary, tables
from dpref.report.view import View

_BY_CORNERS = (
    "The splits on the grid are too many to list. Here a best one is always a corner, which gives "
    "all the funds to one enterprise or to none, so this is the working of the continuous method."
)


def working(solution: Solution | SomeMarkovSolution, full: bool = False) -> list[Block]:
    """The blocks of `explain`. With `full`, nothing is left out."""
    if not isinstance(solution, Solution):
        return markov.working(solution, full)
    model = model_of(solution)
    with asking(model.problem, model.meter, model.route):
        return with_rounding_note(list(_blocks(solution, full)), full)


def _blocks(solution: Solution, full: bool) -> Iterator[Block]:
    model = model_of(solution)
    yield Heading(getattr(solution.problem, "name", None) or "The working", 1)
    yield Paragraph(result.headline(solution))
    yield Heading("Conditional optimisation")
    if not model.optima.has_tables:
        model = Formulation(model.family.without_grid(), model.meter)
        yield Paragraph(_BY_CORNERS)
    view = View(model, result.moves_of(solution), full)
    every = range(model.process.steps, 0, -1)
    steps = ends(every, MOST_STEPS, full)
    yield Paragraph(_legend(model))
    yield from shortened(len(steps), len(every), "steps")
    yield from _recursion(view, steps)
    yield from charts.optimum_chart(model, sorted(steps))
    if view.moves:
        moves = ends(view.moves, MOST_ROWS, full)
        yield Heading("Forward pass")
        yield Paragraph("From the start, each step takes the first optimal control of its state.")
        yield result.plan_sheet(model.words, moves, view.show)
        yield from shortened(len(moves), len(view.moves), "steps")
        yield from result.remarks(solution)
        yield from charts.plan_chart(model.words, view.moves)


def _recursion(view: View, steps: Sequence[int]) -> list[Block]:
    """The steps and their summary, in the form that Z* has."""
    optima: object = view.model.optima
    heading = Heading("Summary")
    if isinstance(optima, Linear):
        return [
            *formulas.linear_tables(view, steps),
            heading,
            *formulas.linear_summary(view, steps),
        ]
    if isinstance(optima, Piecewise):
        return [*formulas.piecewise_tables(view, optima, steps), heading, *summary(view, steps)]
    return [*tables(view, steps), heading, *summary(view, steps)]


def _legend(model: Formulation) -> str:
    best = "greatest" if model.process.goal == "max" else "least"
    step = model.words.step
    text = f"Z*(k) is the {best} total from {step} k to the end. "
    if model.process.discount != 1:
        factor = figure(model.process.discount)
        text += f"It is counted as of {step} k: Z*(k+1) joins it times {factor}. "
    if model.family.has_final():
        worth = "the funds left are" if model.words.funded else "the end state is"
        text += f"Z*({model.process.steps + 1}) is what {worth} worth. "
    if model.method == "continuous":
        return text + "With funds ξ, it is attained at a corner of the admissible splits."
    if model.method == "interpolated":
        text += "Between multiples of the step it is interpolated linearly. "
    return text + "A * marks each optimal control."
