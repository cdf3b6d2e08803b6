"""Tags: what a problem has in it that a solver might get wrong. All are derived, none assigned."""

from fractions import Fraction

from dpref.engine.markov import MarkovSolution
from dpref.engine.solution import Solution
from dpref.files.problems import to_data
from dpref.models.catalogue import MODELS, Problem, model_name
from dpref.models.yearly import METHODS
from dpref.oracle.cases.rounding_risks import CLOSE, CLOSEST, numbers_in
from dpref.oracle.cases.traits import traits_of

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
    "discount": "a problem over years has a `discount`",
    "final": "a problem over years has a `final`",
    "convex": "it can be solved only by trying the corners alone, as convex incomes allow",
    "exact": "doubles do not suffice, or not safely; numbers are sent as strings",
    "large": "it needs speed or depth",
}

MILLION = 10**6


def tags(problem: Problem, solution: Solution | MarkovSolution[str, str]) -> tuple[str, ...]:
    """The tags of a solved problem, in the order of TAGS."""
    traits = traits_of(problem)
    every = set(numbers_in(to_data(problem)))
    risk = traits.risk(solution, every)
    found = {
        model_name(problem): True,
        "min": problem.goal == "min",
        "negative": any(x < 0 for x in every),
        "decimals": any(x.denominator > 1 for x in every),
        "big": any(abs(x) >= MILLION for x in (*every, solution.value or Fraction(0))),
        "tiny": 0 < risk.scale * MILLION < 1,
        "close": risk.lead < CLOSE,
        "exact": risk.lead < CLOSEST or not risk.is_safe,
        **traits.tags(solution),
    }
    return tuple(tag for tag in TAGS if found.get(tag))


def table_work(problem: Problem) -> int:
    """About how many amounts the recursion tries, if it works through tables."""
    return traits_of(problem).work()
