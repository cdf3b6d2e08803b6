"""What the formulas of `general` cost, in the meter's units."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from dpref import limits
from dpref.engine.meter import LONG, Meter
from dpref.errors import OverLimit
from dpref.formulas import operations
from dpref.formulas.data import Single
from dpref.formulas.distributions import ValuesOf, distribution
from dpref.formulas.expressions import (
    Apply,
    Choice,
    Environment,
    Expression,
    Keyed,
    closure,
    nodes,
)
from dpref.formulas.rules import Formulas, Rules, compiled
from dpref.models.general import General

CONTROL_WORK = 30  # of trying a control by the equations, besides one unit for each node
FRACTION_WORK = 30  # of an operation on short fractions
VALUE_BYTES = 100  # that a control or an outcome takes while its state is solved
FRACTION_BYTES = 80  # that a fraction takes beyond a whole number
MANY = 1_000_000  # values, which a refusal then names as its cause


def of_a_move(rules: Rules) -> tuple[Expression, ...]:
    """The formulas that are evaluated for each move."""
    return *rules.next, rules.require, rules.gain


def node_count(rules: Rules) -> int:
    """How many nodes are evaluated for one move, at most."""
    return sum(1 for formula in of_a_move(rules) for _ in nodes(formula))


def ranges(problem: General, rules: Rules) -> list[tuple[str, Expression]]:
    """The key and the values of each name that is drawn or chosen in a step, in order."""
    controls = zip(dict(problem.controls), rules.choices, strict=True)
    return [
        *((".".join(variable.path), variable.values) for variable in rules.observed),
        *((f"controls.{name}", values) for name, values in controls),
        *((".".join(variable.path), variable.values) for variable in rules.random),
    ]


def metered_formulas(problem: General, rules: Rules, meter: Meter) -> Formulas:
    """The formulas as functions. A range is counted before it is listed."""
    f, cost = compiled(rules), CONTROL_WORK + node_count(rules)
    every = ranges(problem, rules)
    if len(every) > limits.NAMES:
        raise OverLimit(f"over {limits.NAMES} names are chosen or drawn in a step")

    def counted(key: str, values: Expression) -> ValuesOf:
        values_in = closure(values)

        def listed(env: Environment) -> Sequence[Single]:
            found: Sequence[Single] = values_in(env)
            count_values(meter, key, operations.how_many(found), env[0], cost, VALUE_BYTES)
            return found

        return listed

    listings = (counted(key, values) for key, values in every)
    return f._replace(
        observed=[distribution(variable, next(listings)) for variable in rules.observed],
        choices=[next(listings) for _ in rules.choices],
        random=[distribution(variable, next(listings)) for variable in rules.random],
    )


def count_values(meter: Meter, key: str, count: int, k: int | None, work: int, size: int) -> None:
    """Count so many values of a key, each with this work and, for a while, this size."""
    try:
        meter.expect(work * count, size * count)
    except OverLimit as error:
        is_the_last_straw = work * count <= meter.most_work and size * count <= meter.most_memory
        if count < MANY or is_the_last_straw:
            raise
        many = f"{count:,}" if count < 10**18 else "over 10^18"
        when = "" if k is None else f" at step {k}"
        cause = f"{key}: there are {many} values to try{when}, so {error}"
        raise OverLimit(cause, error.factor) from None
    meter.spend(work * count)


def hold_numbers(meter: Meter, numbers: Iterable[Any]) -> None:
    """Count the digits of numbers that are kept."""
    kept = list(filter(None, numbers))
    fractions = list(map(type, kept)).count(Fraction)
    lengths = list(map(limits.bits if fractions else int.bit_length, kept))
    limits.check_length(max(lengths, default=0))
    meter.hold(sum(lengths) // 7 + FRACTION_BYTES * fractions)
    meter.spend(sum(lengths) // 20)


def extra_work(formulas: Sequence[Expression], env: Environment) -> int:
    """What fractions and long numbers add to the work of these formulas, in one environment."""
    results: list[object] = []
    for formula in formulas:
        try:
            _traced(formula, env, results)
        except ArithmeticError:  # the solve will say so, if this move matters
            break
    fractions = [x for x in results if not isinstance(x, int | str | tuple)]
    lengths = [limits.bits(x) for x in results if not isinstance(x, tuple)]
    long = [length for length in lengths if length > LONG]
    storing = max(long, default=0) // 4  # two units a byte, so one state's totals fit in memory
    return FRACTION_WORK * len(fractions) + storing + sum((n // 500) ** 2 for n in long)


def _traced(expression: Expression, env: Environment, results: list[object]) -> object:
    """The value of an expression. The result of each operation is added to the list."""
    match expression:
        case Keyed(inner):
            return _traced(inner, env, results)
        case Choice(condition, then, otherwise):
            return _traced(then if _traced(condition, env, results) else otherwise, env, results)
        case Apply(operation, operands):
            results.append(operation(*(_traced(each, env, results) for each in operands)))
            return results[-1]
    return closure(expression)(env)
