"""Random SROIQ(D) ontologies against HermiT.

Both reasoners decide consistency and classify. An ontology on which they differ is kept and shrunk, and Konclude
gives a third opinion on it: HermiT has bugs too, so where it is outvoted the target stays open, for a reader to judge.
Those that ceteris leaves undecided are kept too, and counted apart.
"""

import argparse
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from harness import Bench, Run, taxonomy
from harness.hermit import Hermit, hermit
from harness.konclude import Konclude
from harness.random_owl import MIXES, Generator, Term, functional_syntax, smaller
from harness.taxonomy import INCONSISTENT, NOTHING, Pairs

SECONDS, HERMIT_SECONDS, SHRINKING_SECONDS = 5, 1, 45
COLUMNS = ["compared", "inconsistent", "unsatisfiable class", "subsumptions", "unknown", "timed out", "HermiT gave up"]


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--random", type=int, metavar="N", help="differential: ontologies to compare (default: 2000)")
    parser.add_argument("--mix", choices=MIXES, action="append", metavar="NAME", help="differential: only this mix")


@dataclass
class Trial:
    file: Path
    run: Run
    ours: Pairs | None
    theirs: Pairs | None

    @property
    def crashed(self) -> bool:
        return self.ours is None and self.run.status not in (None, 3)

    @property
    def differs(self) -> bool:
        return self.ours is not None and self.theirs is not None and self.ours != self.theirs

    def tally(self) -> list[str]:
        if self.ours is None:
            return ["timed out"] if self.run.timed_out else [] if self.crashed else ["unknown"]
        if self.theirs is None:
            return ["HermiT gave up"]
        if self.theirs == INCONSISTENT:
            return ["compared", "inconsistent"]
        kinds = {"unsatisfiable class" if pair.endswith(NOTHING) else "subsumptions" for pair in self.theirs}
        return ["compared", *kinds]


def attempt(bench: Bench, judge: Hermit, axioms: list[Term], name: str = "trial.ofn") -> Trial:
    file = bench.write(name, functional_syntax(axioms))
    run = bench.ceteris("classify", file, "--format", "tsv", timeout=SECONDS, repeats=1)
    ours = taxonomy.printed_by(run)
    return Trial(file, run, ours, None if ours is None else judge.classify(file, HERMIT_SECONDS))


def shrink(axioms: list[Term], still_fails: Callable[[list[Term]], bool], deadline: float) -> list[Term]:
    while True:
        for candidate in smaller(axioms):
            if time.monotonic() > deadline:
                return axioms
            if still_fails(candidate):
                axioms = candidate
                break
        else:
            return axioms


def explain(bench: Bench, judge: Hermit, name: str, axioms: list[Term], deadline: float) -> None:
    """Shrinks a failure, and reports it."""
    first = attempt(bench, judge, axioms, f"failed/{name}.ofn")

    def fails(trial: Trial) -> bool:
        return trial.crashed if first.crashed else trial.differs

    axioms = shrink(axioms, lambda candidate: fails(attempt(bench, judge, candidate)), deadline)
    trial = attempt(bench, judge, axioms, f"failed/{name}.shrunk.ofn")
    trial = trial if fails(trial) else first
    if trial.ours is None or trial.theirs is None:
        bench.fail(f"{trial.file}: {trial.run.complaint}")
        return
    konclude = Konclude.find(bench) if time.monotonic() < deadline else None
    third = konclude.classify(trial.file, 2, 1)[1] if konclude else None
    side = "ceteris" if third == trial.ours else "HermiT" if third == trial.theirs else "neither"
    opinion = "" if third is None else f" Konclude sides with {side}."
    report = bench.note if side == "ceteris" else bench.fail
    report(f"{trial.file}: {taxonomy.difference(trial.ours, trial.theirs)}.{opinion}")


def run(bench: Bench) -> None:
    wanted, mixes = bench.options.random or bench.scale(2000, 110), bench.options.mix or list(MIXES)
    tallies: dict[str, Counter[str]] = {mix: Counter() for mix in mixes}
    failed: dict[str, list[Term]] = {}
    with hermit(bench) as judge:
        if judge is None:
            return
        # Ontologies that either side leaves open are replaced, up to a quarter more.
        for number in range(wanted + wanted // 4):
            mix = mixes[number % len(mixes)]
            axioms = Generator(f"{bench.seed} {number}", mix).axioms()
            trial = attempt(bench, judge, axioms)
            tallies[mix].update(trial.tally())
            if trial.crashed or trial.differs:
                failed[str(number)] = axioms
            elif trial.ours is None:
                bench.write(f"{trial.tally()[0].replace(' ', '-')}/{number}.ofn", functional_syntax(axioms))
            bench.compared += "compared" in trial.tally()
            if bench.compared == wanted:
                break
        deadline = time.monotonic() + bench.scale(SHRINKING_SECONDS, 15)
        for name, axioms in failed.items():
            explain(bench, judge, name, axioms, deadline)
    for mix, tally in [*tallies.items(), ("all", sum(tallies.values(), Counter[str]()))]:
        for heading in COLUMNS:
            bench.column(mix, heading, tally[heading])
    met = False if bench.failures else (bench.compared >= 2000 and not failed) or None
    bench.target("no disagreement over 2,000 ontologies", f"{len(failed)} over {bench.compared:,}", met)
