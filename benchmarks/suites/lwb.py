"""Hard ALC: the LWB benchmark for modal logic K.

A file's name up to its first dot is its family. By the benchmark's convention, the formulas of a family `…_p` are
provable and those of `…_n` are not.
"""

import argparse
import re
from collections.abc import Iterator
from pathlib import Path

from harness import Abandoned, Bench, modal
from harness.contest import GOAL, Contest, Problem


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--lwb", type=Path, action="append", default=[], metavar="PATH", help="lwb: a formula file, or a folder of them"
    )


def problems(bench: Bench, family: str, files: list[Path]) -> Iterator[Problem]:
    satisfiable = {"_p": False, "_n": True}.get(family[-2:])
    for file in files:
        try:
            numbered = list(enumerate(modal.formulas(file), 1))
            for number, formula in numbered[bench.scale(slice(None), slice(0, 6, 5))]:
                name = f"{file.stem}-{number}" if len(numbered) > 1 else file.stem
                yield Problem(bench.write(f"{name}.ofn", modal.ontology(formula, GOAL)), satisfiable)
        except (OSError, ValueError) as cause:
            raise Abandoned(f"{file}: {cause}") from None


def size(file: Path) -> list[int]:
    return [int(digits) for digits in re.findall(r"\d+", file.name.partition(".")[2])]


def run(bench: Bench) -> None:
    files = [file for path in bench.options.lwb for file in (path.iterdir() if path.is_dir() else [path])]
    if not files:
        bench.note("Skipped: give `--lwb`, a folder of formula files.")
        return
    families: dict[str, list[Path]] = {}
    for file in sorted(files, key=size):
        families.setdefault(file.name.partition(".")[0], []).append(file)
    contest = Contest(bench)
    for family, members in sorted(families.items()):
        contest.family(family, problems(bench, family, members))
    contest.finish()
