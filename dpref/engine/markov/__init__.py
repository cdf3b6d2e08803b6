"""Running a Markov process.

`solving` is the way in. It gets the process from `processes`, runs the recursion of `finite` or
`policy_iteration`, and returns the record in `solution`. Policy iteration solves its linear
equations by `elimination`. With no discount, `loops` checks that the totals are finite and keeps
the policy from going round in circles; it searches with `graphs`. For the judge, `estimates` gives
bounds on Z* where the exact fractions are out of reach.
"""
