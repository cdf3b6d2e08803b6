"""Formulas as users type them. They are parsed and evaluated by dpref, and never run as Python.

`syntax` turns text into a tree, for every kind of formula, and `misprints` says why some text has
none. The rest serves the model `general`: `checking` accepts a short list of nodes and turns the
tree into one of the `expressions`, which are made of exact `operations` and compiled into closures.
`data` reads the named numbers and lists, `distributions` gives a random quantity's probabilities,
and `rules` says which names each key of a problem may use.
"""
