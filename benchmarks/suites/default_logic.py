"""Skeptical queries in Reiter's default logic, beside clingo.

The answer sets of each program are the extensions of its theory, and clingo computes their intersection.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from harness import Bench, Ratio

DIAMOND = """
pacifist{n}({x}) :- quaker{n}({x}), not -pacifist{n}({x}).
-pacifist{n}({x}) :- republican{n}({x}), not pacifist{n}({x}).
engaged{n}({x}) :- pacifist{n}({x}).
engaged{n}({x}) :- -pacifist{n}({x}), republican{n}({x}).
"""


@dataclass
class Case:
    """Query number n holds where clingo finds `answer(n)` in every answer set."""

    kb: list[str] = field(default_factory=list)
    asp: list[str] = field(default_factory=lambda: ["#show answer/1."])
    queries: list[str] = field(default_factory=list)

    def diamond(self, n: object) -> None:
        """Whichever default wins, the individual is engaged."""
        self.kb += [
            f"Quaker{n} usually Pacifist{n}",
            f"Republican{n} usually not Pacifist{n}",
            f"Pacifist{n} isa Engaged{n}",
            f"Republican{n} and not Pacifist{n} isa Engaged{n}",
        ]
        self.asp.append(DIAMOND.format(n=n, x="X"))

    def member(self, individual: str, n: object) -> None:
        self.kb.append(f"{individual} inst-of Quaker{n} and Republican{n}")
        self.asp.append(f"quaker{n}({individual}). republican{n}({individual}).")
        for name in f"Pacifist{n}", f"Engaged{n}":
            self.asp.append(f"answer({len(self.queries)}) :- {name.lower()}({individual}).")
            self.queries.append(f"{individual} presumably {name}")


def apart(count: int) -> Case:
    case = Case()
    for n in range(count):
        case.diamond(n)
        case.member(f"nixon{n}", n)
    return case


def one_terminology(count: int) -> Case:
    case = Case()
    case.diamond("")
    for n in range(count):
        case.member(f"nixon{n}", "")
    return case


def one_individual(count: int) -> Case:
    """The diamonds also share a superclass."""
    case = Case()
    for n in range(count):
        case.diamond(n)
        case.member("nixon", n)
        case.kb.append(f"Engaged{n} isa Person")
        case.asp.append(f"person(X) :- engaged{n}(X).")
    return case


SHAPES: dict[str, Callable[[int], Case]] = {
    "that share nothing": apart,
    "of one terminology": one_terminology,
    "on one individual": one_individual,
}


def race(bench: Bench, name: str, case: Case) -> Ratio | None:
    """How many times faster ceteris was."""
    kb, queries = bench.write("case.kb", "\n".join(case.kb)), bench.write("case.txt", "\n".join(case.queries))
    ours = bench.record(name, "ceteris", bench.ceteris("check", kb, "--queries", queries, "--semantics", "reiter"))
    if not bench.decided(name, ours) or not (clingo := bench.peer("clingo")):
        return None
    program = bench.write("case.lp", "\n".join(case.asp))
    command = [clingo, str(program), "--verbose=0", "--quiet=1", "--enum-mode=cautious"]
    theirs = bench.record(name, "clingo", bench.measure(command, timeout=120))
    if not theirs.timed_out:
        held = {int(number) for number in re.findall(r"answer\((\d+)\)", theirs.stdout)}
        expected = ["yes" if number in held else "no" for number in range(len(case.queries))]
        bench.agree(name, [line.split("\t")[0] for line in ours.stdout.splitlines()], expected, "clingo")
    return Ratio.of_times(theirs, ours)


def run(bench: Bench) -> None:
    count = bench.scale(1_000, 100)
    for shape, build in SHAPES.items():
        name = f"{count:,} Nixon diamonds {shape}"
        bench.at_least(f"no slower than clingo on {name}", race(bench, name, build(count)), 1)
