"""`dpref probe` on whole programs, written apart from it, as they are and with faults planted."""

import os
import signal
import subprocess
import time
from pathlib import Path

import pytest
from attrs import frozen

from tests.conftest import DPREF, needs, sampled
from tests.oracle.scripts import EXAMPLE, PYTHON

PROGRAMS = Path(__file__).parent / "programs"


@frozen
class Case:
    file: object
    verdict: str
    flags: str = ""  # some of those that must be found
    limits: tuple = ()  # the starts of some that must be found
    likely: tuple = ()
    edit: tuple = ("", "")  # the fault, as a text of the program and what replaces it
    given: tuple = ()


WHOLE = ("decimals",)
CASES = {
    "k x lines, two limits": Case(
        "machines.cpp",
        "right",
        "no-zero --find-plan --spend 1..12 0..40",
        ("over 12 enterprises: a crash", "a budget over 40: a crash", "decimals", "big"),
    ),
    "the funds are not subtracted": Case(
        "lab.py", "wrong", "split-sizes --after", WHOLE, ("plan-keeps-funds",), ("s -= x", "pass")
    ),
    "cp1251, prompts and a last key": Case("lab.py", "right", "--find-value --find-plan", WHOLE),
    "a loop stops one short": Case(
        "lab.py",
        "wrong",
        "",
        WHOLE,
        ("stops-one-short",),
        ("x in range(j + 1)", "x in range(j or 1)"),
    ),
    "it crashes on some tables": Case(
        "lab.py", "wrong", edit=("s -= x", "s -= x; assert s or i == 0")
    ),
    "it hangs on some tables": Case(
        "machines.cpp",
        "wrong",
        "--timeout",
        edit=("    show(n, m);", "while (n == 2 && m == 2) rand(); show(n, m);"),
    ),
    "a wrong plan beside a right value": Case(
        "machines.cpp", "wrong", "--find-plan", edit=("take[i][j] = k", "take[i][j] = j - k")
    ),
    "a strict budget": Case(
        "machines.cpp", "wrong", "no-zero", (), ("strict-budget",), ("k <= j", "k < j")
    ),
    "losses": Case(
        EXAMPLE.with_name("contest.cpp"),
        "right",
        "no-zero",
        ("negative",),
        ("best-starts-at-zero",),
    ),
    "sizes that no layout has": Case(
        "cases.cpp", "unknown", edit=("cin >> tests;", "tests = 1; cin >> n >> n >> n;")
    ),
    "a count of tests": Case("cases.cpp", "right", "budget-first,tests", WHOLE),
    "a memo that is not cleared": Case(
        "cases.cpp", "wrong", "budget-first,tests", (), ("state-left-over",), ("memo.clear();", "")
    ),
    "pairs in files": Case("projects.cpp", "right", "pairs invest.in invest.out at-most"),
    "a project is taken twice": Case(
        "projects.cpp",
        "wrong",
        "pairs",
        likely=("repeats-an-enterprise",),
        edit=("best.at(j - cost)", "next.at(j - cost)"),
    ),
    "a menu that floods": Case("menu.cpp", "right", "columns --before --after min", WHOLE),
    "99 for infinity": Case(
        "menu.cpp", "wrong", "min", (), ("small-infinity",), ("1000000000", "99")
    ),
    "a minimum, where a maximum was asked for": Case(
        "menu.cpp", "wrong", "max", likely=("ignores-goal",), given=("--goal", "max")
    ),
    "a plan alone, slowly": Case("every_plan.py", "right", "no-zero --least at-most", ("over",)),
    "the amount 0 was to be allowed": Case(
        "every_plan.py", "wrong", likely=("funds-everyone",), given=("--least", "0")
    ),
    "JSON": Case(EXAMPLE, "right", "--tag"),
    "a function": Case(
        "functions.py", "right", "invest(budget, table)", given=("--call", "invest")
    ),
    "a dict": Case("functions.py", "right", "no-zero,columns", given=("--call", "report")),
    "a class": Case(
        "functions.py", "right", "Allocator(table).solve", given=("--call", "Allocator")
    ),
    "greed": Case("functions.py", "wrong", likely=("greedy",), given=("--call", "by_margins")),
    "a global memo": Case(
        "functions.py",
        "right",
        limits=("a second call",),
        likely=("state-left-over",),
        given=("--call", "remembering(table, budget)"),
    ),
}


def built(case, folder):
    """The command of the program, with its fault planted."""
    source = PROGRAMS / case.file
    text = source.read_text("utf-8")
    assert case.edit[0] in text
    (folder / source.name).write_text(text.replace(*case.edit), "utf-8")
    if source.suffix == ".py":
        return [*PYTHON, source.name]
    needs("c++")
    subprocess.run(["c++", "-w", "-o", "a.out", source.name], cwd=folder, check=True)
    return ["./a.out"]


@pytest.mark.thorough
@pytest.mark.parametrize(
    "name",
    CASES,
)
def test_a_program_gets_its_verdict_and_conform_repeats_it(run, tmp_path, name):
    case = CASES[name]
    command = built(case, tmp_path)
    before = sorted(os.listdir(tmp_path))
    done = run("probe", "--json", *case.given, "--", *command)
    found = done.json()
    assert (found["verdict"], done.returncode) == (case.verdict, int(case.verdict != "right")), (
        found
    )
    assert [flag for flag in case.flags.split() if flag not in " ".join(found["flags"])] == [], (
        found
    )
    for limit in case.limits:
        assert any(text.startswith(limit) for text in found["limits"]), found
    assert tuple(likely["fault"] for likely in found["likely"]) == case.likely, found
    assert sorted(os.listdir(tmp_path)) == before
    if case.verdict == "unknown":
        return
    again = run("conform", "--json", *found["flags"], "--", *command)
    assert again.returncode == done.returncode
    assert again.json()["passed"] + again.json()["failed"] >= 100


@pytest.mark.parametrize(
    "command",
    sampled([["echo", "7"], ["true"], ["yes"], ["sleep", "99"], ["sh", "-c", "kill -SEGV $$"]], 5),
    ids=" ".join,
)
def test_a_program_that_is_not_understood_is_unknown(run, command):
    done = run("probe", "--", *command)
    assert (done.returncode, done.stdout.split(":")[0]) == (1, "unknown")
    assert "  input:        3 4\n" in done.stdout
    assert "--layout" in done.stdout


def test_a_name_that_is_not_there_lists_those_that_are(run):
    done = run("probe", "--call", "solve", "--", *PYTHON, PROGRAMS / "functions.py")
    assert done.returncode == 2
    assert "invest, report, by_margins, remembering, Allocator" in done.stderr


def test_an_interrupt_leaves_no_process_and_no_folder(tmp_path):
    (scratch := tmp_path / "scratch").mkdir()
    pids = tmp_path / "pids"
    words = [
        *DPREF,
        "probe",
        "--input-file",
        "in",
        "--",
        "sh",
        "-c",
        f"echo $$ >> {pids}; exec sleep 99",
    ]
    with subprocess.Popen(
        words,
        env=os.environ | {"TMPDIR": str(scratch)},
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as running:
        while not pids.exists() and running.poll() is None:
            time.sleep(0.02)
        running.send_signal(signal.SIGINT)
        assert (running.wait(30), running.stderr.read()) == (130, b"")
    assert os.listdir(scratch) == []
    for pid in pids.read_text().split():
        with pytest.raises(ProcessLookupError):
            os.kill(int(pid), 0)
