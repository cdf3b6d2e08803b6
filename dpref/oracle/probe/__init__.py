"""Test a program, knowing nothing but its command. `verdict` has the two halves.

First its format is detected. `listening` gathers its replies, and `causes` says why if that fails.

    for a table of incomes   `detection` sends `samples` in each of the `candidates`, and `scoring`
                             says how well the replies match
    under --like             `like_detection`, with `like_samples`, `like_candidates` and
                             `like_scoring`
    for both                 `extractors` find the value and the plan: `patterns` in text, which
                             `prose` tries, and `paths` in a function's result. `reading` turns the
                             best into flags.

Then `examination` tests it as `conform` would, after the `exploration` of its limits, and `wording`
gives the report.

A format is chosen because it explains the replies, never because it lets them pass. So a plan is
recognised by its shape, and is then judged whether it is right or not.
"""
