"""The specification: for each model its problem and state records, and then its equations.

In the source's order, they are `allocation`, `staged` and `general` (§1); `multi_year` (§2.1), with
its records in `yearly` and its other methods in `continuous` (§2.2) and `interpolated` (§2.3); and
`after_effect` and `chain` (§2.4). `forward` and `markov` are our extensions. `catalogue` lists the
models by name. Nothing here counts work, keeps a memo or knows of a file.
"""
