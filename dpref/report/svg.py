"""Charts as inline SVG. Positions are computed in fractions, so no value is too large to draw."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from html import escape
from itertools import cycle
from math import ceil, floor

from attrs import frozen

from dpref.exact import Number, rounded
from dpref.report.document import Chart
from dpref.report.printable import printable

# The colours of Okabe and Ito, which readers with colour blindness can tell apart.
COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#000000")
LEFT, RIGHT, TOP, BOTTOM = 64, 464, 12, 222
TICK_LINE, AXIS_LINE = 240, 262  # where the labels under the plot stand
LETTER_WIDTH = 8
MOST_BAR_LABELS = 10
LOG10_OF_2 = Fraction(30103, 100000)


@frozen(eq=False, repr=False)
class _Axis:
    """The first tick is drawn at `start`, and the last at `stop`."""

    ticks: Sequence[Fraction]
    start: int
    stop: int

    def at(self, value: Number) -> int:
        share = (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return round(self.start + share * (self.stop - self.start))


def svg(chart: Chart) -> str:
    """The picture alone; its title and its key are left to the page."""
    body = "".join(_bars(chart) if chart.kind == "bars" else _curves(chart))
    return (
        f'<svg viewBox="0 0 490 268" role="img" aria-label="{escape(printable(chart.title))}">'
        f"{body}{_label((LEFT + RIGHT) // 2, AXIS_LINE, chart.axis)}</svg>"
    )


def _label(x: int, y: int, text: str, anchor: str = "middle") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{escape(printable(text))}</text>'


def _ticks(values: Sequence[Number]) -> list[Fraction]:
    """Two or more round numbers, evenly spaced, that span the values and zero."""
    low, high = min(0, *values), max(0, *values)
    gap = _round_gap(Fraction(high - low or 1))
    first = floor(low / gap)
    last = max(ceil(high / gap), first + 1)
    return [i * gap for i in range(first, last + 1)]


def _round_gap(span: Fraction) -> Fraction:
    """The least of 1, 2 or 5 times a power of ten that cuts the span into at most five parts."""
    bits = span.numerator.bit_length() - span.denominator.bit_length()
    magnitude = floor(bits * LOG10_OF_2)  # the span's power of ten, give or take one
    powers = (Fraction(10) ** p for p in range(magnitude - 3, magnitude + 3))
    gaps = (m * power for power in powers for m in (1, 2, 5))
    return next(gap for gap in gaps if span <= 5 * gap)


def _grid(y: _Axis) -> Iterator[str]:
    for tick in y.ticks:
        colour = "#555" if tick == 0 else "#ddd"
        yield f'<path d="M{LEFT} {y.at(tick)}H{RIGHT}" stroke="{colour}"/>'
        yield _label(LEFT - 6, y.at(tick) + 4, rounded(tick, 3), "end")


def _bars(chart: Chart) -> Iterator[str]:
    stacks = [[s.runs[0][i][1] for s in chart.series] for i in range(len(chart.ticks))]
    y = _Axis(_ticks([sum(stack) for stack in stacks]), BOTTOM, TOP)
    yield from _grid(y)
    slot = Fraction(RIGHT - LEFT, len(stacks))
    half_width = max(1, min(30, int(slot / 3)))
    bars_per_label = ceil(Fraction(len(stacks), MOST_BAR_LABELS))
    letters = max(4, int(slot * bars_per_label) // LETTER_WIDTH)
    for i, (stack, name) in enumerate(zip(stacks, chart.ticks, strict=True)):
        middle = round(LEFT + slot * i + slot / 2)
        yield from _stack(stack, y, middle - half_width, 2 * half_width)
        if i % bars_per_label == 0:
            short = name if len(name) <= letters else name[: letters - 1] + "…"
            yield _label(middle, TICK_LINE, short)


def _stack(values: Sequence[Number], y: _Axis, left: int, width: int) -> Iterator[str]:
    base: Number = 0
    for value, colour in zip(values, cycle(COLOURS)):
        bottom, top = y.at(base), y.at(base + value)
        yield f'<path d="M{left} {bottom}V{top}h{width}V{bottom}z" fill="{colour}"/>'
        base += value


def _curves(chart: Chart) -> Iterator[str]:
    points = [point for series in chart.series for run in series.runs for point in run]
    x = _Axis(_ticks([across for across, _ in points]), LEFT, RIGHT)
    y = _Axis(_ticks([up for _, up in points]), BOTTOM, TOP)
    yield from _grid(y)
    yield from (_label(x.at(tick), TICK_LINE, rounded(tick, 3)) for tick in x.ticks)
    for i, (series, colour) in enumerate(zip(chart.series, cycle(COLOURS))):
        radius = len(chart.series) - i + 2  # smaller each time, so that no dot hides another
        for run in series.runs:
            places = [(x.at(across), y.at(up)) for across, up in run]
            if chart.kind == "lines" and run[0] != run[-1]:
                path = " ".join(f"{a},{b}" for a, b in places)
                yield f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="2"/>'
            else:
                for a, b in places:
                    yield f'<circle cx="{a}" cy="{b}" r="{radius}" fill="{colour}"/>'
