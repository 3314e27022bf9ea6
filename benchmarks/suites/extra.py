"""Classification of ontologies given by path, such as pizza, wine, DOLCE and GALEN."""

import argparse
from pathlib import Path

from harness import Abandoned, Bench
from harness.classification import ontologies, race
from harness.hermit import hermit
from harness.konclude import Konclude


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--extra",
        type=Path,
        action="append",
        default=[],
        metavar="PATH",
        help="extra: an ontology, or a folder of them",
    )


def run(bench: Bench) -> None:
    try:
        files = [file for path in bench.options.extra for file in ontologies(path.resolve())]
    except OSError as cause:
        raise Abandoned(str(cause)) from None
    if not files:
        bench.note("Skipped: give `--extra`, an ontology or a folder of them.")
        return
    konclude = Konclude.find(bench)
    with hermit(bench) as judge:
        for file in files[: bench.scale(None, 2)]:
            race(bench, konclude, judge, file)
    met = False if bench.failures else bool(bench.compared) or None
    bench.target("each classified exactly", f"{len(bench.failures)} failures", met)
