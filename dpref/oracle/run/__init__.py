"""A case → a request → a program → a reply → an outcome.

`dialect` is the record of how to talk to a program. It hands each job to one of these:

    layouts    a table as the lines of a request
    replies    a reply as an answer. This is where a reply is read.
    calling    both of those for a Python function. `call_host` runs the function, `outline` says
               what its file defines, and `markov_arrays` spells a Markov problem for it.

The rest does the talking:

    child      one process, which can never hold dpref up; `scratch` gives it a folder
    protocol   one case put to one solver; `outcomes` says what came of it
    runner     many cases at once, for `conform` and `probe`; `known_failures` excuses some
    fuzzing    cases chosen by Hypothesis, for `fuzz`
"""
