"""What a number spelt as a double stands for. Any other number stands only for itself."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from dpref.engine.evaluation import Reading
from dpref.engine.formulation import Formulation, coordinates
from dpref.engine.plans import Move, Plan
from dpref.exact import Number, total, written
from dpref.files.answers import Double

TOLERANCE = Fraction(1, 10**12)


def scale_of(model: Formulation, moves: Sequence[Move[Any, Any]], value: Number) -> Fraction:
    """What the tolerance is a share of, given the moves of the first optimal plan."""
    product = model.process.combine == "product"
    return Fraction(value) if product else total(abs(Fraction(m.gain)) for m in moves)


def agrees(claim: Number, truth: Number, slack: Number) -> bool:
    return abs(Fraction(claim) - truth) <= (slack if isinstance(claim, Double) else 0)


def has_doubles(plan: Plan[Any, Any]) -> bool:
    return any(isinstance(x, Double) for u in plan.controls for x in coordinates(u))


def nearest(given: Any, choices: Iterable[Any], slack: Number) -> Any:
    """The choice closest to a state or a control, among those it agrees with; else itself."""
    parts = coordinates(given)

    def distance(choice: Any) -> Fraction:
        return total(abs(a - b) for a, b in zip(parts, coordinates(choice), strict=True))

    if not any(isinstance(part, Double) for part in parts):
        return given
    close = (c for c in choices if all(map(agrees, parts, coordinates(c), [slack] * len(parts))))
    return min(close, key=distance, default=given)


def funds_slack(model: Formulation, state: Any, tolerance: Fraction) -> Fraction:
    """The tolerance on the scale of the funds: those at hand, or the budget if that is more."""
    funds: Fraction = max(coordinates(state)[0], coordinates(model.process.starts[0])[0])
    return tolerance * funds


def reading(model: Formulation, plan: Plan[Any, Any], tolerance: Fraction) -> Reading:
    """How to take a plan's amounts: snapped to admissible ones, or with slack if continuous."""
    inexact = has_doubles(plan)

    def read(k: int, state: Any, control: Any) -> tuple[Any, Fraction]:
        none = Fraction(0)
        if inexact and model.kind != "discrete":
            return control, funds_slack(model, state, tolerance)
        if inexact and model.rules.control(k, state, control, none):
            slack = funds_slack(model, state, tolerance)
            return nearest(control, model.process.controls(k, state), slack), none
        return control, none

    return read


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
    share = error / scale
    power = (Decimal(share.numerator) / Decimal(share.denominator)).adjusted() + 1
    spelling = "" if isinstance(claim, Double) else "write it as a JSON number with a point and "
    return f" It looks rounded: print more digits, or {spelling}pass --tolerance 1e{power}."
