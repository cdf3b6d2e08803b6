"""A Markov problem as QuantEcon and Gymnasium spell it.

Those libraries number the states and the actions from 0, always maximise, and have no `final`. So a
function is sent the `numbered` problem, and is judged on that: a verdict then names the states and
has the signs that the function saw.
"""

from fractions import Fraction
from math import inf
from typing import TypeAlias

from dpref.exact import total
from dpref.models import markov
from dpref.models.markov import Action, Markov
from dpref.oracle.cases.tags import DONE, SLIP

# A probability, the next state, the reward, and whether the process is over.
Transition: TypeAlias = tuple[Fraction, int, Fraction, bool]


def numbered(problem: Markov, padded: bool) -> Markov:
    """The states are numbered in the order in which the actions first name them. Costs are negated,
    and what an end state is worth is paid on the way into it.

    If `padded`, a state with fewer actions than another repeats its first.
    """
    number = {state: str(s) for s, state in enumerate(markov.states(problem))}
    rows, sign = _rows(problem, padded), 1 if problem.goal == "max" else -1
    worth = {state: final for state, final in problem.final if not rows[state]}

    def renumbered(a: int, action: Action) -> Action:
        gains = {to: gain for _, to, gain in markov.outcomes_of(action)}
        rewards = {
            number[to]: sign * (gains.get(to, 0) + problem.discount * worth.get(to, 0))
            for to, _ in action.to
        }
        return Action(number[action.state], str(a), rewards, {number[to]: p for to, p in action.to})

    actions = [renumbered(a, action) for row in rows.values() for a, action in enumerate(row)]
    start = number[problem.start]
    return Markov(horizon="infinite", discount=problem.discount, actions=actions, start=start)


def _rows(problem: Markov, padded: bool) -> dict[str, list[Action]]:
    """The actions of each state. An end has none."""
    rows: dict[str, list[Action]] = {state: [] for state in markov.states(problem)}
    for action in problem.actions:
        rows[action.state].append(action)
    width = max(map(len, rows.values())) if padded else 0
    return {state: row + row[:1] * (width - len(row)) for state, row in rows.items()}


def _rows_by_number(problem: Markov, padded: bool) -> list[list[Action]]:
    rows = _rows(numbered(problem, padded), padded=False)
    return [rows[str(s)] for s in range(len(rows))]


def gymnasium_table(problem: Markov) -> dict[int, dict[int, list[Transition]]]:
    """P. An end state stays where it is, and earns 0."""
    named, rows = _rows(problem, padded=True), _rows_by_number(problem, padded=True)
    names, width = list(named), max(map(len, rows))
    live = [s for s, row in enumerate(rows) if row]

    def transitions(s: int, a: int) -> list[Transition]:
        if not rows[s]:
            return [(Fraction(1), s, Fraction(0), True)]
        outcomes, found = markov.outcomes_of(rows[s][a]), []
        listed = {int(to) for _, to, _ in outcomes}
        for p, to, reward in outcomes:
            t, is_done = int(to), not rows[int(to)]
            if is_done and names[t] == DONE:  # as in Taxi, whose last state has moves of its own
                t = next((other for other in live if other not in listed), t)
            found.append((Fraction(p), t, Fraction(reward), is_done))
        if named[names[s]][a].action != SLIP:
            return found
        # As beside a wall of FrozenLake, or the cliff of CliffWalking.
        return [(p / 2, t, times * r, done) for times in (0, 2) for p, t, r, done in found]

    return {s: {a: transitions(s, a) for a in range(width)} for s in range(len(rows))}


def rewards(problem: Markov) -> list[list[Fraction | float]]:
    """R, in which an action that a state lacks has the reward minus infinity."""
    rows = _rows_by_number(problem, padded=False)
    width = max(map(len, rows))

    def expected(action: Action) -> Fraction:
        return total(p * gain for p, _, gain in markov.outcomes_of(action))

    listed = [[*map(expected, row)] or [Fraction(0)] for row in rows]
    return [[*row, *[-inf] * (width - len(row))] for row in listed]


def probabilities(problem: Markov) -> list[list[list[Fraction]]]:
    """Q, in which an action that a state lacks stays where it is."""
    rows = _rows_by_number(problem, padded=False)
    width = max(map(len, rows))

    def chances(s: int, a: int) -> list[Fraction]:
        to = dict(rows[s][a].to) if a < len(rows[s]) else {str(s): Fraction(1)}
        return [to.get(str(t), Fraction(0)) for t in range(len(rows))]

    return [[chances(s, a) for a in range(width)] for s in range(len(rows))]
