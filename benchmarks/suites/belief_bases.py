"""Propositional belief bases: their published queries under three closures."""

from harness import Bench, Ratio, Run, workload
from harness.konclude import Konclude
from harness.reduction import baseline

REDUCTION_SECONDS = 2


def run(bench: Bench) -> None:
    konclude = Konclude.find(bench)
    bench.note("Skipped InfOCF: PyPI does not have it.")
    runs: list[Run] = []
    speedups, costs = [], []
    for work in workload.belief_bases(bench):
        rational, lexicographic, system_w = (
            workload.check(bench, work, semantics) for semantics in ["rational", "lexicographic", "system-w"]
        )
        runs += filter(None, [rational, lexicographic])
        if lexicographic and system_w:
            costs.append(Ratio.of_times(system_w, lexicographic))
        if konclude and rational and (theirs := baseline(konclude, work, rational, REDUCTION_SECONDS)):
            speedups.append(Ratio.of_times(theirs, rational))
    bench.target("100× faster than InfOCF", None, None)
    bench.at_least("rational 20× faster than the reduction, on each", Ratio.lowest(speedups), 20)
    bench.at_most("System W within 10× lexicographic, on each", Ratio.highest(costs), 10)
    bench.within_memory("within 100 MB", runs, 100)
