"""Testing other people's solvers.

`testing` and `strategies` are public. Each subpackage uses only those above it:

    judge/     a problem and an answer → a verdict. `dpref check` needs no more than this.
    cases/     which problems are sent: the vectors, their tags, domains and seeded problems.
    run/       a case → a request → a program → a reply → an outcome.
    diagnose/  failures → limits and likely faults, and the report.
    probe/     finds out how to talk to a program, and then uses the three above.
"""
