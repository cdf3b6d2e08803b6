"""Solutions for people to read: the result that `solve` prints, and the working of `explain`.

A report is made in two stages. First a solution becomes a list of blocks, the plain records of
`document`. Then `text`, `markdown` or `html` (with `svg` for charts) writes the blocks out, and
escapes what needs it. `explaining` joins the two stages.

    result       the value, the plan and its ties
    working      the order of the working's parts, which are made by the modules below
    problem      the problem as it was read
    legend       the key to the tables
    steps        a table for each step of the recursion, and their summary
    formulas     the same for the continuous method, in which Z* is a formula
    forward      the view and the words that turn those tables into F, for `--forward`
    charts       what the charts show
    markov       the result of a Markov problem; `markov_working` is its working
    policy       the result of a `general` problem with a policy; `policy_working` is its working

They share `view` (what is being shown), `columns` (states and controls as table cells) and
`shortening`. None asks which model a problem is: that comes from `engine.families`.
"""
