"""Recipes for `general`: each shows one thing that a reader of its formulas must get right."""

from fractions import Fraction

from dpref.oracle.cases.random_source import RandomSource
from tests.recipes.recipe import Data, Family, Recipe


def _rolls(d: RandomSource, count: int, low: int, high: int) -> list[int]:
    return [d.randint(low, high) for _ in range(count)]


def knapsack(d: RandomSource, **keys: object) -> Data:
    return {
        "model": "general",
        "by_step": {"weight": _rolls(d, 4, 1, 5), "value": _rolls(d, 4, 1, 30)},
        "start": {"room": d.randint(5, 9)},
        "controls": {"count": "0..room // weight"},
        "next": {"room": "room - weight * count"},
        "gain": "value * count",
        **keys,
    }


def trade(d: RandomSource, **keys: object) -> Data:
    return {
        "model": "general",
        "by_step": {"price": _rolls(d, 3, 2, 12)},
        "start": {"stock": d.randint(0, 2)},
        "controls": {"buy": "0..2", "sell": "0..stock + buy"},
        "next": {"stock": "stock + buy - sell"},
        "require": "next.stock <= 3",
        "gain": "price * (sell - buy) - 0.25 * sell^2",
        **keys,
    }


def machine(d: RandomSource, **keys: object) -> Data:
    return {
        "model": "general",
        "steps": 4,
        "data": {"profit": sorted(_rolls(d, 3, 1, 20), reverse=True), "price": d.randint(3, 12)},
        "start": {"age": d.randint(0, 2)},
        "controls": {"choice": ["keep", "replace"]},
        "next": {"age": "age + 1 if choice == 'keep' else 1"},
        "require": "age < 3 or choice == 'replace'",
        "gain": "profit[age] if choice == 'keep' else profit[0] - price",
        **keys,
    }


def recipes() -> list[Recipe]:
    packing, trading, aging = (Family("general", make, 2) for make in (knapsack, trade, machine))
    once = {"controls": {"count": "0..1"}, "require": "next.room >= 0"}
    return [
        packing("knapsack", "A range of controls that depends on the state."),
        packing("zero-one", "A rule about the next state.", **once),
        packing("filled", "A condition on the last state.", "end min", end="room == 0", goal="min"),
        packing(
            "unfillable", "No plan meets the condition.", "infeasible", end="room < 0", copies=1
        ),
        packing("product", "Gains multiply.", "product", combine="product", gain="1 + count / 4"),
        trading("two-controls", "The range of one control depends on the other."),
        trading(
            "discounted", "Later gains count less.", discount=Fraction(9, 10), final="5 * stock"
        ),
        aging("words", "Controls that are words, and a rule that guards an index."),
        aging("step-number", "A gain that depends on k.", gain="k * age % 3 - (choice == 'keep')"),
    ]
