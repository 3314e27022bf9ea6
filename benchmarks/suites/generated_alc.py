"""Generated ALC with a tenth defaults: ranking and 1,000 queries, against the reduction to Konclude."""

from harness import Bench, Ratio, in_sequence, workload
from harness.konclude import Konclude
from harness.reduction import baseline


def run(bench: Bench) -> None:
    work = workload.hierarchy(bench, "alc", bench.scale(10_000, 500))
    rational, lexicographic = (workload.check(bench, work, name) for name in ["rational", "lexicographic"])
    ranking = workload.rank(bench, work)
    if rational is None or ranking is None:
        return
    konclude = Konclude.find(bench)
    theirs = baseline(konclude, work, rational, 60) if konclude else None
    speedup = Ratio.of_times(theirs, in_sequence([ranking, rational])) if theirs else None
    cost = Ratio.of_times(lexicographic, rational) if lexicographic else None
    bench.at_least("rank and rational 50× faster than the reduction", speedup, 50)
    bench.at_most("lexicographic within 3× rational", cost, 3)
