"""The judge of answers to Markov problems."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from dpref.engine.markov.solving import MarkovSolution, Stage, process_of, solved, stages_of
from dpref.engine.meter import Meter
from dpref.engine.routes import Route
from dpref.errors import InputError, quoted
from dpref.exact import shown
from dpref.files.markov_answers import MarkovAnswer, read_markov_answer
from dpref.models.markov import Markov, MarkovProcess, expectation
from dpref.oracle.judge import doubles
from dpref.oracle.judge.allowance import Allowance
from dpref.oracle.judge.verdicts import Verdict, malformed

NEAR = Fraction(1, 20)  # a miss by up to this share of the scale gets a hint about the tolerance


def scale_of_markov(problem: Markov, solution: MarkovSolution[str, str]) -> Fraction:
    """The largest |Z*| or |gain|."""
    values = (z for step in stages_of(solution)[0] for z in step.values.values())
    each = (
        dict(a.gain).values() if isinstance(a.gain, tuple) else [a.gain] for a in problem.actions
    )
    return max(map(abs, (*values, *(gain for gains in each for gain in gains))))


def markov_verdict(
    problem: Markov, data: object, allowance: Allowance, meter: Meter, route: Route
) -> Verdict:
    try:
        claim = read_markov_answer(problem, data)
    except InputError as error:
        return malformed(error)
    solution: MarkovSolution[str, str] = solved(problem, meter, route)
    tolerance = allowance.share
    if claim.status == "infeasible":
        return Verdict("wrong-status", f"The problem is feasible: Z* is {shown(solution.value)}.")
    process: MarkovProcess[str, str] = process_of(problem, Meter(10**9))
    steps = stages_of(solution)[0]
    faults = (
        _inadmissible(process, claim.policy),
        _suboptimal(process, steps, claim.policy or ()),
        _wrong_values(problem, solution, claim, tolerance),
        _wrong_ties(steps, claim.optimal_actions),
    )
    findings = {
        "the value is the optimum": claim.value,
        f"the values given ({len(claim.values or ())}) are right": claim.values,
        "the policy is optimal": claim.policy,
        "the optimal actions are right": claim.optimal_actions,
    }
    said = "; ".join(text for text, given in findings.items() if given is not None)
    correct = Verdict("correct", f"{said.capitalize()}.")
    return next((fault for kind in faults for fault in kind), correct)


def _at(k: int | None, state: str) -> str:
    return f"in state {quoted(state)}" + (f" at step {k}" if k else "")


def _inadmissible(
    process: MarkovProcess[str, str], policy: Sequence[Mapping[str, str]] | None
) -> Iterator[Verdict]:
    def fault(cause: str, k: int | None = None, state: str | None = None) -> Verdict:
        return Verdict("inadmissible", f"The policy is not admissible: {cause}.", k, state=state)

    endless, reached = process.horizon == "infinite", [process.start]
    if policy is not None and not endless and len(policy) != process.horizon:
        yield fault(f"it has {len(policy)} steps, but the horizon is {process.horizon}")
    for i, rule in enumerate(policy or (), 1):
        k, following = None if endless else i, dict.fromkeys(reached if endless else ())
        for state, action in rule.items():
            if action not in process.actions(state):
                yield fault(f"{quoted(action)} is no action {_at(k, state)}", k, state)
        for state in reached:  # which grows meanwhile, if one rule serves every step
            if process.actions(state) and state not in rule:
                yield fault(f"it has no action {_at(k, state)}, which it reaches", k, state)
            for _, to, _ in process.outcomes(state, rule[state]) if state in rule else ():
                reached += [to] * (endless and to not in following)
                following[to] = None
        reached = list(following)


def _suboptimal(
    process: MarkovProcess[str, str],
    steps: Sequence[Stage[str, str]],
    policy: Sequence[Mapping[str, str]],
) -> Iterator[Verdict]:
    for i, (rule, step) in enumerate(zip(policy, steps, strict=False), 1):
        k, later = (i, steps[i]) if len(steps) > 1 else (None, step)
        for state, best in step.actions.items():
            if (action := rule.get(state, best[0])) not in best:
                total = expectation(process, later.values.__getitem__, state, action)
                loss = abs(step.values[state] - total)
                message = (
                    f"The policy is not optimal: {_at(k, state)}, choosing {quoted(action)} "
                    f"loses {shown(loss)}, even if every later choice is optimal; "
                    f"{quoted(best[0])} is best there."
                )
                yield Verdict("suboptimal", message, k, loss, state=state)


def _wrong_values(
    problem: Markov, solution: MarkovSolution[str, str], claim: MarkovAnswer, tolerance: Fraction
) -> Iterator[Verdict]:
    scale, given = scale_of_markov(problem, solution), claim.values or {}
    claims: list[tuple[str | None, Fraction, Fraction]] = [
        (state, given[state], right) for state, right in solution.values.items() if state in given
    ]
    claims += [] if claim.value is None else [(None, claim.value, solution.value)]
    wrong = [entry for entry in claims if not doubles.agrees(*entry[1:], tolerance * scale)]
    for state, value, right in wrong:
        worst, hint = max(abs(a - b) for _, a, b in wrong), ""
        if worst <= NEAR * scale:
            remedy = doubles.tolerance_advice([a for _, a, _ in wrong], worst / scale)
            hint = f" That is near: iterate longer and print more digits, or {remedy}."
        where = "" if state is None else f" of {quoted(state)}"
        message = f"The value{where} is {shown(value)}, but Z* is {shown(right)}.{hint}"
        yield Verdict("wrong-value", message, state=state)


def _wrong_ties(
    steps: Sequence[Stage[str, str]], claimed: Sequence[Mapping[str, Sequence[str]]] | None
) -> Iterator[Verdict]:
    if claimed is not None and len(claimed) != max(1, len(steps) - 1):
        cause = f"has {len(claimed)} steps, but the horizon is {len(steps) - 1}"
        yield Verdict("wrong-count", f"`optimal_actions` {cause}.")
    for i, (given, step) in enumerate(zip(claimed or (), steps, strict=False), 1):
        k = i if len(steps) > 1 else None
        for state in step.values:
            if state in given and sorted(given[state]) != sorted(step.actions.get(state, ())):
                right = ", ".join(map(quoted, step.actions.get(state, ()))) or "none"
                message = f"`optimal_actions` is wrong {_at(k, state)}: they are {right}."
                yield Verdict("wrong-count", message, k, state=state)
