"""The JSON Schemas accept what dpref reads and writes, and refuse what is misshapen."""

import json
import re
from importlib.resources import files

import pytest
from jsonschema import Draft202012Validator

import dpref
from dpref.files.loading import example_names, example_path
from dpref.files.problems import from_data
from dpref.files.syntax import parse_json
from dpref.oracle.cases.vectors import shipped
from tests.conftest import ROOT, sampled
from tests.helpers import answer as answer_to

SCHEMAS = [
    json.loads(files("dpref").joinpath(f"schemas/{name}.schema.json").read_text())
    for name in ("problem", "answer")
]
PROBLEM, ANSWER = map(Draft202012Validator, SCHEMAS)

ALLOCATION = {"model": "allocation", "budget": 1, "enterprises": [{"income": [0, 1]}]}
YEARS = {
    "model": "multi-year",
    "budget": 1,
    "years": 1,
    "enterprises": [{"income": "x", "returned": "x"}],
}
STAGED = {"model": "staged", "start": ["A"], "steps": [[{"from": "A", "to": "B", "gain": 1}]]}


def earning(income):
    return {"enterprises": [{"income": income, "returned": "x"}]}


def test_they_are_schemas():
    for schema in SCHEMAS:
        assert Draft202012Validator(Draft202012Validator.META_SCHEMA).is_valid(schema)


@pytest.mark.parametrize("part", sampled(range(5), 5))
def test_every_vector_is_valid(part):
    for vector in shipped()[part::5]:
        assert PROBLEM.is_valid(json.loads(vector.line)), vector.id
        assert ANSWER.is_valid(vector.answer), vector.id


@pytest.mark.parametrize("name", example_names())
def test_every_example_is_valid(name):
    assert PROBLEM.is_valid(json.loads((ROOT / example_path(name)).read_text()))


@pytest.mark.parametrize(
    ("problem", "valid"),
    [
        (ALLOCATION | {"budget": "1/3", "name": None, "format": 1}, True),
        (ALLOCATION | {"enterprises": [{"income": ["-", None, "2e-1"], "name": "A"}]}, True),
        (ALLOCATION | {"enterprises": [{"income": "3x - x^2"}]}, True),
        (ALLOCATION | {"model": "chain", "enterprises": [{"income": [[0], None]}]}, True),
        (YEARS | {"reinvest": [0.5], "method": "interpolated"} | earning(["x"]), True),
        (YEARS | {"model": "after-effect"} | earning({"polynomial": [0, [1, 2]]}), True),
        (STAGED | {"end": None}, True),
        (ALLOCATION | {"model": "knapsack"}, False),
        (ALLOCATION | {"model": "chain"}, False),
        (ALLOCATION | {"format": 2}, False),
        (ALLOCATION | {"years": 1}, False),
        (ALLOCATION | {"budget": -1}, False),
        (ALLOCATION | {"budget": True}, False),
        (ALLOCATION | {"budget": "1/0"}, False),
        (ALLOCATION | {"step": 0}, False),
        (ALLOCATION | {"goal": "most"}, False),
        (ALLOCATION | {"enterprises": []}, False),
        (ALLOCATION | {"enterprises": [{"income": ["one"]}]}, False),
        (ALLOCATION | earning([0]), False),
        (YEARS | {"years": 1.5}, False),
        (YEARS | {"combine": "sum"}, False),
        (YEARS | {"reinvest": 2}, False),
        (YEARS | {"model": "after-effect", "method": "continuous"}, False),
        (YEARS | {"enterprises": [{"income": "x"}]}, False),
        (YEARS | earning({"table": [[0, 1, 2]]}), False),
        (YEARS | earning({"table": [[0, 1]], "polynomial": [0]}), False),
        (STAGED | {"budget": 1}, False),
        (STAGED | {"steps": [[{"from": 1, "to": "B", "gain": 1}]]}, False),
    ],
)
def test_the_problem_schema_agrees_with_the_reader(problem, valid):
    try:
        read = bool(dpref.loads(json.dumps(problem)))
    except dpref.InputError:
        read = False
    assert PROBLEM.is_valid(problem) == read == valid


@pytest.mark.parametrize(
    ("answer", "valid"),
    [
        ({"value": 1.0}, True),
        ({"plan": ["1"], "value": None, "plans": [[1]], "optimal_plans": 1}, True),
        ({"value": "1", "tables": [{"step": 1, "state": 1, "value": None}]}, True),
        ({"status": "infeasible", "optimal_plans": 0, "plan": None}, True),
        ({"status": "unsupported", "why": "any key may stand here"}, True),
        ({}, False),
        ({"value": None}, False),
        ({"value": "one"}, False),
        ({"value": 1, "plann": [1]}, False),
        ({"value": 1, "status": "done"}, False),
        ({"value": 1, "status": "infeasible"}, False),
        ({"value": 1, "tables": [{"step": 1, "value": 1}]}, False),
    ],
)
def test_the_answer_schema_agrees_with_the_judge(answer, valid):
    verdict = dpref.judge(dpref.loads(json.dumps(ALLOCATION)), answer).verdict
    assert ANSWER.is_valid(answer) == (verdict != "malformed") == valid


SPELLINGS = [
    *(None, True, 0, 1, 1.0, 2, -1, 0.5, [], {}, [1], [[1]], {"a": 1}, {"formula": "x"}),
    *("", "1", "1.0", " +01 ", "3/3", "10e-1", "2", "-", " - ", "—", "--", "x", "infinite", "1/0"),
]
# What a schema cannot see: the value of a string, and how one key bears on another.
BEYOND = re.compile(
    "the formula|must rise|entries, one for each|no state is|add up to|has no gain"
    "|not a destination|twice|one for each step|not a name in|like the other entries"
    "|probabilities$|all alike|be discounted|^(data|by_step|controls|observed|random).*by zero"
)
ROUNDED = {"formula": "sqrt(x)", "digits": 2, "upto": 1}
ACTION = {"state": "a", "action": "b", "gain": {"a": 1}, "to": {"a": 1}}
DOCUMENTS = [
    ALLOCATION
    | {"format": 1, "name": "", "step": 1, "goal": "max", "spend": "all", "combine": "sum"},
    ALLOCATION | {"enterprises": [{"income": ROUNDED, "name": "A"}]},
    ALLOCATION | {"model": "chain", "enterprises": [{"income": [[0, 1]]}]},
    YEARS | {"keep": 0, "reinvest": [0], "discount": 1, "final": "x", "method": "discrete"},
    YEARS | earning([{"table": [[0, 1]]}]),
    YEARS | {"model": "after-effect"} | earning({"polynomial": [0, [1]]}),
    STAGED | {"end": ["B"]},
    {
        "model": "general",
        "steps": 1,
        "by_step": {"a": [[1]]},
        "data": {"b": 1},
        "start": {"s": 0},
        "controls": {"u": "0..1", "v": ["x"]},
        "next": {"s": "u"},
        "require": "u > 0",
        "gain": "u",
        "final": "s",
    },
    {
        "model": "general",
        "steps": "infinite",
        "start": {"s": 0},
        "observed": {"v": {"values": "0..1", "probability": 0.5}},
        "controls": {"u": [1]},
        "random": {"w": {"values": [1], "probability": [1]}},
        "next": {"s": "u * w"},
        "gain": "v",
        "stop": "s > 0",
    },
    {"model": "markov", "horizon": 1, "start": "a", "final": {"a": 0}, "actions": [ACTION]},
]


def variations(value):
    """The document with one part respelt or left out, each with the spelling that was put in."""
    yield from ((spelling, spelling) for spelling in SPELLINGS)
    if isinstance(value, dict):
        for key, item in value.items():
            yield {k: v for k, v in value.items() if k != key}, None
            yield from ((value | {key: other}, put) for other, put in variations(item))
    elif isinstance(value, list):
        for i, item in enumerate(value):
            yield from (([*value[:i], o, *value[i + 1 :]], put) for o, put in variations(item))


def agree(valid, refusal, put):
    out_of_range = isinstance(put, str) and re.search(
        "expected (a whole|a share|a factor)", refusal
    )
    return valid if not refusal else not valid or out_of_range or BEYOND.search(refusal)


@pytest.mark.parametrize("document", DOCUMENTS, ids=lambda document: document["model"])
def test_the_problem_schema_and_the_reader_on_generated_documents(document):
    for varied, put in variations(document):
        try:
            refusal = "" if from_data(parse_json(json.dumps(varied))) else "nothing"
        except dpref.InputError as error:
            refusal = str(error)
        assert agree(PROBLEM.is_valid(varied), refusal, put), (varied, refusal)


@pytest.mark.parametrize("document", [DOCUMENTS[0], DOCUMENTS[-1]], ids=["plan", "policy"])
def test_what_the_judge_reads_is_valid(document):
    problem = dpref.loads(json.dumps(document))
    answers = [varied for varied, _ in variations(answer_to(problem))]
    read = [a for a in answers if dpref.judge(problem, json.dumps(a)).verdict != "malformed"]
    assert len(read) > 20
    assert [answer for answer in read if not ANSWER.is_valid(answer)] == []
