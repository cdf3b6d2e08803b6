"""A run's results, for a person to read."""

import re
import shlex
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from textwrap import indent

from attrs import evolve

from dpref.files.syntax import json_text
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.tags import TAGS
from dpref.oracle.diagnose.diagnosis import Likely
from dpref.oracle.diagnose.findings import Findings
from dpref.oracle.judge.verdicts import UNTESTED
from dpref.oracle.run.dialect import Dialect
from dpref.oracle.run.outcomes import Result
from dpref.oracle.run.protocol import Solver
from dpref.oracle.run.runner import Run
from dpref.report.printable import printable

MOST_LISTED = 20
SILENT = (
    "The solver never answered, so the run ended early. Does it flush standard output after each "
    "answer? With --persistent it must also answer each line at once, since its input stays open; "
    "without, it must exit. If it is only slow, raise --timeout."
)


def safe_lines(text: str) -> str:
    """Text from outside, with its lines kept and any other control character spelt out."""
    return "\n".join(map(printable, text.replace("\r\n", "\n").split("\n")))


def paragraphs(*parts: str | None) -> str:
    """The parts that are not empty, with a blank line between them."""
    return "\n\n".join(filter(None, parts))


def counted(count: int, noun: str) -> str:
    """As in "1 failure" and "2 failures"."""
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def flags_of(solver: Solver, domain: Domain) -> list[str]:
    """The flags that declare this solver and this domain, but for what the dialect implies."""
    tags = tuple(tag for tag in domain.tags if tag not in solver.dialect.needed_tags)
    skip = tuple(tag for tag in domain.skip if tag not in solver.dialect.barred_tags)
    return [*solver.flags, *evolve(domain, tags=tags, skip=skip).flags]


def command(solver: Solver, domain: Domain, *words: str) -> str:
    """The command line that starts with these words, for this solver and this domain."""
    return printable(
        shlex.join(["dpref", *words, *flags_of(solver, domain), "--", *solver.command])
    )


def repeating(result: Result, solver: Solver, domain: Domain) -> str:
    """The command that sends this case alone."""
    within = domain if domain.is_narrowed else Domain(models=domain.models)
    return command(solver, within, "conform", "--id", result.vector.id)


def labelled(parts: Mapping[str, str]) -> str:
    """Each text that is not empty, in a column beside its label."""
    lines = [
        f"  {label + ':':14}" + text.replace("\n", "\n" + " " * 16)
        for label, text in parts.items()
        if text
    ]
    return safe_lines("\n".join(lines))


def in_full(result: Result, dialect: Dialect | None = None) -> str:
    """Everything about one failure."""
    if result.outcome == "unexpected-pass":
        return labelled({result.outcome: result.message})
    vector = result.seen
    is_respelt = dialect is not None and (dialect.matrix or dialect.call)
    return labelled(
        {
            "case is for": vector.purpose,
            "problem": vector.line,
            "sent as": dialect.request(result.vector).strip() if dialect and is_respelt else "",
            "expected": json_text(vector.answer),
            "answered": result.output,
            result.verdict.verdict if result.verdict else result.outcome: result.message,
            "stderr": result.stderr.strip(),
        }
    )


def shared_tags(run: Run) -> list[str]:
    """The tags that every failure has, other than those that every case has."""
    failures = run.failures

    def all_have(tag: str, results: Iterable[Result]) -> bool:
        return all(tag in result.vector.tags for result in results)

    return [t for t in TAGS if failures and all_have(t, failures) and not all_have(t, run.results)]


def likely_text(likely: Sequence[Likely]) -> str:
    """A paragraph for each fault, with a sentence on each line."""
    texts = []
    for i, one in enumerate(likely):
        opening = "Also likely" if i else "Likely fault"
        heading = f"{opening}: {one.fault}, which explains {counted(one.explains, 'failure')}."
        texts.append("\n".join([heading, *re.split(r"(?<=\.) ", one.message)]))
    return paragraphs(*texts)


def untested_text(untested: Sequence[str]) -> str:
    """The list of what a pass did not test."""
    return "\n".join(["Not tested:", *(f"  - {item}" for item in untested)]) if untested else ""


def outside_text(found: Findings, solver: Solver, name: str) -> str:
    """The kinds of case in which all failures lie, and the command `name` without them."""
    if not found.narrower:
        return ""
    kinds = ", or ".join(region.words for region in found.outside)
    advice = "If the solver was never meant for those, leave them out"
    return f"Every failure has {kinds}.\n{advice}: {command(solver, found.narrower, name)}"


def oracle_fault_text(faults: Sequence[Result]) -> str:
    """That dpref was at fault in these cases, and the smallest of them."""
    if not faults:
        return ""
    smallest = min(faults, key=lambda result: result.size)
    return (
        f"In {counted(len(faults), 'case')} dpref itself is at fault (oracle-fault), so the solver "
        "was not judged there and the run cannot pass. The smallest is:\n" + in_full(smallest)
    )


def probe_advice(solver: Solver) -> str:
    """The command that finds out how to talk to this solver."""
    dialect = solver.dialect
    if dialect.call:
        return (
            "Check the expression of --call. Given a function's bare name, `dpref probe` finds it."
        )
    searched = solver.talking(matrix=False, layout=(), find_value=None, find_plan=None)
    return "If it solves the allocation problem, this finds out how to talk to it: " + command(
        searched, Domain(), "probe"
    )


def hint(run: Run, found: Findings, solver: Solver) -> str | None:
    """Advice, if the run proves less than it seems to."""
    outcomes = Counter(result.outcome for result in run.results)
    if run.early_end == "silent":
        return SILENT
    if run.early_end == "not-understood":
        return _not_understood(run, solver)
    if _may_be_misread(run, found, solver):
        doubt = "Most cases failed. The solver may expect another input, or reply in another form."
        return f"{doubt}\n{probe_advice(solver)}"
    if outcomes["untested"]:
        return f"Some answers had no value, and count as skipped. {UNTESTED}"
    return None


def _may_be_misread(run: Run, found: Findings, solver: Solver) -> bool:
    failed, passed = sum(result.failed for result in run.results), run.counts["passed"]
    if found.likely or found.outside or failed <= max(passed, 2):
        return False
    return solver.dialect.matrix or not any(r.outcome == "wrong" for r in run.results)


def _not_understood(run: Run, solver: Solver) -> str:
    first = min(run.failures, key=lambda result: result.size)
    lines = [
        f"None of the solver's first {len(run.failures)} replies could be read, so the run ended "
        "early. It was sent",
        indent(solver.dialect.request(first.vector).strip(), "    "),
        "and replied",
        indent(first.output or "(nothing)", "    "),
        first.message,
        indent(first.stderr.strip(), "    "),
        probe_advice(solver),
    ]
    return safe_lines("\n".join(filter(None, lines)))


def _failures_text(run: Run, found: Findings, solver: Solver, domain: Domain) -> str:
    failures = run.failures
    if found.likely:
        example, opening = found.likely[0].example, likely_text(found.likely)
        heading = f"The smallest case that shows it is {example.vector.id}:"
    else:
        example, opening = min(failures, key=lambda result: result.size), _listing(failures)
        heading = f"The smallest failure is {example.vector.id}:"
    noisy = next((result for result in failures if result.stderr), None)
    stderr = ""
    if noisy and not example.stderr:
        stderr = f"Standard error in {noisy.vector.id}:\n{safe_lines(noisy.stderr.strip())}"
    closing = [outside_text(found, solver, "conform")]
    if any(result.outcome == "wrong" for result in failures):
        closing.insert(0, f"Tags that all failures share: {', '.join(shared_tags(run)) or 'none'}")
    closing.append(f"To repeat it: {repeating(example, solver, domain)}")
    case = f"{heading}\n{in_full(example, solver.dialect)}"
    return paragraphs(opening, case, stderr, "\n".join(filter(None, closing)))


def _listing(failures: Sequence[Result]) -> str:
    lines = [f"{result.outcome:16}{result.vector.id}" for result in failures[:MOST_LISTED]]
    if len(failures) > MOST_LISTED:
        lines.append(f"... and {len(failures) - MOST_LISTED} more")
    if any(result.outcome == "wrong" for result in failures):
        lines.insert(0, "No catalogued fault explains these failures:")
    return "\n".join(lines)


def _counts_text(run: Run) -> str:
    """Scripts match the last line."""
    outcomes = Counter(r.outcome for r in run.results if r.outcome != "passed")
    by_outcome = ", ".join(f"{outcome}: {count}" for outcome, count in outcomes.items())
    totals = ", ".join(f"{count} {word}" for word, count in run.counts.items())
    return f"{by_outcome}\n{totals}".lstrip()


def text_summary(run: Run, found: Findings, solver: Solver, domain: Domain) -> str:
    """What `conform` prints."""
    if run.early_end == "not-understood":
        body = ""  # the hint shows a case
    elif run.failures:
        body = _failures_text(run, found, solver, domain)
    elif run.counts["passed"]:
        body = untested_text(found.untested)
    else:
        body = "Nothing passed, so the run fails."
    own_faults = oracle_fault_text(run.oracle_faults)
    return paragraphs(body, own_faults, hint(run, found, solver), _counts_text(run))
