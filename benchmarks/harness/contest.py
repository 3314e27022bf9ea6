"""Who solves more satisfiability problems in a few seconds each: ceteris or Konclude."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from . import owl
from .bench import Bench
from .konclude import Konclude
from .measure import Run

GOAL = "Goal"


@dataclass(frozen=True)
class Problem:
    """Whether the class `GOAL` is satisfiable. `satisfiable` is None where nobody knows beforehand."""

    file: Path
    satisfiable: bool | None


class Contest:
    def __init__(self, bench: Bench) -> None:
        self.bench = bench
        self.konclude = Konclude.find(bench)
        self.tools = ["ceteris", "Konclude"] if self.konclude else ["ceteris"]
        self.seconds = bench.scale(5, 1)
        self.solved: Counter[str] = Counter()
        self.unchecked = 0

    def _ask(self, tool: str, problem: Problem) -> tuple[Run, bool | None]:
        if self.konclude and tool == "Konclude":
            return self.konclude.satisfiable(problem.file, owl.PLAIN + GOAL, self.seconds)
        query = f"{GOAL} isa Nothing"
        run = self.bench.ceteris("check", problem.file, query, timeout=self.seconds, repeats=1)
        return run, run.status == 1 if not run.timed_out and self.bench.decided(problem.file.name, run) else None

    def _judge(self, problem: Problem, answers: dict[str, bool]) -> None:
        """Takes wrong answers out."""
        truth = answers.get("Konclude") if problem.satisfiable is None else problem.satisfiable
        source = "Konclude" if problem.satisfiable is None else "the known answer"
        if truth is None:
            self.unchecked += "ceteris" in answers
            return
        if "ceteris" in answers and not self.bench.agree(problem.file.name, [answers["ceteris"]], [truth], source):
            del answers["ceteris"]
        if answers.get("Konclude", truth) != truth:
            self.bench.note(f"Konclude is wrong on {problem.file.name}.")
            del answers["Konclude"]

    def family(self, name: str, problems: Iterable[Problem]) -> None:
        """Runs problems of growing size, each tool until it misses one. The row shows the last that every tool solved."""
        solved: Counter[str] = Counter()
        shown: tuple[str, dict[str, Run]] = ("", {})
        active = self.tools
        for problem in problems:
            results = {tool: self._ask(tool, problem) for tool in active}
            answers = {tool: answer for tool, (_, answer) in results.items() if answer is not None}
            self._judge(problem, answers)
            solved.update(answers.keys())
            if len(answers) == len(self.tools) or not shown[1]:
                shown = problem.file.stem, {tool: run for tool, (run, _) in results.items()}
            active = list(answers)
            if not active:
                break
        for tool, run in shown[1].items():
            self.bench.record(name, tool, run)
        self.bench.column(name, "timed on", shown[0])
        for tool in self.tools:
            self.bench.column(name, f"solved by {tool}", solved[tool])
        self.solved += solved

    def finish(self) -> None:
        ours, theirs = self.solved["ceteris"], self.solved["Konclude"]
        measured, met = (f"{ours} against {theirs}", ours > theirs) if self.konclude else (str(ours), None)
        self.bench.target(f"more solved in {self.seconds} s than Konclude", measured, met)
        self.bench.target("none wrong", len(self.bench.failures), not self.bench.failures)
        self.bench.note("A tool leaves a family at the first problem that it does not solve.")
        if self.unchecked:
            self.bench.note(f"{self.unchecked} answers of ceteris are unchecked: nothing else gave one.")
