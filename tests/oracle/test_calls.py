"""`--call`: a Python function is tested with no adapter."""

import sys

import pytest

import dpref
from tests.oracle.scripts import EXAMPLE, PYTHON

FEW = ["--id", "allocation/rising*"]

LAB = """\
from fractions import Fraction

def best(f, left):
    if not f:
        return (0, []) if left == 0 else (float("-inf"), [])
    rests = ((x, *best(f[1:], left - x)) for x in range(left + 1))
    return max((f[0][x] + value, [x, *plan]) for x, value, plan in rests)

def careless(f):
    return f[len(f)]

def talkative(f, left):
    print(best(f, left))

calls = []
def first_only(f, left):
    calls.append(f)
    return best(calls[0], len(calls[0][0]) - 1)

class Planner:
    def __init__(self, f):
        self.f = f
    def plan(self, left):
        return best(self.f, left)[1]

table = budget = "the file's own"
print("Budget?")
budget = int(input())
def too_late(): pass
"""

ITERATION = """\
def sweeps(q, states, actions, discount):
    v = [0.0] * states
    for _ in range(3000):
        totals = [[q(v, s, a) for a in range(actions)] for s in range(states)]
        v, before = [max(row) for row in totals], v
        if v == before:
            break
    return v, [row.index(max(row)) for row in totals]

def on_arrays(R, Q, discount):
    def q(v, s, a):
        return R[s][a] + discount * sum(p * w for p, w in zip(Q[s][a], v))
    return sweeps(q, len(R), len(R[0]), discount)

def on_a_table(P, discount):
    def q(v, s, a):
        return sum(p * (r + (0 if done else discount * v[t])) for p, t, r, done in P[s][a])
    return sweeps(q, len(P), len(P[0]), discount)
"""


@pytest.fixture(autouse=True)
def files(tmp_path):
    (tmp_path / "lab.py").write_text(LAB)
    (tmp_path / "iteration.py").write_text(ITERATION)
    (tmp_path / "machine.json").write_text(dpref.dumps(dpref.example("mend-or-sell")))


def outcomes(run, call, *flags, file="lab.py", python=PYTHON):
    done = run("conform", "--json", "--call", call, *flags, "--", *python, file)
    return {case["outcome"] for case in done.json()["cases"]}


@pytest.mark.parametrize(
    ("call", "flags"),
    [
        ("best(table, budget)", []),
        ("best(table[:n], budget)[0]", []),
        ("best(table, budget)[::-1]", []),
        ("Planner(table).plan(budget)", []),
        ("{'value': Fraction(str(round(best(table, budget)[0], 6)))}", []),
        ("best([[0, *row] for row in table], budget)", ["--layout", "no-zero"]),
        ("best(list(zip(*table)), budget)", ["--layout", "columns"]),
        ("best([{0: 0, **dict(pairs)} for pairs in table], budget)", ["--layout", "pairs"]),
        ("first_only(table, budget)", []),
    ],
)
def test_a_right_function_passes_though_its_file_asks_for_input(run, tmp_path, call, flags):
    assert outcomes(run, call, *FEW, *flags) == {"passed"}
    assert not (tmp_path / "__pycache__").exists()


@pytest.mark.parametrize(
    ("call", "flags", "outcome"),
    [
        ("best(table, budget)[0] + 1", [], "wrong"),
        ("best(table, budget)[0], [0] * n", [], "wrong"),
        ("first_only(table, budget)", ["--layout", "tests"], "wrong"),
        ("first_only(table, budget)", ["--persistent"], "wrong"),
        ("talkative(table, budget)", [], "unreadable"),
        ("Planner(table)", [], "unreadable"),
        ("__import__('os').abort(*table[:0])", [], "crashed"),
        ("__import__('time').sleep(n + 99)", ["--timeout", "0.2"], "timed-out"),
    ],
)
def test_a_faulty_function_fails(run, call, flags, outcome):
    assert outcome in outcomes(run, call, *FEW, *flags)


def test_an_exception_is_shown_with_the_users_own_line(run):
    shown = run("conform", *FEW, "--call", "careless(table)", "--", *PYTHON, "lab.py").stdout
    assert "IndexError: list index out of range" in shown
    assert "lab.py, line 10, in careless: return f[len(f)]" in shown
    assert "call_host" not in shown


@pytest.mark.parametrize(
    ("call", "command", "cause"),
    [
        ("bset(table)", "lab.py", "no name 'bset'. The file defines best, careless,"),
        ("too_late(table)", "lab.py", "EOFError: EOF when reading a line (lab.py, line 28"),
        ("best", "lab.py", "needs the arguments too"),
        ("best(", "lab.py", "not a Python expression"),
        ("best(table)", "lab2.py", "no file 'lab2.py'"),
        ("best(table)", "lab", "an interpreter and a file"),
    ],
)
def test_a_call_that_cannot_work_is_refused(run, call, command, cause):
    done = run("conform", *FEW, "--call", call, "--", *PYTHON, command)
    assert (done.returncode, cause in done.stderr) == (2, True), done.stderr


def test_the_whole_problem_is_given_for_any_model(run):
    ids = ["--id", "allocation/minimum*", "--id", "chain/source*"]
    assert outcomes(run, "solve(problem)", *ids, file=EXAMPLE) == {"passed", "unsupported"}


@pytest.mark.parametrize("call", ["on_arrays(R, Q, discount)", "on_a_table(P, discount)"])
@pytest.mark.parametrize("goal", ["max", "min"])
def test_markov_functions(run, tmp_path, call, goal):
    text = (tmp_path / "machine.json").read_text()
    (tmp_path / "machine.json").write_text(text.replace('"max"', f'"{goal}"'))
    ids = ["--like", "machine.json", "--id", "*/own", "--id", "markov/seeded-1"]
    assert outcomes(run, call, *ids, file="iteration.py") == {"passed"}
    assert outcomes(run, f"{call}[0]", *ids, file="iteration.py") == {"passed"}
    assert outcomes(run, f"{call}[0][::-1]", *ids, file="iteration.py") == {"wrong"}


def test_an_action_that_is_forbidden_in_r_is_inadmissible(run):
    call = "on_arrays(R, Q, discount)[0], [1] * len(R)"
    flags = ["--like", "machine.json", "--id", "*/own", "--json", "--call", call]
    (case,) = run("conform", *flags, "--", *PYTHON, "iteration.py").json()["cases"]
    assert case["verdict"] == "inadmissible"


@pytest.mark.thorough
def test_quantecon_passes_with_no_glue(run, tmp_path):
    (tmp_path / "peer.py").write_text("from quantecon.markov import DiscreteDP")
    call = "(lambda found: (found.v, found.sigma))(DiscreteDP(R, Q, discount).solve())"
    flags = ["--persistent", "--timeout", "60"]
    assert outcomes(run, call, *flags, file="peer.py", python=[sys.executable]) == {"passed"}


def test_numpys_types_are_accepted(run, tmp_path):
    (tmp_path / "arrays.py").write_text("import numpy as np\n" + LAB)
    call = "np.float64(best(table, budget)[0]), np.array(best(table, budget)[1], np.int32)"
    found = outcomes(run, call, *FEW, "-j", 1, file="arrays.py", python=[sys.executable])
    assert found == {"passed"}


@pytest.mark.thorough
def test_markov_values_in_single_precision_get_its_tolerance(run, tmp_path):
    (tmp_path / "arrays.py").write_text("import numpy as np\n" + ITERATION)
    single = "np.array(on_arrays(R, Q, discount)[0], np.float32)"
    own = ["--like", "machine.json", "--id", "*/own"]
    for call, outcome in ((single, "passed"), (f"{single}.astype(float)", "wrong")):
        assert outcomes(run, call, *own, file="arrays.py", python=[sys.executable]) == {outcome}
