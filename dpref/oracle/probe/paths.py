"""Where a value or a plan may stand in what a Python function returns.

A path is spelt as Python, in which `r` is the result.
"""

import json
from collections.abc import Iterator, Sequence
from typing import Any

from dpref.oracle.probe.extractors import Extractor, Plans, Probed, Values, as_plan, as_value

DEEPEST, WIDEST = 3, 4
_ATTRIBUTES = "<attributes>"  # the one key of an object that is no container


def _parts(item: Any, path: str = "r", depth: int = 0) -> Iterator[tuple[str, Any, int]]:
    """The item and what lies inside it, each with its path and its depth."""
    yield path, item, depth
    inside: dict[str, Any] = {}
    if isinstance(item, list) and item:
        inside = {f"[{i}]": part for i, part in enumerate(item[:WIDEST])} | {"[-1]": item[-1]}
    elif isinstance(item, dict) and _ATTRIBUTES in item:
        inside = {f".{name}": part for name, part in item[_ATTRIBUTES].items()}
    elif isinstance(item, dict):
        inside = {f"[{key!r}]": part for key, part in item.items() if not key.isdigit()}
    for step, part in inside.items() if depth < DEEPEST else ():
        yield from _parts(part, path + step, depth + 1)


def _as_plans(path: str, item: Any, n: int) -> Iterator[tuple[str, object]]:
    """A list; one with an unused entry 0; or amounts by enterprise, in a dict or as pairs."""
    if isinstance(item, list):
        yield path, item
        yield f"{path}[1:]", item[1:] if item[:1] in ([0], [None]) else None
        if all(isinstance(pair, list) and len(pair) == 2 for pair in item):
            path, item = f"dict({path})", {str(key): amount for key, amount in item}
    if isinstance(item, dict):
        for first, numbers in ((0, "range(n)"), (1, "range(1, n + 1)")):
            keys = [str(first + i) for i in range(n)]
            if set(item) <= set(keys):
                yield f"[{path}.get(k, 0) for k in {numbers}]", [item.get(k, 0) for k in keys]
        if not any(key.isdigit() for key in item):
            yield (
                f"[x for _, x in sorted({path}.items(), key=lambda e: (len(e[0]), e[0]))]",
                [item[key] for key in sorted(item, key=lambda key: (len(key), key))],
            )


def extractors_in(
    samples: Sequence[Probed], texts: Sequence[str]
) -> tuple[list[Values], list[Plans]]:
    """The extractors of the results, which are given as JSON."""
    values: list[dict[str, object]] = []
    plans: list[dict[str, object]] = []
    depths: dict[str, int] = {}
    for sample, text in zip(samples, texts, strict=True):
        parts = list(_parts(json.loads(text)))
        values.append({path: item for path, item, _ in parts})
        plans.append(
            {p: plan for path, item, _ in parts for p, plan in _as_plans(path, item, sample.n)}
        )
        depths |= {path: depth for path, _, depth in parts}
    plan_paths = dict.fromkeys(path for found in plans for path in found)
    return (
        [
            Extractor(path, [as_value(v.get(path)) for v in values], depths[path] <= 1)
            for path in depths
        ],
        [Extractor(path, [as_plan(found.get(path)) for found in plans]) for path in plan_paths],
    )


def picking(expression: str, value: Values | None, plan: Plans | None) -> str:
    """An expression that gives the value and the plan as --call expects them."""
    picked = [extractor.spelling for extractor in (value, plan) if extractor]
    if len(picked) == 1 and picked[0].startswith("r"):
        return expression + picked[0][1:]
    return f"(lambda r: ({', '.join(picked)}))({expression})"
