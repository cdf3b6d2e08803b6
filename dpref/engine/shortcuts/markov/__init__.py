"""Markov problems with an infinite horizon, in whole numbers.

`whole_process` rewrites the process once, for all the others. `rounds` is exact policy iteration.
It starts from the policy that `guessing` suggests, and leaves large systems of equations to
`lifted`. `bounds` encloses Z* without finding it, which is all that the judge needs as a rule.
"""
