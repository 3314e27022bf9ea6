"""Loosely linked individuals, ten times as many at each step: 1,000 queries about them."""

from itertools import pairwise

from harness import Bench, Ratio, workload


def run(bench: Bench) -> None:
    counts = bench.scale([1_000, 10_000, 100_000], [100, 1_000])
    works = [workload.hierarchy(bench, "alc", 1_000, count) for count in counts]
    for semantics in ["rational", "lexicographic"]:
        runs = [workload.check(bench, work, semantics, timeout=20) for work in works]
        steps = [Ratio.of_times(more, fewer) for fewer, more in pairwise(runs) if fewer and more]
        bench.at_most(
            f"{semantics}: at most 13× the time at each step", Ratio.highest(steps) if all(runs) else None, 13
        )
