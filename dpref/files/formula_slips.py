"""In `general`, `end` is a condition and `final` a number, which are easily swapped."""

from collections.abc import Iterator

from dpref.errors import quoted
from dpref.formulas.expressions import Apply, Expression, Keyed
from dpref.models.general import General, rules


def swapped_keys(problem: General) -> Iterator[str]:
    """A sentence for each of the two keys whose formula is of the other's sort."""
    read = rules(problem)
    if problem.end and _is_converted(read.end, bool):
        yield (
            f"end: {quoted(problem.end)} is a number, so any last state in which it is not 0 is "
            "accepted. To add it to the total, call it `final`; if not, add != 0"
        )
    if problem.final and _is_converted(read.final, int):
        yield (
            f"final: {quoted(problem.final)} is a condition, so it adds 1 or 0 to the total. To "
            "demand it of the last state, call it `end`; if not, write 1 if ... else 0"
        )


def _is_converted(formula: Expression | None, to: type) -> bool:
    """Whether the whole formula had to be turned into this sort."""
    if not isinstance(formula, Keyed):
        return False
    return isinstance(formula.inner, Apply) and formula.inner.operation is to
