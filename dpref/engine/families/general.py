"""`general`: the user names the parts of the state and of the control, and gives the formulas."""

from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction

from dpref.coordinates import coordinates, numbers
from dpref.engine.families import data_tables
from dpref.engine.families.family import Family, ReadNumber, SomeValueFunction
from dpref.engine.families.statement import Fact, Listing, Statement, aim
from dpref.engine.families.words import Words, labels
from dpref.engine.general.work import CONTROL_WORK, metered_formulas, node_count
from dpref.engine.meter import LONG_RUN, Meter
from dpref.errors import InputError, described, quoted
from dpref.exact import Number, simplest, written
from dpref.fields import listed
from dpref.formulas.data import Named, Quantity, Single, assignments, is_word, values_of
from dpref.formulas.rules import compiled
from dpref.models import general
from dpref.models.general import Control, General, State


class GeneralFamily(Family):
    """A step of a plan is the control's value, or a list if the control has several names."""

    def __init__(self, problem: General, meter: Meter) -> None:
        self.problem, self.meter, self.rules = problem, meter, general.rules(problem)
        self.formulas = compiled(self.rules)
        self.names = tuple(name for name, _ in problem.controls)
        self.words = words_of(problem)
        self.process = general.process(problem, metered_formulas(problem, self.rules, meter))

    def literal(self) -> SomeValueFunction:
        if self.meter.most_work > LONG_RUN:
            from dpref.engine.general.reachable import look_ahead  # short runs start sooner

            look_ahead(self.problem, self.meter, CONTROL_WORK + node_count(self.rules))
        return super().literal()

    def listed_states(self, value_function: SomeValueFunction, k: int) -> Sequence[Hashable]:
        return sorted(value_function.reached(k), key=numbers)

    def obstacle(self, value_function: SomeValueFunction) -> str:
        for k in range(1, self.process.steps + 1):
            if not value_function.reached(k + 1):
                return f"at step {k}, no state that can be reached has an admissible control"
        rule = quoted(self.problem.end or "")
        return f"no last state that can be reached meets the condition {rule}"

    def control_objection(self, k: int, state: State, u: Control, slack: Fraction) -> str | None:
        values = coordinates(u)
        if len(values) != len(self.names):
            return (
                f"expected {len(self.names)} values ({', '.join(self.names)}), found {len(values)}"
            )
        now = general.known(self.problem, k, state)
        for name, choices, value in zip(self.names, self.formulas.choices, values, strict=True):
            objection = _not_among(choices(now), name, value)
            if objection:
                return f"in state {self.words.state_text(state)}, {objection}"
            now = (*now, value)
        if self.formulas.require(now):
            return None
        move = f"in state {self.words.state_text(state)}, {self.words.control_text(u)}"
        return f"{move} breaks the rule {quoted(self.problem.require or '')}"

    def end_objection(self, state: State, slack: Fraction) -> str | None:
        if self.process.accepts(state):
            return None
        rule = quoted(self.problem.end or "")
        return f"the last state, {self.words.state_text(state)}, breaks the rule {rule}"

    def controls_near(self, k: int, state: State, given: Control) -> list[Hashable]:
        """Each name in turn takes the value that is nearest to the one given."""
        if len(coordinates(given)) != len(self.names):
            return []
        now = general.known(self.problem, k, state)
        values: tuple[object, ...] = ()
        for choices, value in zip(self.formulas.choices, coordinates(given), strict=True):
            allowed = choices(now + values)
            nearest = _nearest(allowed, value)
            if _not_among(allowed, "", nearest):
                return []
            values += (nearest,)
        return [values if len(values) > 1 else values[0]]

    def nearest_control(self, k: int, u: Control) -> Hashable:
        """The same control, in the numbers that formulas work with."""
        values = tuple(map(_plain, coordinates(u)))
        return values if isinstance(u, tuple) else values[0]

    def state_of(self, parts: tuple[Fraction, ...]) -> Hashable:
        return State(parts)

    def read_state(self, value: object, number: ReadNumber) -> Hashable:
        """A list of its numbers, or an object with their names; or its only number."""
        return State(values_of(labels(self.words.state), number, value))

    def read_control(self, value: object, number: ReadNumber) -> Hashable:
        def single(item: object) -> Hashable:
            return str(item) if is_word(item) else number(item)

        if len(self.names) == 1:
            return single(value)
        return listed(single, value)

    def statement(self) -> Statement:
        return statement_of(self.problem)


def words_of(problem: General) -> Words:
    """The user's names."""
    names = tuple(dict(problem.controls))
    control = names if len(names) > 1 else names[0]
    return Words("step", tuple(dict(problem.start)), control, "gain", funded=False)


def statement_of(problem: General) -> Statement:
    """The problem as it was read."""
    facts: list[Fact] = [("steps", problem.steps)]
    facts += [(f"{name} at the start", number) for name, number in problem.start]
    facts += [(name, datum) for name, datum in problem.data if not isinstance(datum, tuple)]
    facts += _drawn(problem.observed, "before")
    facts += [(f'values of the control "{name}"', _listed(u)) for name, u in problem.controls]
    facts += _drawn(problem.random, "after")
    facts += [(f"next {name}", formula) for name, formula in problem.next]
    optional = [
        ("a choice is admissible if", problem.require),
        ("gain", problem.gain),
        ("the process stops if", problem.stop),
        ("the last state must satisfy", problem.end),
        ("the last state is worth", problem.final),
    ]
    facts += [(label, formula) for label, formula in optional if formula is not None]
    if problem.discount != 1:
        facts.append(("discount for each step", problem.discount))
    is_random = problem.observed or problem.random
    gain = "gain, on average," if is_random else "gain"
    task = f"Make a choice at each step, {aim(problem.goal, problem.combine, gain)}."
    return Statement(task, facts, data_tables.named_lists(problem))


def _drawn(quantities: Named[Quantity], when: str) -> Iterator[Fact]:
    for name, quantity in quantities:
        yield f'values of "{name}", drawn {when} the choice', _listed(quantity.values)
        given = "the same for each" if quantity.probability is None else quantity.probability
        yield f'probability of "{name}"', _listed(given)


def _listed(given: object) -> object:
    return Listing(given) if isinstance(given, tuple) else given


def _plain(value: object) -> Hashable:
    return simplest(Fraction(value)) if isinstance(value, Fraction) else value


def _nearest(allowed: Sequence[Single], value: object) -> object:
    if not isinstance(value, Fraction):
        return value
    if isinstance(allowed, range):
        return round(value)
    candidates = [Fraction(choice) for choice in allowed if not isinstance(choice, str)]
    return min(candidates, key=lambda choice: abs(choice - value), default=value)


def _not_among(allowed: Sequence[Single], name: str, value: object) -> str | None:
    """Why a name may not have this value. A range is never searched."""
    if not isinstance(value, Number | str):
        raise InputError(f"expected a number or a word, found {described(value)}")
    given = assignments([name], [value])
    if not isinstance(allowed, range):
        listing = ", ".join(quoted(c) if isinstance(c, str) else written(c) for c in allowed[:20])
        return None if value in allowed else f"{given} is not one of the choices: {listing}"
    low, high = allowed.start, allowed.stop - 1
    if low > high:
        return f"{name} has no value to take, since its range is empty"
    if isinstance(value, str) or value.denominator != 1 or not low <= value <= high:
        return f"{given} is not a whole number from {written(low)} to {written(high)}"
    return None
