"""The working of both passes, as a student hands it in and an implementer compares against it."""

from attrs import evolve

from dpref.engine.advice import asking
from dpref.engine.continuous.optima import Linear, Piecewise
from dpref.engine.formulation import Formulation
from dpref.engine.markov.solving import SomeMarkovSolution
from dpref.engine.solution import Solution, model_of
from dpref.models.yearly import MultiYear, Yearly
from dpref.report import charts, markov, result
from dpref.report.document import Block, Heading, Paragraph, figure
from dpref.report.formulas import formula_summary, formulas
from dpref.report.shortening import MOST_ROWS, MOST_STEPS, ends, shortened, with_rounding_note
from dpref.report.steps import View, conditional, summary

_TWIN = (
    "The splits on the grid are too many to list. Here a best one is always a corner, which gives "
    "all the funds to one enterprise or to none, so this is the working of the continuous method."
)


def working(solution: Solution | SomeMarkovSolution, full: bool = False) -> list[Block]:
    if not isinstance(solution, Solution):
        return markov.working(solution, full)
    model = model_of(solution)
    with asking(model.problem, model.meter, model.route):
        return _blocks(solution, full)


def _blocks(solution: Solution, full: bool) -> list[Block]:
    model, twin = model_of(solution), []
    if isinstance(model.problem, MultiYear) and not model.optima.has_tables:
        model = Formulation(evolve(model.problem, method="continuous"), model.meter)
        twin = [Paragraph(_TWIN)]
    view = View(model, solution.evaluate(solution.plan).moves if solution.plan else (), full)
    every = range(model.process.steps, 0, -1)
    steps = ends(every, MOST_STEPS, full)
    if isinstance(model.optima, Linear | Piecewise):
        backward, overview = formulas(view, steps), formula_summary(view, steps)
    else:
        backward, overview = conditional(view, steps), summary(view, steps)
    blocks = [
        Heading(getattr(solution.problem, "name", None) or "The working", 1),
        Paragraph(result.headline(solution)),
        Heading("Conditional optimisation"),
        *twin,
        Paragraph(_legend(model)),
        *shortened(len(steps), len(every), "steps"),
        *backward,
        Heading("Summary"),
        *overview,
        *charts.optimum_chart(model, sorted(steps)),
    ]
    if view.moves:
        moves = ends(view.moves, MOST_ROWS, full)
        blocks += [
            Heading("Forward pass"),
            Paragraph("From the start, each step takes the first optimal control of its state."),
            result.plan_sheet(model, moves, view.show),
            *shortened(len(moves), len(view.moves), "steps"),
            *result.remarks(solution),
            *charts.plan_chart(model, view.moves),
        ]
    return with_rounding_note(blocks, full)


def _legend(model: Formulation) -> str:
    best = "greatest" if model.process.goal == "max" else "least"
    text = f"Z*(k) is the {best} total from {model.words.step} k to the end. "
    if model.process.discount != 1:
        text += (
            f"It is counted as of year k: Z*(k+1) joins it times {figure(model.process.discount)}. "
        )
    if isinstance(model.problem, Yearly) and model.problem.final:
        text += f"Z*({model.process.steps + 1}) is what the funds left are worth. "
    if model.method == "continuous":
        return text + "With funds ξ, it is attained at a corner of the admissible splits."
    if model.method == "interpolated":
        text += "Between multiples of the step it is interpolated linearly. "
    return text + "A * marks each optimal control."
