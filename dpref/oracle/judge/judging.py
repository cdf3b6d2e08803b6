"""The judge: is this answer right, and if not, where does it go wrong?"""

from collections.abc import Mapping
from functools import partial

from attrs import evolve

from dpref.engine.advice import asking
from dpref.engine.formulation import Formulation
from dpref.engine.forward import require_forward_form
from dpref.engine.meter import Meter
from dpref.engine.strategy import Strategy
from dpref.errors import InputError
from dpref.files.answers import holds_a_double, parse_answer
from dpref.models.catalogue import Problem, model_name
from dpref.models.general import General
from dpref.models.markov import Markov
from dpref.oracle.judge.confirming import confirmed
from dpref.oracle.judge.deterministic import deterministic_verdict
from dpref.oracle.judge.markov import markov_verdict
from dpref.oracle.judge.tolerance import Tolerance, tolerance_of
from dpref.oracle.judge.verdicts import Verdict, malformed


def judge(
    problem: Problem,
    answer: Mapping[str, object] | str,
    *,
    tolerance: object = None,
    epsilon: object = None,
    forward: bool = False,
) -> Verdict:
    """Judge an answer, given as JSON text or as the same data, in which a float is a double.

    `tolerance` is the share of its scale by which a double may be off; the default is 1e-12.
    `epsilon` is an absolute error that any value or plan may have. With `forward`, the answer's
    `tables` are read as cells of F, the recursion that starts from the first step.

    >>> import dpref
    >>> problem = dpref.example("chain-of-three")
    >>> dpref.judge(problem, {"value": 15.1, "plan": [4, 1, 1]}).verdict
    'correct'
    >>> verdict = dpref.judge(problem, '{"plan": [3, 2, 1]}')
    >>> verdict.verdict, verdict.step, verdict.loss
    ('suboptimal', 1, Fraction(7, 5))
    """
    return judged(problem, answer, tolerance_of(tolerance, epsilon), forward=forward)


def judged(
    problem: Problem,
    answer: object,
    tolerance: Tolerance,
    stored: Mapping[str, object] | None = None,
    meter: Meter | None = None,
    strategy: Strategy = "either",
    forward: bool = False,
) -> Verdict:
    """The verdict, confirmed if it is a failure. With dpref's `stored` answer to the problem, a
    right answer is judged without solving it."""
    model_name(problem)  # refuses a bare Process, for which answers have no format
    if forward:
        require_forward_form(problem)
    try:
        data = parse_answer(answer) if isinstance(answer, str) else answer
    except InputError as error:
        return malformed(error)
    if isinstance(data, Mapping):
        data = dict(data)
        if data.get("status") == "unsupported":
            return Verdict("unsupported", "The solver does not support this problem: not a pass.")
    verdict_by = partial(unconfirmed, problem, data, tolerance, stored, forward=forward)
    meter = meter or Meter()
    with asking(problem, meter, strategy):
        verdict = verdict_by(meter, strategy)
    if not verdict.blames_the_solver:
        return verdict
    return confirmed(verdict, problem, stored, strategy, verdict_by)


def unconfirmed(
    problem: Problem,
    data: object,
    tolerance: Tolerance,
    stored: Mapping[str, object] | None,
    meter: Meter,
    strategy: Strategy,
    forward: bool = False,
) -> Verdict:
    """The verdict on an answer's plain data, as one way of solving the problem finds it."""
    tolerance = evolve(tolerance, in_doubles=holds_a_double(data))
    if isinstance(problem, Markov):
        return markov_verdict(problem, data, tolerance, meter, strategy)
    if isinstance(problem, General) and problem.has_policy:
        from dpref.oracle.judge.stochastic import policy_verdict  # other problems start sooner

        return policy_verdict(problem, data, tolerance, meter, strategy)
    return deterministic_verdict(
        Formulation(problem, meter, strategy), data, tolerance, stored, forward
    )
