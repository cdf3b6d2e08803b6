"""An oracle must never blame a solver for its own fault, so the equations have the last word."""

from collections.abc import Callable, Mapping

from dpref.engine.formulation import Formulation
from dpref.engine.markov.solving import solved
from dpref.engine.meter import Meter
from dpref.engine.strategy import Strategy
from dpref.errors import LimitError
from dpref.files.answers import answer_data, solved_data
from dpref.models.catalogue import Problem
from dpref.models.general import General
from dpref.models.markov import Markov
from dpref.oracle.judge.verdicts import Verdict, own_fault

PATIENCE = 1_000_000  # the units of work that the equations get: a fraction of a second


def confirmed(
    verdict: Verdict,
    problem: Problem,
    stored: Mapping[str, object] | None,
    strategy: Strategy,
    verdict_by: Callable[[Meter, Strategy], Verdict],
) -> Verdict:
    """The failing verdict again if the literal equations bear it out, or are too slow to ask.

    They must give the answer that was expected, and the same verdict.
    """
    meter = Meter()
    try:
        with meter.at_most(PATIENCE):
            literal = _answer(problem, meter, "literal")
        expected = stored or _answer(problem, meter, strategy)
        for key in expected:
            if expected[key] != literal.get(key):
                return own_fault(f"the literal equations do not give the `{key}` that it expected")
        with meter.at_most(PATIENCE):
            second = verdict_by(meter, "literal")
    except LimitError:
        return verdict
    if second.verdict != verdict.verdict:
        found = f"a shortcut finds the answer `{verdict.verdict}`"
        return own_fault(f"{found}, but the literal equations find it `{second.verdict}`")
    return second


def _answer(problem: Problem, meter: Meter, strategy: Strategy) -> Mapping[str, object]:
    """dpref's answer. Unlike `solve`, this spends no time on advice if it is refused."""
    if isinstance(problem, Markov):
        return answer_data(solved(problem, meter, strategy))
    if isinstance(problem, General) and problem.has_policy:
        from dpref.engine.general import policies

        return answer_data(policies.solved(problem, meter, strategy))
    return solved_data(Formulation(problem, meter, strategy))
