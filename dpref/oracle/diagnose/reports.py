"""A run's results for a program to read: as JSON data, and as JUnit XML."""

from collections import Counter
from collections.abc import Sequence
from xml.etree import ElementTree

from dpref.oracle.cases.domains import Domain
from dpref.oracle.diagnose import summary
from dpref.oracle.diagnose.diagnosis import Likely
from dpref.oracle.diagnose.findings import Findings
from dpref.oracle.judge.verdicts import verdict_data
from dpref.oracle.run.outcomes import Outcome, Result
from dpref.oracle.run.protocol import Solver
from dpref.oracle.run.runner import Run
from dpref.report.printable import printable

# A wrong answer is a <failure>, and a case that could not be judged is an <error>. The rest are
# <skipped>.
_JUNIT_ELEMENTS: dict[Outcome, str] = {
    "wrong": "failure",
    "unexpected-pass": "failure",
    "crashed": "error",
    "timed-out": "error",
    "unreadable": "error",
    "oracle-fault": "error",
}


def likely_data(likely: Sequence[Likely]) -> list[dict[str, object]]:
    """The value of the key `likely`."""
    return [
        {"fault": one.fault, "explains": one.explains, "message": one.message} for one in likely
    ]


def findings_data(found: Findings, solver: Solver, name: str) -> dict[str, object]:
    """The keys that `conform` and `fuzz` share. `name` is the command's."""
    data: dict[str, object] = {"likely": likely_data(found.likely)}
    if found.narrower:
        data["leave_out"] = summary.command(solver, found.narrower, name)
    if found.untested:
        data["untested"] = found.untested
    return data


def result_data(result: Result) -> dict[str, object]:
    """The outcome of one case, with what is needed to look into it unless it passed."""
    data: dict[str, object] = {"outcome": result.outcome}
    if result.verdict:
        data |= verdict_data(result.verdict)
    if result.outcome != "passed":
        data |= {"message": result.message, "output": result.output, "stderr": result.stderr}
    return data


def run_data(run: Run, found: Findings, solver: Solver, domain: Domain) -> dict[str, object]:
    """What `conform --json` prints."""

    def case(result: Result) -> dict[str, object]:
        entry = {"id": result.vector.id, "tags": result.vector.tags, **result_data(result)}
        if result.failed:
            entry["repeat"] = summary.repeating(result, solver, domain)
        return entry

    data: dict[str, object] = {**run.counts, "shared_tags": summary.shared_tags(run)}
    data |= findings_data(found, solver, "conform")
    if run.oracle_faults:
        data["oracle_faults"] = len(run.oracle_faults)
    hint = summary.hint(run, found, solver)
    if hint:
        data["hint"] = hint
    return data | {"cases": [*map(case, run.results)]}


def junit(run: Run, solver: Solver) -> bytes:
    """The report of `conform --junit`."""
    suite, counts = ElementTree.Element("testsuite", name="dpref"), Counter[str]()
    for result in run.results:
        id = result.vector.id
        case = ElementTree.SubElement(suite, "testcase", classname=id.partition("/")[0], name=id)
        if result.outcome == "passed":
            continue
        element = _JUNIT_ELEMENTS.get(result.outcome, "skipped")
        counts[element] += 1
        message = printable(result.message.partition("\n")[0])
        detail = ElementTree.SubElement(case, element, type=result.outcome, message=message)
        if element != "skipped":
            detail.text = summary.in_full(result, solver.dialect)
    totals = {
        "tests": len(run.results),
        "failures": counts["failure"],
        "errors": counts["error"],
        "skipped": counts["skipped"],
    }
    suite.attrib |= {key: str(count) for key, count in totals.items()}
    root = ElementTree.Element("testsuites", suite.attrib)
    root.append(suite)
    ElementTree.indent(root)
    document: bytes = ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)
    return document
