"""The probe finds the value and the plan in replies of many styles, right or wrong.

The programs are functions of this process, and only the first half of the probe is run.
"""

import json
from functools import cache

import pytest

from dpref.oracle.cases.domains import Domain
from dpref.oracle.probe.detection import Search, detected, program_rounds
from dpref.oracle.probe.listening import Listener
from dpref.oracle.probe.samples import rising_samples
from dpref.oracle.run.child import Reply
from dpref.oracle.run.protocol import Solver
from dpref.oracle.testing import vectors
from tests.conftest import sampled
from tests.oracle import students


def lines(template, plan, f, first=1, order=1, zeros=True):
    entries = [(i, x) for i, x in enumerate(plan) if zeros or x][::order]
    return "".join(
        template.format(k=i + first, x=x, f=f[i][x], a=chr(65 + i), left=sum(plan[i + 1 :]))
        for i, x in entries
    )


def spaced(numbers, gap=" "):
    return gap.join(map(str, numbers))


def tables(f):
    """The optimum of the first enterprises for each budget, as programs print for their reports."""
    best = [
        [students.forward([row[: j + 1] for row in f[: i + 1]]) for j in range(len(f[0]))]
        for i in range(len(f))
    ]
    values = "".join(f"F{i + 1}: {spaced(c[0] for c in row)}\n" for i, row in enumerate(best))
    choices = "".join(f"x{i + 1}: {spaced(c[1][-1] for c in row)}\n" for i, row in enumerate(best))
    return values + choices


def prompts(f):
    rows = "".join(f"Incomes of firm {i + 1} (0..{len(f[0]) - 1}): " for i in range(len(f)))
    return f"Enter n and m: {rows}"


def echo(f):
    return "".join(f"Firm {i + 1}: {spaced(row)}\n" for i, row in enumerate(f))


# Each gives the reply for the value v, the plan p and the table f.
WITH_A_PLAN = {
    "bare": lambda v, p, f: f"{v}\n{spaced(p)}\n",
    "plan first": lambda v, p, f: f"{spaced(p)}\n{v}\n",
    "plan alone": lambda v, p, f: spaced(p),
    "plan alone, in lines": lambda v, p, f: lines("{k} {x}\n", p, f),
    "k x": lambda v, p, f: f"{v}\n" + lines("{k} {x}\n", p, f),
    "k x, from the last": lambda v, p, f: f"{v}\n" + lines("{k} {x}\n", p, f, order=-1),
    "k x, from 0": lambda v, p, f: lines("{k}\t{x}\n", p, f, first=0) + str(v),
    "a tuple": lambda v, p, f: str((v, p)),
    "a list": lambda v, p, f: f"DP v2.1\nBudget {sum(p)}. The best is {v}.\nPlan: {p}\n",
    "an unused entry 0": lambda v, p, f: f"max = {v}\nx = {[0, *p]}\n",
    "floats": lambda v, p, f: f"Z* = {v:.2f}\nX* = ({spaced(map(float, p), '; ')})",
    "a dict": lambda v, p, f: f"Profit {v}\n{dict(enumerate(p, 1))}",
    "JSON": lambda v, p, f: json.dumps({"profit": v, "allocation": p}, indent=2),
    "x1=": lambda v, p, f: lines("x{k}={x}, ", p, f) + f"F={v}",
    "a sum": lambda v, p, f: f"{v} is the maximum\nSplit: {spaced(p, ' + ')} = {sum(p)}",
    "Russian": lambda v, p, f: (
        f"Максимальный доход: {v} млн руб.\n"
        + lines("{k}-му предприятию выделить {x} млн (доход: {f})\n", p, f, order=-1)
    ).encode("cp1251"),
    "Chinese": lambda v, p, f: (
        f"最大利润为：{v}\n" + lines("第{k}个工厂分配{x}台设备\n", p, f)
    ).encode("gbk"),
    "only the funded": lambda v, p, f: (
        lines("Project {k} gets {x} units\n", p, f, zeros=False) + f"Total: ${v:,}"
    ),
    "amount first": lambda v, p, f: f"Best {v}\n" + lines("{x} to plant #{k}\n", p, f, order=-1),
    "letters": lambda v, p, f: f"Optimum {v}\n" + lines("Plant {a}: {x}, earning {f}\n", p, f),
    "funded letters": lambda v, p, f: (
        lines("{a} gets {x}\n", p, f, order=-1, zeros=False) + f"={v}"
    ),
    "a grid": lambda v, p, f: lines("| {k:3} | {x:4} | {f:6} |\n", p, f) + f"| all | {v:13} |",
    "two lines each": lambda v, p, f: (
        f"Income: {v}\n" + lines("Firm {k}:\n  funds: {x}\n  Income: {f}\n", p, f)
    ),
    "with what is left": lambda v, p, f: lines("step {k}: u={x} s={left}\n", p, f) + f"W={v}",
    "after prompts": lambda v, p, f: f"{prompts(f)}{v}\n{spaced(p)}\n",
    "after tables": lambda v, p, f: f"{echo(f)}{tables(f)}Answer: {v}\nPlan:\n{spaced(p)}\n",
    "in colour": lambda v, p, f: f"\x1b[1mMax:\x1b[0m \x1b[32m{v}\x1b[0m\r\nPlan: {spaced(p)}\r\n",
}
WITH_NO_PLAN = {
    "a number": lambda v, p, f: v,
    "a sentence": lambda v, p, f: f"With {sum(p)} units, {len(p)} firms earn {v} (1 pass, 0.01 s)",
    "prompts": lambda v, p, f: f"{prompts(f)}Result: {v}",
    "an echo": lambda v, p, f: f"n={len(p)} m={sum(p)}\n{echo(f)}Result: {v}",
    "tables": lambda v, p, f: f"{tables(f)}Result: {v}",
}
SPOILT_PLANS = {
    "reversed": lambda p: p[::-1],
    "zeros": lambda p: [0] * len(p),
    "sorted": lambda p: sorted(p),
    "one lost": lambda p: [0, *p[1:]],
}


class Here:
    """Stands in for the pool of processes."""

    def __init__(self, program):
        self.program = program

    def reply(self, solver, vector):
        try:
            reply = self.program(solver.dialect.standard_input(vector))
        except (ValueError, IndexError):
            return Reply(b"", "", "crashed")
        return Reply(reply if isinstance(reply, bytes) else str(reply).encode(), "")

    def replies(self, questions):
        return [self.reply(*question) for question in questions]


def printing(style, solve=students.forward):
    def program(request):
        n, budget, *cells = map(int, request.split())
        f = [[cells[i * (budget + 1) + x] for x in range(budget + 1)] for i in range(n)]
        return style(*solve(f), f)

    return program


@cache
def further_cases():
    plain = ["falling", "negative", "decimals", "big", "income-at-zero"]
    return vectors(tags=["matrix"], skip=plain, enterprises="1..11", budget="1..11")[::12]


def understood(program):
    solver = Solver(["program"])
    search = Search(Listener(solver, Here(program).replies), Domain(), rising_samples(Domain()))
    return detected(search, program_rounds(search, solver, json_only=False))


def results(program):
    """Of other cases than the samples, larger and with ties, in the dialect that was found."""
    solver = Solver(["program"], dialect=understood(program).dialect)
    return [solver.result_of(v, Here(program).reply(solver, v)) for v in further_cases()]


@pytest.mark.parametrize("style", sampled([*WITH_A_PLAN, *WITH_NO_PLAN], 11))
def test_a_right_program_passes_and_its_plan_is_read(style):
    for result in results(printing((WITH_A_PLAN | WITH_NO_PLAN)[style])):
        assert result.outcome == "passed", (result.output, result.message)
        assert bool(result.answer.get("plan")) == (style in WITH_A_PLAN)


@pytest.mark.parametrize(
    "pair",
    sampled(
        [(style, fault) for style in WITH_A_PLAN if "alone" not in style for fault in SPOILT_PLANS],
        37,
    ),
    ids=str,
)
def test_a_wrong_plan_beside_a_right_value_is_judged(pair):
    style, fault = pair
    program = printing(WITH_A_PLAN[style], students.after(lambda v, p: (v, SPOILT_PLANS[fault](p))))
    if "funded" in style and fault == "zeros":  # which prints no plan at all
        assert understood(program).match.plan is None
    else:
        assert "wrong" in {result.outcome for result in results(program)}


@pytest.mark.thorough
@pytest.mark.parametrize("style", sampled(["Russian", "after tables", "a list", "bare"], 4))
@pytest.mark.parametrize("error", sampled([1, 40], 2))
def test_a_wrong_value_is_judged_though_the_plan_and_the_tables_are_right(style, error):
    program = printing(WITH_A_PLAN[style], students.after(lambda v, p: (v + error, p)))
    assert {result.verdict.verdict for result in results(program)} == {"wrong-value"}


def test_amounts_are_read_by_their_enterprises_numbers_though_their_order_would_pass():
    reversing = students.after(lambda v, p: (v, p[::-1]))
    program = printing(WITH_A_PLAN["Russian"], reversing)  # which prints the last enterprise first
    assert "wrong" in {result.outcome for result in results(program)}


def test_a_plan_that_cannot_be_read_is_noticed():
    def funded_by_name(v, p, f):
        names = ("North", "South", "East")
        return f"Best {v}\n" + "".join(f"{names[i]} gets {x}\n" for i, x in enumerate(p) if x)

    assert understood(printing(funded_by_name)).may_hide_a_plan


@pytest.mark.parametrize("style", sampled(WITH_NO_PLAN, 5))
def test_no_plan_is_suspected_where_there_is_none(style):
    assert not understood(printing(WITH_NO_PLAN[style])).may_hide_a_plan


def after_more_sizes(count):
    def program(request):
        n, budget, *cells = [*map(int, request.split()), *[0] * count]
        f = [cells[count + i * (budget + 1) :][: budget + 1] for i in range(n)]
        return WITH_A_PLAN["bare"](*students.forward(f), f)

    return program


def test_a_step_after_the_sizes_is_understood():
    assert understood(after_more_sizes(1)).dialect.layout == ("step",)


def test_a_faulty_program_gets_no_pattern_where_none_is_needed():
    dialect = understood(printing(WITH_A_PLAN["bare"], students.below_the_budget)).dialect
    assert dialect.flags == ["--dialect", "matrix"]


def test_a_menu_that_solves_in_a_second_step():
    def program(request):
        first, sizes, *rows, last = request.splitlines()
        if (first, last) != ("1", "2"):
            return "1. Enter the data  2. Solve"
        return printing(WITH_A_PLAN["a list"])(" ".join([sizes, *rows]))

    assert understood(program).dialect.flags[2:6] == ["--before", "1", "--after", "2"]


STRANGERS = {
    "a constant": lambda request: 7,
    "an echo": lambda request: request,
    "the sum of its input": lambda request: sum(map(int, request.split())),
    "its own table": lambda request: "Max: 345\nPlan: 1 2 1",
}


@pytest.mark.parametrize("name", sampled(STRANGERS, 5))
def test_a_program_that_does_not_solve_the_tables_is_not_understood(name):
    assert understood(STRANGERS[name]) is None
