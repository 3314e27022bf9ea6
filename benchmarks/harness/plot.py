"""The SVG plot of a suite: a row for each case and a dot for each tool, on logarithmic axes of time and memory."""

import math
from collections.abc import Callable
from html import escape

from .bench import Bench
from .measure import Run
from .report import duration, tools

# Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"]
ROW, PANEL, GAP, TOP, LETTER = 20, 340, 50, 90, 7


def _text(x: float, y: float, text: str, attributes: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {attributes}>{escape(text)}</text>'


def _dot(x: float, y: float, tool: int, hollow: bool = False) -> str:
    colour = COLOURS[tool % len(COLOURS)]
    fill = "none" if hollow else colour
    return f'<circle cx="{x:.1f}" cy="{y:.0f}" r="4" stroke="{colour}" fill="{fill}" fill-opacity="0.75"/>'


def _panel(
    bench: Bench, left: int, heading: str, value: Callable[[Run], float | None], label: Callable[[float], str]
) -> list[str]:
    order = tools(bench)
    dots = [
        (math.log10(amount), row, order.index(tool), run.timed_out)
        for row, runs in enumerate(bench.runs.values())
        for tool, run in runs.items()
        if (amount := value(run))
    ]
    if not dots:
        return []
    low, high = math.floor(min(dots)[0]), math.floor(max(dots)[0]) + 1
    step, bottom = PANEL / (high - low), TOP + ROW * len(bench.runs)
    parts = [_text(left, TOP - 12, heading, 'font-weight="bold"')]
    parts += [f'<path d="M{left} {TOP + ROW * (row + 0.5)}h{PANEL}" stroke="#eee"/>' for row in range(len(bench.runs))]
    for power in range(low, high + 1):
        x = left + (power - low) * step
        parts.append(f'<path d="M{x:.1f} {TOP}V{bottom}" stroke="#ccc"/>')
        parts.append(_text(x, bottom + 16, label(10.0**power), 'text-anchor="middle"'))
    return parts + [_dot(left + (x - low) * step, TOP + ROW * (row + 0.5), tool, cut) for x, row, tool, cut in dots]


def svg(title: str, bench: Bench) -> str:
    left = 25 + LETTER * max(map(len, bench.runs), default=0)
    parts, x = [_text(10, 22, title, 'font-size="15" font-weight="bold"')], 15
    for index, tool in enumerate(tools(bench)):
        parts += [_dot(x, 44, index), _text(x + 10, 48, tool)]
        x += 30 + LETTER * len(tool)
    parts += [_text(left - 12, TOP + ROW * row + 14, case, 'text-anchor="end"') for row, case in enumerate(bench.runs)]
    parts += _panel(bench, left, "Time (hollow: stopped)", lambda run: run.seconds, duration)
    parts += _panel(bench, left + PANEL + GAP, "Peak memory", lambda run: run.megabytes, lambda mb: f"{mb:g} MB")
    size = f'width="{max(x, left + 2 * (PANEL + GAP))}" height="{TOP + ROW * len(bench.runs) + 30}"'
    opening = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="12">'
    return "\n".join([opening, '<rect width="100%" height="100%" fill="white"/>', *parts, "</svg>\n"])
