"""The result of a solve, for a person: the value, the plan and its ties."""

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, TypeAlias

from dpref.engine.families.family import SomeMove
from dpref.engine.families.words import Words, labels
from dpref.engine.solution import UNCOUNTED, Solution, is_uncounted, model_of
from dpref.exact import LONG_FIGURE, Number, shown, written
from dpref.models.general import General
from dpref.report.columns import next_headings, parts, step_heading, step_name
from dpref.report.document import Block, Paragraph, Sheet, approximate, with_decimal

if TYPE_CHECKING:
    from dpref.engine.general.solution import PolicySolution
    from dpref.engine.markov.solution import SomeMarkovSolution

Show: TypeAlias = Callable[[Number], str]  # how a number is written in a sentence


def result(solution: "Solution | SomeMarkovSolution | PolicySolution") -> list[Block]:
    """The blocks of `solve`."""
    if isinstance(solution.problem, General) and not isinstance(solution, Solution):
        from dpref.report import policy  # other models start sooner

        return policy.result(solution)
    if not isinstance(solution, Solution):
        from dpref.report import markov  # other models start sooner

        return markov.result(solution)
    model = model_of(solution)
    blocks: list[Block] = [Paragraph(headline(solution))]
    if solution.plan is not None:
        blocks.append(plan_sheet(model.words, moves_of(solution), approximate))
        blocks += notes(solution)
    method = model.family.method_note(has_plan=solution.value is not None)
    if method:
        blocks.append(Paragraph(method))
    return blocks


def moves_of(solution: Solution) -> Sequence[SomeMove]:
    """The moves of the first optimal plan; none if there is no plan."""
    return () if solution.plan is None else solution.evaluate(solution.plan).moves


def in_working(number: Number) -> str:
    """A number in a sentence of the working, where even a short fraction has its decimal."""
    is_short = len(written(number)) <= LONG_FIGURE
    return with_decimal(number) if is_short else shown(number)


def headline(solution: Solution, show: Show = shown) -> str:
    """The value, or why there is none."""
    model = model_of(solution)
    if solution.value is None:
        return f"Infeasible: {solution.reason or 'no plan meets all the conditions'}."
    best = "maximum" if model.process.goal == "max" else "minimum"
    if model.method == "interpolated":
        best = f"estimated {best}"
    return f"{best.capitalize()}: {show(solution.value)}"


def notes(solution: Solution, show: Show = shown) -> list[Paragraph]:
    """What a reader must know about the plan: its ties, or how far to trust the value."""
    return [Paragraph(text) for text in (*_adjustments(solution, show), *_standing(solution, show))]


def _adjustments(solution: Solution, show: Show) -> Iterator[str]:
    """Why the gains of the plan's table do not simply add up to the value."""
    model = model_of(solution)
    words, discount = model.words, model.process.discount
    if discount != 1:
        yield f"Discounted: each {words.step} counts {show(discount)} times the one before."
    if not model.family.has_final():
        return
    worth = show(model.family.worth(moves_of(solution)[-1].next_state))
    if words.funded:
        sentence, counts = f"The funds left at the end are worth {worth}", "count"
    else:
        sentence, counts = f"The end state is worth {worth}", "counts"
    if discount != 1:
        sentence += f", and {counts} as one more {words.step}"
    yield sentence + "."


def _standing(solution: Solution, show: Show) -> Iterator[str]:
    """Whether the value is exact, and whether other plans attain it."""
    value, earned = solution.value, solution.earned
    if model_of(solution).method == "interpolated" and value is not None and earned is not None:
        gap = abs(value - earned)
        yield "The value is an estimate: Z* was interpolated between its tabulated values."
        yield f"Counted directly, this plan earns {show(earned)}; the gap is {show(gap)}."
    elif is_uncounted(solution):
        yield UNCOUNTED
    elif solution.count is None:
        yield "Amounts are continuous and the value is exact. Other plans may tie."
    elif solution.count == 1:
        yield "This is the only optimal plan."
    else:
        yield f"{shown(solution.count)} plans tie for the optimum; this is the first."


def plan_sheet(words: Words, moves: Sequence[SomeMove], show: Callable[[object], str]) -> Sheet:
    """The moves of a plan, one to a row; `show` writes each figure."""
    after = [] if words.step_names else next_headings(words)  # one budget only goes down
    columns = [step_heading(words), *labels(words.state), *labels(words.control), words.gain]
    rows = []
    for made in moves:
        values = [*parts(words, made.state), *parts(words, made.control), made.gain]
        values += parts(words, made.next_state)[: len(after)]
        rows.append([step_name(words, made.step), *map(show, values)])
    return Sheet([*columns, *after], rows, labels=1 if words.numeric else 3)
