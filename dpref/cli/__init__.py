"""The command line.

`main` parses the arguments and turns whatever ends a command into an exit status. Each group of
commands has a module, with its flags beside it: `solving`, `explaining`, `checking` and
`conformance`. `reading` gives them the problem that they name, `flags` what else their flags
share, and `streams` the terminal.
"""
