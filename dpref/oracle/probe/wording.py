"""The probe's report, as text and as JSON data."""

import re
from collections import Counter
from collections.abc import Sequence

from dpref.oracle.diagnose import reports, summary
from dpref.oracle.diagnose.summary import labelled, paragraphs
from dpref.oracle.diagnose.untested import untested
from dpref.oracle.probe.examination import Doubt, Report
from dpref.oracle.probe.kinds import KINDS
from dpref.oracle.probe.limits import Limit
from dpref.oracle.probe.samples import Reading
from dpref.oracle.run.outcomes import Outcome, Result
from dpref.oracle.run.replies import text_of
from dpref.oracle.run.runner import Run

PLAIN = "plain tables (whole incomes that start at 0 and never fall)"
MOST_LINES, LONGEST_LINE = 15, 200  # of a request or a reply that is shown

_HAPPENS: dict[Outcome, str] = {
    "wrong": "a wrong answer",
    "crashed": "a crash",
    "timed-out": "no answer in time",
    "unreadable": "a reply that cannot be read",
}
_DOUBTS: dict[Doubt, str] = {
    "no-dialect": "no way to talk to the program was found, so it has not been tested.",
    "misread": "it fails nearly every case, in no known way, so it probably expects other input.",
    "no-end": "the program answers, but then never ends properly, so it has not been tested.",
    "unread-plan": "its values are right, but it seems to print a plan that dpref cannot read.",
    "declined": "the program answered `unsupported` to nearly every case.",
    "oracle-fault": "dpref itself was at fault in some cases (oracle-fault).",
}
_BY_HAND = """\
You can tell dpref what it could not find, and it will search for the rest:
  --layout WORDS                 how the table is written, such as no-zero,columns
  --before TEXT, --after TEXT    a line to send first or last, such as the key of a menu;
                                 repeat the flag for each key
  --input-file F, --output-file F
                                 if it reads or writes a file
  --find-value REGEX             where the value is in the reply, such as 'Maximum: (\\S+)'
  --enterprises N, --budget N    if it works for one size only
  --call NAME                    to test a function in a Python file
If the table is written into the program's code, change the program so that it reads one."""
_CALL_BY_HAND = """\
Write the call yourself, as in --call 'invest(table, budget)'. It may use n, budget and table, and
must give the value, or the value and the plan. --layout says how the table is shaped."""
_REMEDIES: dict[Doubt, str] = {
    "no-end": "If it waits for a key, give that with --after TEXT. It must exit with status 0.",
    "unread-plan": "Say where the amounts are with --find-plan REGEX, such as 'gets (\\d+)'.",
}


def _cut(text: str) -> str:
    lines = text.strip().split("\n")
    if len(lines) > MOST_LINES:
        lines = [*lines[: MOST_LINES // 2], "...", *lines[-MOST_LINES // 2 :]]
    return "\n".join(re.sub(f"(.{{{LONGEST_LINE}}}).+", r"\1...", line) for line in lines)


def limit_text(limit: Limit) -> str:
    """The kind of problem, and what happens there."""
    failures = limit.failures
    ((outcome, count),) = Counter(result.outcome for result in failures).most_common(1)
    example = next(result for result in failures if result.outcome == outcome)
    tried = summary.counted(len(limit.results), "case")
    text = f"{limit.name}: {_HAPPENS[outcome]} in {count} of {tried}."
    if outcome == "crashed":
        last_words = example.stderr.strip().rpartition("\n")[2]
        return _cut(f"{text} {last_words or example.message}")
    return text


def _opening(report: Report) -> list[str]:
    """The verdict and its scope."""
    if report.doubt:
        return [f"unknown: {_DOUBTS[report.doubt]}"]
    counts, sent = Run(list(report.results)).counts, len(report.results)
    failing = "; ".join(KINDS.get(limit.name, limit.name) for limit in report.limits)
    if report.verdict == "wrong":
        lines = [f"wrong on {PLAIN}: {counts['failed']} of {sent} cases failed."]
        return [*lines, f"It also fails on: {failing}."] if failing else lines
    assert report.domain.enterprises and report.domain.budget
    (_, n), (_, budget) = report.domain.enterprises, report.domain.budget
    lines = [f"right on {PLAIN}, up to {n} enterprises and a budget of {budget}."]
    if not failing:
        return [*lines, f"It passed {counts['passed']} cases, and no limit was found."]
    return [*lines, f"But it fails on: {failing}.", f"It passed {counts['passed']} other cases."]


def _reading_text(reading: Reading, results: Sequence[Result]) -> list[str]:
    """What it was taken to solve. A reading that may be a fault is said to be so."""
    goal = "largest" if reading.goal == "max" else "smallest"
    spend = "the whole budget" if reading.spend == "all" else "at most the budget"
    answers = [result.answer for result in results if isinstance(result.answer, dict)]
    judged = [
        f"the {key}" for key in ("value", "plan") if any(a.get(key) is not None for a in answers)
    ]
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
    if len(judged) == 1:
        return [
            *lines,
            f"Only {judged[0]} was judged, since nothing else was found in its replies.",
        ]
    return [*lines, "Both its value and its plan were judged."] if judged else lines


def _example_text(report: Report) -> str:
    example = report.example
    if not example:
        return ""
    answer = example.vector.answer
    parts = {
        "input": _cut(report.solver.dialect.request(example.vector)),
        "reply": _cut(example.output) or "(nothing)",
        "right answer": f"{answer['value']}, by the plan {', '.join(answer['plan'])}",
        example.verdict.verdict if example.verdict else example.outcome: example.message,
        "stderr": _cut(example.stderr),
    }
    return f"The smallest failing input that was found:\n{labelled(parts)}"


def _doubt_text(report: Report) -> str:
    if report.doubt == "oracle-fault":
        return summary.oracle_fault_text(Run(list(report.results)).oracle_faults)
    if not (report.doubt and report.exchange):
        return ""
    request, reply = report.exchange
    parts = {
        "input": _cut(request),
        "reply": _cut(text_of(reply.output)) or "(nothing)",
        "ending": reply.detail,
        "stderr": _cut(reply.stderr),
    }
    by_hand = _CALL_BY_HAND if report.solver.dialect.call else _BY_HAND
    remedy = _REMEDIES.get(report.doubt)
    if report.doubt in ("no-dialect", "misread") or report.solver.dialect.call:
        remedy = by_hand
    return paragraphs(f"One of the requests, and its reply:\n{labelled(parts)}", remedy)


def _untested(report: Report) -> list[str]:
    """What failed was tested too."""
    if report.verdict != "right":
        return []
    passed = [result for result in report.results if result.outcome == "passed"]
    return untested(passed, besides=[limit.name for limit in report.limits])


def text_report(report: Report) -> str:
    """What `probe` prints."""
    opening = _opening(report)
    if report.reading:
        opening += _reading_text(report.reading, report.results)
    limits = [summary.safe_lines(f"  - {limit_text(limit)}") for limit in report.limits]
    repeat = summary.command(report.solver, report.domain, "conform")
    return paragraphs(
        "\n".join(opening),
        _doubt_text(report),
        "\n".join(["Its limits:", *limits]) if limits else "",
        summary.likely_text(report.likely),
        _example_text(report),
        summary.untested_text(_untested(report)),
        f"To repeat the test:\n  {repeat}" if report.verdict != "unknown" else "",
    )


def report_data(report: Report) -> dict[str, object]:
    """What `probe --json` prints."""
    run = Run(list(report.results))
    data: dict[str, object] = {
        "verdict": report.verdict,
        "flags": summary.flags_of(report.solver, report.domain),
        "limits": [*map(limit_text, report.limits)],
        "likely": reports.likely_data(report.likely),
        **run.counts,
    }
    if report.example:
        request = report.solver.dialect.request(report.example.vector)
        data["example"] = {"input": request, **reports.result_data(report.example)}
    if report.doubt:
        data["hint"] = paragraphs(_opening(report)[0], _doubt_text(report))
    if run.oracle_faults:
        data["oracle_faults"] = len(run.oracle_faults)
    if report.verdict == "right":
        data["untested"] = _untested(report)
    return data
