"""Inheritance networks: growth with size, ambiguity and depth."""

import random
from collections.abc import Iterable
from pathlib import Path

from harness import Bench, Ratio, Run

QUERIES = 1_000
DIAMONDS = 200


def taxonomy(links: int, rng: random.Random) -> tuple[list[str], list[str]]:
    """A hierarchy in which a tenth of the classes have a second parent, and a tenth deny an ancestor; and queries."""
    parents = [0]
    lines: list[str] = []

    def ancestor(node: int) -> int:
        for _ in range(rng.randint(1, 6)):
            node = parents[node]
        return node

    while len(lines) < links:
        node = len(parents)
        parents.append(rng.randrange(node // 4, node // 2 + 1))
        lines.append(f"C{node} usually C{parents[node]}")
        chance = rng.random()
        if chance < 0.1:
            lines.append(f"C{node} usually C{rng.randrange(node)}")
        elif chance < 0.2:
            lines.append(f"C{node} usually not C{ancestor(parents[node])}")
    subjects = [rng.randrange(1, len(parents)) for _ in range(QUERIES)]
    return lines, [f"C{node} usually {rng.choice(['', 'not '])}C{ancestor(node)}" for node in subjects]


def diamonds(sign: str) -> list[str]:
    """Each diamond's top is the next one's bottom. With the sign "not " they are Nixon diamonds."""
    shape = ["N{0} usually Q{0}", "N{0} usually R{0}", "Q{0} usually N{1}", "R{0} usually " + sign + "N{1}"]
    return [line.format(index, index + 1) for index in range(DIAMONDS) for line in shape]


def check(bench: Bench, case: str, files: tuple[Path, Path], semantics: str = "inheritance") -> Run:
    run = bench.ceteris("check", files[0], "--queries", files[1], "--semantics", *semantics.split(), timeout=120)
    bench.decided(case, bench.record(case, f"ceteris {semantics}", run))
    return run


def write(bench: Bench, stem: str, links: Iterable[str], queries: Iterable[str]) -> tuple[Path, Path]:
    return bench.write(f"{stem}.kb", "\n".join(links)), bench.write(f"{stem}.txt", "\n".join(queries))


def growth(bench: Bench, rng: random.Random) -> None:
    runs = []
    for links in bench.scale([100_000, 1_000_000], [2_000, 20_000]):
        runs.append(check(bench, f"{links:,} links", write(bench, f"taxonomy-{links}", *taxonomy(links, rng))))
    bench.at_most("ten times the links take at most 13× the time", Ratio.of_times(runs[1], runs[0]), 13)


def ambiguity(bench: Bench, rng: random.Random) -> None:
    queries = [
        f"N{rng.randrange(DIAMONDS // 2)} usually N{rng.randint(DIAMONDS // 2, DIAMONDS)}" for _ in range(QUERIES)
    ]
    plain, nixon = (write(bench, stem, diamonds(sign), queries) for stem, sign in [("plain", ""), ("nixon", "not ")])
    for semantics, answer in [("inheritance", "no"), ("inheritance --credulous", "yes")]:
        unambiguous = check(bench, f"{DIAMONDS} unambiguous diamonds", plain, semantics)
        ambiguous = check(bench, f"{DIAMONDS} Nixon diamonds", nixon, semantics)
        bench.agree(
            "diamonds",
            unambiguous.answers + ambiguous.answers,
            ["yes"] * QUERIES + [answer] * QUERIES,
            "the known answers",
        )
        goal = f"`{semantics}`: Nixon diamonds cost at most 10× unambiguous ones"
        bench.at_most(goal, Ratio.of_times(ambiguous, unambiguous), 10)


def depth(bench: Bench, rng: random.Random) -> None:
    """A chain, whose middle class denies the top."""
    top = bench.scale(1_000_000, 10_000)
    links = [f"C{node} usually C{node + 1}" for node in range(top)] + [f"C{top // 2} usually not C{top}"]
    pairs = [sorted(rng.sample(range(top), 2)) for _ in range(QUERIES - 2)]
    queries = [f"C0 usually C{top}", f"C0 usually not C{top}"] + [f"C{low} usually C{high}" for low, high in pairs]
    case = f"a chain {top:,} deep"
    run = check(bench, case, write(bench, "chain", links, queries))
    bench.agree(case, run.answers, ["no"] + ["yes"] * (QUERIES - 1), "the known answers")


def run(bench: Bench) -> None:
    for part in (growth, ambiguity, depth):
        part(bench, random.Random(bench.seed))
