"""Hard ALC: generated 3-SAT, pigeonholes and random modal CNF."""

from collections.abc import Iterator, Sequence

from harness import Bench, workload
from harness.contest import Contest, Problem

# For each family: the arguments of `ceteris generate` before the size, and the sizes.
FAMILIES: dict[str, tuple[str, Sequence[int]]] = {
    "3-SAT": ("sat --variables", range(25, 251, 25)),
    "3-SAT, planted": ("sat --planted --variables", range(25, 251, 25)),
    "pigeonhole": ("pigeonhole --holes", range(4, 12)),
    "modal, depth 1": ("modal --depth 1 --variables 6 --clauses", range(30, 301, 30)),
    "modal, depth 2": ("modal --depth 2 --variables 4 --clauses", range(30, 301, 30)),
    "modal, depth 3, planted": ("modal --depth 3 --planted --clauses", range(50, 501, 50)),
}


def problems(bench: Bench, family: str) -> Iterator[Problem]:
    arguments, sizes = FAMILIES[family]
    for size in sizes[: bench.scale(None, 2)]:
        work = workload.generated(bench, f"{family} {size}", *arguments.split(), size, ending="ofn")
        unsatisfiable = work.known.get(("rational", work.queries[0]))
        yield Problem(work.file, None if unsatisfiable is None else unsatisfiable == "no")


def run(bench: Bench) -> None:
    contest = Contest(bench)
    for family in FAMILIES:
        contest.family(family, problems(bench, family))
    contest.finish()
