"""What a suite works with: it runs commands, and records times, agreement, targets and notes."""

import argparse
import shutil
import statistics
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from .measure import Run, gnu_time, measure

T = TypeVar("T")
Word = str | Path | int | float


class Abandoned(Exception):
    """A step failed that the rest of the suite needs."""


@dataclass(frozen=True)
class Ratio:
    """A quotient of two measures. `bound` is "≥" or "≤" where a time-out cut one of them short."""

    value: float
    bound: str = ""

    @staticmethod
    def of_times(over: Run, under: Run) -> "Ratio":
        return Ratio(over.seconds / under.seconds, "≤" if under.timed_out else "≥" if over.timed_out else "")

    @staticmethod
    def of_memory(over: Run, under: Run) -> "Ratio | None":
        return Ratio(over.megabytes / under.megabytes) if over.megabytes and under.megabytes else None

    @staticmethod
    def geometric_mean(ratios: Sequence["Ratio"]) -> "Ratio | None":
        bounds = {ratio.bound for ratio in ratios} - {""}
        if not ratios or len(bounds) > 1:
            return None
        return Ratio(statistics.geometric_mean(ratio.value for ratio in ratios), "".join(bounds))

    @staticmethod
    def lowest(ratios: Iterable["Ratio | None"]) -> "Ratio | None":
        return min(filter(None, ratios), key=lambda ratio: ratio.value, default=None)

    @staticmethod
    def highest(ratios: Iterable["Ratio | None"]) -> "Ratio | None":
        return max(filter(None, ratios), key=lambda ratio: ratio.value, default=None)

    def at_least(self, goal: float) -> bool | None:
        met = self.value >= goal
        return None if self.bound == ("≤" if met else "≥") else met

    def at_most(self, goal: float) -> bool | None:
        met = self.value <= goal
        return None if self.bound == ("≥" if met else "≤") else met

    def __str__(self) -> str:
        digits = f"{self.value:,.0f}" if self.value >= 100 else f"{self.value:.3g}"
        return f"{self.bound} {digits}×".strip()


@dataclass(frozen=True)
class Target:
    goal: str
    measured: str
    met: bool | None


class Bench:
    """One run of one suite. `directory` is empty at the start, and is the place for the suite's files."""

    def __init__(self, options: argparse.Namespace, directory: Path) -> None:
        self.options = options
        self.directory = directory
        self.binary: Path = options.binary.resolve()
        self.quick: bool = options.quick
        self.seed: int = options.seed
        self.runs: dict[str, dict[str, Run]] = {}
        self.columns: dict[str, dict[str, str]] = {}
        self.targets: list[Target] = []
        self.notes: list[str] = []
        self.failures: list[str] = []
        self.compared = 0
        if gnu_time() is None:
            self.note("GNU time is not installed, so memory is not measured.")

    def scale(self, full: T, quick: T) -> T:
        return quick if self.quick else full

    def write(self, name: str, text: str) -> Path:
        path = self.directory / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    def data(self, folder: str) -> Path | None:
        """A folder under `--data`, or None with a note."""
        if self.options.data and (self.options.data / folder).is_dir():
            return Path(self.options.data / folder).resolve()
        self.note(f"Skipped `{folder}`: give `--data`, a folder that holds it.")
        return None

    def peer(self, program: str) -> str | None:
        """The path of a program, or None with a note."""
        if self.options.no_peers:
            self.note("Skipped the peers, as `--no-peers` asks.")
            return None
        path = shutil.which(program)
        if path is None:
            self.note(f"Skipped {program}: it is not installed.")
        return path

    def measure(self, command: Sequence[Word], timeout: float = 60, repeats: int | None = None) -> Run:
        return measure(command, timeout, repeats or self.scale(self.options.repeats, 1))

    def ceteris(self, *arguments: Word, timeout: float = 60, repeats: int | None = None) -> Run:
        return self.measure([self.binary, *arguments], timeout, repeats)

    def prepare(self, *arguments: Word) -> str:
        """The output of a run of ceteris that is not measured, and must succeed."""
        run = self.ceteris(*arguments, repeats=1)
        if run.status != 0:
            raise Abandoned(f"`ceteris {' '.join(map(str, arguments))}`: {run.complaint}")
        return run.stdout

    def record(self, case: str, tool: str, run: Run) -> Run:
        """Puts a run in the table, where a case is a row and a tool a column, and in the plot."""
        self.runs.setdefault(case, {})[tool] = run
        self.columns.setdefault(case, {})
        print(f"  {case}, {tool}: {'> ' * run.timed_out}{run.seconds:.3f} s", file=sys.stderr)
        return run

    def column(self, case: str, heading: str, value: object) -> None:
        """Puts any other figure in the table."""
        self.columns.setdefault(case, {})[heading] = str(value)

    def decided(self, case: str, run: Run) -> bool:
        """Whether ceteris answered. Anything else is a failure."""
        if run.status not in (0, 1):
            self.fail(f"{case}: {run.complaint}")
        return run.status in (0, 1)

    def agree(self, case: str, ours: Sequence[object], theirs: Sequence[object], source: str) -> bool:
        """Compares answers one by one. A difference is a failure."""
        self.compared += len(theirs)
        wrong = [index for index, (our, their) in enumerate(zip(ours, theirs, strict=False)) if our != their]
        if len(ours) != len(theirs):
            self.fail(f"{case}: ceteris gave {len(ours)} answers, and {source} {len(theirs)}.")
        elif wrong:
            first = f"number {wrong[0] + 1}, {ours[wrong[0]]} against {theirs[wrong[0]]}"
            self.fail(f"{case}: {len(wrong)} of {len(ours)} answers differ from {source}; the first is {first}.")
        return len(ours) == len(theirs) and not wrong

    def target(self, goal: str, measured: object, met: bool | None) -> None:
        """`met` is None where this run cannot tell."""
        self.targets.append(Target(goal, "not measured" if measured is None else str(measured), met))

    def _speed_target(self, goal: str, measured: object, met: bool | None) -> None:
        """After a failure the figure may lack its worst case, so it cannot show that the target is met."""
        self.target(goal, measured, None if met and self.failures else met)

    def at_least(self, goal: str, ratio: Ratio | None, least: float) -> None:
        self._speed_target(goal, ratio, ratio.at_least(least) if ratio else None)

    def at_most(self, goal: str, ratio: Ratio | None, most: float) -> None:
        self._speed_target(goal, ratio, ratio.at_most(most) if ratio else None)

    def within_memory(self, goal: str, runs: Iterable[Run], megabytes: float) -> None:
        peak = max((run.megabytes for run in runs if run.megabytes), default=None)
        self._speed_target(goal, peak and f"{peak:,.0f} MB", peak < megabytes if peak else None)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def fail(self, text: str) -> None:
        print(f"  FAILED {text}", file=sys.stderr)
        self.failures.append(text)

    def own_times(self) -> dict[str, float]:
        """The seconds of each finished run whose tool's name begins with "ceteris"."""
        runs = ((case, tool, run) for case, tools in self.runs.items() for tool, run in tools.items())
        return {
            f"{c}, {tool}": run.seconds for c, tool, run in runs if tool.startswith("ceteris") and not run.timed_out
        }

    def compare_with(self, earlier: dict[str, float]) -> None:
        ratios = [Ratio(seconds / earlier[key]) for key, seconds in self.own_times().items() if key in earlier]
        if ratios:
            self.at_most("at most 1.1× the earlier run's time, in geometric mean", Ratio.geometric_mean(ratios), 1.1)
