"""Storm's exact engine, through stormpy, on one of Gymnasium's tables."""

from fractions import Fraction

import stormpy
from stormpy import Rational, models


def prepared(table, discount):
    """For each state and action, the expected reward and the probabilities, as text for Storm.

    Storm has no discount for exact rewards, so each step ends the process with the probability
    1 − discount, in one more state.
    """
    end = len(table)

    def action(outcomes):
        reward, to = Fraction(0), {}
        for p, after, gain, done in outcomes:
            share = Fraction(p).limit_denominator(1000)
            reward += share * Fraction(gain)
            if not done:
                to[int(after)] = to.get(int(after), 0) + discount * share
        to[end] = 1 - sum(to.values())
        return str(reward), [(after, str(p)) for after, p in sorted(to.items()) if p]

    states = [[action(outcomes) for outcomes in table[s].values()] for s in range(end)]
    return [*states, [("0", [(end, "1")])]]


def solved(states):
    """Build the model, and find the greatest expected reward until the end, from every state."""
    matrix = stormpy.datastructures.SparseMatrixBuilder[Rational](has_custom_row_grouping=True)
    rewards = []
    for actions in states:
        matrix.new_row_group(len(rewards))
        for reward, to in actions:
            for after, p in to:
                matrix.add_next_value(len(rewards), after, Rational(p))
            rewards.append(Rational(reward))
    labels = models.StateLabeling(len(states))
    for label, state in (("init", 0), ("end", len(states) - 1)):
        labels.add_label(label)
        labels.add_label_to_state(label, state)
    earned = models.SparseRewardModel[Rational](optional_state_action_reward_vector=rewards)
    parts = models.SparseModelComponents[Rational](
        transition_matrix=matrix.build(), state_labeling=labels, reward_models={"reward": earned}
    )
    [question] = stormpy.parse_properties('Rmax=? [F "end"]')
    return stormpy.model_checking(models.SparseMdp[Rational](parts), question)


def value_at(result, state):
    return Fraction(str(result[state].value))
