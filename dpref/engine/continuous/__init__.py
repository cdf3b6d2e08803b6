"""The continuous method, in which amounts need not lie on a grid.

`shapes` says which case a problem is: linear, convex or piecewise linear; `convexity` tests one
function for it. `value_functions` finds Z* in each case. In the last, Z* is a whole curve: `cells`
gives its pieces, and `segments` their envelope.
"""
