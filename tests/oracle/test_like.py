"""Testing a program for a `general` problem: templates, ranges, and the probe's search."""

import inspect
import json
import math
import shlex
from fractions import Fraction
from itertools import islice

import pytest
from attrs import evolve

import dpref
from dpref.files.loading import example_names
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.ranges import named_data, to_range
from dpref.oracle.cases.selection import own_case, seeded
from dpref.oracle.probe.like_candidates import program_rounds
from dpref.oracle.probe.like_detection import detected_format
from dpref.oracle.probe.like_samples import varied
from dpref.oracle.probe.listening import Listener
from dpref.oracle.run import call_host
from dpref.oracle.run.calling import Call
from dpref.oracle.run.dialect import Dialect
from dpref.oracle.run.protocol import Solver
from dpref.oracle.run.templates import Template
from tests.conftest import sampled
from tests.oracle.programs import exercises
from tests.oracle.scripts import PYTHON, sending
from tests.oracle.test_probe_replies import Here

KNAPSACK = dpref.example("knapsack-0-1")
GENERAL = [name for name in example_names() if isinstance(dpref.example(name), dpref.General)]


def filled(text, problem=KNAPSACK):
    return Dialect(template=Template(text)).request(own_case(Domain(like=problem), problem))


@pytest.mark.parametrize(
    ("text", "request_"),
    [
        (r"{room} {steps}\n{weight,value}", "7 4\n5 26\n4 19\n3 14\n2 7\n"),
        ("{weight}\n{value,}\n", "5 4 3 2\n26\n19\n14\n7\n"),
        (r"{{room}}={{{room}}} %s \t $HOME", "{room}={7} %s \\t $HOME\n"),
    ],
)
def test_a_template_is_filled_and_its_text_stays_text(text, request_):
    assert filled(text) == request_


def test_a_list_of_lists_has_a_line_for_each():
    assert filled("{leg}", dpref.example("minimax-route")) == "2 6 5\n9 7\n3 4\n8 5\n7\n4\n"


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (
            "--input '{room} {wieght}'",
            "character 8: there is no name 'wieght'. The names are steps, room",
        ),
        ("--input '{room.real}'", "there is no name 'room.real'"),
        ("--input '{room'", "character 1: this { has no partner"),
        ("--input '{room,weight}'", "'room' is a single value"),
        ("--vary rom=1..2", "there is no number 'rom'. The names are steps, room, weight, value"),
        ("--vary room", "expected NAME=A..B"),
        ("--vary room=5..2", "--vary room: the range 5..2 is empty"),
        ("--vary steps=0..2", "--vary steps: expected a whole number from 1"),
        ("--vary weight=steps", "only a single number"),
        (
            "--input '{weight,value}' --vary room=1..9",
            "--vary room: it cannot vary, since it is not sent",
        ),
        ("--input '{room} {value}' --vary steps=1..9", "the list 'weight' is not sent"),
        ("--vary room=1..2 --vary room=3", "given twice"),
        ("--input '{room}' --layout no-zero", "--layout no-zero is for a table"),
    ],
)
def test_a_bad_template_or_range_is_refused(run, flags, message):
    done = run("conform", "--like", "knapsack-0-1", *shlex.split(flags), "--", "true")
    assert (done.returncode, message in done.stderr) == (2, True), done.stderr


def drawn(own, *ranges, sent=None, count=40):
    vary = tuple(to_range(text, own) for text in ranges)
    found = islice(seeded(Domain(like=own, vary=vary, sent=sent)), count)
    return [named_data(vector.problem) for vector in found]


def test_the_ends_of_each_range_are_reached_and_never_passed():
    found = drawn(KNAPSACK, "steps=2..30", "room=0..40", "value=7..9")
    for name, ends in {"steps": (2, 30), "room": (0, 40)}.items():
        assert (min(one[name] for one in found), max(one[name] for one in found)) == ends
    assert {value for one in found for value in one["value"]} == {7, 8, 9}
    assert {weight for one in found for weight in one["weight"]} == {2, 3, 4, 5}


def test_what_is_not_sent_is_not_varied():
    found = drawn(KNAPSACK, sent=frozenset({"room", "value"}))
    assert {one["weight"] for one in found} == {(5, 4, 3, 2)}
    assert len({one["value"] for one in found}) > 20


def test_a_number_can_follow_the_steps():
    found = drawn(dpref.example("rod-cutting"), "steps=1..9", "length=steps")
    assert {(one["length"], len(one["price"])) for one in found} == {(n, n) for n in range(1, 10)}


def test_probabilities_are_not_varied():
    demand = {"values": [0, 1], "probability": "chance[demand]"}
    own = evolve(
        dpref.example("uncertain-demand"), random={"demand": demand}, data={"chance": [0.3, 0.7]}
    )
    domain = varied(Domain(like=own, sent=frozenset({"steps", "chance"})))
    assert [str(one) for one in domain.vary] == ["steps=1..9"]
    assert {one["chance"] for one in drawn(own, "steps=1..9")} == {
        (Fraction(3, 10), Fraction(7, 10))
    }


def test_the_probes_ranges_and_its_fallback():
    assert [str(one) for one in varied(Domain(like=KNAPSACK)).vary] == [
        *("steps=1..12", "room=1..21", "weight=1..15", "value=1..78")
    ]
    assert varied(Domain(like=dpref.example("minimax-route"))).vary == ()


@pytest.mark.parametrize("name", sampled(GENERAL[::-1], 8))
def test_each_example_passes_its_right_solver_and_fails_its_faulty_one(name):
    function = getattr(exercises, name.replace("-", "_"))
    arguments = ", ".join(list(inspect.signature(function).parameters)[:-1])

    def outcomes(slip):
        dialect = Dialect(call=Call(f"solve({arguments}, {slip})"))
        domain = varied(dialect.within(Domain(like=dpref.example(name))))

        def reply(vector):
            request = {
                "expression": dialect.call.expression,
                "problems": dialect.assignments(vector),
            }
            return json.dumps(call_host.evaluate(request, {"solve": function}))

        results = sending(reply)(Solver(["solve"], dialect=dialect), islice(seeded(domain), 60))
        return {result.outcome for result in results}

    assert outcomes(False) == {"passed"}
    assert "wrong" in outcomes(True)


def packed(room, items):
    """The best value, and whether each item is taken."""
    best = {0: (0, [])}
    for weight, value in items:
        before, best = best, {used: (total, [*plan, 0]) for used, (total, plan) in best.items()}
        for used, (total, plan) in before.items():
            if used + weight <= room and total + value > best.get(used + weight, (-1,))[0]:
                best[used + weight] = total + value, [*plan, 1]
    return max(best.values())


def in_pairs(text):
    n, room, *rest = map(int, text.split())
    return room, [(rest[2 * i + 1], rest[2 * i]) for i in range(n)]


def by_lines(text):
    (n,), weights, values, (room,) = ([*map(int, line.split())] for line in text.splitlines())
    return room, [(weights[i], values[i]) for i in range(n)]


def after_a_count(text):
    """As in C++, a number that is missing is read as 0."""
    _, n, room, *rest = [*map(int, text.split()), *[0] * 200]
    return room, [(rest[n + i], rest[i]) for i in range(n)]


def but_the_first(text):
    room, items = in_pairs(text)
    return room, items[1:]


def singly(text):
    n, room, *rest = map(int, text.splitlines())
    return room, [(rest[2 * i], rest[2 * i + 1]) for i in range(n)]


def chosen(plan):
    return " ".join(str(i) for i, taken in enumerate(plan, 1) if taken)


PROGRAMS = {
    "chosen items": (in_pairs, lambda v, p: f"{v}\n{chosen(p)}", "passed", False),
    "a plan": (by_lines, lambda v, p: f"Take: {p}\nTotal = {v}", "passed", True),
    "a bare plan": (in_pairs, lambda v, p: " ".join(map(str, [v, *p])), "passed", True),
    "a plan in another order": (
        in_pairs,
        lambda v, p: f"Best {v}, by {sorted(p)}",
        "passed",
        False,
    ),
    "a plan that takes too much": (
        in_pairs,
        lambda v, p: f"Best {v}, by {[*p[:-1], 1]}",
        "wrong",
        True,
    ),
    "a wrong value below a right table": (
        in_pairs,
        lambda v, p: f"0 {v // 2} {v} {v}\nMaximum value: {v - sum(p[1:])}",
        "wrong",
        False,
    ),
    "a bare plan from the last item to the first": (
        in_pairs,
        lambda v, p: " ".join(map(str, [v, *p[::-1]])),
        "wrong",
        True,
    ),
    "always one more": (by_lines, lambda v, p: v + 1, "wrong", False),
    "the first item is left out": (but_the_first, lambda v, p: v, "wrong", False),
    "a count of tests": (after_a_count, lambda v, p: v, "passed", False),
    "each number on its own line": (singly, lambda v, p: v, "passed", False),
}


@pytest.mark.parametrize("text", ["{steps} {value}", "{room} {steps} {weight} {value}"])
def test_a_right_program_that_misreads_its_input_is_not_matched_by_chance(text):
    program = Here(lambda text: packed(*after_a_count(text))[0])
    listener = Listener(Solver(["program"]), program.replies)
    near_misses = [Dialect(template=Template(text))]
    assert detected_format(listener, [near_misses], Domain(like=KNAPSACK), math.inf) is None


def test_a_line_of_numbers_may_be_broken_anywhere():
    _, rarer = program_rounds(Dialect(), dpref.example("inventory"))
    assert r"{steps} {stock}\n{setup} {holding}\n{demand}" in {one.template.text for one in rarer}


@pytest.mark.parametrize("name", sampled(PROGRAMS, 4))
def test_the_probe_finds_the_order_and_judges_a_plan_only_if_it_can_read_it(name):
    read, style, outcome, has_a_plan = PROGRAMS[name]
    program, given = Here(lambda text: style(*packed(*read(text)))), Domain(like=KNAPSACK)
    listener = Listener(Solver(["program"]), program.replies)
    dialect = detected_format(
        listener, program_rounds(Dialect(), KNAPSACK), given, math.inf
    ).dialect
    solver = Solver(["program"], dialect=dialect)
    cases = islice(seeded(varied(dialect.within(given))), 40)
    results = sending(lambda vector: program.reply(solver, vector))(solver, cases)
    assert {result.outcome for result in results} - {"passed"} == {outcome} - {"passed"}
    assert all(("plan" in result.answer) == has_a_plan for result in results)


FUNCTIONS = """
def pack(value, weight, room, most=99):
    assert len(value) <= most
    best = [0] * (room + 1)
    for w, v in zip(weight, value):
        for left in range(room, w - 1, -1):
            best[left] = max(best[left], best[left - w] + v)
    return best[room], []

def eight_at_most(value, weight, room):
    return pack(value, weight, room, 8)

known = {}

def remembering(value, weight, room):
    return known.setdefault((len(value), room), pack(value, weight, room))

def from_1(value, weight, room, n):
    return pack([value[i] for i in range(1, n + 1)], [weight[i] for i in range(1, n + 1)], room)

def skips_the_first(value, weight, room):
    return pack(value[1:], weight[1:], room)

def from_an_index(value, weight, room, first):
    return pack(value[first:], weight[first:], room)

def reads_five(value, weight, room):
    return pack(value[:5], weight[:5], room)
"""


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("name", "verdict", "limits"),
    [
        ("reads_five", "wrong", []),
        ("skips_the_first", "wrong", []),
        ("pack", "right", []),
        ("from_1", "right", []),
        ("from_an_index", "right", []),
        ("eight_at_most", "right", ["steps over 8: a crash."]),
        ("remembering", "right", ["a second call: a wrong answer."]),
    ],
)
def test_the_probe_from_end_to_end(run, tmp_path, name, verdict, limits):
    (tmp_path / "lab.py").write_text(FUNCTIONS)
    done = run("probe", "--json", "--like", "knapsack-0-1", "--call", name, "--", *PYTHON, "lab.py")
    found = done.json()
    assert (found["verdict"], found["limits"]) == (verdict, limits)
    for example in filter(None, [found.get("example"), *found["limit_examples"]]):
        assert run(*shlex.split(example["repeat"])[1:]).returncode == 1
    if name == "reads_five":
        assert "weight = [1, 1, 1, 1, 1, 1];" in found["example"]["input"]
    if verdict == "right":
        assert run("conform", *found["flags"], "--", *PYTHON, "lab.py").returncode == 0


def test_a_files_own_steps_keeps_its_meaning(run, tmp_path):
    (tmp_path / "lab.py").write_text(FUNCTIONS)
    words = ["conform", "--like", "knapsack-0-1", "--id", "*/own", "--call"]
    assert (
        run(*words, "pack(value[:steps], weight, room)[0]", "--", *PYTHON, "lab.py").returncode == 0
    )
    (tmp_path / "lab.py").write_text(FUNCTIONS + "steps = pack")
    assert run(*words, "steps(value, weight, room)[0]", "--", *PYTHON, "lab.py").returncode == 0


def test_a_function_may_have_the_name_of_a_part_of_the_state(run, tmp_path):
    (tmp_path / "lab.py").write_text(FUNCTIONS + "room = pack")
    words = ["--like", "knapsack-0-1", "--id", "*/own", "--call", "room(value, weight, 7)[0]"]
    assert run("conform", *words, "--", *PYTHON, "lab.py").returncode == 0


DICE = {
    "model": "general",
    "steps": 3,
    "data": {"fee": 1},
    "start": {"done": 0},
    "observed": {"die": {"values": "1..6"}},
    "controls": {"act": ["keep", "again"]},
    "next": {"done": "act == 'keep'"},
    "gain": "die if act == 'keep' else -fee",
    "stop": "done == 1",
    "end": "done == 1",
}
ROUNDING = """
def game(rolls, fee):
    worth = 3.5
    for _ in range(rolls - 1):
        worth = sum(max(die, worth - fee) for die in range(1, 7)) / 6
    return round(worth, 1)
"""


@pytest.mark.thorough
def test_the_search_allows_the_users_epsilon(run, tmp_path):
    (tmp_path / "lab.py").write_text(ROUNDING)
    words = ["--like", json.dumps(DICE), "--epsilon", "0.051", "--call", "game"]
    found = run("probe", "--json", *words, "--", *PYTHON, "lab.py").json()
    assert found["verdict"] == "right"
    assert "game(steps, fee)" in found["flags"]


@pytest.mark.thorough
def test_the_remedy_for_rounded_values_covers_them_all(run, tmp_path):
    (tmp_path / "lab.py").write_text(ROUNDING.replace("round(worth, 1)", "round(worth, 3)"))
    words = ["--json", "--like", json.dumps(DICE), "--call", "game", "--", *PYTHON, "lab.py"]
    assert "--epsilon 0.0005." in run("probe", *words).json()["hint"]
    assert run("probe", "--epsilon", "0.0005", *words).json()["verdict"] == "right"


ALWAYS_KEEPS = """
def machine(steps, age, price, profit, resale):
    def best(left, age):
        if not left:
            return resale[age]
        replaced = profit[0] + resale[age] - price + best(left - 1, 1)
        return max(replaced, profit[age] + best(left - 1, age + 1)) if age < 4 else replaced

    return best(steps, age), ["keep"] * steps
"""


@pytest.mark.thorough
def test_a_plan_of_words_is_judged(run, tmp_path):
    (tmp_path / "lab.py").write_text(ALWAYS_KEEPS)
    words = ["--like", "replacement", "--call", "machine"]
    assert run("probe", "--json", *words, "--", *PYTHON, "lab.py").json()["verdict"] == "wrong"
