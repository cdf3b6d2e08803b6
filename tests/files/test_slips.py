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
