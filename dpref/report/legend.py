"""The words around the tables: what Z* is, what each column holds, and what the marks mean."""

from collections.abc import Iterator, Sequence

from attrs import frozen

from dpref.bellman import empty_total
from dpref.engine.families.words import labels
from dpref.report.document import PLAN_NOTE, Block, Glossary, Paragraph
from dpref.report.steps import total_heading
from dpref.report.view import Step, View

MOST_HEADINGS = 6  # that one entry of the key names


@frozen(eq=False, repr=False)
class Wording:
    """The words that depend on the direction in which the recursion runs."""

    definition: str  # of the optimum that the tables hold
    rest: tuple[str, str]  # the column of the optimum that is looked up, and its meaning
    reading_off: str  # how the second pass goes
    onward: str  # what a choice gives in that pass


def backward(view: View) -> Wording:
    """The words for equation 1.5, which runs from the last step to the first."""
    rest = (
        f"the best that the later {view.words.step}s can then do, "
        'or "no plan" if no admissible way leads on to the end'
    )
    order = f"The plan is read off the tables, from the first {view.words.step} to the last."
    return Wording(" ".join(_definition(view)), ("Z*(k+1)", rest), order, "the next state")


def best_total(view: View) -> str:
    """What the optimum is, such as "greatest total" or "least product"."""
    process = view.model.process
    best = "greatest" if process.goal == "max" else "least"
    return f"{best} total" if process.combine == "sum" else f"{best} product"


def _definition(view: View) -> Iterator[str]:
    model, words = view.model, view.words
    step, beyond = words.step, view.optimum(model.process.steps + 1)
    if words.step_names:
        yield "Each enterprise is one step."
    yield f"Z*(k) is the {best_total(view)} from {step} k to the end, and depends on the state."
    yield f"It is found for the last {step} first, and each table uses the one above it."
    if model.process.discount != 1:
        factor = view.show(model.process.discount)
        yield f"It is valued as of {step} k, so Z*(k+1) is multiplied by the discount, {factor}."
    if model.family.has_final():
        worth = "the funds left are" if words.funded else "the end state is"
        yield f"After the last {step}, {beyond} is what {worth} worth."
    else:
        yield f"Nothing follows the last {step}, so {beyond} is {empty_total(model.process)}."
    if model.method == "continuous":
        yield "The funds ξ may be split in any way, but a best split is among the few compared."
    if model.method == "interpolated":
        grid = view.show(model.grid)
        yield f"Z* is tabulated at multiples of {grid}, and interpolated linearly between them."


def reading_off(view: View, wording: Wording) -> Iterator[str]:
    """The sentences on the second pass."""
    step = view.words.step
    is_settled = view.model.process.combine == "product" and any(m.gain == 0 for m in view.moves)
    each = f"Up to the first factor of 0, each {step}" if is_settled else f"Each {step}"
    yield wording.reading_off
    yield f"{each} makes an optimal choice for its state, and that gives {wording.onward}."
    if is_settled:
        yield "After that the product is 0 whatever is chosen, so the plan's row may have no star."
    if view.model.method == "interpolated":
        yield "Between two tabulated states, their choices are mixed in proportion."


def legend(view: View, steps: Sequence[Step], wording: Wording) -> list[Block]:
    """The key to the tables of these steps."""
    rows = (
        "A table has a row for each state and each admissible choice there. The first table leaves "
        "out the choices that cannot complete a plan. The columns are:"
    )
    return [
        Paragraph(wording.definition),
        Paragraph(rows),
        Glossary([*_columns(view), wording.rest, _total(view)]),
        Paragraph("The marks beside a row are:"),
        Glossary(list(_marks(view, steps))),
    ]


def _columns(view: View) -> Iterator[tuple[str, str]]:
    words, meanings = view.words, view.words.meanings
    state = labels(words.state)
    if meanings.memory and len(state) > 1:
        yield state[0], meanings.state
        yield _several(state[1:]), meanings.memory
    else:
        yield _several(state), meanings.state
    yield _several(labels(words.control)), meanings.control
    if view.next_headings:
        yield _several(view.next_headings), meanings.next_state
    yield words.gain, meanings.gain


def _total(view: View) -> tuple[str, str]:
    meaning = (
        f"the two together; the {best_total(view)} among a state's rows is its {view.symbol}(k)"
    )
    return total_heading(view), meaning


def _several(headings: Sequence[str]) -> str:
    if len(headings) > MOST_HEADINGS:
        return f"{headings[0]}, …, {headings[-1]}"
    return ", ".join(headings)


def _marks(view: View, steps: Sequence[Step]) -> Iterator[tuple[str, str]]:
    yield "a star (*)", "an optimal choice for its state; if several tie, all are marked"
    if view.moves:
        meaning = "the row that the plan takes"
        if view.model.method == "interpolated":
            meaning += ", or the two rows that it mixes if its funds lie between theirs"
        yield PLAN_NOTE, meaning
    if any(step.unused for step in steps):
        yield view.unused_mark
