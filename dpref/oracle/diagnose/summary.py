"""A run's results for a person, as JSON data, and as JUnit XML."""

import re
import shlex
from collections import Counter
from xml.etree import ElementTree

from dpref.files.syntax import json_text
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.incomes import replaced
from dpref.oracle.cases.tags import TAGS
from dpref.oracle.diagnose.findings import Findings
from dpref.oracle.judge.verdicts import verdict_data
from dpref.oracle.run.dialect import Dialect
from dpref.oracle.run.protocol import FAILURES, Result, Solver
from dpref.oracle.run.runner import Run
from dpref.report.document import printable

MOST_LISTED = 20


def safe_lines(text: str) -> str:
    return "\n".join(map(printable, text.replace("\r\n", "\n").split("\n")))


def command(solver: Solver, domain: Domain, *words: str) -> str:
    """The command line with these words, for this solver and this domain."""
    flags = shlex.join(domain.flags)
    if solver.dialect.matrix:  # which implies these
        implied = {"matrix", *["income-at-zero"] * ("no-zero" in solver.dialect.layout)}
        own = {
            key: [t for t in getattr(domain, key) if t not in implied] for key in ("tags", "skip")
        }
        flags = shlex.join(replaced(domain, **own).flags)
    parts = shlex.join(["dpref", *words, *solver.flags]), flags, "--", shlex.join(solver.command)
    return printable(" ".join(filter(None, parts)))


def in_full(result: Result, dialect: Dialect | None = None) -> str:
    """Everything about one failure."""
    vector = result.vector
    parts = {
        "case is for": vector.purpose,
        "problem": vector.line,
        "sent as": dialect.request(vector).strip() if dialect and dialect.matrix else "",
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


def likely_lines(found: Findings) -> list[str]:
    lines = []
    for i, one in enumerate(found.likely):
        count = f"{one.explains} failure{'s' * (one.explains != 1)}"
        lines.append(
            f"{'Also likely' if i else 'Likely fault'}: {one.fault}, which explains {count}."
        )
        lines += [*re.split(r"(?<=\.) ", one.message), ""]
    return lines


def outside_lines(found: Findings, solver: Solver, name: str) -> list[str]:
    if not found.narrower:
        return []
    kinds = ", or ".join(region.words for region in found.outside)
    advice = "If the solver was never meant for those, leave them out"
    return [f"Every failure has {kinds}.", f"{advice}: {command(solver, found.narrower, name)}"]


def untested_lines(found: Findings) -> list[str]:
    return [f"Not tested: {', '.join(found.untested)}.", ""] if found.untested else []


def text_summary(run: Run, found: Findings, solver: Solver, domain: Domain) -> str:
    failures, lines = run.failures, likely_lines(found)
    lines += [safe_lines(found.hint), ""] if found.hint else []
    if failures:
        smallest = min(failures, key=lambda result: len(result.vector.line))
        smallest = found.likely[0].example if found.likely else smallest
        listed = [f"{r.outcome:16}{r.vector.id}" for r in failures[:MOST_LISTED]]
        listed += [f"... and {len(failures) - MOST_LISTED} more"] * (len(failures) > MOST_LISTED)
        wrong = any(r.outcome == "wrong" for r in failures) and not (found.likely or found.hint)
        lines += ["No catalogued fault explains these failures:"] * wrong
        what = "case that shows it" if found.likely else "failure"
        case = [f"The smallest {what} is {smallest.vector.id}:", in_full(smallest, solver.dialect)]
        lines += [*case, ""] if found.likely else [*listed, "", *case, ""]
        if not smallest.stderr and (noisy := next((r for r in failures if r.stderr), None)):
            lines += [f"Standard error in {noisy.vector.id}:", safe_lines(noisy.stderr.strip()), ""]
        lines.append(f"Tags that all failures share: {', '.join(shared_tags(run)) or 'none'}")
        lines += outside_lines(found, solver, "conform")
        within = domain if domain.is_narrowed else Domain()
        lines += [
            f"To repeat it: {command(solver, within, 'conform', '--id', smallest.vector.id)}",
            "",
        ]
    else:
        lines += untested_lines(found)
    if run.hint:
        lines += [run.hint, ""]
    elif not failures and not run.succeeded:
        lines += ["Nothing passed, so the run fails.", ""]
    outcomes = Counter(r.outcome for r in run.results if r.outcome != "passed")
    lines += [", ".join(f"{outcome}: {n}" for outcome, n in outcomes.items())] * bool(outcomes)
    return "\n".join([*lines, ", ".join(f"{n} {word}" for word, n in run.counts.items())])


def findings_data(found: Findings, solver: Solver, name: str) -> dict[str, object]:
    likely = [
        {"fault": f.fault, "explains": f.explains, "message": f.message} for f in found.likely
    ]
    more = {
        "leave_out": found.narrower and command(solver, found.narrower, name),
        "untested": found.untested,
    }
    return {"likely": likely, **{key: value for key, value in more.items() if value}}


def result_data(result: Result) -> dict[str, object]:
    data: dict[str, object] = {
        "outcome": result.outcome,
        **(verdict_data(result.verdict) if result.verdict else {}),
    }
    if result.outcome != "passed":
        data |= {"message": result.message, "output": result.output, "stderr": result.stderr}
    return data


def run_data(run: Run, found: Findings, solver: Solver, domain: Domain) -> dict[str, object]:
    def case(result: Result) -> dict[str, object]:
        id, within = result.vector.id, domain if domain.is_narrowed else Domain()
        again = (
            {"repeat": command(solver, within, "conform", "--id", id)}
            if result.outcome in FAILURES
            else {}
        )
        return {"id": id, "tags": result.vector.tags, **result_data(result), **again}

    hint = {"hint": run.hint or found.hint} if run.hint or found.hint else {}
    shared = {"shared_tags": shared_tags(run), **findings_data(found, solver, "conform")}
    return {**run.counts, **shared, **hint, "cases": [*map(case, run.results)]}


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
