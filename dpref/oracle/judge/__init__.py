"""A problem and an answer → a verdict. Nothing here knows of programs, vectors or faults.

Start at `judging`. It hands the answer to `deterministic`, which lists the checks in the order in
which they apply, or to `markov`. Before a solver is blamed, `confirming` has the literal equations
check dpref's own answer. `verdicts` holds the records.

The tolerance is applied in `tolerance`. It is a share of a size that `scales` works out. `doubles`
says which exact amounts a rounded plan stands for. The checks themselves are `shortfall` (plans),
`values`, `counts`, `claimed_tables` and `forward_tables`, and `near_misses` words their advice.

For Markov answers, `markov_reference` finds Z* or bounds on it, `markov_scales` the scale of each
state, and `markov_policies` what a policy really earns.
"""
