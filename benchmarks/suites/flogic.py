"""F-logic with inheritance, beside clingo.

Each case is written twice, as F-logic and as an answer-set program with the same extensions. clingo gets the encoding
that suits it best: a stratified one, which its grounder decides alone, wherever the case has no conflict.
"""

import random
import re
from dataclasses import dataclass, field

from harness import Bench, Ratio, Run

STRATIFIED = """
inheritable(C,M,V) :- declared(C,M,V).
inheritable(D,M,V) :- subclass(D,C), inheritable(C,M,V), not declared(D,M,_).
value(O,M,V) :- own(O,M,V).
value(O,M,V) :- member(O,C), inheritable(C,M,V), not own(O,M,_).
"""

CONFLICTING = """
offered(O,M,V) :- member(O,C), declared(C,M,V).
value(O,M,V) :- offered(O,M,V), not rivalled(O,M,V).
rivalled(O,M,V) :- offered(O,M,V), value(O,M,W), V != W.
"""

FLOGIC = {"subclass": "{} :: {}.", "member": "{} isa {}.", "declared": "{}[{} *-> {}].", "own": "{}[{} -> {}]."}


@dataclass
class Case:
    """Query number n is `answer(n, …)` for clingo, with the variables in the order of their names."""

    flogic: list[str]
    asp: list[str]
    options: list[str] = field(default_factory=list)

    def state(self, relation: str, *terms: object) -> None:
        self.flogic.append(FLOGIC[relation].format(*terms))
        self.asp.append(f"{relation}({','.join(map(str, terms))}).")


def taxonomy(objects: int, seed: int) -> Case:
    """A tree of 1,000 classes that override four methods, exceptional objects, and a class that is derived."""
    case = Case(
        [
            "X isa flier :- X[fly -> yes].",
            "flier[needs *-> sky].",
            "?- X[needs -> N; legs -> L], L > 2.",
            "?- X[colour -> red].",
        ],
        [
            STRATIFIED,
            "member(X,flier) :- value(X,fly,yes).",
            "declared(flier,needs,sky).",
            "answer(1,L,N,X) :- value(X,needs,N), value(X,legs,L), L > 2.",
            "answer(2,X) :- value(X,colour,red).",
            "#show answer/2. #show answer/4.",
        ],
    )
    # The classes are the same at every size, so that the work for each object is too.
    chance, classes = random.Random(seed), 1000
    methods = {"fly": ["yes", "no"], "legs": ["2", "4", "6"], "colour": ["red", "green", "blue"], "size": ["1", "9"]}
    for index in range(classes):
        if index:
            case.state("subclass", f"c{index}", f"c{chance.randrange(index)}")
        for method, values in methods.items():
            if index == 0 or chance.random() < 0.2:
                case.state("declared", f"c{index}", method, chance.choice(values))
    for index in range(objects):
        case.state("member", f"o{index}", f"c{chance.randrange(classes)}")
        if chance.random() < 0.2:
            method = chance.choice(list(methods))
            case.state("own", f"o{index}", method, chance.choice(methods[method]))
    return case


def diamonds(count: int) -> Case:
    """Nixon diamonds that share nothing. No policy is skeptical, and everyone is engaged."""
    case = Case(
        ["X[engaged -> true] :- X[policy -> P].", "?- X[policy -> P].", "?- X[engaged -> true]."],
        [
            CONFLICTING,
            "answer(1,P,X) :- value(X,policy,P).",
            "answer(2,X) :- value(X,policy,_).",
            "#show answer/2. #show answer/3.",
        ],
        ["--enum-mode=cautious"],
    )
    for index in range(count):
        for party, policy in ("quaker", "pacifist"), ("republican", "hawk"):
            case.state("member", f"nixon{index}", f"{party}{index}")
            case.state("declared", f"{party}{index}", "policy", policy)
    return case


def own_answers(run: Run) -> list[str]:
    lines = (line for line in run.stdout.splitlines() if "=" in line)
    return sorted(re.sub(r"\s\w+=", ",", line) for line in lines)


def race(bench: Bench, name: str, case: Case) -> tuple[Run, Ratio | None]:
    """The run of ceteris, and how many times faster it was."""
    program = bench.write("case.flp", "\n".join(case.flogic))
    ours = bench.record(name, "ceteris", bench.ceteris("flogic", program, "--format", "tsv"))
    if not bench.decided(name, ours) or not (clingo := bench.peer("clingo")):
        return ours, None
    command = [clingo, str(bench.write("case.lp", "\n".join(case.asp))), "--verbose=0", "--quiet=1", *case.options]
    theirs = bench.record(name, "clingo", bench.measure(command, timeout=120))
    if not theirs.timed_out:
        bench.agree(name, own_answers(ours), sorted(re.findall(r"answer\((.*?)\)", theirs.stdout)), "clingo")
    return ours, Ratio.of_times(theirs, ours)


def run(bench: Bench) -> None:
    size = bench.scale(100_000, 2_000)
    small, speed_up = race(bench, f"{size:,} objects", taxonomy(size, bench.seed))
    bench.at_least(f"2× faster than clingo on {size:,} objects", speed_up, 2)
    large, _ = race(bench, f"{10 * size:,} objects", taxonomy(10 * size, bench.seed))
    bench.at_most("at most 13× the time for 10× the objects", Ratio.of_times(large, small), 13)
    count = bench.scale(1_000, 100)
    _, speed_up = race(bench, f"{count:,} Nixon diamonds", diamonds(count))
    bench.at_least(f"no slower than clingo on {count:,} Nixon diamonds", speed_up, 1)
