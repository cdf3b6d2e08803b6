"""Testing other people's solvers.

`testing` and `strategies` are public. The rest is four rooms, and each uses only those above it:

    judge/     a problem and an answer → a verdict. The tolerance is applied here.
    cases/     which problems are sent: the vectors, their tags, domains and seeded problems.
    run/       a case → a request → a program → a reply → an outcome. Replies are read here.
    diagnose/  outcomes → likely faults and limits. Faults are named here.
"""
