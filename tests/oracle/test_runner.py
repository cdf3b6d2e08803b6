"""Running solvers that behave, and solvers that do not."""

import json
import shlex
import signal
import subprocess
import sys
import time
from contextlib import closing
from fnmatch import fnmatchcase
from functools import partial
from threading import Event
from xml.etree import ElementTree

import pytest
from attrs import evolve

import dpref
from dpref.oracle import testing
from dpref.oracle.cases.vectors import shipped
from dpref.oracle.run.child import Child
from tests.conftest import DPREF, needs, sampled
from tests.helpers import answer
from tests.oracle.scripts import EXAMPLE, script

RISING = ["--id", "allocation/rising*"]
THREE = "allocation/rising-[2-4]"
_, VICTIM, _ = (v for v in testing.vectors() if fnmatchcase(v.id, THREE))


def outcomes(done):
    return [case["outcome"] for case in done.json()["cases"]]


def is_gone(pid):
    needs("ps")
    for _ in range(200):
        state = subprocess.run(["ps", "-o", "stat=", "-p", pid], capture_output=True, text=True)
        if state.stdout.strip()[:1] in ("", "Z"):
            return True
        time.sleep(0.02)
    return False


@pytest.mark.parametrize("mode", [[], ["--persistent"]], ids=["one-shot", "persistent"])
@pytest.mark.parametrize(
    ("misdeed", "outcome"),
    [
        ("print('{\"value\": -5}', flush=True)", "wrong"),
        ("sys.exit(3)", "crashed"),
        ("os.kill(os.getpid(), 9)", "crashed"),
        ("time.sleep(99)", "timed-out"),
        ("print('hello', flush=True)", "unreadable"),
        ("os.write(1, b'\\xff\\n')", "unreadable"),
        ("[os.write(1, b'x' * 99999) for _ in iter(int, 1)]", "unreadable"),
        ('print(\'{"status": "unsupported"}\', flush=True)', "unsupported"),
        ("(os.write(2, b'x' * 10**6), right('\\r\\n'))", "passed"),
    ],
)
def test_a_misdeed_costs_only_its_case(run, mode, misdeed, outcome):
    solver = script(f"{misdeed} if line.strip() == {VICTIM.line!r} else right()")
    timeout = 1 if outcome == "timed-out" else 30
    flags = ["--id", THREE, *mode, "--json", "--timeout", timeout]
    done = run("conform", *flags, "--", *solver)
    assert {c["id"]: c["outcome"] for c in done.json()["cases"] if c["outcome"] != "passed"} == (
        {} if outcome == "passed" else {VICTIM.id: outcome}
    )
    assert done.returncode == (outcome not in ("passed", "unsupported"))


def test_a_right_answer_then_a_crash_is_no_pass(run):
    assert set(
        outcomes(run("conform", *RISING, "--json", "--", *script("right(); sys.exit(1)")))
    ) == {"crashed"}


def test_a_crash_after_an_answer_counts_against_that_case(run):
    solver = script(f"right(); line.strip() == {VICTIM.line!r} and os._exit(3)")
    cases = run("conform", "--id", THREE, "--persistent", "--json", "--", *solver).json()["cases"]
    assert [case["id"] for case in cases if case["outcome"] != "passed"] == [VICTIM.id]


@pytest.mark.parametrize(
    "command", [["conform", *RISING], ["fuzz", "--model", "allocation", "--seconds", 2]]
)
def test_a_bad_status_at_the_end_of_the_input_is_no_pass(run, command):
    done = run(*command, "--persistent", "--", *script("right()\nsys.exit(3)"))
    assert (done.returncode, "status 3" in done.stdout) == (1, True)


def test_a_crash_is_seen_though_sigchld_was_ignored(cli):
    ignoring = partial(signal.signal, signal.SIGCHLD, signal.SIG_IGN)
    done = cli(
        "conform", *RISING, "--json", "--", *script("right(); sys.exit(1)"), preexec_fn=ignoring
    )
    assert set(outcomes(done)) == {"crashed"}


def test_a_signal_just_as_a_solver_starts_leaves_no_process(cli, tmp_path):
    solver = "echo $$ >> pids; kill -TERM $PPID; exec sleep 99"
    assert cli("fuzz", "--", "sh", "-c", solver).returncode == 130
    assert all(map(is_gone, (tmp_path / "pids").read_text().split()))


def test_a_solver_that_leaves_after_each_answer_is_restarted(run):
    assert run("conform", *RISING, "--persistent", "--", *script("right(); break")).returncode == 0


def test_a_solver_that_never_reads_a_large_input_times_out(run):
    done = run(
        "conform",
        "--id",
        "multi-year/discrete/1500-years",
        "--id",
        "allocation/1500-enterprises",
        "--timeout",
        "0.3",
        "--json",
        "--",
        "sleep",
        "99",
    )
    assert outcomes(done) == ["timed-out"] * 2


def test_a_request_that_overfills_the_pipe_does_not_hold_up_the_runner():
    with closing(Child(["sleep", "99"])) as child:
        assert child.exchange(b"x" * 10**6, False, 0.2, Event()).trouble == "timed-out"
        assert child.unsent


def test_a_silent_solver_ends_the_run_early(run):
    done = run("conform", "--persistent", "--timeout", "0.3", "--", *script("pass"))
    assert done.returncode == 1
    assert "flush" in done.stdout
    assert "0 passed, 2 failed" in done.stdout


@pytest.mark.parametrize("body", ["print('Budget?')", "int(line)"])
def test_a_run_whose_first_replies_cannot_be_read_ends_and_points_to_the_probe(run, body):
    done = run("conform", "--", *script(body))
    passed, failed, skipped = map(int, done.stdout.splitlines()[-1].split()[::2])
    assert (done.returncode, passed) == (1, 0)
    assert failed < 20 < 700 < skipped
    assert "dpref probe -- " in done.stdout


def test_a_solver_that_can_read_one_model_alone_gets_every_case(run):
    solver = 'grep -q staged && echo \'{"status": "unsupported"}\''
    found = outcomes(run("conform", "--tag", "min", "--json", "--", "sh", "-c", solver))
    assert set(found) == {"crashed", "unsupported"}


def test_dprefs_own_fault_is_not_the_solvers(run, tmp_path, monkeypatch):
    spoilt = [
        evolve(v, answer=v.answer | {"value": "123456"}) if v == VICTIM else v for v in shipped()
    ]
    monkeypatch.setattr("dpref.oracle.cases.selection.shipped", lambda: spoilt)
    words = ["--id", THREE, "--junit", "report.xml", "--", *script("right()")]
    data = run("conform", "--json", *words).json()
    assert [case["outcome"] for case in data["cases"]] == ["passed", "oracle-fault", "passed"]
    assert (data["failed"], data["oracle_faults"], data["likely"]) == (0, 1, [])
    report = ElementTree.parse(tmp_path / "report.xml")
    assert [detail.get("type") for detail in report.iterfind(".//testcase/*")] == ["oracle-fault"]
    done = run("conform", *words)
    assert done.stdout.endswith("oracle-fault: 1\n2 passed, 0 failed, 1 skipped\n")
    assert (done.returncode, "wrong" in done.stdout.split()) == (1, False)


def test_children_are_not_left_behind(run, tmp_path):
    done = run(
        "conform",
        *RISING,
        "--json",
        "--",
        "sh",
        "-c",
        "sleep 99 & echo $! >> pids; echo '{\"value\": -1}'",
    )
    assert set(outcomes(done)) == {"wrong"}
    assert all(map(is_gone, (tmp_path / "pids").read_text().split()))


@pytest.mark.parametrize("command", ["conform", "fuzz"])
@pytest.mark.parametrize("number", sampled([signal.SIGINT, signal.SIGTERM, signal.SIGQUIT], 3))
def test_an_interrupt_leaves_no_process(tmp_path, command, number):
    words = [
        *DPREF,
        command,
        "--timeout",
        "60",
        "--",
        "sh",
        "-c",
        "sleep 99 & echo $$ $! >> pids; wait",
    ]
    with subprocess.Popen(
        words,
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    ) as running:
        while not (tmp_path / "pids").exists() and running.poll() is None:
            time.sleep(0.02)
        time.sleep(0.2)
        running.send_signal(number)
        assert (running.wait(30), running.stderr.read()) == (130, b"")
    assert all(map(is_gone, (tmp_path / "pids").read_text().split()))


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--", "./no-such-solver"], "cannot start"),
        (["--skip", "tis", "--", "true"], "did you mean 'ties'"),
        (["--id", "nothing", "--", "true"], "no vector"),
        (["--model", "staged", "--dialect", "matrix", "--", "true"], "no vector"),
        (["--junit", "no/folder.xml", "--", "true"], "cannot be written"),
    ],
)
def test_bad_usage(run, words, cause):
    done = run("conform", *words)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr


def test_a_run_in_which_nothing_passes_fails(run):
    done = run("conform", *RISING, "--json", "--", "echo", '{"status": "unsupported"}')
    assert (done.returncode, done.json()["skipped"], done.json()["failed"]) == (1, 6, 0)


def test_interpolated_plans_with_no_value_count_as_skipped(run):
    worst = '{"plan": [[0, 400], [0, 80], [0, 16]]}'
    done = run("conform", "--id", "*/interpolated/source-problem-4", "--", "echo", worst)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (1, "0 passed, 0 failed, 1 skipped")
    assert "only `value` tests the optimum" in done.stdout


def test_the_summary_and_its_command_and_the_reports(run, tmp_path):
    solver = script("print('<\\x1b>', file=sys.stderr); p['goal'] = 'max'; right()")
    (tmp_path / "solver.py").write_text(solver.pop())
    solver[-1] = "solver.py"
    flags = ["--id", "allocation/minimum*", "--id", "allocation/rising*", "--persistent"]
    done = run("conform", *flags, "--junit", "report.xml", "--", *solver)
    assert "Tags that all failures share: min" in done.stdout
    assert "<\\x1b>" in done.stdout
    command = done.stdout.partition("To repeat it: ")[2].partition("\n")[0]
    assert run(*shlex.split(command)[1:]).stdout.endswith("0 passed, 1 failed, 0 skipped\n")
    report, data = (
        ElementTree.parse(tmp_path / "report.xml"),
        run("conform", *flags, "--json", "-j", 3, "--", *solver).json(),
    )
    assert [case.get("name") for case in report.iter("testcase")] == [
        c["id"] for c in data["cases"]
    ]
    assert len(report.findall(".//failure")) == data["failed"] > 0


def test_known_failures(run, tmp_path):
    def excusing(text):
        (tmp_path / "known").write_bytes(text.encode("utf-8-sig"))
        flags = [
            "--id",
            "allocation/minimum",
            "--id",
            "allocation/rising",
            "--known-failures",
            "known",
        ]
        return run("conform", *flags, "--", *script("p['goal'] = 'max'; right()"))

    assert excusing("# ours\r\nallocation/minimum  # no min yet\r\n").returncode == 0
    assert excusing("allocation/minimum wrong").returncode == 0
    assert excusing("allocation/minimum crashed").returncode == excusing("").returncode == 1
    assert excusing("allocation/*").returncode == 0
    assert "unexpected-pass" in excusing("*/minimum\n*/ris*").stdout
    passing = excusing("allocation/minimum\nallocation/rising")
    assert passing.returncode == 1
    assert "unexpected-pass" in passing.stdout
    assert "known: line 2" in excusing("\nallocation/minimun").stderr


def test_the_manuals_cpp_solver_passes(run, tmp_path):
    needs("c++")
    subprocess.run(["c++", "-o", tmp_path / "solver", EXAMPLE.with_suffix(".cpp")], check=True)
    data = run("conform", "--dialect", "matrix", "--json", "--persistent", "--", "./solver").json()
    assert (data["passed"], data["failed"]) == (len(testing.vectors(tags=["matrix"])), 0)


@pytest.mark.thorough
def test_the_manuals_python_solver_confirms_the_large_allocations(run):
    data = run("conform", "--tag", "large", "--json", "--", sys.executable, EXAMPLE).json()
    expected = len(testing.vectors(models=["allocation"], tags=["large"]))
    assert (data["passed"], data["failed"]) == (expected, 0)


def test_the_pytest_helper():
    vector = testing.vectors(models=["chain"], skip=["infeasible"])[0]
    testing.check(lambda p: answer(dpref.loads(json.dumps(p))), vector)
    with pytest.raises(AssertionError, match="wrong-status"):
        testing.check(lambda p: {"status": "infeasible"}, vector)
