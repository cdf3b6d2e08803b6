"""Running a process: everything between a model's equations and a `Solution`.

`solving.solve` is the way in. It makes a `formulation.Formulation`, which joins the description
of the problem's model (`families`) to its Z* (`value_function`). `strategy` chooses between the
equations and `shortcuts`; `memo` ties the recursion, and `meter` counts its work against the
limits, which `split_counts` and `look_ahead` bound in advance. `plans` reads the optimal plans off
Z*, `evaluation` follows any other, and `advice` words a refusal.
The other methods are `interpolation` and `continuous`; random outcomes are `markov`, and `general`
has what that model needs beyond its family.
"""
