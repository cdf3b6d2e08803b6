"""Standard Markov problems in the forms that their users have them, for tests and benchmarks."""

import random
from math import exp, factorial

import numpy as np
from scipy import sparse

import dpref

GYMNASIUM = {
    "FrozenLake 4x4": ("FrozenLake-v1", {}),
    "FrozenLake 8x8": ("FrozenLake-v1", {"map_name": "8x8"}),
    "CliffWalking": ("CliffWalking-v1", {}),
    "Slippery CliffWalking": ("CliffWalking-v1", {"is_slippery": True}),
    "Taxi": ("Taxi-v4", {}),
    "Rainy Taxi": ("Taxi-v4", {"is_rainy": True}),
}


def gymnasium_table(name):
    import gymnasium

    environment, options = GYMNASIUM[name]
    return gymnasium.make(environment, **options).unwrapped.P


def dense_arrays(states, actions=3, seed=1):
    """R and Q at random. Every action may lead to every state."""
    rolls = np.random.default_rng(seed)
    weights = rolls.random((states, actions, states))
    return rolls.uniform(-5, 5, (states, actions)), weights / weights.sum(axis=2, keepdims=True)


def dense(states, discount):
    return dpref.markov_from_arrays(*dense_arrays(states), discount)


def independent_loops(states, digits=None):
    """As data: each state stays with its own probability, and else ends."""
    rolls = random.Random(1)
    whole = 10**digits if digits else 1_000_003

    def action(i):
        stay = rolls.randrange(1, whole) if digits else i + 1
        to = {str(i): f"{stay}/{whole}", "end": f"{whole - stay}/{whole}"}
        return {"state": str(i), "action": "go", "gain": 1, "to": to}

    return {"model": "markov", "horizon": "infinite", "actions": [*map(action, range(states))]}


def ring(states):
    """As data: each state moves on to the next with its own probability, and else stays."""
    rolls = random.Random(1)

    def action(i):
        on = rolls.randrange(1, 10**16)
        to = {str((i + 1) % states): f"{on}e-16", str(i): f"{10**16 - on}e-16"}
        return {"state": str(i), "action": "go", "gain": i % 7, "to": to}

    actions = [*map(action, range(states))]
    return {"model": "markov", "horizon": "infinite", "discount": 0.9, "actions": actions}


def car_rental(most=20, most_moved=5):
    """R and Q of Sutton and Barto's example 4.2, whose discount is 0.9.

    A rental earns 10, and moving a car overnight costs 2. The mean requests at the two places are
    3 and 4, and the mean returns 3 and 2.
    """

    def poisson(mean, top):
        """The probabilities of 0 to `top`; the last is that of `top` or more."""
        head = [exp(-mean) * mean**k / factorial(k) for k in range(top + 60)]
        return [*head[:top], sum(head[top:])]

    def place(requests, returns):
        rented, evening = np.zeros(most + 1), np.zeros((most + 1, most + 1))
        for cars in range(most + 1):
            for out, p in enumerate(poisson(requests, cars)):
                rented[cars] += p * out
                evening[cars, cars - out :] += p * np.array(poisson(returns, most - cars + out))
        return rented, evening

    (rented_a, evening_a), (rented_b, evening_b) = place(3, 3), place(4, 2)
    n, moves = (most + 1) ** 2, range(-most_moved, most_moved + 1)
    rewards, transitions = np.full((n, len(moves)), -np.inf), np.full((n, len(moves), n), 1 / n)
    for s in range(n):
        at_a, at_b = divmod(s, most + 1)
        for action, moved in enumerate(moves):
            if -at_b <= moved <= at_a:
                a, b = min(at_a - moved, most), min(at_b + moved, most)
                rewards[s, action] = 10 * (rented_a[a] + rented_b[b]) - 2 * abs(moved)
                transitions[s, action] = np.outer(evening_a[a], evening_b[b]).ravel()
    return rewards, transitions


def growth(size=500):
    """R, a sparse Q and the indices of QuantEcon's discrete growth model, whose discount is 0.95.

    The capital k yields k^0.65, and what is not kept for the next period is consumed, with
    logarithmic utility. On 500 points there are 118,841 pairs of a state and an action.
    """
    grid = np.linspace(1e-6, 2, size)
    consumed = grid[:, None] ** 0.65 - grid[None, :]
    states, actions = np.where(consumed > 0)
    pairs = len(states)
    kept = sparse.csr_matrix((np.ones(pairs), actions, np.arange(pairs + 1)), shape=(pairs, size))
    return np.log(consumed[states, actions]), kept, states, actions
