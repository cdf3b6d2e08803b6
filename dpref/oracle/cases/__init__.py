"""The problems that are sent to a solver, each with its right answer.

    vectors      a case, and those that ship. Its `tags` are derived from its features.
    models/      for each model, the `features` of a problem and a `generator` of random ones
    domains      what a solver claims to handle; `membership` says whether a problem lies inside
    generation   a random problem inside a domain; `variations` makes those for --like
    selection    the cases of a run: the vectors, seeded problems, and the `largest` sizes
    shrinking    problems that are one edit simpler than a given one

`rounding_risks` finds the problems that doubles cannot be trusted with, `incomes` shows any model's
incomes as rows, and `flag_spelling` spells a domain as flags.
"""
