"""Formulas as users type them. They are parsed and evaluated by dpref, and never run as Python.

`syntax` turns text into a tree, for every kind of formula. The rest serves the model `general`:
`checking` accepts a short list of nodes and turns the tree into one of the `expressions`, which
are made of exact `operations` and compiled into closures. `data` reads the named numbers and
lists, and `rules` says which names each key of a problem may use.
"""
