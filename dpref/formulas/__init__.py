"""Formulas as users type them. They are parsed and evaluated by dpref, and never run as Python.

`syntax` turns text into a tree, for every kind of formula.
"""
