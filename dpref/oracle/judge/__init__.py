"""A problem and an answer → a verdict. Nothing here knows of programs, vectors or faults.

Start at `judging`. It hands the answer to `deterministic`, which lists the checks in the order in
which they apply, or to `markov`. Before a solver is blamed, `confirming` has the literal equations
check dpref's own answer. `verdicts` holds the records.

The checks themselves are `gaps` (plans), `values`, `counts`, `claimed_tables` and `forward_tables`,
and `near_misses` words their advice. `doubles` says which exact amounts a rounded plan stands for.

`tolerance` decides whether a double is near enough. It needs a total's size and its rounding error,
which `scales` follows along a plan, one of `rounded_steps` at a time, in the arithmetic of
`rounding`. Each step hands its `state_errors` on to the next.

For Markov answers `markov_scales` finds those two, `markov_reference` finds Z* or bounds on it, and
`markov_policies` what a policy really earns. `stochastic` puts a policy for `general` to the Markov
judge, with the errors of its formulas from `stochastic_rounding`.
"""
