"""The working from the first step: the tables of the reversed problem, renumbered as F."""

from collections.abc import Hashable, Sequence

from dpref.bellman import empty_total
from dpref.engine.families.family import SomePlan
from dpref.engine.forward import Forward
from dpref.report.legend import Wording, best_total
from dpref.report.view import NOT_NEEDED, View


class ForwardView(View):
    """Its steps are the reversed problem's, so the table of its last step is that of F(1)."""

    symbol = "F"

    def __init__(self, forward: Forward, plan: SomePlan | None, full: bool) -> None:
        super().__init__(forward.model, forward.moves(plan) if plan else (), full)
        self.forward, self.words = forward, forward.reversal.words
        self.next_headings = ["funds left"] if self.words.funded else []
        self.unused_mark = NOT_NEEDED

    def number(self, k: int) -> int:
        return self.forward.opposite(k)

    def listed(self, k: int) -> Sequence[Hashable]:
        if k == 1 and self.forward.reversal.last_states:
            return self.forward.reversal.last_states
        return super().listed(k)

    def wording(self) -> Wording:
        """The words for the recursion that runs from the first step to the last."""
        definition = (
            f"This is the forward recursion. F(k) is the {best_total(self)} of "
            f"{self.forward.reversal.total_of}. It is found for the first step first, and "
            "each table uses the one above it. Nothing comes before the first step, so F(0) is "
            f"{empty_total(self.model.process)} {self.forward.reversal.origin}."
        )
        earlier = (
            'the best that the earlier steps can then do, or "no plan" if they have no admissible '
            "way to do it"
        )
        order = "The plan is read off the tables, from the last step back to the first."
        return Wording(definition, ("F(k−1)", earlier), order, "the state of the step before")
