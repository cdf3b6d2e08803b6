"""The probe's report: its verdict and its scope, around the findings that any run has."""

from collections.abc import Iterator

from dpref.files.output_text import text_of
from dpref.oracle.cases.domains import Domain
from dpref.oracle.diagnose import reports, summary
from dpref.oracle.diagnose.bounds import AXES, sizes_in
from dpref.oracle.diagnose.commands import command, flags_of
from dpref.oracle.diagnose.summary import labelled, paragraphs, shortened
from dpref.oracle.probe.causes import Unknown
from dpref.oracle.probe.examination import Examined
from dpref.oracle.probe.samples import Reading
from dpref.oracle.probe.verdict import Report
from dpref.report.printable import printable_lines

PLAIN = "plain tables (whole incomes that start at 0 and never fall)"


def _verdict_lines(report: Report) -> list[str]:
    """The verdict; then the wrong answers; and last the limits at which it gives no answer."""
    examined, counts = report.examined, report.examined.run.counts
    scope = PLAIN if report.reading else "problems like the example"
    if report.verdict == "right":
        lines = [f"right on {scope}: it passed {counts['passed']} cases."]
    else:
        lines = [
            f"wrong on {scope}: {counts['failed']} of {len(examined.run.results)} cases failed."
        ]
    wrong = [limit.words for limit in examined.found.limits if not limit.example.is_broken]
    broken = [limit.words for limit in examined.found.limits if limit.example.is_broken]
    if wrong:
        lines.append(f"But it gives wrong answers on: {'; '.join(wrong)}.")
    if broken:
        lines.append(f"It gives no answer on: {'; '.join(broken)}.")
    if report.verdict == "right" and report.wrong_answers and not wrong:
        lines.append("Beyond those limits it also gave some wrong answers.")
    if report.verdict == "right" and report.reading:
        lines += _sizes_lines(examined)
    return lines


def _sizes_lines(examined: Examined) -> list[str]:
    """How far each size was tried, where it has no limit."""
    limited = {one.key for limit in examined.found.limits for one in limit.classes}
    sizes = [sizes_in(result) for result in examined.tried if result.outcome == "passed"]
    n, budget = (max(one.along(axis) for one in sizes) for axis in AXES)
    tried = {"enterprises": f"{n} enterprises", "budget": f"a budget of {budget}"}
    free = [words for axis, words in tried.items() if axis not in limited]
    on = "size" if len(free) == 2 else "the budget" if "enterprises" in limited else "enterprises"
    return (
        [f"No limit on {on} was found; dpref tried as far as {' and '.join(free)}."] if free else []
    )


def _scope_text(report: Report) -> str:
    """Which problem it was taken to solve, and what of its replies was judged."""
    domain, results = report.examined.domain, report.examined.tried
    lines = _reading_lines(report.reading) if report.reading else [*_ranges_lines(domain)]
    answers = [result.answer for result in results if isinstance(result.answer, dict)]
    judged = [key for key in ("value", "plan") if any(a.get(key) is not None for a in answers)]
    if judged == ["value", "plan"]:
        lines.append("Both its value and its plan were judged.")
    elif judged == ["value"]:
        lines.append("Only its value was judged. No plan could be read, so a plan was not judged.")
    elif judged:
        lines.append("Only its plan was judged, since no value was found in its replies.")
    return "\n".join([*lines, *report.notes])


def _reading_lines(reading: Reading) -> list[str]:
    """A reading that may be a fault is said to be so."""
    goal = "largest" if reading.goal == "max" else "smallest"
    spend = "the whole budget" if reading.spend == "all" else "at most the budget"
    lines = [f"It was taken to seek the {goal} total, spending {spend}."]
    if reading.goal == "min":
        lines.append("If it should seek the largest total, that is a fault: add --goal max.")
    if reading.spend == "at-most":
        lines.append("If it must spend the whole budget, add --spend all.")
    if reading.least:
        lines.append(
            f"It gives each enterprise at least {reading.least}. "
            "If an enterprise may get nothing, that is a fault: add --least 0."
        )
    return lines


def _ranges_lines(domain: Domain) -> Iterator[str]:
    if domain.vary:
        yield f"The ranges that were tried: {', '.join(map(str, domain.vary))}."
    for one in domain.vary:
        if one.bounds and not any(one.bounds):
            yield f"It was only ever sent {one}. To try others, add --vary {one}..3."


def _unknown_text(unknown: Unknown, report: Report) -> str:
    shown = ""
    if unknown.exchange:
        request, reply = unknown.exchange
        parts = {
            "input": request,
            "reply": text_of(reply.output).strip() or "(nothing)",
            "ending": reply.detail,
            "stderr": reply.stderr,
        }
        exchange = labelled({label: shortened(text) for label, text in parts.items()})
        shown = f"One of the requests, and its reply:\n{exchange}"
    opening = printable_lines(f"unknown: {unknown.cause}\n{unknown.remedy}".strip())
    return paragraphs(opening, shown, summary.oracle_fault_text(report.examined.run.oracle_faults))


def text_report(report: Report) -> str:
    """What `probe` prints."""
    if report.unknown:
        return _unknown_text(report.unknown, report)
    solver, examined = report.solver, report.examined
    return paragraphs(
        "\n".join(_verdict_lines(report)),
        summary.findings_text(examined.found, solver, examined.explored),
        _scope_text(report),
        f"To repeat the whole test:\n  {command(solver, examined.domain, 'conform')}",
    )


def report_data(report: Report) -> dict[str, object]:
    """What `probe --json` prints."""
    solver, examined = report.solver, report.examined
    data: dict[str, object] = {
        "verdict": report.verdict,
        "flags": flags_of(solver, examined.domain),
    }
    data |= examined.run.counts
    data |= reports.findings_data(examined.found, solver, examined.explored, "conform")
    if examined.run.oracle_faults:
        data["oracle_faults"] = len(examined.run.oracle_faults)
    if report.unknown:
        data["hint"] = _unknown_text(report.unknown, report)
    elif report.notes:
        data["hint"] = paragraphs(str(data.get("hint", "")), *report.notes)
    return data | {"untested": examined.found.untested} if report.verdict == "right" else data
