"""Runs benchmark suites, and writes a Markdown report and an SVG plot for each.

A suite is a module in `suites/`. The first line of its docstring is its title, `run(bench)` does the work, and an
optional `add_options(parser)` declares its options. Exits 1 if an answer was wrong or a run of ceteris failed.
"""

import argparse
import importlib
import json
import shutil
import signal
import sys
import time
from pathlib import Path
from types import ModuleType

from harness import Abandoned, Bench, plot, report

HERE = Path(__file__).resolve().parent


def discover() -> dict[str, ModuleType]:
    stems = sorted(path.stem for path in (HERE / "suites").glob("[!_]*.py"))
    return {stem.replace("_", "-"): importlib.import_module(f"suites.{stem}") for stem in stems}


def title(suite: ModuleType) -> str:
    return (suite.__doc__ or suite.__name__).splitlines()[0].rstrip(".")


def parse_options(suites: dict[str, ModuleType]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description="Runs ceteris beside its peers, checks that they agree, and reports time and peak memory.",
        epilog="suites:\n" + "\n".join(f"  {name:16}{title(suite)}" for name, suite in suites.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    target = HERE.parent / "target"
    parser.add_argument("suites", nargs="*", metavar="SUITE", help="default: all")
    parser.add_argument("--binary", type=Path, default=target / "release/ceteris", help="default: the release build")
    parser.add_argument("--output", type=Path, default=target / "benchmarks", help="default: target/benchmarks")
    parser.add_argument("--quick", action="store_true", help="small inputs and one run each, to try a suite")
    parser.add_argument("--no-peers", action="store_true", help="run ceteris alone, to tune it")
    parser.add_argument("--repeats", type=int, default=5, help="runs of a short command (default: 5)")
    parser.add_argument("--seed", type=int, default=1, help="of all generated input (default: 1)")
    parser.add_argument("--data", type=Path, help="a folder with belief-bases/ and ontologies/")
    parser.add_argument("--against", type=Path, metavar="DIR", help="an earlier output folder to compare times with")
    for suite in suites.values():
        if hasattr(suite, "add_options"):
            suite.add_options(parser)
    options = parser.parse_intermixed_args()
    options.suites = [name.replace("_", "-") for name in options.suites] or list(suites)
    for name in options.suites:
        if name not in suites:
            parser.error(f"no suite is called {name}: choose from {', '.join(suites)}")
    if not options.binary.is_file():
        parser.error(f"{options.binary} does not exist: run `cargo build --release`, or give --binary")
    for folder in filter(None, [options.data, options.against]):
        if not folder.is_dir():
            parser.error(f"{folder} is not a folder")
    return options


def run_suite(name: str, suite: ModuleType, options: argparse.Namespace) -> Bench:
    earlier = options.against / name / "times.json" if options.against else None
    earlier_times = json.loads(earlier.read_text()) if earlier and earlier.is_file() else {}
    folder = options.output.resolve() / name
    shutil.rmtree(folder / "files", ignore_errors=True)
    (folder / "files").mkdir(parents=True)
    bench, start = Bench(options, folder / "files"), time.monotonic()
    try:
        suite.run(bench)
    except Abandoned as cause:
        bench.fail(f"The suite stopped: {cause}")
    bench.compare_with(earlier_times)
    (folder / "times.json").write_text(json.dumps(bench.own_times(), indent=1))
    (folder / "plot.svg").write_text(plot.svg(title(suite), bench), encoding="utf-8")
    text = report.markdown(title(suite), bench)
    (folder / "report.md").write_text(text, encoding="utf-8")
    print(text, flush=True)
    print(f"{name}: {time.monotonic() - start:.0f} s, in {folder}", file=sys.stderr)
    return bench


def main() -> int:
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # Unwind, so that the running command is killed too.
    suites = discover()
    options = parse_options(suites)
    benches = {name: run_suite(name, suites[name], options) for name in options.suites}
    (options.output / "report.md").write_text(report.summary(benches, options.quick), encoding="utf-8")
    return int(any(bench.failures for bench in benches.values()))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
