"""Defeasible queries against the same queries with `isa`, on the same knowledge base."""

from dataclasses import replace

from harness import Bench, Ratio, workload


def run(bench: Bench) -> None:
    generated = [workload.hierarchy(bench, name, bench.scale(10_000, 500)) for name in ["network", "el", "alc"]]
    costs: dict[str, list[Ratio]] = {"rational": [], "lexicographic": []}
    for work in [*workload.with_defaults(bench), *generated]:
        strict = replace(work, queries=[query.replace(" usually ", " isa ") for query in work.queries])
        classical = workload.check(bench, strict, "rational", label="classical")
        for semantics, ratios in costs.items():
            if (defeasible := workload.check(bench, work, semantics)) and classical:
                ratios.append(Ratio.of_times(defeasible, classical))
    for semantics, ratios in costs.items():
        bench.at_most(f"{semantics} within 2× classical, on each", Ratio.highest(ratios), 2)
