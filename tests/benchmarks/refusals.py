"""How soon a problem whose states explode is refused."""

from tests.benchmarks.commands import saved, solve, yearly
from tests.benchmarks.timing import interleaved, row, table


def general(steps, controls, **keys):
    problem = {"model": "general", "steps": steps, "start": {"s": 0}, "controls": controls}
    return problem | {"gain": "x"} | keys


CONCAVE = "2x - 0.01x^2"
PAIR = [("x", "0.61x"), (CONCAVE, "0.97x")]
TABLES = [({"table": [[0, 0], [7, 9], [12, 12]]}, rate) for rate in ("0.91x", "0.97x")]
PROBLEMS = {
    "`multi-year`": yearly(20, 12, PAIR),
    "`after-effect`": yearly(20, 12, PAIR, model="after-effect"),
    "`after-effect`, 100 years": yearly(20, 100, PAIR, model="after-effect"),
    "A tenth of the income reinvested": yearly(20, 12, PAIR, reinvest="0.1"),
    "Tables that end below the funds": yearly(20, 12, TABLES),
    "A budget of 1 over 30 years, one return with a constant": yearly(
        1, 30, [("x", "0.61x + 0.03"), (CONCAVE, "0.77x")]
    ),
    "A budget of 10, one return quadratic": yearly(
        10, 12, [("x", "0.9x - 0.01x^2"), (CONCAVE, "0.77x")]
    ),
    "`general`: a state of 100 parts, and 2,000,001 controls": general(
        1, {"x": "0..2000000"}, start={f"s{i}": 0 for i in range(100)}, next={"s0": "x"}
    ),
    "`general`: three controls of 1,001 values": general(1, dict.fromkeys("xyz", "0..1000")),
    "`general`: 100,000 discounted steps": general(100_000, {"x": "0..1"}, discount=0.9),
    "`general`: infinite steps, and a state with no bound": general(
        "infinite", {"x": "0..5"}, next={"s": "s + x"}, discount=0.9
    ),
}


def section():
    table("Refused", "Seconds", "Peak MB")
    for name, problem in PROBLEMS.items():
        (timing,) = interleaved(solve(saved(**problem)), status=2, seconds=4)
        row(name, timing.seconds, round(timing.megabytes))
