"""A case → a request → a program → a reply → an outcome.

`dialect` is the record of how to talk to a program. It hands each job to one of these:

    names      the parts of a problem, by name; `markov_arrays` spells those of a Markov problem
    templates  a request with those names filled in; `layouts` has the templates for a table, and
               `forerunners` the problem that may be sent just before a case
    replies    a reply as an answer. This is where a reply is read.
    calling    both of those for a Python function. `call_host` runs the function, `outline` says
               what its file defines, and `markov_results` reads values and policies.

The rest does the talking:

    child      one process, which can never hold dpref up; `scratch` gives it a folder
    protocol   one case put to one solver; `outcomes` says what came of it
    runner     the one loop that sends cases; `known_failures` excuses some
"""
