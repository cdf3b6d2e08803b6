"""How soon a problem whose states explode is refused."""

from tests.benchmarks.commands import saved, solve, yearly
from tests.benchmarks.timing import interleaved, row, table

PAIR = [("x", "0.61x"), ("2x - 0.01x^2", "0.97x")]
PROBLEMS = {
    "`multi-year`, 12 years": yearly(20, 12, PAIR),
    "`after-effect`, 12 years": yearly(20, 12, PAIR, model="after-effect"),
    "`after-effect`, 100 years": yearly(20, 100, PAIR, model="after-effect"),
}


def section():
    table("Refused", "Seconds", "Peak MB")
    for name, problem in PROBLEMS.items():
        (timing,) = interleaved(solve(saved(**problem)), status=2, seconds=5)
        row(name, timing.seconds, round(timing.megabytes))
