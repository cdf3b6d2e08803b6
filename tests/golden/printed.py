"""The source's printed tables, and its misprints: (table, row's key, column) → the right value."""

import json
from fractions import Fraction
from pathlib import Path

TABLES = json.loads((Path(__file__).parent / "data/printed.json").read_text("utf-8"))["tables"]
KEYS = ("funds", "given", "x", "y")

ERRATA = {
    ("table 4, step 3", (50,), "x3"): "0",
    ("table 5", (250, 150), "Z3"): "15.2",
    ("table 5", (250, 200), "income"): "34",
    ("table 6", (400, 150), "Z2"): "26.8",
    ("table 6", (400, 150), "sum"): "76.8",
    ("table 8", (1, 2, 1), "sum"): "3.3",
    ("table 8", (1, 3, 0), "Z3"): "4",
    ("table 8", (1, 3, 0), "sum"): "4",
    ("table 8", (1, 3, 1), "f2"): "3.5",
    ("table 8", (1, 3, 1), "sum"): "3.5",
    ("table 8", (1, 4, 0), "Z3"): "4.2",
    ("table 8", (1, 4, 0), "sum"): "4.2",
    ("table 8", (2, 1, 0), "Z3"): "4.1",
    ("table 8", (2, 1, 0), "sum"): "4.1",
    ("table 8", (3, 0, 0), "Z3"): "4.2",
    ("table 8", (3, 0, 1), "Z3"): "4.1",
    ("table 8", (3, 0, 1), "sum"): "6.3",
    ("table 8", (3, 2, 3), "sum"): "6.1",
    ("table 8", (4, 2, 2), "sum"): "9.3",
    ("table 8", (6, 0, 0), "Z3"): None,
    ("table 8", (6, 0, 0), "sum"): None,
    ("table 8", (6, 0, 6), "f2"): None,
    ("table 8", (6, 0, 6), "sum"): None,
    ("table 9", (1, 5, 5), "Z2"): "4.6",
    ("table 9", (1, 5, 5), "sum"): "9.7",
    ("appendix trace", (6, 0, 0), "Z3"): None,
    ("appendix trace", (6, 0, 0), "sum"): None,
}


def rows(table):
    """Each printed row, after its key."""
    for text in TABLES[table]["rows"]:
        row = dict(zip(TABLES[table]["columns"], map(Fraction, text.split()), strict=True))
        yield tuple(int(row[key]) for key in KEYS if key in row), row
