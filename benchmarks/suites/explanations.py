"""What `--explain` adds to the time of the answers."""

from harness import Bench, Ratio, workload


def run(bench: Bench) -> None:
    bases = sorted(workload.belief_bases(bench), key=lambda work: work.file.stat().st_size)
    costs = []
    for work in [*workload.with_defaults(bench), *bases[-2:], workload.hierarchy(bench, "alc", 1_000)]:
        for semantics in ["rational", "lexicographic"]:
            plain = workload.check(bench, work, semantics, timeout=10)
            explained = workload.check(bench, work, semantics, "--explain", label=f"{semantics}, explained", timeout=10)
            if plain and explained:
                bench.agree(work.name, explained.answers, plain.answers, "the unexplained answers")
                costs.append(Ratio.of_times(explained, plain))
    bench.at_most("explained answers within 10× the plain ones, on each", Ratio.highest(costs), 10)
