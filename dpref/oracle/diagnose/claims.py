"""What a solver claimed in one case, and whether a solver with certain faults would have too."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

from attrs import frozen

from dpref.exact import written
from dpref.files.answers import Double, claimed_number
from dpref.models.markov import Markov
from dpref.oracle.cases import incomes
from dpref.oracle.diagnose.faults import effort, predicted, value_of
from dpref.oracle.diagnose.faults.fault import Fault, Variant
from dpref.oracle.diagnose.faults.mutants import Prediction
from dpref.oracle.judge.tolerance import Tolerance
from dpref.oracle.run.outcomes import Result


@frozen
class Hypothesis:
    """That the solver has each of these faults, in the variant beside it."""

    faults: Sequence[tuple[Fault, Variant]]
    backwards: bool  # whether its tables run over the first enterprises, not the last

    def prediction(self, result: Result) -> Prediction | None:
        """What such a solver answers in this case, if that can be told."""
        return predicted([variant for _, variant in self.faults], result.seen, self.backwards)

    @property
    def is_about_the_plan(self) -> bool:
        """Whether its faults all leave the value right."""
        return all(fault.id.startswith("plan-") for fault, _ in self.faults)

    def without(self, fault: Fault) -> "Hypothesis":
        """The hypothesis of the other faults alone."""
        return Hypothesis(
            [(one, variant) for one, variant in self.faults if one is not fault], self.backwards
        )


@frozen(slots=False, eq=False)
class Claim:
    """A solver's answer to one case."""

    result: Result
    tolerance: Tolerance

    @property
    def passed(self) -> bool:
        """Whether the answer was right."""
        return self.result.outcome == "passed"

    @cached_property
    def effort(self) -> int:
        """What it costs to play out a fault on this case."""
        return effort(self.result.seen)

    @cached_property
    def _answer(self) -> dict[str, object]:
        was_read = self.result.outcome in ("passed", "wrong")
        return self.result.answer if was_read and isinstance(self.result.answer, dict) else {}

    @property
    def plan(self) -> object:
        """The plan or the policy, if it gave one."""
        return self._answer.get("plan") or self._answer.get("policy")

    @cached_property
    def value(self) -> Fraction | None:
        """The value, if it gave one. For a Markov problem, that of the start."""
        problem, values = self.result.seen.problem, self._answer.get("values")
        given = self._answer.get("value")
        if given is None and isinstance(problem, Markov) and isinstance(values, dict):
            given = values.get(problem.start)
        return None if given is None else claimed_number(given)

    @property
    def has_only_a_wrong_plan(self) -> bool:
        """Whether it gave the right value, and a plan that is not optimal."""
        verdict = self.result.verdict and self.result.verdict.verdict
        has_a_wrong_plan = "plan" in self._answer and verdict in ("inadmissible", "suboptimal")
        return (
            has_a_wrong_plan and self.value is not None and self._says(value_of(self.result.seen))
        )

    @cached_property
    def _slack(self) -> Fraction:
        cells = [c for row in incomes.rows(self.result.seen.problem) for c in incomes.cells(row)]
        largest = max(map(abs, (self.value or Fraction(0), *cells)))
        return max(10 * self.tolerance.share * largest, self.tolerance.epsilon or Fraction(0))

    def _says(self, value: Fraction | None) -> bool:
        """Whether the claim is this value, perhaps printed to as few as six digits."""
        if self.value is None or value is None or self.value == value:
            return self.value == value
        rounding = min(_last_place(self.value), abs(value) / 10**5) / 2
        return abs(self.value - value) <= max(self._slack, rounding)

    def fits(self, hypothesis: Hypothesis) -> bool | None:
        """Whether a solver with these faults would have answered so; None if that is unknown."""
        prediction, right = hypothesis.prediction(self.result), value_of(self.result.seen)
        if prediction is None:
            return None
        if not self._answer and isinstance(self.result.seen.problem, Markov):
            return None  # a library that crashes on a degenerate problem may have another fault too
        if self._answer.get("status") == "infeasible":
            return prediction.value is None
        if prediction.value is None:  # a solver that finds no plan may print anything
            return False if right is None else None
        if self.value is not None:
            if not (self._says(prediction.value) or prediction.also(self.value, prediction.value)):
                return False
            if self.passed and not prediction.by_plan:
                return True  # the fault would have left this case alone
            if not self.passed and not self._says(right):
                return True  # the fault gives just this wrong value
        return self._plan_fits(prediction)

    def _plan_fits(self, prediction: Prediction) -> bool | None:
        verdict = self.result.verdict.verdict if self.result.verdict else None
        if verdict in ("correct", "inadmissible", "suboptimal"):
            return self.plan is None or prediction.allows(self.plan)
        return None if verdict == "wrong-value" else False


def _last_place(number: Fraction) -> Fraction:
    """The worth of the last digit that was printed: 0.01 for 3.14, and 1000 for 1.25e5."""
    whole, _, part = written(number).partition(".")
    if part:
        return Fraction(1, 10 ** len(part))
    zeros = len(whole) - len(whole.rstrip("0"))
    return Fraction(10**zeros if isinstance(number, Double) else 1)
