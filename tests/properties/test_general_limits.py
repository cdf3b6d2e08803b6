"""`general` keeps to its limits, and is refused before the work is done if its input shows why."""

import tracemalloc
from math import comb
from unittest.mock import Mock

import pytest

import dpref
from dpref.cli import flags
from dpref.cli.main import main
from dpref.engine.general import moves
from dpref.engine.shortcuts import columns
from dpref.models import stochastic
from tests.helpers import answer, yearly

X = {"x": "0..1"}
TOO_LARGE = {
    "long gains": {"controls": {"x": "0..500000"}, "gain": "(10^100)^90 + x"},
    "long states": {"controls": {"x": "0..500000"}, "next": {"s": "(10^100)^90 + x"}},
    "three controls": {"controls": dict.fromkeys("xyz", "0..1000")},
    "dependent controls": {"controls": {"x": "0..1000", "y": "0..x", "z": "0..x + y"}},
    "many outcomes": {"random": {f"w{i}": {"values": "0..1"} for i in range(30)}},
    "many observations": {"observed": {"w": {"values": "0..10^12"}}},
    "too many situations to keep": {"observed": {name: {"values": "1..105"} for name in "abc"}},
    "the same states for long": {
        "steps": 100_000,
        "controls": {"x": "0..100"},
        "next": {"s": "(s + x) % 1000"},
    },
    "fractional states": {
        "steps": 4,
        "start": {"s": 4000},
        "controls": {"x": "0..s"},
        "next": {"s": "2000 + 0.018 * x + 0.023 * (s - x)"},
    },
}


def general(**keys):
    return dpref.General(**{"steps": 1, "start": {"s": 0}, "controls": X, "gain": "x"} | keys)


@pytest.mark.parametrize("literal", [False, True])
@pytest.mark.parametrize("name", TOO_LARGE)
def test_few_moves_are_made_before_the_refusal(monkeypatch, name, literal):
    made, batches = [], moves.GeneralMoves.batches

    def counted(*arguments):
        for batch in batches(*arguments):
            made.append(batch.size)
            assert sum(made) < 100_000
            yield batch

    monkeypatch.setattr(moves.GeneralMoves, "batches", counted)
    with pytest.raises(dpref.LimitError) as refusal:
        dpref.solve(general(**TOO_LARGE[name]), literal=literal)
    assert "--step" not in str(refusal.value)


@pytest.mark.parametrize("keys", [{"discount": 0.9}, {"combine": "product", "gain": "0.99 * x"}])
def test_numbers_that_lengthen_for_too_many_steps(keys):
    with pytest.raises(dpref.LimitError, match="longer with every step"):
        dpref.solve(general(steps=100_000, **keys))


def test_dead_ends_that_spread_away_from_the_start_are_found_in_few_sweeps(monkeypatch):
    asked = Mock(side_effect=stochastic.is_dead_end)
    monkeypatch.setattr(stochastic, "is_dead_end", asked)
    walk = {"random": {"w": {"values": [1, -1]}}, "next": {"s": "s + w"}, "stop": "s == 200"}
    problem = general(steps="infinite", start={"s": 100}, require="next.s >= 0", **walk)
    assert dpref.solve(problem).status == "infeasible"
    assert asked.call_count < 5 * 200


def test_a_long_solve_says_so_once(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(flags, "LONG_SOLVE", -1)
    (tmp_path / "long.json").write_text(dpref.dumps(general(steps=200, controls={"x": "0..200"})))
    assert main(["solve", str(tmp_path / "long.json"), "--json", "--literal"]) == 0
    assert capsys.readouterr().err.count("still solving") == 1


def test_endless_states_are_told_to_keep_within_bounds():
    endless = general(steps="infinite", discount=0.9, controls={"x": "0..99"}, next={"s": "s + x"})
    with pytest.raises(dpref.LimitError, match="within bounds"):
        dpref.solve(endless)


def test_memory_grows_with_the_states_and_not_with_the_moves(monkeypatch):
    """All 90,000 moves of the last two steps tie, and the plans are the ways to share 300."""
    monkeypatch.setattr(columns, "KEPT_CELLS", 0)
    monkeypatch.setattr(moves, "MOST_ROWS", 1000)
    keys = {"start": {"s": 300}, "controls": {"x": "0..s"}, "next": {"s": "s - x"}}
    sharing = general(steps=3, gain="0", **keys)
    dpref.solve(general(), fast=True)  # which loads the modules
    tracemalloc.start()
    count = dpref.solve(sharing, fast=True).count
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert count == comb(303, 3)
    assert peak < 1_000_000


def test_a_count_that_passes_a_limit_is_only_missing(cli):
    """A unit is worth 10 whoever gets it, since 5 + 10 · 0.5 = 2 + 10 · 0.8. So all plans tie."""
    tied = yearly(1000, 4, ("5x", "0.5x"), ("2x", "0.8x"), final="10x")
    assert list(answer(tied)) == ["status", "value", "plan"]
    done = cli("solve", "-", stdin=dpref.dumps(tied))
    assert (done.returncode, done.stdout.split()[:2]) == (0, ["Maximum:", "10000"])
    assert "count of optimal plans is missing" in done.stdout
