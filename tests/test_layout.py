"""Imports point one way, and a user's type checker sees real types."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest

from tests.conftest import ROOT

# A module may import from its own subpackage and from those on earlier lines.
FLOORS = [
    {"errors", "limits", "exact", "fields", "functions", "coordinates", "formulas"},
    {"bellman"},
    {"models"},
    {"engine"},
    {"files", "report"},
    {"oracle"},
    {"__init__"},
    {"cli"},
    {"__main__"},
]
FLOOR = {subpackage: i for i, subpackages in enumerate(FLOORS) for subpackage in subpackages}
MODULES = sorted((ROOT / "dpref").rglob("*.py"))


def imported(path):
    """The dotted names that a file imports from the package, inside functions too."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            assert not node.level
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def subpackage_of(name):
    parts = name.split(".")
    return parts[1] if parts[1:] and parts[1] in FLOOR else "__init__"


def test_imports_point_one_way():
    upward = [
        (path.name, name)
        for path in MODULES
        for own in [path.relative_to(ROOT / "dpref").with_suffix("").parts[0]]
        for name in imported(path)
        if name.split(".")[0] == "dpref"
        and subpackage_of(name) != own
        and FLOOR[subpackage_of(name)] >= FLOOR[own]
        and FLOOR[subpackage_of(name)] + FLOOR[own] > 0
    ]
    assert upward == []


def module_name(path):
    parts = path.relative_to(ROOT).with_suffix("").parts
    return ".".join(parts).removesuffix(".__init__")


def test_there_is_no_circle_of_imports_even_through_a_function():
    known = set(map(module_name, MODULES))
    uses = {
        module_name(path): {
            name if name in known else name.rpartition(".")[0] for name in imported(path)
        }
        for path in MODULES
    }
    assert set(TopologicalSorter(uses).static_order()) >= known  # a CycleError names the circle


SUBPACKAGES = [
    "judge",
    "cases",
    "run",
    "diagnose",
    "probe",
]  # of the oracle; each may use those before it


@pytest.mark.parametrize("subpackage", SUBPACKAGES)
def test_imports_point_one_way_between_the_subpackages_of_the_oracle(subpackage):
    paths = list((ROOT / "dpref/oracle" / subpackage).rglob("*.py"))
    names = {name for path in paths for name in imported(path)}
    used = {name.split(".")[2] for name in names if name.startswith("dpref.oracle.")}
    assert paths
    assert used <= set(SUBPACKAGES[: SUBPACKAGES.index(subpackage) + 1])


def test_the_engine_reaches_the_shortcuts_only_when_it_takes_one():
    """No module imports them as it loads, so `--literal` runs without that folder."""
    at_the_top = [
        path.name
        for path in MODULES
        if "shortcuts" not in path.parts
        for node in ast.parse(path.read_text("utf-8")).body
        if isinstance(node, ast.ImportFrom) and "shortcuts" in node.module
    ]
    assert at_the_top == []


def test_the_specification_knows_no_machinery():
    specification = [ROOT / "dpref/bellman.py", *(ROOT / "dpref/models").glob("*.py")]
    names = {name for path in specification for name in imported(path)}
    assert not {name for name in names if "limits" in name or "cache" in name}


def test_a_check_loads_only_what_a_verdict_rests_on(tmp_path):
    (tmp_path / "answer.json").write_text('{"value": 24.5, "plan": [20, 0, 40]}')
    words = ["check", str(ROOT / "dpref/examples/three-plants.json"), str(tmp_path / "answer.json")]
    code = f"import sys, dpref.cli.main as cli; cli.main({words}); print(*sys.modules)"
    verdict, _, loaded = subprocess.check_output([sys.executable, "-c", code], text=True).partition(
        "\n"
    )
    apart = (*(f"dpref.oracle.{name}" for name in SUBPACKAGES[1:]), "dpref.files.tables")
    assert verdict.startswith("correct")
    assert "dpref.oracle.judge.judging" in loaded
    assert [name for name in loaded.split() if name.startswith(apart)] == []


TYPES = """
from fractions import Fraction
from typing import assert_type
import dpref

def check(
    a: dpref.Allocation, c: dpref.Chain, m: dpref.MultiYear, e: dpref.AfterEffect, s: dpref.Staged,
    p: dpref.Process[int, str], bare: dpref.Solution,
) -> None:
    for plan in dpref.solve(a).plans():
        assert_type(plan.controls, tuple[Fraction, ...])
    for link in dpref.solve(c, literal=True).plans():
        assert_type(link.start.given, Fraction)
    for years in dpref.solve(m).plans():
        assert_type(years.controls, tuple[tuple[Fraction, ...], ...])
    assert_type(dpref.solve(e).evaluate([]).moves[0].state.past, tuple[Fraction, ...])
    assert_type(dpref.solve(s).plan, dpref.Plan[str, str] | None)
    assert_type(dpref.solve(p).optimal_controls(1, 0), tuple[str, ...])
    assert_type(dpref.solve(dpref.load("file")).value, Fraction | None)
"""


@pytest.mark.thorough
def test_a_users_mypy_sees_each_models_types(tmp_path):
    pytest.importorskip("mypy", reason="make typecheck installs mypy")
    (tmp_path / "user.py").write_text(TYPES)
    words = ["mypy", "--strict", "--follow-imports=silent", str(tmp_path / "user.py")]
    done = subprocess.run([sys.executable, "-m", *words], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout.startswith("Success"), done.stdout
