"""Published ontologies with defaults, against the reduction to Konclude."""

from harness import Bench, Ratio, Run, workload
from harness.konclude import Konclude
from harness.reduction import baseline


def run(bench: Bench) -> None:
    konclude = Konclude.find(bench)
    runs: list[Run] = []
    speedups = []
    for work in workload.with_defaults(bench):
        rational, lexicographic = (workload.check(bench, work, name) for name in ["rational", "lexicographic"])
        runs += filter(None, [rational, lexicographic])
        if konclude and rational and (theirs := baseline(konclude, work, rational, 20)):
            speedups.append(Ratio.of_times(theirs, rational))
    bench.at_least("rational 20× faster than the reduction, on each", Ratio.lowest(speedups), 20)
    bench.within_memory("within 100 MB", runs, 100)
