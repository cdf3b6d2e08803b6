"""The problems that are sent to a solver, each with its right answer.

A case is a `vectors.Vector`. Its `tags` are derived from the problem: `traits` describes each
family of models for that, and `rounding_risks` finds what doubles cannot be trusted with. A
`domains.Domain` is what a solver claims to handle, and `selection` picks the cases of a run inside
one. Where the shipped vectors are too few, `drafts` makes more with seeded `rng`, and `largest`
keeps them as large as the default run's. The fuzzer uses `shrinkable` drafts, and `shrinking`.
`incomes` shows any model's incomes as rows, and `flag_spelling` spells a domain as flags.
"""
