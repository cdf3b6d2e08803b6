"""Markov problems with an infinite horizon: beside Storm, QuantEcon and the literal equations,
and large ones in doubles."""

import gc
import pickle
import random
import sys
import time
from fractions import Fraction
from statistics import median

import numpy as np

import dpref
from tests import markov_models
from tests.benchmarks import peers
from tests.benchmarks.commands import beside, beside_the_equations, peer_commands, saved, scratch
from tests.benchmarks.timing import interleaved, row, table

# What a user of QuantEcon runs, with the arrays and QuantEcon's answer from a file.
JUDGE = """
import pickle, sys, dpref
with open(sys.argv[1], "rb") as file:
    arrays, answer = pickle.load(file)
print(dpref.judge(dpref.markov_from_arrays(*arrays), answer).verdict)
"""


def section():
    beside_storm()
    beside_quantecon()
    loops = {
        "1,000 independent loops": markov_models.independent_loops(1000),
        "The same, with probabilities of 16 digits": markov_models.independent_loops(1000, 16),
        "A ring of 300 states, with probabilities of 16 digits": markov_models.ring(300),
    }
    beside_the_equations("Shapes that do not suit a shortcut", loops)
    judged_in_doubles()


def _timed(work, *arguments):
    """The milliseconds of CPU time that it takes, and its result."""
    gc.collect()
    before = time.process_time()
    result = work(*arguments)
    return 1000 * (time.process_time() - before), result


def beside_storm():
    """In one process, since both take less time than loading either library does."""
    from tests.benchmarks import storm

    columns = ["Storm: ms to build and solve", "dpref: ms to build", "ms to solve"]
    table("Exact, at a discount of 0.99", *columns, "Solving / Storm", "Both / Storm")
    discount = Fraction(99, 100)
    for name in ("Taxi", "Rainy Taxi", "FrozenLake 8x8"):
        given = markov_models.gymnasium_table(name)
        states, rounds = storm.prepared(given, discount), []
        gc.freeze()  # or the collector would scan the peers' libraries in dpref's time
        for _ in range(9):
            theirs, result = _timed(storm.solved, states)
            building, problem = _timed(dpref.markov_from_gymnasium, given, discount)
            solving, solution = _timed(dpref.solve, problem)
            ratios = solving / theirs, (building + solving) / theirs
            rounds.append((theirs, building, solving, *ratios))
        values = solution.values
        if any(storm.value_at(result, s) != values[str(s)] for s in given):
            sys.exit(f"{name}: Storm's values differ")
        medians = [median(column) for column in zip(*rounds, strict=True)]
        row(name, *map(round, medians[:3]), *medians[3:])


def judged_in_doubles():
    """A whole process reads the arrays and judges QuantEcon's answer, or one that is spoilt."""
    from quantecon.markov import DiscreteDP

    rewards, transitions, *indices = markov_models.growth()
    problems = {
        "The car rental: 441 states, 11 actions, dense": (*markov_models.car_rental(), 0.9),
        "The growth model: 500 states, 118,841 pairs": (rewards, transitions, 0.95, *indices),
    }
    table("Judging QuantEcon's values and policy", "Verdict", "Seconds", "Peak MB")
    for name, arrays in problems.items():
        theirs = DiscreteDP(*arrays).solve("policy_iteration")
        spoilt = theirs.v + 1e-4 * (np.arange(len(theirs.v)) == 100)
        trials = [
            (name, theirs.v, "correct"),
            ("The same, with one value off by 1e-4", spoilt, "wrong-value"),
        ]
        for title, values, verdict in trials:
            path = scratch(".pickle")
            path.write_bytes(pickle.dumps((arrays, {"values": values, "policy": theirs.sigma})))
            [timing] = interleaved([sys.executable, "-c", JUDGE, path], seconds=1)
            if timing.output.strip() != verdict:
                sys.exit(f"{title}: the verdict is {timing.output}")
            row(title, f"`{verdict}`", timing.seconds, round(timing.megabytes))


def beside_quantecon():
    rolls = random.Random(1)

    def action(state, name):
        low, high = sorted(rolls.sample(range(1, 100), 2))
        to = zip(rolls.sample(range(200), 3), (low, high - low, 100 - high), strict=True)
        return {
            "state": str(state),
            "action": name,
            "gain": rolls.randint(0, 99),
            "to": {str(s): p / 100 for s, p in to},
        }

    bets = [
        {"state": str(s), "action": str(x), "gain": 0, "to": {str(s + x): 0.4, str(s - x): 0.6}}
        for s in range(1, 100)
        for x in range(1, min(s, 100 - s) + 1)
    ]
    problems = {
        "The gambler: 101 states, 2,500 actions": {
            "start": "51",
            "final": {"100": 1},
            "actions": bets,
        },
        "200 states, 3 actions of 3 outcomes": {
            "discount": 0.95,
            "start": "0",
            "actions": [action(s, a) for s in range(200) for a in "abc"],
        },
    }
    for title, keys in problems.items():
        path = saved(model="markov", horizon="infinite", **keys)
        beside(title, path, peer_commands(peers.MARKOV, path), seconds=6)
