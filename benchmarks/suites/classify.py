"""Classification of published ontologies, against Konclude."""

from harness import Bench, Ratio
from harness.classification import ontologies, race
from harness.hermit import hermit
from harness.konclude import Konclude


def run(bench: Bench) -> None:
    konclude = Konclude.find(bench)
    everything: list[Ratio] = []
    with hermit(bench) as judge:
        for group, goal in [("sri", 2), ("sroiq", 1)]:
            folder = bench.data(f"ontologies/{group}")
            files = ontologies(folder)[: bench.scale(None, 2)] if folder else []
            races = [result for file in files if (result := race(bench, konclude, judge, file))]
            if races and len(races) < len(files):
                bench.note(f"The targets cover {len(races)} of the {len(files)} ontologies in {group}.")
            speedups = [Ratio.of_times(result.theirs, result.ours) for result in races]
            everything += speedups
            bench.at_least(
                f"{group}: {goal}× Konclude's speed, in geometric mean", Ratio.geometric_mean(speedups), goal
            )
            if group == "sri":
                memory = Ratio.highest(Ratio.of_memory(result.ours, result.theirs) for result in races)
                bench.at_least("sri: slower than Konclude on none", Ratio.lowest(speedups), 1)
                bench.at_most("sri: at most half of Konclude's memory, on each", memory, 0.5)
    bench.at_least("all: 3× Konclude's speed, in geometric mean", Ratio.geometric_mean(everything), 3)
