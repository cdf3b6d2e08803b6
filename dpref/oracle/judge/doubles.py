"""What a number spelt as a double stands for. Any other number stands only for itself."""

from collections.abc import Hashable, Iterable, Iterator
from decimal import Decimal
from fractions import Fraction

from dpref.bellman import join
from dpref.coordinates import coordinates, numbers
from dpref.engine.evaluation import SomeEvaluation, evaluate
from dpref.engine.families.family import EXACTLY, SomePlan
from dpref.engine.families.words import labels
from dpref.engine.formulation import Formulation
from dpref.engine.plans import Plan, move
from dpref.exact import Number, total, written
from dpref.files.answers import Double

ROUNDING = Fraction(1, 2**52)  # the most by which the spelling of the nearest double is off


def agrees(claim: Number, truth: Number, slack: Number) -> bool:
    return abs(Fraction(claim) - truth) <= (slack if isinstance(claim, Double) else 0)


def has_doubles(*values: Hashable) -> bool:
    return any(isinstance(x, Double) for value in values for x in coordinates(value))


def readings(given: Hashable, choices: Iterable[Hashable], slack: Number) -> list[Hashable]:
    """The choices that a state or a control may stand for, nearest first: those that it agrees
    with, unless one is over twice as far off as another. Mere rounding is no distance."""
    parts = numbers(given)

    def distance(choice: Hashable) -> Fraction:
        pairs = zip(parts, numbers(choice), strict=True)
        return total(max(abs(a - b) - ROUNDING * abs(b), Fraction(0)) for a, b in pairs)

    close = {
        c: distance(c) for c in choices if all(map(agrees, parts, numbers(c), [slack] * len(parts)))
    }
    return [c for c in sorted(close, key=close.__getitem__) if close[c] <= 2 * min(close.values())]


def funds_slack(model: Formulation, state: Hashable, tolerance: Fraction) -> Fraction:
    """The tolerance on the scale of the funds: those at hand, or the budget if that is more."""
    return tolerance * max(numbers(state)[0], numbers(model.process.starts[0])[0])


def followed(model: Formulation, plan: SomePlan, tolerance: Fraction) -> SomeEvaluation:
    """Follow a plan whose doubles stand for admissible amounts, or have slack if any will do."""
    if not has_doubles(*plan.controls):
        return evaluate(model, plan)
    if model.method == "discrete":
        return evaluate(model, Plan(plan.start, _snapped(model, plan, tolerance)))
    slack = funds_slack(model, plan.start, tolerance)
    return evaluate(model, plan, slack, lambda made: tolerance * model.family.funds_size(made))


def _snapped(model: Formulation, plan: SomePlan, tolerance: Fraction) -> list[Hashable]:
    """The exact controls that are meant. Where doubles leave a choice, an optimal one is."""
    process, state, found = model.process, plan.start, list(plan.controls)
    for k, given in enumerate(plan.controls[: process.steps], 1):
        near = [
            u
            for u in _on_grid(model, state, given)
            if not model.family.control_objection(k, state, u, EXACTLY)
        ]
        meant = readings(given, near, funds_slack(model, state, tolerance))
        if not meant:
            break
        best = (u for u in meant if len(meant) == 1 or _is_optimal(model, k, state, u))
        found[k - 1] = next(best, meant[0])
        state = process.next_state(k, state, found[k - 1])
    return found


def _is_optimal(model: Formulation, k: int, state: Hashable, u: Hashable) -> bool:
    made, z = move(model.process, k, state, u), model.optima.z
    rest = z(k + 1)(made.next_state)
    return rest is not None and join(model.process)(made.gain, rest) == z(k)(state)


def _on_grid(model: Formulation, state: Hashable, given: Hashable) -> Iterator[Hashable]:
    """The amounts rounded to the grid; and for a split, with each taking what the others leave."""
    step, funds = model.grid or 1, numbers(state)[0]
    xs = tuple(Fraction(round(x / step) * step) for x in numbers(given))
    if not isinstance(given, tuple):
        yield xs[0]
    elif len(xs) == len(labels(model.words.control)):
        yield xs
        yield from ((*xs[:i], funds - total(xs) + x, *xs[i + 1 :]) for i, x in enumerate(xs))


def rounding_hint(claim: Fraction, truth: Number, scale: Number) -> str:
    """Advice for a claim that is the truth rounded to fewer digits; else nothing."""
    text, error = written(claim), abs(claim - truth)
    if "/" in text or not claim or not scale:
        return ""
    figures = text.lstrip("-0.").replace(".", "")
    if "." in text:
        last_place = Fraction(1, 10 ** len(text.partition(".")[2]))
    else:  # the zeros of 1234570 may come from rounding, but not those of 170
        kept = len(figures.rstrip("0"))
        last_place = Fraction(10 ** (len(figures) - kept) if kept > 3 else 1)
    if 2 * error > last_place and not (isinstance(claim, Double) and error * 10**6 < scale):
        return ""
    return f" It looks rounded: print more digits, or {tolerance_advice([claim], error / scale)}."


def tolerance_advice(claims: Iterable[Fraction], share: Fraction) -> str:
    """What would let claims pass that are off by this share of their scale."""
    power = (Decimal(share.numerator) / Decimal(share.denominator)).adjusted() + 1
    spelt = all(isinstance(claim, Double) for claim in claims)
    spelling = "" if spelt else "write it as a JSON number with a point and "
    return f"{spelling}pass --tolerance 1e{power}"
