"""Running the model `general`, beyond what its family describes.

`work` counts what its formulas cost. `batches` evaluates a formula for many `moves` at once. With
those, `reachable` finds the states of each step, for the shortcuts and for an early refusal.
`policies` solves a problem whose answer is a policy, and gives the record in `solution`.
"""
