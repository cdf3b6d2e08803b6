"""The specification, the manual and the README say what the code does."""

import doctest
import re
import subprocess
import sys
from fractions import Fraction

import pytest

import dpref
from dpref.cli.main import COMMANDS, parse
from dpref.models import after_effect, allocation, chain, multi_year, staged
from dpref.oracle.cases.models import features_of
from dpref.oracle.cases.vectors import shipped
from dpref.oracle.testing import vectors
from spec.manual.solvers.from_the_specification import optimum
from spec.tools import console, equations
from spec.tools.pages import PAGES, generated_files
from tests.conftest import ROOT, needs
from tests.golden.printed import ERRATA, rows

FILES = generated_files()


def name(path):
    return str(path.relative_to(ROOT))


def read(path):
    return (ROOT / path).read_text("utf-8")


def with_its_mark(path):
    """A page that tests a program takes many seconds, so it is left to .ci/run."""
    tests_a_program = re.search(r"(?m)^\$ dpref (probe|conform|fuzz)", read(path))
    return pytest.param(path, marks=pytest.mark.thorough if tests_a_program else ())


@pytest.mark.parametrize("path", [with_its_mark(path) for path in FILES], ids=name)
def test_generated_parts_and_command_output_are_fresh(path):
    if "$ c++" in read(path):
        needs("c++")
    assert read(path) == FILES[path](), "run make spec, and read the difference"


@pytest.mark.parametrize("path", [p for p in PAGES if "```pycon" in read(p)], ids=name)
def test_python_examples(path, tmp_path, monkeypatch):
    console.lay_out(read(path), tmp_path)
    monkeypatch.chdir(tmp_path)
    without_code = re.sub(r"(?ms)^```python$.*?^```$", "", read(path))  # docstrings run apart
    text = without_code.replace("\n```\n", "\n\n")
    examples = doctest.DocTestParser().get_doctest(text, {}, name(path), name(path), 0)
    assert doctest.DocTestRunner().run(examples) == (0, text.count(">>>"))


@pytest.mark.thorough
def test_the_manuals_pytest_example():
    folder = ROOT / "spec/manual/solvers"
    words = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", "test_solver.py"]
    done = subprocess.run(words, cwd=folder, capture_output=True, text=True)
    assert f"\n{len(vectors(models=['allocation']))} passed in " in done.stdout


@pytest.mark.parametrize("module", [allocation, chain, multi_year, after_effect, staged])
def test_the_specification_alone_solves_the_vectors(module):
    model = module.__name__.rpartition(".")[2].replace("_", "-")
    chosen = [v for v in vectors(models=[model]) if not {"interpolated", "continuous"} & {*v.tags}]
    chosen = [vector for vector in chosen if features_of(vector.problem).work() < 10_000]
    assert len(chosen) >= 70
    for vector in chosen:
        value = vector.answer.get("value")
        assert optimum(module.process(vector.problem)) == (value and Fraction(value)), vector.id


def test_every_equation_has_a_chapter_a_function_a_test_and_a_vector():
    pages, functions = equations.chapters(), equations.implementations()
    every = set(equations.NUMBERS)
    assert set(pages) == every
    assert {number for function in functions for number in function.numbers} == every
    assert {number for test in equations.tests() for number in test.numbers} == every
    assert {number for vector in shipped() for number in vector.equations} == every
    for number, page in pages.items():
        sources = (equations.source_of(f.path, f.name) for f in functions if number in f.numbers)
        assert any(source in read(page) for source in sources), number


def test_the_errata_page_lists_exactly_the_misprints_and_its_sums_are_right():
    page, listed = read("spec/errata.md"), {}
    for line in re.findall(r"(?m)^\| (?:\d|trace).*", page):
        table, key, column, printed, right, _ = line.strip("| ").split(" | ")
        table = "appendix trace" if table == "trace" else f"table {table}"
        key = tuple(map(int, key.split(",")))
        assert dict(rows(table))[key][column] == Fraction(printed)
        listed[table, key, column] = None if right == "not allowed" else right
    assert listed == ERRATA
    sums = re.findall(r"([\d.]+) \+ ([\d.]+) = ([\d.]*\d)", page)
    assert sums
    assert all(Fraction(a) + Fraction(b) == Fraction(c) for a, b, c in sums)


@pytest.mark.parametrize("path", PAGES, ids=name)
def test_links_lead_somewhere(path):
    prose = re.sub(r"(?ms)^```.*?^```|`[^`\n]*`", "", read(path))
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", prose):
        found = path.parent / target if target else path
        assert found.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", read(found).lower())
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]


@pytest.mark.parametrize("command", COMMANDS)
def test_the_manual_has_every_flag(command, capsys):
    with pytest.raises(SystemExit):
        parse([command, "--help"])
    manual = "".join(read(page) for page in PAGES if page.parent.name == "manual")
    flags = set(re.findall(r"(?m)^  (--[a-z-]+)", capsys.readouterr().out))
    assert flags or command == "example"
    assert f"`dpref {command}" in manual
    assert not {flag for flag in flags if f"`{flag}" not in manual}


def test_the_manual_has_every_public_name():
    page = read("spec/manual/python.md")
    assert not [public for public in dpref.__all__ if not re.search(rf"`{public}\b", page)]
