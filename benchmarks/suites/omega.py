"""Diagnosis in Omega of a device with independent components.

Each component is a switch and a lamp, with a model of sound behaviour. The observations settle the state of every lamp,
and one question asks for all of them. The faults are planted, so the diagnosis is known.
"""

import random

from harness import Bench, Ratio, Run

PARTS = """
(a Switch) is (a Switch [status (on or off)])
(a Lamp) is (a Lamp [working (YES or NO)] [light (lit or dark)])
(a Lamp [light lit]) is (a Lamp [working YES])
"""


def device(components: int, seed: int) -> tuple[str, str]:
    """The program, and its one binding."""
    numbers = range(components)
    broken = set(random.Random(seed).sample(numbers, components // 10))
    layout = "".join(f"\n  [switch{n} (a Switch)] [lamp{n} (a Lamp)]" for n in numbers)
    behaviour = "".join(
        f"(a Device [switch{n} (a Switch [status on])] [lamp{n} (a Lamp [working YES])])"
        f" is (a Device [lamp{n} (a Lamp [light lit])])\n"
        f"(a Device [switch{n} (a Switch [status off])]) is (a Device [lamp{n} (a Lamp [light dark])])\n"
        for n in numbers
    )
    seen = "".join(
        f"\n  [switch{n} (a Switch [status on])]"
        f" [lamp{n} (a Lamp [light {'dark' if n in broken else 'lit'}] [working =w{n:04}])]"
        for n in numbers
    )
    program = f"{PARTS}(a Device) is (a Device{layout})\n{behaviour}(is-there? (a Device{seen}))\n"
    return program, " ".join(f"w{n:04}={'NO' if n in broken else 'YES'}" for n in numbers)


def diagnose(bench: Bench, components: int) -> Run:
    name, (program, binding) = f"{components:,} components", device(components, bench.seed)
    path = bench.write(f"device-{components}.omega", program)
    ours = bench.record(name, "ceteris", bench.ceteris("omega", path, "--format", "tsv"))
    if bench.decided(name, ours):
        bench.agree(name, ours.stdout.splitlines(), [f"1\t{binding}"], "the planted faults")
    return ours


def run(bench: Bench) -> None:
    small, large = diagnose(bench, 20), diagnose(bench, 200)
    bench.at_most("200 components in at most 30× the time for 20", Ratio.of_times(large, small), 30)
    if not bench.quick:
        diagnose(bench, 2000)
