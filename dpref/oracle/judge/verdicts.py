"""The records of the judge: what is right, and what it finds."""

from fractions import Fraction
from typing import Literal, TypeAlias

from attrs import field, frozen

from dpref.engine.families.family import SomeMove, SomePlan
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
    """The judge's finding. `step`, `loss` and `state` are given where the verdict has them.

    >>> import dpref
    >>> verdict = dpref.judge(dpref.example("chain-of-three"), {"value": 15})
    >>> verdict.verdict, verdict.correct
    ('wrong-value', False)
    >>> print(verdict.message)  # doctest: +ELLIPSIS
    The value is 15, but the optimum is 15.1, by the plan 4, 1, 1...
    """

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

    @property
    def blames_the_solver(self) -> bool:
        """Whether the answer was understood, and found to differ from dpref's."""
        return self.verdict not in ("correct", "malformed", "unsupported", "oracle-fault")


def verdict_data(verdict: Verdict) -> dict[str, object]:
    """A verdict as plain data, without the keys that do not apply."""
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
    """The right answer to a feasible problem."""

    model: Formulation
    value: Fraction
    plan: SomePlan
    earned: Fraction  # by that plan; it differs from the value only for an estimate
    moves: tuple[SomeMove, ...]  # of that plan


@frozen
class Followed:
    """A plan of the answer, followed step by step."""

    label: str  # what a message calls it
    plan: SomePlan
    moves: tuple[SomeMove, ...]
    total: Fraction | None
    objection: str | None  # the rule that it breaks; then it has no total
    has_slack: bool = False  # its amounts are continuous and rounded, so they obey the rules nearly


def malformed(error: InputError) -> Verdict:
    return Verdict("malformed", f"The answer is malformed: {error}.")


def own_fault(what: str) -> Verdict:
    message = f"This is dpref's own fault: {what}. Please report the problem and the answer."
    return Verdict("oracle-fault", message)
