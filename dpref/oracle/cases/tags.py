"""Tags: what a problem has in it that a solver might get wrong. All are derived, none assigned."""

from dpref.models.catalogue import MODELS
from dpref.models.yearly import METHODS

TAGS: dict[str, str] = {
    **{model: f"the model is `{model}`" for model in MODELS},
    **{method: f"a multi-year problem under the `{method}` method" for method in METHODS},
    "min": "the goal is the minimum",
    "product": "gains multiply",
    "at-most": "funds may be left unspent",
    "infeasible": "there is no plan",
    "ties": "several plans are optimal",
    "negative": "some number is negative",
    "decimals": "some number is not whole",
    "big": "some number, or the value, is a million or more in size",
    "tiny": "the gains of the optimal plan come to less than a millionth, but not to 0",
    "close": "the runner-up is within a millionth of the optimum, relatively",
    "single": "there is one enterprise",
    "many-steps": "there are 20 steps or more",
    "zero-budget": "the budget is 0",
    "step": "the step is not 1",
    "off-grid": "the budget is not a multiple of the step",
    "holes": "a table has a null",
    "short": "a table ends before the budget does",
    "income-at-zero": "an enterprise has an income from nothing",
    "falling": "an income falls as the amount grows, or its polynomial has a negative term in x",
    "zero-factor": "a product has a factor of 0",
    "matrix": "the matrix dialect can express it",
    "reinvest": "income is reinvested",
    "keep": "funds must be kept",
    "yearly": "a function or the reinvested share varies by year",
    "tables": "a function is a table",
    "nonlinear": "a polynomial has a degree over 1 in x",
    "starts": "there are several start states",
    "end": "the end states are restricted",
    "infinite": "a Markov problem has an infinite horizon",
    "undiscounted": "it has an infinite horizon and a discount of 1",
    "loops": "with no discount a policy can go on for ever, and not every action is a loss",
    "done": "an end state is named `done`; in Gymnasium's `P`, a live state stands in its place",
    "repeats": "an action is named `slip`; in `P`, it lists each next state twice",
    "discount": "a problem over years has a `discount`",
    "final": "a problem over years has a `final`",
    "convex": "it can be solved only by trying the corners alone, as convex incomes allow",
    "exact": "doubles do not suffice, or not safely; numbers are sent as strings",
    "large": "it needs speed or depth",
}

# The names that give the tags `done` and `repeats`.
DONE, SLIP = "done", "slip"
