"""The command line.

`main` parses the arguments and turns whatever ends a command into an exit status. Each group of
commands has a module, with its flags beside it: `solving`, `explaining`, `checking`, `probing`,
`conformance` and `fuzzing`. `reading` gives them the problem that they name. `solver_flags` and
`domain_flags` say how to talk to a solver and what to send it, `flags` has what else their flags
share, and `streams` is the terminal.
"""
