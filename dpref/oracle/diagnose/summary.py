"""Findings, for a person to read. `conform`, `fuzz` and `probe` all report through this."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from textwrap import indent

from attrs import evolve

from dpref.exact import written
from dpref.files.syntax import json_text
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.tags import TAGS
from dpref.oracle.diagnose.commands import command, repeating
from dpref.oracle.diagnose.diagnosis import Likely
from dpref.oracle.diagnose.findings import Findings
from dpref.oracle.diagnose.limits import Limit, Limits
from dpref.oracle.judge.verdicts import UNTESTED
from dpref.oracle.run.dialect import Dialect
from dpref.oracle.run.names import MARKOV_NAMES
from dpref.oracle.run.outcomes import Outcome, Result
from dpref.oracle.run.protocol import Solver
from dpref.oracle.run.runner import Run
from dpref.report.printable import printable_lines

MOST_LISTED = 20
MOST_LINES, LONGEST_LINE = 16, 600  # of a request or a reply that is shown
SILENT = (
    "The solver never answered, so the run ended early. Does it flush standard output after each "
    "answer? With --persistent it must also answer each line at once, since its input stays open; "
    "without, it must exit. If it is only slow, raise --timeout."
)
WRONG_PLANS = (
    "The value is right, and only the plan is wrong. Look at where the plan is read off: at the "
    "state that is carried from one step to the next, and at which tied choice is taken."
)
_HAPPENS: dict[Outcome, str] = {
    "wrong": "a wrong answer",
    "crashed": "a crash",
    "timed-out": "no answer in time",
    "unreadable": "a reply that cannot be read",
}


def paragraphs(*parts: str | None) -> str:
    """The parts that are not empty, with a blank line between them."""
    return "\n\n".join(filter(None, parts))


def counted(count: int, noun: str) -> str:
    """As in "1 failure" and "2 failures"."""
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def shortened(text: str) -> str:
    """The start and the end of a long text."""
    lines = text.strip().split("\n")
    if len(lines) > MOST_LINES:
        lines = [*lines[: MOST_LINES // 2], "...", *lines[-MOST_LINES // 2 :]]
    return "\n".join(line[:LONGEST_LINE] + "..." * (len(line) > LONGEST_LINE) for line in lines)


def labelled(parts: Mapping[str, str]) -> str:
    """Each text that is not empty, in a column beside its label."""
    lines = [
        f"  {label + ':':14}" + text.replace("\n", "\n" + " " * 16)
        for label, text in parts.items()
        if text
    ]
    return printable_lines("\n".join(lines))


def case_parts(result: Result, dialect: Dialect) -> dict[str, str]:
    """Everything about one failure, by its label."""
    if result.outcome == "unexpected-pass":
        return {result.outcome: result.message}
    return {
        "case is for": result.vector.purpose,
        "input": dialect.request(result.vector).strip(),
        "reply": result.output,
        "right answer": _right_answer(result.seen.answer),
        result.verdict.verdict if result.verdict else result.outcome: result.message,
        "stderr": result.stderr.strip(),
    }


def _right_answer(answer: Mapping[str, object]) -> str:
    plan = answer.get("plan")
    if isinstance(plan, list) and all(isinstance(control, str) for control in plan):
        return f"{answer['value']}, by the plan {', '.join(plan)}"
    if "policy" in answer and "values" not in answer:  # its rows are too many to read here
        return str(answer["value"])
    return json_text({key: part for key, part in answer.items() if key != "optimal_actions"})


def _case_text(heading: str, result: Result, dialect: Dialect) -> str:
    parts = {label: shortened(text) for label, text in case_parts(result, dialect).items()}
    return f"{heading}\n{labelled(parts)}"


def findings_text(found: Findings, solver: Solver, domain: Domain) -> str:
    """The likely faults, a failure in full, the limits, and what was not tested."""
    example = ""
    if found.example:
        sender = sender_of(found.example, found, solver)
        case = _case_text(
            "The smallest failing input that was found:", found.example, sender.dialect
        )
        example = f"{case}\nTo repeat it: {repeating(found.example, sender, domain)}"
    limits = [_limit_text(limit, found, solver, domain) for limit in found.limits]
    gaps = "\n".join(["Not tested:", *(f"  - {item}" for item in found.untested)])
    likely = [_likely_text(one, rank) for rank, one in enumerate(found.likely)]
    return paragraphs(
        common_cause(found), *likely, example, *limits, gaps if found.untested else ""
    )


def common_cause(found: Findings) -> str:
    """What all the failures have in common, if that is plain to see."""
    if found.rounded_within:
        return (
            "Every wrong value is the optimum, rounded. Print more digits, or allow for the "
            f"rounding with --epsilon {written(found.rounded_within)}."
        )
    return WRONG_PLANS if found.only_plans_are_wrong else ""


def sender_of(example: Result, found: Findings, solver: Solver) -> Solver:
    """The solver, in the dialect in which this failure was sent."""
    dialects = (limit.dialect for limit in found.limits if limit.example is example)
    return evolve(solver, dialect=next(dialects, None) or solver.dialect)


def _likely_text(likely: Likely, rank: int) -> str:
    opening = "Also likely" if rank else "Likely fault"
    heading = f"{opening}: {likely.fault}, which explains {counted(likely.explains, 'failure')}."
    return "\n".join([heading, *re.split(r"(?<=\.) ", likely.message)])


def limit_line(limit: Limit) -> str:
    """The name of a limit, and what happens there."""
    where = "" if limit.words == limit.name else f" on {limit.words}"
    return f"{limit.name}: {_HAPPENS[limit.example.outcome]}{where}."


def _limit_text(limit: Limit, found: Findings, solver: Solver, domain: Domain) -> str:
    example, sender = limit.example, sender_of(limit.example, found, solver)
    heading = f"Limit: {_HAPPENS[example.outcome]} on {printable_lines(limit.words)}"
    if example is found.example:
        return f"{heading}, as above."
    word = example.verdict.verdict if example.verdict else example.outcome
    parts = {
        "input": shortened(sender.dialect.request(example.vector)),
        word: example.message.partition("\n")[0],
        "fails in": repeating(example, sender, domain),
    }
    return f"{heading}.\n{labelled(parts)}"


def leave_out_text(found: Findings, solver: Solver, domain: Domain, name: str) -> str:
    """The command `name` without the limits, but for those that would hide a likely fault."""
    examples = [one.example for one in found.likely if one.fault != "size-limit"]
    if examples and found.example:  # which is the first of them, shrunk
        examples[0] = found.example
    harmless = [
        limit
        for limit in found.limits
        if not any(Limits([limit]).hold(example.vector, domain) for example in examples)
    ]
    inside = Limits(harmless).left_out(domain)
    if not (harmless and inside):
        return ""
    kinds = "; ".join(limit.words for limit in harmless)
    advice = f"If the solver was never meant for these, leave them out: {kinds}."
    return f"{advice}\n  {command(solver, inside, name)}"


def shared_tags(run: Run) -> list[str]:
    """The tags that every failure has, other than those that every case has."""
    failures = run.failures

    def all_have(tag: str, results: Iterable[Result]) -> bool:
        return all(tag in result.vector.tags for result in results)

    return [t for t in TAGS if failures and all_have(t, failures) and not all_have(t, run.results)]


def oracle_fault_text(faults: Sequence[Result]) -> str:
    """That dpref was at fault in these cases, and the smallest of them."""
    if not faults:
        return ""
    smallest = min(faults, key=lambda result: result.size)
    return (
        f"In {counted(len(faults), 'case')} dpref itself is at fault (oracle-fault), so the solver "
        "was not judged there and the run cannot pass. The smallest is:\n"
        + labelled(case_parts(smallest, Dialect()))
    )


def _probe_advice(solver: Solver, domain: Domain) -> str:
    """The command that finds out how to talk to this solver, if the probe can."""
    call = solver.dialect.call
    if call and call.uses(MARKOV_NAMES):
        return "Check the expression of --call. It must give the values, or those and the policy."
    if call:
        return (
            "Check the expression of --call. Given a function's bare name, `dpref probe` finds it."
        )
    searched = solver.talking(
        matrix=False, layout=(), template=None, find_value=None, find_plan=None
    )
    if domain.sent is not None:
        like = Domain(like=domain.like, like_flags=domain.like_flags)
        return f"This finds out how to talk to it: {command(searched, like, 'probe')}"
    probing = command(searched, Domain(), "probe")
    return f"If it solves the allocation problem, this finds out how to talk to it: {probing}"


def hint(run: Run, found: Findings, solver: Solver, domain: Domain) -> str | None:
    """Advice, if the run proves less than it seems to."""
    untested = [result for result in run.results if result.outcome == "untested"]
    if run.early_end == "silent":
        return SILENT
    if run.early_end == "not-understood":
        return _not_understood(run, solver, domain)
    if _may_be_misread(run, found, solver):
        warning = (
            "Most cases failed. The solver may expect another input, or reply in another form."
        )
        return f"{warning}\n{_probe_advice(solver, domain)}"
    if untested:
        why = UNTESTED if untested[0].verdict else untested[0].message
        return f"Some answers could not be judged, and count as skipped. {why}"
    if run.evidence > 1 and not (run.succeeded or run.failures or run.oracle_faults):
        judged = f"{run.counts['passed']} of {len(run.results)} problems"
        remedy = "Narrow the search to what the solver supports, or raise --seconds."
        return f"The search fails: only {judged} were judged, too few for a pass. {remedy}"
    return None


def _may_be_misread(run: Run, found: Findings, solver: Solver) -> bool:
    failed, passed = sum(result.failed for result in run.results), run.counts["passed"]
    is_respelt = solver.dialect.matrix or solver.dialect.template is not None
    if found.likely or found.narrower or failed <= max(passed, 2):
        return False
    return is_respelt or not any(r.outcome == "wrong" for r in run.results)


def _not_understood(run: Run, solver: Solver, domain: Domain) -> str:
    first = min(run.failures, key=lambda result: result.size)
    lines = [
        f"None of the solver's first {len(run.failures)} replies could be read, so the run ended "
        "early. It was sent",
        indent(solver.dialect.request(first.vector).strip(), "    "),
        "and replied",
        indent(first.output or "(nothing)", "    "),
        first.message,
        indent(first.stderr.strip(), "    "),
        _probe_advice(solver, domain),
    ]
    return printable_lines("\n".join(filter(None, lines)))


def failures_text(run: Run, found: Findings) -> str:
    """The ids of the failures, if nothing explains them; and the tags that they share."""
    failures, lines = run.failures, []
    is_wrong = any(result.outcome == "wrong" for result in failures)
    if not (found.likely or found.narrower):
        lines += ["No catalogued fault explains these failures:"] if is_wrong else []
        lines += [f"{result.outcome:16}{result.vector.id}" for result in failures[:MOST_LISTED]]
        if len(failures) > MOST_LISTED:
            lines.append(f"... and {len(failures) - MOST_LISTED} more")
    if is_wrong and shared_tags(run):
        lines.append(f"Tags that all failures share: {', '.join(shared_tags(run))}")
    noisy = next((result for result in failures if result.stderr), None)
    if noisy and not (found.example and found.example.stderr):
        lines += [f"Standard error in {noisy.vector.id}:", shortened(noisy.stderr)]
    return printable_lines("\n".join(lines))


def counts_text(run: Run) -> str:
    """Scripts match the last line."""
    outcomes = Counter(r.outcome for r in run.results if r.outcome != "passed")
    by_outcome = ", ".join(f"{outcome}: {count}" for outcome, count in outcomes.items())
    totals = ", ".join(f"{count} {word}" for word, count in run.counts.items())
    return f"{by_outcome}\n{totals}".lstrip()


def run_text(run: Run, found: Findings, solver: Solver, domain: Domain, name: str) -> str:
    """What the command `name` says of its run, before its last line."""
    return paragraphs(
        findings_text(found, solver, domain),
        leave_out_text(found, solver, domain, name),
        oracle_fault_text(run.oracle_faults),
        hint(run, found, solver, domain),
    )
