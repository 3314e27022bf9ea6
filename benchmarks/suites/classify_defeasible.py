"""Classification with typical superclasses, against the strict one."""

from harness import Bench, Ratio, workload


def run(bench: Bench) -> None:
    costs: dict[str, list[Ratio]] = {"rational": [], "lexicographic": []}
    for work in workload.with_defaults(bench):
        command = ["classify", str(work.file), "--format", "tsv"]
        strict = bench.record(work.name, "ceteris strict", bench.ceteris(*command, timeout=20))
        if not bench.decided(work.name, strict):
            continue
        for semantics, ratios in costs.items():
            ours = bench.ceteris(*command, "--semantics", semantics, timeout=20)
            if bench.decided(f"{work.name}, {semantics}", bench.record(work.name, f"ceteris {semantics}", ours)):
                ratios.append(Ratio.of_times(ours, strict))
    for semantics, ratios in costs.items():
        bench.at_most(f"{semantics} within 5× strict, on each", Ratio.highest(ratios), 5)
