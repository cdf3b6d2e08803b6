"""What a program is sent, and how its reply is read."""

import os
import tempfile

import pytest

import dpref
from dpref.oracle.cases.domains import Domain
from dpref.oracle.diagnose.coverage import cases
from dpref.oracle.run.dialect import Dialect
from tests.helpers import allocation

OWN = ["--like", "p", "--id", "*/own"]


@pytest.fixture(autouse=True)
def problem(tmp_path):
    """Its optimum is 12, by the plans 1, 2 and 2, 1."""
    (tmp_path / "p").write_text(dpref.dumps(allocation(3, [0, 4, 5, 6], [0, 7, 8, 9])))


@pytest.mark.parametrize(
    ("flags", "lines"),
    [
        ("--layout no-zero", "2 3/4 5 6/7 8 9"),
        ("--layout columns,budget-first", "3 2/0 0/4 7/5 8/6 9"),
        ("--layout amounts", "2 3/0 1 2 3/0 4 5 6/0 7 8 9"),
        ("--layout amounts,columns,no-zero", "2 3/1 4 7/2 5 8/3 6 9"),
        ("--layout pairs", "2 3/3/1 4/2 5/3 6/3/1 7/2 8/3 9"),
        ("--layout no-zero,split-sizes", "2/3/4 5 6/7 8 9"),
        ("--layout no-zero,step", "2 3 1/4 5 6/7 8 9"),
        ("--layout no-zero,one-per-line", "2/3/4/5/6/7/8/9"),
        ("--layout no-zero,tests", "2/2 3/7 8 9/7 8 9/2 3/4 5 6/7 8 9"),
        ("--layout no-zero --before 1 --before y --after -1", "1/y/2 3/4 5 6/7 8 9/-1"),
    ],
)
def test_requests(run, tmp_path, flags, lines):
    run("conform", *OWN, *flags.split(), "--", "sh", "-c", "cat > request")
    assert (tmp_path / "request").read_text() == lines.replace("/", "\n") + "\n"


def test_pairs_leave_out_forbidden_amounts_and_never_forbid_0():
    dialect = Dialect(matrix=True, layout=("pairs",))
    sent = cases(dialect.within(Domain(enterprises=2, budget=3)))
    assert {row.income[0] for v in sent for row in v.problem.enterprises} == {0}
    assert not [vector for vector in sent if "infeasible" in vector.tags]
    gapped = next(v for v in sent if None in v.problem.enterprises[0].income)
    listed = sum(income is not None for income in gapped.problem.enterprises[0].income[1:])
    assert dialect.request(gapped).split("\n")[1] == str(listed) != "3"


NUMBERED = ["--find-plan", r"(?P<k>\d+) gets (?P<x>\d+)"]
RUSSIAN = "Максимальный доход: 12\n"


@pytest.mark.parametrize(
    ("reply", "flags", "verdict"),
    [
        (b"12 1 2", ["--dialect", "matrix"], "correct"),
        (b"unsupported", ["--dialect", "matrix"], "unsupported"),
        (b"Best: 4\r\nBest: 12\r\n", ["--find-value", r"Best: (.*)"], "correct"),
        (b"Best: 12,00", ["--find-value", r"Best: (.*)"], "correct"),
        (b"Best: 12,000", ["--find-value", r"Best: (.*)"], "wrong-value"),
        (b"Best: \x1b[32m12\x1b[0m", ["--find-value", r"Best: (.*)"], "correct"),
        (b"firm 1 gets 3\nfirm 2 gets 0", ["--find-plan", r"gets (\d+)"], "suboptimal"),
        (b"plan = (2, 1)", ["--find-plan", "= (.*)"], "correct"),
        (b"plan = (2, 1, 0)", ["--find-plan", "= (.*)"], "inadmissible"),
        (b"2 gets 2\n1 gets 1", NUMBERED, "correct"),
        (b"2 gets 3", NUMBERED, "suboptimal"),
        (b"3 gets 3", NUMBERED, "malformed"),
        (b"no idea", ["--find-value", r"Best: (.*)"], "malformed"),
        *(
            (RUSSIAN.encode(encoding), ["--find-value", r"доход: (\d+)"], "correct")
            for encoding in ("utf-8", "cp1251", "cp866", "koi8-r", "utf-16")
        ),
        (b"\xff" + RUSSIAN.encode(), ["--find-value", r"доход: (\d+)"], "correct"),
        ("最大利润为：12".encode("gbk"), ["--find-value", r"利润为：(\d+)"], "correct"),
    ],
)
def test_replies(run, tmp_path, reply, flags, verdict):
    (tmp_path / "reply").write_bytes(reply)
    assert run("check", "p", "reply", "--json", *flags).json()["verdict"] == verdict


PROSE = ["--find-value", r"max (\d+)"]


@pytest.mark.parametrize(
    ("reply", "flags", "outcome"),
    [
        ("15 12", [], "passed"),
        ("12 15", [], "wrong"),
        ("15 0 3 12 1 2", [], "passed"),
        ("12 1 2 12 3 0", [], "wrong"),
        ("12 1 2", [], "unreadable"),
        ("max 15 x 0 x 3 max 12 x 1 x 2", [*PROSE, "--find-plan", r"x (\d)"], "passed"),
        ("max 15, 1 gets 1, 2 gets 2, max 12, 2 gets 2", [*PROSE, *NUMBERED], "wrong"),
        ("1 gets 1, max 15, 2 gets 2, max 12", [*PROSE, *NUMBERED], "wrong"),
        ("1 gets 3, max 15, 2 gets 2, 1 gets 1, max 12", [*PROSE, *NUMBERED], "passed"),
    ],
)
def test_of_two_tests_the_last_reply_is_judged(run, reply, flags, outcome):
    done = run("conform", *OWN, "--layout", "tests", *flags, "--json", "--", "echo", reply)
    assert done.json()["cases"][0]["outcome"] == outcome


FILES = [*OWN, "--layout", "no-zero", "--input-file", "in.txt", "--output-file", "out.txt"]


@pytest.mark.parametrize(
    "command",
    [
        ["./solve.sh"],
        ["sh", "solve.sh", "in.txt"],
        ["sh", "-c", "sh ./solve.sh"],
        ["sh", "../HERE/solve.sh"],
    ],
)
def test_files_lie_in_a_scratch_folder_that_goes(run, tmp_path, monkeypatch, command):
    (tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "scratch"))
    (tmp_path / "in.txt").write_text("the user's own")
    (tmp_path / "solve.sh").write_text("#!/bin/sh\ngrep '4 5 6' in.txt && echo 12 > out.txt")
    (tmp_path / "solve.sh").chmod(0o755)
    done = run("conform", *FILES, "--", *(word.replace("HERE", tmp_path.name) for word in command))
    assert done.returncode == 0, done.stdout
    assert (tmp_path / "in.txt").read_text() == "the user's own"
    assert sorted(os.listdir(tmp_path)) == ["in.txt", "p", "scratch", "solve.sh"]
    assert os.listdir(tmp_path / "scratch") == []


def test_an_output_file_that_is_missing_is_named(run):
    (case,) = run("conform", *FILES, "--json", "--", "echo", "12").json()["cases"]
    assert (case["outcome"], "out.txt" in case["message"]) == ("unreadable", True)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--layout pairs,columns", "two different tables"),
        ("--input-file ../in.txt", "scratch folder"),
        ("--output-file out --persistent", "drop --persistent"),
        ("--layout tests --persistent", "drop --persistent"),
        ("--call f(table) --before 1", "--before is for a program"),
    ],
)
def test_flags_that_cannot_work_are_refused(run, flags, cause):
    done = run("conform", *flags.split(), "--", "true")
    assert (done.returncode, cause in done.stderr) == (2, True), done.stderr
