"""The source's three results, each beside what dpref computes. `make test` opens with these."""

from fractions import Fraction

import dpref
from dpref.exact import written


def test_the_sources_three_results():
    linear, tables, chain = (
        dpref.solve(dpref.example(name), literal=True)
        for name in ("linear-four-years", "tables-three-years", "chain-of-three")
    )
    plan = ", ".join(map(written, chain.plan.controls))
    rows = [
        ("Problem 3, funds of I in year 4", "5120", written(linear.plan.controls[3][0])),
        ("Problem 4, estimate to one decimal", "99.1", written(round(tables.value, 1))),
        ("Problem 6, optimum and plan", "15.1 at (4, 1, 1)", f"{written(chain.value)} at ({plan})"),
    ]
    for row in [("", "In the source", "Computed"), *rows]:
        print("{:36} {:19} {}".format(*row))
    print(f"Before rounding, Problem 4's estimate is {written(tables.value)}.")
    assert [printed for _, printed, _ in rows] == [computed for *_, computed in rows]
    assert tables.value == Fraction("99.08")
