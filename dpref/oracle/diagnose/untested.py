"""What a pass did not test, as a short list."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import ceil

from dpref.models.catalogue import MODELS, Problem, model_name
from dpref.oracle.cases.membership import sizes_of
from dpref.oracle.cases.models import features_of
from dpref.oracle.diagnose.input_classes import SIZES, InputClass
from dpref.oracle.run.outcomes import Result

# The words for the cases with a tag: in any model, and in those that share out funds.
_IN_ANY_MODEL = {
    "min": "minimisation",
    "negative": "negative numbers",
    "decimals": "decimals",
    "big": "numbers of a million or more",
    "ties": "ties",
}
_WITH_FUNDS = {
    "falling": "incomes that fall",
    "income-at-zero": "an income at the amount 0",
    "at-most": "leaving funds unspent",
    "holes": "forbidden amounts",
    "step": "amounts in steps other than 1",
    "product": "products",
}


def untested(passed: Sequence[Result], besides: Sequence[str] = ()) -> list[str]:
    """Each item is one kind of gap: sizes, features, plans, or models.

    `besides` are tags that were tested apart from these cases.
    """
    if not passed:
        return []
    problems = [result.vector.problem for result in passed]
    tags = {tag for result in passed for tag in result.vector.tags} | set(besides)
    features = _IN_ANY_MODEL | (_WITH_FUNDS if any(map(sizes_of, problems)) else {})
    other_models = ", ".join(model for model in MODELS if model not in tags)
    items = [
        "; ".join(_larger_funds(problems)),
        *_longer_processes(problems),
        "; ".join(words for tag, words in features.items() if tag not in tags),
        "" if any(map(_has_a_plan, passed)) else "plans, since none was read from the solver",
        other_models and f"other models: {other_models}",
    ]
    return [item for item in items if item]


def _larger_funds(problems: Sequence[Problem]) -> Iterator[str]:
    sizes = [*filter(None, map(sizes_of, problems))]
    for key in SIZES if sizes else ():
        yield InputClass(key, ceil(max(size[key] for size in sizes))).words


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
        if listed:
            yield f"more {noun} than {', '.join(listed)}"


def _has_a_plan(result: Result) -> bool:
    answer = result.answer
    return isinstance(answer, dict) and bool(answer.get("plan") or answer.get("policy"))
