"""A run's results for a person, as JSON data, and as JUnit XML."""

import shlex
from collections import Counter
from typing import Any
from xml.etree import ElementTree

from dpref.exact import written
from dpref.files.syntax import json_text
from dpref.oracle.doubles import TOLERANCE
from dpref.oracle.features import TAGS
from dpref.oracle.protocol import Result, Solver, request
from dpref.oracle.runner import Run
from dpref.oracle.verdicts import verdict_data
from dpref.report.document import printable

MOST_LISTED = 20


def safe_lines(text: str) -> str:
    return "\n".join(map(printable, text.replace("\r\n", "\n").split("\n")))


def repeat_command(solver: Solver, *words: str) -> str:
    """The command line with these words, and the flags that this solver was run with."""
    flags = [
        *["--persistent"] * solver.persistent,
        *["--dialect", solver.dialect] * (solver.dialect != "json"),
        *["--timeout", written(solver.timeout or 0)] * bool(solver.timeout),
        *["--tolerance", written(solver.tolerance)] * (solver.tolerance != TOLERANCE),
    ]
    return shlex.join(["dpref", *words, *flags, "--", *solver.command])


def in_full(result: Result, dialect: str = "json") -> str:
    """Everything about one failure."""
    vector = result.vector
    parts = {
        "case is for": vector.purpose,
        "problem": vector.line,
        "sent as": request(vector, dialect).strip() if dialect != "json" else "",
        "expected": json_text(vector.answer),
        "answered": result.output,
        result.verdict.verdict if result.verdict else result.outcome: result.message,
        "stderr": result.stderr.strip(),
    }
    if result.outcome == "unexpected-pass":
        parts = {result.outcome: result.message}
    lines = (
        f"  {label + ':':14}" + text.replace("\n", "\n" + " " * 16)
        for label, text in parts.items()
        if text
    )
    return safe_lines("\n".join(lines))


def shared_tags(run: Run) -> list[str]:
    """The tags that every failure has, other than those that every case has."""
    return [
        tag
        for tag in TAGS
        if run.failures
        and all(tag in r.vector.tags for r in run.failures)
        and not all(tag in r.vector.tags for r in run.results)
    ]


def text_summary(run: Run, solver: Solver) -> str:
    failures, lines = run.failures, []
    if failures:
        smallest = failures[0]
        lines += [f"{r.outcome:16}{r.vector.id}" for r in failures[:MOST_LISTED]]
        lines += [f"... and {len(failures) - MOST_LISTED} more"] * (len(failures) > MOST_LISTED)
        lines += [
            "",
            f"The smallest failure is {smallest.vector.id}:",
            in_full(smallest, solver.dialect),
            "",
        ]
        if not smallest.stderr and (noisy := next((r for r in failures if r.stderr), None)):
            lines += [f"Standard error in {noisy.vector.id}:", safe_lines(noisy.stderr.strip()), ""]
        lines.append(f"Tags that all failures share: {', '.join(shared_tags(run)) or 'none'}")
        command = repeat_command(solver, "conform", "--id", smallest.vector.id)
        lines += [f"To repeat it: {printable(command)}", ""]
    if run.hint:
        lines += [run.hint, ""]
    elif not failures and not run.succeeded:
        lines += ["Nothing passed, so the run fails.", ""]
    outcomes = Counter(r.outcome for r in run.results if r.outcome != "passed")
    lines += [", ".join(f"{outcome}: {n}" for outcome, n in outcomes.items())] * bool(outcomes)
    return "\n".join([*lines, ", ".join(f"{n} {word}" for word, n in run.counts.items())])


def result_data(result: Result) -> dict[str, Any]:
    data = {"outcome": result.outcome, **(verdict_data(result.verdict) if result.verdict else {})}
    if result.outcome != "passed":
        data |= {"message": result.message, "output": result.output, "stderr": result.stderr}
    return data


def run_data(run: Run) -> dict[str, Any]:
    cases = [{"id": r.vector.id, "tags": r.vector.tags, **result_data(r)} for r in run.results]
    hint = {"hint": run.hint} if run.hint else {}
    return {**run.counts, "shared_tags": shared_tags(run), **hint, "cases": cases}


def junit(run: Run, solver: Solver) -> bytes:
    """A wrong answer is a <failure>; a solver that gave none is an <error>."""
    kinds = {"wrong": "failure", "unexpected-pass": "failure"}
    kinds |= dict.fromkeys(("crashed", "timed-out", "unreadable"), "error")
    suite, counts = ElementTree.Element("testsuite", name="dpref"), Counter[str]()
    for result in run.results:
        id = result.vector.id
        case = ElementTree.SubElement(suite, "testcase", classname=id.partition("/")[0], name=id)
        if result.outcome != "passed":
            counts[kind := kinds.get(result.outcome, "skipped")] += 1
            message = printable(result.message.partition("\n")[0])
            detail = ElementTree.SubElement(case, kind, type=result.outcome, message=message)
            detail.text = None if kind == "skipped" else in_full(result, solver.dialect)
    totals = {
        "failures": counts["failure"],
        "errors": counts["error"],
        "skipped": counts["skipped"],
    }
    suite.attrib |= {key: str(n) for key, n in {"tests": len(run.results), **totals}.items()}
    root = ElementTree.Element("testsuites", suite.attrib)
    root.append(suite)
    ElementTree.indent(root)
    document: bytes = ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)
    return document
