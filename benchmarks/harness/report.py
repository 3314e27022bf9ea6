"""The Markdown reports."""

import os
import platform
from collections.abc import Sequence
from pathlib import Path

from .bench import Bench, Target
from .measure import Run

FAILURES_SHOWN = 25


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def _cell(run: Run | None) -> str:
    if run is None:
        return ""
    memory = f", {run.megabytes:,.0f} MB" if run.megabytes else ""
    return "> " * run.timed_out + duration(run.seconds) + memory


def _table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows] if rows else []
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines)


def _verdict(target: Target) -> list[str]:
    return [target.goal, target.measured, {True: "met", False: "**missed**", None: "open"}[target.met]]


def _agreement(bench: Bench) -> str:
    return f"Answers compared: {bench.compared:,}. Failures: {len(bench.failures) or 'none'}."


def tools(bench: Bench) -> list[str]:
    return list(dict.fromkeys(tool for runs in bench.runs.values() for tool in runs))


def markdown(title: str, bench: Bench) -> str:
    """One suite: its measures, its targets, and what went wrong."""
    timed = tools(bench)
    others = list(dict.fromkeys(heading for columns in bench.columns.values() for heading in columns))
    rows = [
        [case, *(_cell(bench.runs.get(case, {}).get(tool)) for tool in timed), *(cells.get(h, "") for h in others)]
        for case, cells in bench.columns.items()
    ]
    parts = [
        f"## {title}" + " (quick scale)" * bench.quick,
        _table(["Case", *timed, *others], rows),
        _table(["Target", "Measured", "Verdict"], [_verdict(target) for target in bench.targets]),
        _agreement(bench),
        "\n".join(f"- **Failed:** {failure}" for failure in bench.failures[:FAILURES_SHOWN]),
        "\n".join(f"- {note}" for note in bench.notes),
    ]
    return "\n\n".join(filter(None, parts)) + "\n"


def _machine() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    model = next((line.partition(":")[2].strip() for line in lines if line.startswith("model name")), None)
    return f"{platform.system()} on {model or platform.machine()}, {os.cpu_count()} cores"


def summary(benches: dict[str, Bench], quick: bool) -> str:
    """Every target of the suites that ran, with links to their reports."""
    rows = [[name, *_verdict(target)] for name, bench in benches.items() for target in bench.targets]
    links = (f"- [{name}]({name}/report.md), [plot]({name}/plot.svg). {_agreement(b)}" for name, b in benches.items())
    parts = [
        "# Benchmarks" + " (quick scale)" * quick,
        f"{_machine()}. Times and peak memory are those of the whole process.",
        _table(["Suite", "Target", "Measured", "Verdict"], rows),
        "\n".join(links),
    ]
    return "\n\n".join(filter(None, parts)) + "\n"
