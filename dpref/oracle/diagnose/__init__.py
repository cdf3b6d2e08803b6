"""Outcomes → likely faults and limits, and the words for them.

faults/    the catalogue: what a solver with each fault would answer
coverage   adds cases to a run until each fault of the catalogue would show
claims     whether one answer is what a fault would have given
diagnosis  which fault fits all the answers. This is where a fault is named.
asking     two more faults, found by sending further cases: a size limit, and left-over state
regions    simple kinds of case in which all the failures lie
untested   what a pass did not test
findings   all of the above, for one run
summary    the findings as text; `reports` has them as JSON and JUnit
probe/     finds out how to talk to a program, and then uses all of the above
"""
