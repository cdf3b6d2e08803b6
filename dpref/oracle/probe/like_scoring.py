"""Which extractors hold the value and the plan, in replies to a `general` problem."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import chain, repeat

from dpref.errors import InputError
from dpref.models.general import General
from dpref.oracle.cases.ranges import named_data, numbers_of
from dpref.oracle.cases.vectors import Vector
from dpref.oracle.judge.tolerance import Tolerance
from dpref.oracle.probe.extractors import Plan, Plans, Values
from dpref.oracle.probe.like_samples import Variation
from dpref.oracle.probe.listening import reply_text
from dpref.oracle.probe.prose import Prose
from dpref.oracle.probe.reading import as_it_stands, extracting
from dpref.oracle.run.child import Reply
from dpref.oracle.run.dialect import Dialect

FEW_LISTS = 5  # so few different lists depend on the number of steps alone


def announced(samples: Sequence[Variation], shares: Sequence[tuple[Values, Fraction]]) -> Values:
    """The answer that a program announces counts, though a table beside it may be righter."""

    def rank(values: Values, share: Fraction) -> tuple[bool, Fraction]:
        may_be_the_answer = share > 0 or _looks_like_a_total(samples, values)
        return values.stands_out and may_be_the_answer, share

    best, _ = max(shares, key=lambda pair: rank(*pair))
    return best


def _looks_like_a_total(samples: Sequence[Variation], values: Values) -> bool:
    """Whether these are mostly of the optimum's size, and not all copied from the request."""
    pairs = zip(samples, values.found, strict=True)
    sized = [(s, value) for s, value in pairs if value and s.could_be_a_value(value)]
    computed = [value for sample, value in sized if value not in _numbers_sent(sample.vector)]
    return 3 * len(sized) >= 2 * len(samples) and len(computed) >= 2


def reading_of(
    dialect: Dialect,
    samples: Sequence[Variation],
    replies: Sequence[Reply],
    value: Values,
    lists: Sequence[Plans],
) -> Dialect:
    """The dialect that reads this value, and a plan if the replies have one.

    `lists` are those in a function's results. A program's are sought in its text.
    """
    if all(map(_has_a_plan_of_words, repeat(dialect), samples, replies)):
        return dialect
    own_values, own_plans = as_it_stands(dialect, samples, replies)
    if not dialect.call and samples[0].n:
        lists = [own_plans, *Prose(dialect, samples, [*map(reply_text, replies)]).plans()]
    bare_lists = lists if dialect.call else [own_plans]  # no words beside them can give an order
    is_named = dialect.find_plan and lists  # by the user, so it is judged however odd it looks
    plan = lists[-1] if is_named else _plan_among(samples, lists, bare_lists)
    plans_found = plan.found if plan else [None] * len(samples)
    reads_the_same = own_values.found == value.found and own_plans.found == plans_found
    if reads_the_same and not (dialect.find_value or dialect.find_plan):
        return dialect
    if plan is own_plans:
        plan = next((one for one in lists[1:] if one.found == plans_found), None)
    return extracting(dialect, value, plan)


def _plan_among(
    samples: Sequence[Variation], lists: Sequence[Plans], bare_lists: Sequence[Plans]
) -> Plans | None:
    """The first list that is a plan; or else the first bare one that is a plan in reverse."""
    plans = (one for one in lists if _is_a_plan(samples, one))
    reversed_plans = (one for one in bare_lists if _is_a_reversed_plan(samples, one))
    return next(chain(plans, reversed_plans), None)


def share_right(samples: Sequence[Variation], values: Values) -> Fraction:
    """The share of the samples that are right. A value that is always off by the same counts half.

    An optimum of 0 is easily given by chance, and a number of the request by an echo. So those
    count only beside others.
    """
    pairs = [
        (s, value) for s, value in zip(samples, values.found, strict=True) if value is not None
    ]
    right = [sample for sample, value in pairs if sample.is_right(value)]
    errors = Counter(value - sample.value for sample, value in pairs if not sample.is_right(value))
    if len(right) == len(samples):
        return Fraction(len({sample.value for sample in samples}) > 1)
    if 4 * max(errors.values(), default=0) >= 3 * len(samples):
        return Fraction(1, 2)
    telling = [sample for sample in samples if sample.value]
    computes = sum(value not in _numbers_sent(sample.vector) for sample, value in pairs) >= 2
    is_varied = len({sample.value for sample in right}) >= min(4, len(samples) // 3)
    if not (is_varied and (computes or 4 * len(right) >= 3 * len(samples))):
        return Fraction(0)
    share_of_telling = Fraction(sum(sample in right for sample in telling), len(telling))
    return min(share_of_telling, Fraction(len(right), len(samples)))


def _numbers_sent(vector: Vector) -> set[object]:
    assert isinstance(vector.problem, General)
    return {0, *(x for datum in named_data(vector.problem).values() for x in numbers_of(datum))}


def _has_a_plan_of_words(dialect: Dialect, sample: Variation, reply: Reply) -> bool:
    """Whether the reply, as it stands, has a value and a plan in the problem's own words."""
    try:
        _, answer = dialect.read(reply.output, sample.vector.problem)
    except InputError:
        return False
    if not (isinstance(answer, dict) and "value" in answer):
        return False
    plan = answer.get("plan")
    words = {u for controls in sample.controls.values() for u in controls if isinstance(u, str)}
    return isinstance(plan, list) and any(isinstance(u, str) and u in words for u in plan)


def _has_a_plans_shape(samples: Sequence[Variation], lists: Plans) -> bool:
    """Whether each list has an entry of its own for every step, and depends on the problem."""
    pairs = zip(samples, lists.found, strict=True)
    if not all(plan and len(plan) == sample.n for sample, plan in pairs):
        return False
    is_filled_in = lists.has_gaps or " for " in lists.spelling
    return not is_filled_in and len(set(lists.found)) > FEW_LISTS


def _is_a_plan(samples: Sequence[Variation], lists: Plans) -> bool:
    """Whether it always has an entry for each step, and mostly one that the step allows.

    It is then judged, right or wrong; unless it is only the right plan in another order.
    """
    if not _has_a_plans_shape(samples, lists):
        return False
    found = [(s, plan) for s, plan in zip(samples, lists.found, strict=True) if plan]
    optimal = sum(_is_optimal(sample, plan) for sample, plan in found)
    if optimal == len(found):
        return True
    fitting = sum(all(u in s.controls[k] for k, u in enumerate(plan, 1)) for s, plan in found)
    reordered = sum(
        sorted(plan) == sorted(map(Fraction, s.vector.answer["plan"])) or _is_optimal(s, plan)
        for s, plan in found
        if s.could_be_an_amount(plan[0])
    )
    return lists.stands_out and 3 * fitting >= 2 * len(found) and 10 * reordered < 9 * len(found)


def _is_a_reversed_plan(samples: Sequence[Variation], lists: Plans) -> bool:
    """As when a plan is read off from the last step back, and is not turned round."""
    pairs = zip(samples, lists.found, strict=True)
    are_optimal = (plan and _is_optimal(sample, plan[::-1]) for sample, plan in pairs)
    return _has_a_plans_shape(samples, lists) and all(are_optimal)


def _is_optimal(sample: Variation, plan: Plan) -> bool:
    return sample.vector.verdict_on({"plan": list(plan)}, Tolerance()).correct
