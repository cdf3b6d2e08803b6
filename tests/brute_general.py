"""`general` by listing every plan. It shares no code with dpref: formulas go to Python's eval."""

import math
import re
from fractions import Fraction
from functools import cache
from types import SimpleNamespace

FUNCTIONS = {"F": Fraction, "min": min, "max": max, "abs": abs}
FUNCTIONS |= {"floor": lambda x: Fraction(math.floor(x)), "ceil": lambda x: Fraction(math.ceil(x))}


class Entries(list):
    def __getitem__(self, index):
        assert index == int(index) >= 0
        return super().__getitem__(int(index))


def datum(value):
    if isinstance(value, list | tuple):
        return Entries(map(datum, value))
    try:
        return Fraction(value)
    except ValueError:
        return value


def spelt(plans):
    """Plans in one form, however their numbers and lists are written."""
    return datum(plans)


@cache
def compiled(formula):
    exact = re.sub(r"(?<![\w'])(\d+\.?\d*)", r"F('\1')", formula)
    return compile(exact.replace("^", "**").strip(), formula, "eval")


def value(formula, names):
    return eval(compiled(str(formula)), {"__builtins__": {}, **FUNCTIONS}, names)


def choices(controls, names):
    """Each way of choosing, as the names that are then known."""
    if not controls:
        yield names
        return
    (name, given), *rest = controls
    if isinstance(given, str):
        low, high = (value(end, names) for end in given.split(".."))
        given = range(math.ceil(low), math.floor(high) + 1)
    for choice in datum(list(given)):
        yield from choices(rest, names | {name: choice})


def every_plan(p, k, state):
    """Each plan for the steps from k on, with its total."""
    data = {name: datum(entry) for name, entry in p.get("data", {}).items()}
    by_step = p.get("by_step", {})
    product = p.get("combine") == "product"
    if k > int(p.get("steps") or len(next(iter(by_step.values())))):
        if value(p.get("end", "0 == 0"), data | state):
            yield [], value(p.get("final", int(product)), data | state)
        return
    known = data | state | {name: datum(row[k - 1]) for name, row in by_step.items()}
    for names in choices(list(p["controls"].items()), known | {"k": Fraction(k)}):
        after = state | {name: Fraction(value(f, names)) for name, f in p.get("next", {}).items()}
        names = names | {"next": SimpleNamespace(**after)}
        if not value(p.get("require", "0 == 0"), names):
            continue
        u = [names[name] for name in p["controls"]]
        for plan, rest in every_plan(p, k + 1, after):
            gain = value(p["gain"], names)
            total = gain * rest if product else gain + Fraction(p.get("discount", 1)) * rest
            yield [u if len(u) > 1 else u[0], *plan], total


def solve(p):
    """The optimum, and the optimal plans in order."""
    plans = list(every_plan(p, 1, {name: Fraction(x) for name, x in p["start"].items()}))
    best = (min if p.get("goal") == "min" else max)((total for _, total in plans), default=None)
    return best, [plan for plan, total in plans if total == best]
