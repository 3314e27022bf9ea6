"""Generated networks and EL with a tenth defaults, at ten times the size: ranking and 1,000 queries.

`check` need not rank every default, so the time is that of `rank` and `check` together.
"""

from harness import Bench, Ratio, Run, in_sequence, workload


def measure(bench: Bench, fragment: str, axioms: int) -> Run | None:
    work = workload.hierarchy(bench, fragment, axioms)
    ranking = workload.rank(bench, work)
    answers = ranking and workload.check(bench, work, "rational")
    return in_sequence([ranking, answers]) if ranking and answers else None


def run(bench: Bench) -> None:
    axioms = bench.scale(100_000, 2_000)
    for fragment in ["network", "el"]:
        small = measure(bench, fragment, axioms)
        large = small and measure(bench, fragment, 10 * axioms)
        time, memory = (
            (Ratio.of_times(large, small), Ratio.of_memory(large, small)) if small and large else (None, None)
        )
        bench.at_most(f"{fragment}: at most 13× the time", time, 13)
        bench.at_most(f"{fragment}: at most 13× the memory", memory, 13)
        bench.within_memory(f"{fragment}: under 2 GB", filter(None, [large]), 2000)
