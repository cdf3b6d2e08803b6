"""The recursion of `allocation`, `chain` and `staged`, in the form that is quickest to play out."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeAlias

from attrs import frozen

from dpref.exact import Number
from dpref.fields import Goal, IncomeRow
from dpref.models import staged
from dpref.models.allocation import Allocation
from dpref.models.chain import Chain
from dpref.models.staged import Staged
from dpref.oracle.cases import incomes

Move: TypeAlias = tuple[Hashable, Hashable, Number]  # a control, the next state and the gain


@frozen
class Recursion:
    """A process. Funds and amounts are counted in steps."""

    steps: int
    starts: Sequence[Hashable]
    moves: Callable[[int, Any], list[Move]]
    accepts: Callable[[Any], bool]
    goal: Goal


def recursion_of(problem: Allocation | Chain | Staged, backwards: bool) -> Recursion:
    """Backwards, step 1 is the last enterprise."""
    if isinstance(problem, Staged):
        return _routes(problem)
    tables = [[*map(_allowed, table)] for table in incomes.tables(problem)]
    if backwards:
        tables.reverse()
    budget, odd = divmod(problem.budget, problem.step)
    may_leave = problem.spend == "at-most"
    starts = [budget] if may_leave or not odd else []

    def of_an_allocation(k: int, funds: int) -> list[Move]:
        return _affordable(tables[k - 1][0], funds)

    def of_a_chain(k: int, funds: int) -> list[Move]:
        given, rows = budget - funds, tables[k - 1]
        return _affordable(rows[given], funds) if given < len(rows) else []

    def of_a_chain_backwards(k: int, spent: int) -> list[Move]:
        """The state is what this enterprise and those before it received."""
        rows = reversed(list(enumerate(tables[k - 1][: spent + 1])))
        return [
            (spent - given, given, row[spent - given])
            for given, row in rows
            if spent - given in row
        ]

    if isinstance(problem, Chain) and backwards:
        totals = list(range(budget + 1)) if may_leave else starts
        return Recursion(len(tables), totals, of_a_chain_backwards, lambda s: s == 0, problem.goal)
    moves = of_a_chain if isinstance(problem, Chain) else of_an_allocation
    return Recursion(len(tables), starts, moves, lambda s: s == 0 or may_leave, problem.goal)


def _affordable(row: dict[int, Number], funds: int) -> list[Move]:
    return [(x, funds - x, gain) for x, gain in row.items() if x <= funds]


def _allowed(row: IncomeRow) -> dict[int, Number]:
    """The incomes by their amounts. Whole ones become int, which adds far sooner."""
    listed = ((x, cell) for x, cell in enumerate(row) if cell is not None)
    return {x: cell.numerator if cell.denominator == 1 else cell for x, cell in listed}


def _routes(problem: Staged) -> Recursion:
    process = staged.process(problem)

    def moves(k: int, state: str) -> list[Move]:
        return [(to, to, process.gain(k, state, to)) for to in process.controls(k, state)]

    return Recursion(process.steps, process.starts, moves, process.accepts, problem.goal)
