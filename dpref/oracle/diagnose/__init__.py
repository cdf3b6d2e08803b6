"""Failures → the classes of input that fail, and the likely fault.

findings       all of the below, for one run
limit_search   the one way to find `limits`; `input_classes` are what it may blame, `size_limits`
               lays a failure to a size, and `bounds` finds how large a table or a number may be
shrinker       the one shrinker
faults/        the catalogue: what a solver with each fault would answer
diagnosis      which fault fits all the answers; `claims` says whether it fits one
coverage       adds cases to a run until each fault of the catalogue would show
untested       what a pass did not test
summary        the findings as text; `reports` has them as JSON and JUnit, and `commands` spells
               the command lines in them
"""
