"""The working of both passes, as a student hands it in and an implementer compares against it."""

from dpref.engine.advice import asking
from dpref.engine.formulation import Formulation
from dpref.engine.solution import Solution, model_of
from dpref.report import figures, result
from dpref.report.document import Block, Heading, Paragraph, Sheet
from dpref.report.formulas import formula_summary, formulas
from dpref.report.steps import MOST_ROWS, View, conditional, shortened, summary

MOST_STEPS = 12


def working(solution: Solution, full: bool = False) -> list[Block]:
    model = model_of(solution)
    with asking(model.problem, model.meter, model.route):
        return _blocks(solution, full)


def _blocks(solution: Solution, full: bool) -> list[Block]:
    model = model_of(solution)
    view = View(model, solution.evaluate(solution.plan).moves if solution.plan else (), full)
    every = range(model.process.steps, 0, -1)
    steps = view.ends(every, MOST_STEPS)
    if model.method == "continuous":
        backward, overview = formulas(view, steps), formula_summary(view, steps)
    else:
        backward, overview = conditional(view, steps), summary(view, steps)
    blocks = [
        Heading(getattr(solution.problem, "name", None) or "The working", 1),
        Paragraph(result.headline(solution)),
        Heading("Conditional optimisation"),
        Paragraph(_legend(model)),
        *shortened(len(steps), len(every), "steps"),
        *backward,
        Heading("Summary"),
        *overview,
        *figures.optimum_chart(model, sorted(steps)),
    ]
    if view.moves:
        moves = view.ends(view.moves, MOST_ROWS)
        blocks += [
            Heading("Forward pass"),
            Paragraph("From the start, each step takes the first optimal control of its state."),
            result.plan_sheet(model, moves, view.show),
            *shortened(len(moves), len(view.moves), "steps"),
            *result.remarks(solution),
            *figures.plan_chart(model, view.moves),
        ]
    cells = (cell for b in blocks if isinstance(b, Sheet) for row in b.rows for cell in row)
    if not full and any("≈" in cell for cell in cells):
        blocks.append(Paragraph("Shortened: ≈ marks a rounded number; --full shows every digit."))
    return blocks


def _legend(model: Formulation) -> str:
    best = "greatest" if model.process.goal == "max" else "least"
    text = f"Z*(k) is the {best} total from {model.words.step} k to the end. "
    if model.method == "continuous":
        return text + "With funds ξ, it is attained at a corner of the admissible splits."
    if model.method == "interpolated":
        text += "Between multiples of the step it is interpolated linearly. "
    return text + "A * marks each optimal control."
