"""The result of a solve, for a person: the value, the plan and its ties."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING

from dpref.bellman import ending
from dpref.coordinates import coordinates
from dpref.engine.families.family import SomeMove, SomePlan
from dpref.engine.families.words import Words, labels
from dpref.engine.formulation import Formulation
from dpref.engine.solution import Solution, model_of
from dpref.errors import DprefError
from dpref.exact import shown, written
from dpref.models.yearly import MultiYear, Yearly
from dpref.report.document import Block, Paragraph, Sheet, approximate, figure

if TYPE_CHECKING:
    from dpref.engine.markov.solving import SomeMarkovSolution


def result(solution: "Solution | SomeMarkovSolution") -> list[Block]:
    if not isinstance(solution, Solution):
        from dpref.report import markov

        return markov.result(solution)
    blocks: list[Block] = [Paragraph(headline(solution))]
    if solution.plan is not None:
        moves = solution.evaluate(solution.plan).moves
        blocks += [plan_sheet(model_of(solution), moves, approximate), *remarks(solution)]
    return [*blocks, *map(Paragraph, _what_was_solved(model_of(solution), solution.value))]


def _what_was_solved(model: Formulation, value: Fraction | None) -> Iterator[str]:
    """The method and the grid, which a user who named neither should not have to guess."""
    problem, grid = model.problem, model.grid and f"on a grid of {written(model.grid)}"
    if isinstance(problem, Yearly):
        yield f"Method: {model.method}, {grid or 'with no grid'}.{_finer(problem)}"
    elif grid and value is not None:
        yield f"Method: discrete, {grid}: every amount is a multiple of that step."


def _finer(problem: Yearly) -> str:
    from dpref.engine.continuous.shapes import not_convex, shape_of

    if not isinstance(problem, MultiYear) or problem.method == "continuous":
        return ""
    with suppress(DprefError):
        if problem.method == "discrete" and not not_convex(problem, 1, problem.budget):
            return " No finer grid would do better."
        shape_of(problem)
        return " --method continuous is exact for any amounts, and may do better."
    return ""


def _adjustments(solution: Solution) -> Iterator[str]:
    """Why the incomes of the plan's table do not simply add up to the value."""
    model = model_of(solution)
    if model.process.discount != 1:
        factor = shown(model.process.discount)
        yield f"Discounted: each {model.words.step} counts {factor} times the one before."
    if isinstance(model.problem, Yearly) and model.problem.final and solution.plan:
        worth = ending(model.process, solution.evaluate(solution.plan).moves[-1].next_state)
        timing = ", and count as one more year" * (model.process.discount != 1)
        yield f"The funds left at the end are worth {approximate(worth)}{timing}."


def headline(solution: Solution) -> str:
    model = model_of(solution)
    if solution.value is None:
        return f"Infeasible: {solution.reason or 'no plan meets all the conditions'}."
    best = "maximum" if model.process.goal == "max" else "minimum"
    label = f"Estimated {best}" if model.method == "interpolated" else best.capitalize()
    return f"{label}: {shown(solution.value)}"


def remarks(solution: Solution) -> list[Paragraph]:
    """What a reader must know about the plan: its ties, or how far to trust the value."""
    return [*map(Paragraph, _adjustments(solution)), *_standing(solution)]


def _standing(solution: Solution) -> list[Paragraph]:
    model, value, earned = model_of(solution), solution.value, solution.earned
    if model.method == "interpolated" and value is not None and earned is not None:
        gap = shown(abs(value - earned))
        return [
            Paragraph(
                "The value is an estimate: Z* was interpolated between its tabulated values."
            ),
            Paragraph(f"Counted directly, this plan earns {shown(earned)}; the gap is {gap}."),
        ]
    if solution.count is None:
        return [Paragraph("Amounts are continuous and the value is exact. Other plans may tie.")]
    if solution.count == 1:
        return [Paragraph("This is the only optimal plan.")]
    return [Paragraph(f"{shown(solution.count)} plans tie for the optimum; this is the first.")]


def plan_sheet(
    model: Formulation, moves: Sequence[SomeMove], show: Callable[[object], str]
) -> Sheet:
    """The moves of a plan, one to a row; `show` writes each figure."""
    words = model.words

    def parts(value: object) -> list[str]:
        return [show(part) for part in (coordinates(value) if words.numeric else [value])]

    after = words.numeric and not words.step_names
    columns = [
        "enterprise" if words.step_names else words.step,
        *labels(words.state),
        *labels(words.control),
        words.gain,
        *["next funds"] * after,
    ]
    rows = [
        [
            words.step_names[m.step - 1] if words.step_names else str(m.step),
            *parts(m.state),
            *parts(m.control),
            show(m.gain),
            *parts(m.next_state)[:after],
        ]
        for m in moves
    ]
    return Sheet(columns, rows, labels=1 if words.numeric else 3)


def plan_line(words: Words, plan: SomePlan) -> str:
    """A plan within a sentence."""
    if words.numeric:
        return ", ".join(map(figure, plan.controls))
    return " → ".join(map(figure, (plan.start, *plan.controls)))
