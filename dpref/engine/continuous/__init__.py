"""The continuous method, in which amounts need not lie on a grid.

`shapes` says which case a problem is: linear, convex or piecewise linear. `optima` finds Z* in
each. In the last case Z* is a whole curve: `cells` gives its pieces, and `segments` their envelope.
"""
