"""Every limit on input and on solving."""

from fractions import Fraction

from dpref.errors import OverLimit

FILE_BYTES = 16_000_000
UNPACKED_BYTES = 100_000_000  # of a workbook
INPUT_DIGITS = 10_000
EXPONENT = 1_000
RESULT_DIGITS = 100_000
ANSWER_DIGITS = 500_000  # a fraction of RESULT_DIGITS can be over four times as long as a decimal
STEPS = 100_000
DEGREE = 100
TOKENS = 1_000  # of a formula
FORMULA_DEPTH = 100  # of the operations in a formula of `general`
FORMULA_NODES = 20_000  # of such a formula, with `next` and chained comparisons written out
NAMES = 200  # that are chosen or drawn in one step of `general`
TERMS = 200  # of a formula, multiplied out
ROUNDED_DIGITS = 100
NESTING = 20
CELLS = 2_000_000
PLANS = 1_000_000  # that the command line will list

WORK = 1_000_000_000  # one unit is about one control tried in small whole numbers
MEMORY = 500_000_000  # bytes held by the memo, as Meter.keep estimates them

_RESULT_BITS = RESULT_DIGITS * 10 // 3


def bits(value: object) -> int:
    """The length of a number, or of all the numbers in a tuple, in bits."""
    if type(value) is int:
        return value.bit_length()
    if type(value) is Fraction:
        return value.numerator.bit_length() + value.denominator.bit_length()
    return sum(map(bits, value)) if isinstance(value, tuple) else 0


def check_length(length: int) -> None:
    """Refuse to go on with a number of this many bits."""
    if length > _RESULT_BITS:
        raise OverLimit(f"the exact numbers grow past {RESULT_DIGITS:,} digits")
