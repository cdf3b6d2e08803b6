"""A problem and an answer → a verdict. Nothing here knows of programs, vectors or faults.

Start at `judging`. It hands the answer to `deterministic`, which lists the checks in the order in
which they apply, or to `markov`. Before a solver is blamed, `confirming` has the literal equations
check dpref's own answer.

The tolerance is applied in `allowance` and nowhere else. It is a share of a size that `scales`
works out. `doubles` says which exact amounts a rounded plan stands for. The checks themselves are
`shortfall` (plans), `values`, `counts`, `claimed_tables` and `forward_tables`; `verdicts` holds
their records.
"""
