"""The command `fuzz`."""

import json
import random
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import islice

from attrs import frozen

from dpref.cli.domain_flags import declared, domain_flags, like_flags
from dpref.cli.solver_flags import seconds, solver_flags
from dpref.cli.streams import note, status_line
from dpref.errors import DprefError
from dpref.files.problems import to_data
from dpref.files.syntax import json_text
from dpref.oracle.cases.selection import seeded
from dpref.oracle.diagnose import reports, summary
from dpref.oracle.diagnose.coverage import cases
from dpref.oracle.diagnose.findings import Findings, findings
from dpref.oracle.judge.verdicts import UNTESTED
from dpref.oracle.run import runner
from dpref.oracle.run.outcomes import Outcome, Result
from dpref.oracle.run.outline import check_call
from dpref.oracle.run.protocol import Solver

LEAST_JUDGED = 20  # of the problems of a search, for it to pass while it skipped others


def fuzz_flags(parser: ArgumentParser) -> None:
    """The flags of `fuzz`."""
    parser.usage = "dpref fuzz [flags] -- COMMAND..."
    solver_flags(parser)
    domain_flags(parser)
    add = parser.add_argument_group("the search").add_argument
    add("--exact", action="store_true", help="add cases that need more precision than doubles have")
    add("--seed", type=int, metavar="N", help="repeat an earlier search (default: a new one)")
    add(
        "--seconds",
        type=seconds,
        default=Fraction(25),
        help="how long to search for a failure and shrink it (default: 25)",
    )
    like_flags(parser)


@frozen
class _Search:
    """What a search came to."""

    seed: int
    results: Sequence[Result]
    failure: Result | None  # the smallest
    found: Findings

    @property
    def outcomes(self) -> Counter[Outcome]:
        return Counter(result.outcome for result in self.results)

    @property
    def oracle_faults(self) -> list[Result]:
        return [result for result in self.results if result.outcome == "oracle-fault"]

    @property
    def skipped(self) -> int:
        return sum(not result.failed and result.outcome != "passed" for result in self.results)

    @property
    def is_thin(self) -> bool:
        """Whether too few problems were judged for a pass to mean anything."""
        needed = LEAST_JUDGED if self.skipped else 1
        return self.outcomes["passed"] < needed


def fuzz(args: Namespace) -> int:
    """Search for a problem that a solver gets wrong."""
    try:
        from dpref.oracle.run import fuzzing
    except ImportError:
        raise DprefError(
            'fuzz needs Hypothesis: run pip install hypothesis, or pip install ".[fuzz]" '
            "in dpref's folder"
        ) from None
    solver, domain = declared(args)
    if domain.is_narrowed or solver.dialect.call:
        some = cases(domain, ["*/own"]) if domain.like else list(islice(seeded(domain), 10))
        if not some:
            raise domain.empty()
        check_call(solver, some)
    seed = random.randrange(10**6) if args.seed is None else args.seed
    with status_line(delay=0) as show:
        results = fuzzing.fuzz(
            solver, domain, seed, float(args.seconds), lambda n: show(f"{n} problems tried")
        )
    failure = fuzzing.smallest_failure(results)
    hangs = failure is not None and failure.outcome == "timed-out"
    found = findings(results, solver, domain, None if hangs else runner.ask)
    search = _Search(seed, results, failure, found)
    if args.json:
        for line in (_hint(search, solver) or "").splitlines():
            note(line)
        print(json_text(_data(search, solver)))
    else:
        print(_text(search, solver))
    return 1 if failure or search.is_thin or search.oracle_faults else 0


def _hint(search: _Search, solver: Solver) -> str | None:
    outcomes, failure = search.outcomes, search.failure
    if not failure and search.is_thin:
        judged = f"{outcomes['passed']} of {len(search.results)} problems"
        remedy = "Narrow the search to what the solver supports, or raise --seconds."
        advice = UNTESTED if outcomes["untested"] else remedy
        return f"The search fails: only {judged} were judged, too few for a pass. {advice}"
    if failure and not outcomes["passed"] and failure.outcome == "timed-out":
        return summary.SILENT
    if failure and not outcomes["passed"] and not outcomes["wrong"]:
        return f"None of the solver's replies could be read.\n{summary.probe_advice(solver)}"
    return None


def _data(search: _Search, solver: Solver) -> dict[str, object]:
    failure = search.failure
    data: dict[str, object] = {
        "problem": failure and to_data(failure.vector.problem),
        "seed": search.seed,
        "passed": search.outcomes["passed"],
        "unsupported": search.outcomes["unsupported"],
        "skipped": search.skipped,
        **reports.findings_data(search.found, solver, "fuzz"),
    }
    if failure and "exact" in failure.vector.tags:
        data["problem"] = json.loads(failure.vector.line)  # in which the numbers are strings
    hint = _hint(search, solver)
    if hint:
        data["hint"] = hint
    if search.oracle_faults:
        data["oracle_faults"] = len(search.oracle_faults)
        data["outcome"] = "oracle-fault"
    return data | reports.result_data(failure) if failure else data


def _text(search: _Search, solver: Solver) -> str:
    found, own_faults = search.found, summary.oracle_fault_text(search.oracle_faults)
    if search.failure:
        heading = f"The smallest failing problem found with --seed {search.seed}"
        case = (
            f"{heading}; `dpref solve` reads it:\n{summary.in_full(search.failure, solver.dialect)}"
        )
        outside = summary.outside_text(found, solver, "fuzz")
        parts = [summary.likely_text(found.likely), case, outside, own_faults]
        return summary.paragraphs(*parts, _hint(search, solver))
    if own_faults or search.is_thin:
        return own_faults or str(_hint(search, solver))
    passed, unsupported = search.outcomes["passed"], search.outcomes["unsupported"]
    ending = f"No failure was found with --seed {search.seed}; {passed} problems passed."
    if search.skipped:
        ending += f" Skipped: {search.skipped}, of which unsupported: {unsupported}."
    return summary.paragraphs(summary.untested_text(found.untested), ending)
