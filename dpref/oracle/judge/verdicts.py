"""The records of the judge: what is right, and what it finds."""

from fractions import Fraction
from typing import Literal, TypeAlias

from attrs import field, frozen

from dpref.engine.families.family import SomePlan
from dpref.engine.formulation import Formulation
from dpref.errors import InputError
from dpref.exact import written

Word: TypeAlias = Literal[
    "correct",
    "malformed",
    "unsupported",
    "wrong-status",
    "inadmissible",
    "suboptimal",
    "wrong-value",
    "wrong-count",
    "wrong-table",
    "oracle-fault",
]

UNTESTED = (
    "Under the interpolated method any admissible plan passes; only `value` tests the optimum."
)


@frozen
class Verdict:
    """The judge's finding. `step`, `loss` and `state` are given where the verdict has them."""

    verdict: Word
    message: str
    step: int | None = None
    loss: Fraction | None = None
    losses: tuple[Fraction, ...] = ()  # of a suboptimal plan, one per step; they add up to `loss`
    state: str | None = None  # of a Markov problem
    # False if the answer is correct, but shows nothing about the optimum: see UNTESTED.
    conclusive: bool = field(default=True, kw_only=True, repr=False)

    @property
    def correct(self) -> bool:
        return self.verdict == "correct"


def verdict_data(verdict: Verdict) -> dict[str, object]:
    data = {
        "verdict": verdict.verdict,
        "message": verdict.message,
        "step": verdict.step,
        "state": verdict.state,
        "loss": None if verdict.loss is None else written(verdict.loss),
        "losses": [*map(written, verdict.losses)] or None,
    }
    return {key: value for key, value in data.items() if value is not None}


@frozen
class Truth:
    """The right answer to a feasible problem, and how near a double must come to it."""

    model: Formulation
    value: Fraction
    plan: SomePlan
    earned: Fraction
    scale: Fraction
    tolerance: Fraction

    @property
    def slack(self) -> Fraction:
        return self.scale * self.tolerance


def malformed(error: InputError) -> Verdict:
    return Verdict("malformed", f"The answer is malformed: {error}.")


def own_fault(what: str) -> Verdict:
    message = f"This is dpref's own fault: {what}. Please report the problem and the answer."
    return Verdict("oracle-fault", message)
