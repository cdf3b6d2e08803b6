"""A valid problem with a likely slip gets a warning, and the problem that was meant gets none."""

import json

import pytest

import dpref
from dpref.files.loading import example_names
from tests.conftest import ROOT
from tests.helpers import markov, problem

pytestmark = pytest.mark.filterwarnings("error")


def general(**keys):
    base = {"steps": 3, "start": {"room": 6}, "controls": {"x": "0..room"}, "gain": "x"}
    return problem(model="general", **base | {"next": {"room": "room - x"}} | keys)


def gaining(gain):
    return general(gain=gain)


def going(source, destination):
    """Three states, of which the second has two actions."""
    actions = [("s1", "go", 0, {"s2": 1}), ("s2", "go", 0, {destination: 1})]
    actions += [("s3", "stay", 1, {"s3": 1}), (source, "skip", 2, {"s3": 1})]
    return markov("infinite", *actions, discount=0.5)


def working(source):
    actions = [("working", "rest", 0, {"working": 1}), (source, "earn", 5, {"working": 1})]
    return markov(2, *actions)


def ending(horizon):
    return markov(horizon, ("goal", "stay", 0, {"goal": 1}), final={"goal": 10})


def staged(target):
    arcs = [[("A", "B"), ("A", target)], [("B", "C"), ("D", "C")], [("C", "Z")]]
    steps = [[{"from": a, "to": b, "gain": 1} for a, b in step] for step in arcs]
    return problem(model="staged", start=["A"], end=["Z"], steps=steps)


@pytest.mark.parametrize(
    ("make", "slip", "meant", "says"),
    [
        (lambda formulas: general(next=formulas), {}, {"room": "room"}, "'room' never changes"),
        (gaining, "x if k == 0 else 0", "x if k == 1 else 0", "k runs from 1 to 3"),
        (gaining, "x * (0 < k)", "x * (1 < k)", "k runs from 1"),
        (gaining, "x * (k == 4)", "x * (1 <= k <= 3)", "k runs from 1"),
        (gaining, "x * (k > 3)", "x * (k >= 3)", "k runs from 1"),
        (gaining, "x * (5 == k)", "x * (k <= 3)", "k runs from 1"),
        (gaining, "200*x*10% - 3", "x % 10 - 3", "for a percentage"),
        (gaining, "min(600*x, 1,000)", "min(600*x,1000) + max(0,100-x)", "one number is meant"),
        (gaining, "max(x, 0,5)", "max(x, 0, 5)", "one number is meant"),
        (lambda data: general(data=data), {"discount": 0.9}, {"spare": 0.9}, "key of the problem"),
        (
            lambda gain: general(random={"w": {"values": "0..1"}}, gain=gain),
            "x",
            "x * w",
            "no formula uses 'w'",
        ),
        (
            lambda stop: general(steps="infinite", final="room", stop=stop),
            None,
            "room == 0",
            "never paid",
        ),
        (working, "workng", "idle", "'workng'"),
        (working, "workinf", "idle", "'workinf'"),
        (lambda name: markov(1, ("low", "go", 0, {name: 1})), "lwo", "high", "mean 'low'"),
        (lambda name: markov(1, ("unsold", "go", 0, {name: 1})), "unsod", "sold", "mean 'unsold'"),
        (working, "wroking", "idle", "'wroking'"),
        (lambda name: going("s2", name), "s33", "s4", "'s33' has no actions"),
        (lambda name: going("s2", name), "s03", "s0", "did you mean 's3'"),
        (lambda name: going(name, "s3"), "s22", "s0", "no action leads to 's22'"),
        (ending, "infinite", 3, "never paid"),
        (staged, "Z", "D", "no transition from 'Z'"),
        (staged, "C", "nowhere", "no transition from 'C'"),
    ],
)
def test_a_slip_gets_a_warning(make, slip, meant, says):
    make(meant)
    with pytest.warns(UserWarning, match=says):
        make(slip)


def test_no_example_and_no_published_problem_gets_one():
    names = "general", "markov", "published", "random", "textbooks"
    files = [ROOT / f"tests/golden/data/{name}.json" for name in names]
    published = [case["problem"] for file in files for case in json.loads(file.read_text("utf-8"))]
    assert all(problem(**keys) for keys in published)
    assert all(map(dpref.example, example_names()))


@pytest.mark.parametrize(
    ("key", "slip", "says", "mended"),
    [
        ("next", "room = room - x", "write only its right side", "room - x"),
        ("gain", "5 if x = 1 else 0", "write ==", "5 if x == 1 else 0"),
        ("gain", "x in [0, 2]", "x == 0 or x == 2", "x == 0 or x == 2"),
        ("gain", "x is not 1", "write !=", "x != 1"),
        ("gain", "x * 40%", "write 0.4", "x * 0.4"),
        ("gain", "Max(x, 1)", "write max in small letters", "max(x, 1)"),
        ("gain", "round(x / 2)", "write floor", "floor(x / 2 + 0.5)"),
        ("gain", "max(x; 1)", "write a comma", "max(x, 1)"),
        ("gain", "⌊x / 2⌋", "write floor", "floor(x / 2)"),
        ("controls", "(0..3)", "inside brackets", "(0)..(3)"),
        ("controls", "{0..3}", "inside brackets", "0..3"),
        ("controls", "0..4 step 2", "list the values", [0, 2, 4]),
    ],
)
def test_a_formulas_error_says_what_to_write(key, slip, says, mended):
    def with_formula(text):
        return general(**{key: {"next": {"room": text}, "controls": {"x": text}}.get(key, text)})

    with pytest.raises(dpref.InputError, match=says):
        with_formula(slip)
    assert dpref.solve(with_formula(mended)).status == "optimal"
