"""Running the interpolated method: its tables, and its forward pass."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial

from dpref.bellman import Process
from dpref.engine.memo import Memo
from dpref.engine.meter import Meter
from dpref.engine.plans import Plan
from dpref.engine.value_function import ValueFunction
from dpref.errors import WrongMethod
from dpref.exact import Number, written
from dpref.models.interpolated import blend, interpolate, tabulated
from dpref.models.yearly import Split


class Interpolated(ValueFunction[Fraction, Split]):
    """Z* is tabulated at the nodes and linear between them. There is one plan, and no count."""

    def __init__(self, process: Process[Fraction, Split], step: Fraction, meter: Meter) -> None:
        self.process, self.step, self.meter = process, step, meter
        self.memo = Memo(partial(tabulated, process, step), process.steps, meter)

    def z(self, k: int) -> Callable[[Fraction], Number | None]:
        return partial(interpolate, self.process, self.step, self.table, k)

    def table(self, k: int) -> Callable[[Fraction], Number | None]:
        """Z* at the nodes."""
        return self.memo(k)

    def optimal_controls(self, k: int, state: Fraction) -> Iterator[Split]:
        if self.z(k)(state) is None:
            return
        if state % self.step == 0:
            yield from super().optimal_controls(k, state)
        else:
            yield blend(self.step, lambda node: next(self.optimal_controls(k, node)), state)

    def plans(self) -> Iterator[Plan[Fraction, Split]]:
        (budget,) = self.process.starts
        if self.z(1)(budget) is not None:
            yield Plan(budget, self._forward_pass(budget))

    def count(self) -> None:
        return None

    def _forward_pass(self, funds: Fraction) -> Iterator[Split]:
        """Each year, the first optimal split at a node, or the blend of two between nodes."""
        for k in range(1, self.process.steps + 1):
            split = next(self.optimal_controls(k, funds))
            yield split
            funds = self.process.next_state(k, funds, split)
            if self.z(k + 1)(funds) is None:
                raise WrongMethod(
                    f"the interpolated plan leaves the tables: its blended split in year {k} "
                    f"leaves funds of {written(funds)}, for which Z* has no value"
                )
