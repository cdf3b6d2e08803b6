"""What a pass did not test, as a short list."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import ceil

from dpref.models.catalogue import MODELS, Problem, model_name
from dpref.models.general import General
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.membership import sizes_of
from dpref.oracle.cases.models import features_of
from dpref.oracle.cases.ranges import named_data
from dpref.oracle.diagnose.input_classes import WORDS
from dpref.oracle.run.outcomes import Result

# The tags that are missed if no case had them: in any model, in those with funds, and in Markov's.
_IN_ANY_MODEL = {"negative": "negative numbers", "ties": "ties"} | {
    tag: WORDS[tag] for tag in ("min", "decimals", "big")
}
_WITH_FUNDS = {
    tag: WORDS[tag] for tag in ("falling", "income-at-zero", "at-most", "holes", "step", "product")
}
_MARKOV = {
    "loops": "loops with no discount (--tag loops)",
    "done": "a live state after `done`",
    "repeats": "a next state that is listed twice",
}


def untested(passed: Sequence[Result], domain: Domain, besides: Sequence[str] = ()) -> list[str]:
    """Each item is one kind of gap: sizes, features, plans, or models.

    `besides` are tags that were tested apart from these cases.
    """
    if not passed:
        return []
    problems = [result.vector.problem for result in passed]
    tags = {tag for result in passed for tag in result.vector.tags} | set(besides)
    features = _IN_ANY_MODEL | (_WITH_FUNDS if any(map(sizes_of, problems)) else {})
    features |= _MARKOV if "infinite" in tags else {}
    other_models = ", ".join(model for model in MODELS if model not in tags)
    items = [
        _held_fixed(problems) if isinstance(domain.like, General) else "",
        "problems that have no plan"
        if _may_lack_a_plan(domain) and "infeasible" not in tags
        else "",
        _larger_funds(problems),
        *_longer_processes(problems),
        "; ".join(words for tag, words in features.items() if tag not in tags),
        "" if any(map(_has_a_plan, passed)) else "plans, since none was read from the solver",
        "" if domain.like else other_models and f"other models: {other_models}",
    ]
    return [item for item in items if item]


def _held_fixed(problems: Sequence[Problem]) -> str:
    first, *others = (named_data(problem) for problem in problems if isinstance(problem, General))
    held = [name for name in first if all(other[name] == first[name] for other in others)]
    return f"other values of what was held fixed: {', '.join(held)}" if held else ""


def _may_lack_a_plan(domain: Domain) -> bool:
    return isinstance(domain.like, General) and domain.like.end is not None


def _larger_funds(problems: Sequence[Problem]) -> str:
    sizes = [*filter(None, map(sizes_of, problems))]
    if not sizes:
        return ""
    n, budget = (ceil(max(size[key] for size in sizes)) for key in ("enterprises", "budget"))
    return f"more than {n} enterprises; a budget of over {budget} steps"


def _longer_processes(problems: Sequence[Problem]) -> Iterator[str]:
    """The most steps in each model, and the most states in those that list them."""
    steps, states = defaultdict[str, int](int), defaultdict[str, int](int)
    for problem in problems:
        name, size = model_name(problem), features_of(problem).size()
        steps[name] = max(steps[name], size.steps)
        if not sizes_of(problem):
            states[name] = max(states[name], size.width)
    for noun, most in (("steps", steps), ("states", states)):
        listed = [f"{count} in {name}" for name, count in most.items() if count > 1]
        if len(most) == len(listed) == 1:
            yield f"more than {max(most.values())} {noun}"
        elif listed:
            yield f"more {noun} than {', '.join(listed)}"


def _has_a_plan(result: Result) -> bool:
    answer = result.answer
    return isinstance(answer, dict) and bool(answer.get("plan") or answer.get("policy"))
