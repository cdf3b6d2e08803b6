"""A run's results for a program to read: as JSON data, and as JUnit XML."""

from collections import Counter
from xml.etree import ElementTree

from dpref.oracle.cases.domains import Domain
from dpref.oracle.diagnose import summary
from dpref.oracle.diagnose.commands import command, repeating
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


def findings_data(found: Findings, solver: Solver, domain: Domain, name: str) -> dict[str, object]:
    """The keys that `conform`, `fuzz` and `probe` share. `name` is the command's."""

    def example_data(example: Result) -> dict[str, object]:
        sender = summary.sender_of(example, found, solver)
        request = sender.dialect.request(example.vector)
        return {
            "input": request,
            **result_data(example),
            "repeat": repeating(example, sender, domain),
        }

    data: dict[str, object] = {
        "likely": [
            {"fault": one.fault, "explains": one.explains, "message": one.message}
            for one in found.likely
        ],
        "limits": [*map(summary.limit_line, found.limits)],
        "limit_examples": [example_data(limit.example) for limit in found.limits],
    }
    if found.example:
        data["example"] = example_data(found.example)
    if cause := summary.common_cause(found):
        data["hint"] = cause
    if found.narrower:
        data["leave_out"] = command(solver, found.narrower, name)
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


def run_data(
    run: Run, found: Findings, solver: Solver, domain: Domain, name: str
) -> dict[str, object]:
    """The counts, the findings and any advice."""
    data: dict[str, object] = {**run.counts, **findings_data(found, solver, domain, name)}
    if run.oracle_faults:
        data["oracle_faults"] = len(run.oracle_faults)
    hint = summary.hint(run, found, solver, domain)
    return data | {"hint": hint} if hint else data


def case_data(result: Result, solver: Solver, domain: Domain) -> dict[str, object]:
    """An entry of `cases`."""
    entry = {"id": result.vector.id, "tags": result.vector.tags, **result_data(result)}
    return entry | {"repeat": repeating(result, solver, domain)} if result.failed else entry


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
            detail.text = summary.labelled(summary.case_parts(result, solver.dialect))
    totals = {
        "tests": len(run.results),
        "failures": counts["failure"],
        "errors": counts["error"],
        "skipped": counts["skipped"],
    }
    suite.attrib |= {key: str(count) for key, count in totals.items()}
    of_the_root = {key: value for key, value in suite.attrib.items() if key != "skipped"}
    root = ElementTree.Element("testsuites", of_the_root)  # as in the schema that Jenkins uses
    root.append(suite)
    ElementTree.indent(root)
    document: bytes = ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)
    return document
