"""Charts as inline SVG. Positions are computed in fractions, so no value is too large to draw."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from html import escape
from itertools import cycle
from typing import TypeAlias

from dpref.exact import Number, rounded
from dpref.report.document import Chart, printable

Scale: TypeAlias = Callable[[Number], int]

# The colours of Okabe and Ito, which readers with colour blindness can tell apart.
COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#000000")
LEFT, RIGHT, TOP, BOTTOM = 64, 464, 12, 222


def svg(chart: Chart) -> str:
    body = "".join(_bars(chart) if chart.kind == "bars" else _curves(chart))
    return (
        f'<svg viewBox="0 0 490 268" role="img" aria-label="{escape(printable(chart.title))}">'
        f"{body}{_label((LEFT + RIGHT) // 2, 262, chart.axis)}</svg>"
    )


def _label(x: int, y: int, text: str, anchor: str = "middle") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{escape(printable(text))}</text>'


def _axis(values: Sequence[Number], start: int, stop: int) -> tuple[Scale, list[Fraction]]:
    """A scale that spans the values and zero, and its ticks: 1, 2 or 5 times a power of ten."""
    low, high = min(0, *values), max(0, *values)
    span = Fraction(high - low or 1)
    power = (span.numerator.bit_length() - span.denominator.bit_length()) * 30103 // 100000 - 3
    sizes = (m * Fraction(10) ** p for p in range(power, power + 6) for m in (1, 2, 5))
    tick = next(size for size in sizes if span <= 5 * size)
    ticks = [i * tick for i in range(low // tick, max(-(-high // tick), low // tick + 1) + 1)]
    return lambda v: round(start + (v - ticks[0]) * (stop - start) / (ticks[-1] - ticks[0])), ticks


def _grid(y: Scale, ticks: Sequence[Fraction]) -> Iterator[str]:
    for tick in ticks:
        yield f'<path d="M{LEFT} {y(tick)}H{RIGHT}" stroke="{"#ddd" if tick else "#555"}"/>'
        yield _label(LEFT - 6, y(tick) + 4, rounded(tick, 3), "end")


def _bars(chart: Chart) -> Iterator[str]:
    stacks = [[s.runs[0][i][1] for s in chart.series] for i in range(len(chart.ticks))]
    y, ticks = _axis([sum(stack) for stack in stacks], BOTTOM, TOP)
    yield from _grid(y, ticks)
    slot, every = Fraction(RIGHT - LEFT, len(stacks)), -(-len(stacks) // 10)
    letters = max(4, int(slot * every) // 8)
    for i, (stack, name) in enumerate(zip(stacks, chart.ticks, strict=True)):
        middle, half = round(LEFT + slot * i + slot / 2), max(1, min(30, int(slot / 3)))
        base: Number = 0
        for value, colour in zip(stack, cycle(COLOURS)):
            outline = f"M{middle - half} {y(base)}V{y(base + value)}h{2 * half}V{y(base)}z"
            yield f'<path d="{outline}" fill="{colour}"/>'
            base += value
        if i % every == 0:
            yield _label(middle, 240, name if len(name) <= letters else name[: letters - 1] + "…")


def _curves(chart: Chart) -> Iterator[str]:
    points = [point for series in chart.series for run in series.runs for point in run]
    x, across = _axis([p[0] for p in points], LEFT, RIGHT)
    y, ticks = _axis([p[1] for p in points], BOTTOM, TOP)
    yield from _grid(y, ticks)
    yield from (_label(x(tick), 240, rounded(tick, 3)) for tick in across)
    for i, (series, colour) in enumerate(zip(chart.series, cycle(COLOURS))):
        dot = f'r="{len(chart.series) - i + 2}" fill="{colour}"'  # smaller each time, to hide none
        for run in series.runs:
            if chart.kind == "lines" and run[0] != run[-1]:
                path = " ".join(f"{x(a)},{y(b)}" for a, b in run)
                yield f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="2"/>'
            else:
                yield from (f'<circle cx="{x(a)}" cy="{y(b)}" {dot}/>' for a, b in run)
