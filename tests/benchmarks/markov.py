"""Markov problems with an infinite horizon, beside QuantEcon."""

import random

from tests.benchmarks import peers
from tests.benchmarks.commands import beside, peer_commands, saved


def section():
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
        beside(title, path, peer_commands(peers.MARKOV, path))
