"""`general` with a policy, by listing what every policy earns. It shares no code with dpref."""

from fractions import Fraction
from itertools import product
from types import SimpleNamespace

from tests.brute_general import choices, datum, value


def draws(quantities, names):
    """Each way that the quantities can turn out: its probability, and the names then known."""
    if not quantities:
        yield Fraction(1), names
        return
    (name, quantity), *rest = quantities
    ways = list(choices([(name, quantity["values"])], names))
    given = quantity.get("probability", f"1 / {len(ways)}")
    for i, known in enumerate(ways):
        p = Fraction(value(given[i] if isinstance(given, list) else given, known))
        if p:
            yield from ((p * q, later) for q, later in draws(rest, known))


def situations(p, k, state):
    """What may be known when the control is chosen, each with its probability."""
    data = {name: datum(entry) for name, entry in p.get("data", {}).items()}
    entries = {name: datum(row[k - 1]) for name, row in p.get("by_step", {}).items()}
    return draws(list(p.get("observed", {}).items()), data | entries | state | {"k": Fraction(k)})


def moves(p, known):
    """Each control that cannot break `require`, with its outcomes: probability, state and gain."""
    for chosen in choices(list(p["controls"].items()), known):
        outcomes = []
        for q, names in draws(list(p.get("random", {}).items()), chosen):
            after = {s: Fraction(value(p.get("next", {}).get(s, s), names)) for s in p["start"]}
            outcomes.append((q, after, names | {"next": SimpleNamespace(**after)}))
        if all(value(p.get("require", "0 == 0"), names) for _, _, names in outcomes):
            u = tuple(chosen[name] for name in p["controls"])
            yield u, [(q, after, value(p["gain"], names)) for q, after, names in outcomes]


def mixtures(weighted):
    """Every weighted sum that takes one number from each set."""
    sums = {0}
    for weight, totals in weighted:
        sums = {so_far + weight * total for so_far, total in product(sums, totals)}
    return sums


def totals(p, k, state, rule=None):
    """What each policy earns from here, even one that goes by the whole past; or just this one."""
    data = {name: datum(entry) for name, entry in p.get("data", {}).items()}
    if k > int(p["steps"]) or value(p.get("stop", "0 == 1"), data | state):
        may_end = value(p.get("end", "0 == 0"), data | state)
        return {value(p.get("final", 0), data | state)} if may_end else set()
    d = Fraction(p.get("discount", 1))

    def once_observed(known):
        key = k, tuple(state.values()), tuple(known[name] for name in p.get("observed", {}))
        return {
            total
            for u, outcomes in moves(p, known)
            if rule is None or rule.get(key) == u
            for total in mixtures(
                (q, {gain + d * rest for rest in totals(p, k + 1, after, rule)})
                for q, after, gain in outcomes
            )
        }

    return mixtures((q, once_observed(known)) for q, known in situations(p, k, state))


def start(p):
    return {name: Fraction(x) for name, x in p["start"].items()}


def optimum(p):
    return (min if p.get("goal") == "min" else max)(totals(p, 1, start(p)), default=None)


def earned(p, rows):
    """What the policy of an answer earns, or None if it breaks a rule or leaves a state out."""

    def parts(item):
        return tuple(datum(item if isinstance(item, list) else [item]))

    rule = {
        (row["step"], parts(row["state"]), parts(row.get("observed", []))): parts(row["control"])
        for row in rows
    }
    return next(iter(totals(p, 1, start(p), rule)), None)
