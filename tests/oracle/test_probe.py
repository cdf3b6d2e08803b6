"""`dpref probe` on whole programs, written apart from it, as they are and with faults planted."""

import os
import shlex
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
    hint: str = ""


WHOLE = ("decimals",)
CASES = {
    "k x lines, two limits": Case(
        "machines.cpp",
        "right",
        "no-zero --find-plan --spend 1..12 0..40",
        ("over 12 enterprises: a crash", "a budget over 40: a crash", "decimals", "big"),
        ("overflows-32-bits",),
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
        edit=("    show(n, m);", 'if (n == 2 && m == 2) system("sleep 99"); show(n, m);'),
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
        ("best-starts-at-zero", "overflows-32-bits"),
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
    "memo keys that collide": Case("functions.py", "wrong", given=("--call", "gluing")),
    "a plan that is found by its incomes": Case(
        "functions.py", "wrong", hint="only the plan is wrong", given=("--call", "searching")
    ),
    "files that are named in a comment": Case(
        "lab.py", "right", "split-sizes", edit=("import sys", "import sys  # in.txt, out.txt")
    ),
    "files on a branch that is not taken": Case(
        "lab.py",
        "right",
        edit=("n = int(", "if not sys: open('in.txt'), open('out.txt', 'w')\nn = int("),
    ),
    "one size, which it does not read": Case(
        "machines.cpp",
        "right",
        "no-sizes",
        ("big: a wrong answer on numbers over 2,147,483,647",),
        ("overflows-32-bits",),
        edit=('scanf("%d%d", &n, &m);', "n = 4, m = 5;"),
        given=("--enterprises", "4", "--budget", "5"),
    ),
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
@pytest.mark.parametrize("name", CASES)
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
    assert case.hint in found.get("hint", "")
    assert sorted(os.listdir(tmp_path)) == before
    if case.verdict == "unknown":
        return
    assert len(found["limit_examples"]) == len(found["limits"])
    for example in [*found["limit_examples"], *filter(None, [found.get("example")])]:
        repeated = run("conform", "--json", *shlex.split(example["repeat"])[2:]).json()
        assert [one["outcome"] for one in repeated["cases"]] == [example["outcome"]]
    jobs = ["--jobs", 8] if "--timeout" in case.flags else []  # so that the hangs overlap
    again = run("conform", "--json", *jobs, *found["flags"], "--", *command)
    assert again.returncode == done.returncode
    assert again.json()["passed"] + again.json()["failed"] >= 100


CAUSES = {
    "echo 7": "never changes",
    "true": "prints nothing",
    "yes": "no reply can be read",
    "sleep 99": "never answers",
    "sh -c 'kill -SEGV $$'": "crashes on every request",
    "wc -c": "another problem",
}


@pytest.mark.parametrize("command", sampled(CAUSES, 6))
def test_unknown_starts_with_its_cause_and_offers_only_its_remedy(run, command):
    done = run("probe", "--", *shlex.split(command))
    first_line = done.stdout.partition("\n")[0]
    assert (done.returncode, first_line.split(":")[0]) == (1, "unknown")
    assert CAUSES[command] in first_line
    assert "  input:        3 4\n" in done.stdout
    assert ("--like" in done.stdout) == (command.startswith(("wc", "sh")))


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("nothing", "no parameters"),
        ("six", "needs 6 arguments"),
        ("iterate", "dpref conform --call 'iterate(env, gamma=discount)' --epsilon"),
        ("anything", "returns nothing"),
    ],
)
def test_a_function_that_cannot_be_tested_says_why(run, tmp_path, name, cause):
    (tmp_path / "odd.py").write_text(
        "def nothing(): pass\ndef six(a, b, c, d, e, f): pass\n"
        "def iterate(env, theta=1e-9, gamma=1): pass\ndef anything(a, *more): pass"
    )
    done = run("probe", "--layout", "no-zero", "--call", name, "--", *PYTHON, "odd.py")
    assert (done.returncode, done.stdout[:8], cause in done.stdout) == (1, "unknown:", True)


def test_a_name_that_is_not_there_lists_those_that_are(run):
    done = run("probe", "--call", "solve", "--", *PYTHON, PROGRAMS / "functions.py")
    assert done.returncode == 2
    assert "invest, report, by_margins, remembering, gluing, searching, Allocator" in done.stderr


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
