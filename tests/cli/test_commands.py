"""The commands, as processes."""

import io
import json
import os
import pty
import signal
import subprocess
import sys
import zipfile
from contextlib import suppress

import pytest

import dpref
from dpref.files.loading import example_names, example_path
from tests.conftest import DPREF
from tests.files.tables.test_tables import SAMPLES
from tests.helpers import allocation, yearly

SIX = example_path("chain-of-three")
TIES = dpref.dumps(allocation(2, [0, 0.1, 0.3], [0, 0.2, 0.3]))


def test_help_version_and_usage(cli):
    assert "conform" in cli("--help").stdout
    assert "--fast" in cli("solve", "--help").stdout
    assert cli("--version").stdout == f"dpref {dpref.__version__}\n"
    assert cli().returncode == cli("solve").returncode == 2


def test_examples_are_listed_printed_and_solved(cli):
    assert [line.split()[0] for line in cli("example").stdout.splitlines()] == example_names()
    done = cli("solve", "-", "--json", stdin=cli("example", "chain-of-three").stdout)
    assert done.json() == {
        "status": "optimal",
        "value": "15.1",
        "plan": ["4", "1", "1"],
        "optimal_plans": "1",
    }
    assert "did you mean 'chain-of-three'" in cli("example", "chain-of-3").stderr


def test_all_plans(cli):
    assert cli("solve", "-", "--json", "--all", stdin=TIES).json()["plans"] == [
        ["0", "2"],
        ["1", "1"],
        ["2", "0"],
    ]
    text = cli("solve", "-", "--all", stdin=TIES).stdout
    assert "3 plans tie" in text
    assert text.endswith("  0, 2\n  1, 1\n  2, 0\n")


def test_text_marks_an_approximation_and_explains_infeasibility(cli):
    assert (
        "100/7 (≈ 14.28571429)"
        in cli("solve", "-", stdin=dpref.dumps(allocation(0, ["100/7"]))).stdout
    )
    done = cli("solve", "-", stdin=dpref.dumps(allocation(5, [0, 1], [0, 1])))
    assert done.returncode == 0
    assert done.stdout.startswith(
        "Infeasible: all 5 must be spent, but the enterprises can take only 2;"
    )


def test_check(cli):
    assert cli("check", SIX, "-", stdin='{"value": 15.1}').returncode == 0
    done = cli("check", SIX, "-", "--json", stdin='{"plan": [2, 3, 1]}')
    assert (done.returncode, done.json()["step"], done.json()["loss"]) == (1, 1, "1.2")
    assert cli("check", SIX, "-", "--json", stdin=b"\xff\x00\x81").json()["verdict"] == "malformed"
    assert cli("check", SAMPLES / "clean.csv", "-", stdin='{"plan": [20, 0, 40]}').returncode == 0
    assert cli("check", SAMPLES / "letter-o.csv", "-", stdin="{}").returncode == 2


def test_convert(cli):
    text = cli("convert", SAMPLES / "russian-excel.csv").stdout
    assert dpref.loads(text) == dpref.load(SAMPLES / "russian-excel.csv")
    assert cli("convert", "-", stdin=text).stdout == text


def test_vectors(cli):
    lines = [json.loads(line) for line in cli("vectors", "--model", "chain").stdout.splitlines()]
    assert {line["problem"]["model"] for line in lines} == {"chain"}
    assert set(lines[0]) == {"id", "tags", "equations", "purpose", "problem", "answer"}


def test_fast_says_when_it_does_not_apply(cli):
    done = cli("solve", example_path("shortest-route"), "--fast", "--json")
    assert done.json()["value"] == "8"
    assert "--fast does not apply" in done.stderr
    assert cli("solve", "-", "--fast", stdin=TIES).stderr == ""


@pytest.mark.parametrize(
    ("words", "stdin", "cause"),
    [
        (["missing.json"], "", "missing.json: cannot be read"),
        (["."], "", "cannot be read"),
        (["-"], "", "empty"),
        (["-"], " " * 16_000_001, "over 16 MB"),
        (["-", "--encoding", "rot13"], "x", "not a known text encoding"),
        ([SIX, "--budget", 3], "", "--budget is for tables"),
        ([SIX, "--method", "continuous"], "", "multi-year"),
        (
            ["-"],
            dpref.dumps(yearly(400, 3, ("-x^2", "x"), ("x", "x"), step="1e-9")),
            "coarser step",
        ),
        (["-"], dpref.dumps(yearly("1/3", 99, ("x", "x^2"))), "100,000 digits"),
        (["-", "--literal"], dpref.dumps(allocation(9000, *[[1] * 9001] * 5)), "Without --literal"),
        (["-", "--all"], dpref.dumps(allocation(50, *[[0, 1]] * 100)), "too many to list"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_refusals(cli, words, stdin, cause):
    done = cli("solve", *words, stdin=stdin)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr


@pytest.mark.parametrize("fast", [[], ["--fast"]])
def test_a_huge_budget_with_short_tables_is_simply_solved(cli, fast):
    problem = dpref.dumps(allocation(10**30, [0, 1, 5], [0, 4], spend="at-most"))
    assert cli("solve", "-", "--json", *fast, stdin=problem).json()["value"] == "9"


def test_output_survives_an_ascii_terminal(cli):
    env = os.environ | {"PYTHONIOENCODING": "ascii"}
    assert "\\u0417" in cli("solve", SAMPLES / "russian-excel.csv", env=env).stdout
    assert (
        "&#1047;"
        in cli("explain", SAMPLES / "russian-excel.csv", "--format", "html", env=env).stdout
    )
    assert (
        cli("convert", SAMPLES / "unicode-text.txt", env=env).json()["enterprises"][0]["name"]
        == "München"
    )


def test_a_closed_pipe_ends_quietly():
    with subprocess.Popen(
        [*DPREF, "vectors"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as running:
        running.stdout.readline()
        running.stdout.close()
        assert (running.wait(), running.stderr.read()) == (141, b"")


def test_a_long_solve_shows_progress_and_ctrl_c_ends_it_quietly(tmp_path):
    (tmp_path / "long.json").write_text(dpref.dumps(allocation(1000, *[[1] * 1001] * 40)))
    ours, theirs = pty.openpty()
    with subprocess.Popen(
        [*DPREF, "solve", tmp_path / "long.json", "--literal"],
        stderr=theirs,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as running:
        os.close(theirs)
        seen = b""
        while b"solving:" not in seen:
            seen += os.read(ours, 999)
        running.send_signal(signal.SIGINT)
        assert running.wait() == 130
    with suppress(OSError):
        seen += os.read(ours, 9999)
    assert b"Traceback" not in seen


def test_fuzz_needs_no_extra():
    code = "import sys; sys.modules['hypothesis'] = None; import dpref.__main__"
    words = ["fuzz", "--json", "--seconds", "0.2", "--", "echo", '{"value": -1}']
    done = subprocess.run([sys.executable, "-c", code, *words], capture_output=True)
    assert (done.returncode, b'"problem": {' in done.stdout) == (1, True)


def test_a_missing_extra_says_how_to_install_it():
    module, words = "openpyxl", ["solve", "-"]
    code = f"import sys; sys.modules[{module!r}] = None; import dpref.__main__"
    with zipfile.ZipFile(book := io.BytesIO(), "w") as archive:
        archive.writestr("xl/workbook.xml", "")
    command = [sys.executable, "-c", code, *words]
    done = subprocess.run(command, input=book.getvalue(), capture_output=True)
    assert done.returncode == 2
    assert f"pip install {module}".encode() in done.stderr
