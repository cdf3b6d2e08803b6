"""Every limit on input and on solving, and the meter that enforces the latter."""

from collections.abc import Callable
from fractions import Fraction

from attrs import define

from dpref.errors import LimitError

FILE_BYTES = 16_000_000
UNPACKED_BYTES = 100_000_000  # of a workbook
INPUT_DIGITS = 10_000
EXPONENT = 1_000
RESULT_DIGITS = 100_000
ANSWER_DIGITS = 500_000  # a fraction of RESULT_DIGITS can be over four times as long as a decimal
STEPS = 100_000
DEGREE = 100
TOKENS = 1_000  # of a formula
TERMS = 200  # of a formula, multiplied out
NESTING = 20
CELLS = 2_000_000
PLANS = 1_000_000  # that the command line will list

WORK = 1_000_000_000  # one unit is about one control tried in small whole numbers
MEMORY = 500_000_000  # bytes held by the memo, as Meter.keep estimates them

_RESULT_BITS = RESULT_DIGITS * 10 // 3
_REPORT_EVERY = 500_000
_LONG = 10_000_000  # units of work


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
        raise LimitError(
            f"the exact numbers grow past {RESULT_DIGITS:,} digits. Use fewer steps, shorter "
            "coefficients, or the interpolated method, which keeps funds on a grid"
        )


def _footprint(value: object) -> int:
    """The bytes that a state or a value takes, apart from its digits."""
    if isinstance(value, tuple):
        return 48 + sum(8 + _footprint(part) for part in value)
    return 32 if type(value) is int else 128


@define(eq=False, repr=False)
class Meter:
    """The work and memory of one solve so far. It can stop a solve, but never alters a result."""

    factor: int = 1
    progress: Callable[[int], None] | None = None
    when_long: Callable[[], None] | None = None  # called once; it may raise LimitError
    work: int = 0
    memory: int = 0
    _reported: int = 0

    def expect(self, work: int) -> None:
        """Refuse now if this much more work is sure to pass the limit."""
        if self.work + work > WORK * self.factor:
            raise _too_large(f"over {WORK * self.factor:,} units of work")

    def spend(self, work: int) -> None:
        """Count work that is being done."""
        self.expect(work)
        self.work += work
        if self.work - self._reported >= _REPORT_EVERY:
            self._reported = self.work
            if self.progress:
                self.progress(self.work)
            if self.when_long and self.work >= _LONG:
                check, self.when_long = self.when_long, None
                check()

    def hold(self, size: int) -> None:
        """Count bytes that stay in use until the solve is dropped."""
        self.memory += size
        if self.memory > MEMORY * self.factor:
            raise _too_large(f"over {MEMORY * self.factor // 10**6:,} MB for its states")

    def keep(self, value: object) -> None:
        """Count a state or a value that goes into the memo. Long numbers cost work as well."""
        length = bits(value)
        self.hold(40 + _footprint(value) + length // 7)
        if length > 1000:
            check_length(length // len(value) if isinstance(value, tuple) else length)
            self.spend(length // 20)


def _too_large(need: str) -> LimitError:
    return LimitError(
        f"the problem is too large: it needs {need}. Use a coarser step or another method, "
        "or raise the limit with --limit (--limit 10 allows ten times as much)"
    )
