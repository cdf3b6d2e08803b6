"""Advice for a value that is wrong, but so near that it may only have been rounded."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from dpref.exact import Number, written
from dpref.files.answers import Double

SINGLE_PRECISION = Fraction(1, 10**6)  # of its scale, that a float of 32 bits may be off


def rounding_hint(claim: Fraction, truth: Number, scale: Number) -> str:
    """Advice for a claim that is the truth rounded to fewer digits; else nothing."""
    error = abs(claim - truth)
    if "/" in written(claim) or not claim or not scale:
        return ""
    is_imprecise = isinstance(claim, Double) and error < SINGLE_PRECISION * scale
    if not (is_rounded(claim, truth) or is_imprecise):
        return ""
    return f" It looks rounded: print more digits, or {tolerance_advice([claim], error / scale)}."


def is_rounded(claim: Fraction, truth: Number) -> bool:
    """Whether the claim is the truth, to the digits that it has."""
    text = written(claim)
    return "/" not in text and 2 * abs(claim - truth) <= _last_place(text)


def _last_place(decimal: str) -> Fraction:
    """The worth of a number's last digit. The zeros of 1234570 may come from rounding, but not
    those of 170."""
    whole, _, part = decimal.lstrip("-").partition(".")
    if part:
        return Fraction(1, 10 ** len(part))
    kept = len(whole.rstrip("0"))
    return Fraction(10 ** (len(whole) - kept) if kept > 3 else 1)


def tolerance_advice(claims: Iterable[Fraction], share: Fraction) -> str:
    """What would let claims pass that are off by this share of their scale."""
    power = (Decimal(share.numerator) / Decimal(share.denominator)).adjusted() + 1
    spelt = all(isinstance(claim, Double) for claim in claims)
    spelling = "" if spelt else "write it as a JSON number with a point and "
    return f"{spelling}pass --tolerance 1e{power}"
