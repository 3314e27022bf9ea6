"""Knowledge bases with queries and known answers, generated or published, and runs of `ceteris check` on them."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from . import alc
from .bench import Bench, Word
from .measure import Run


@dataclass(frozen=True)
class Workload:
    """`known` has the answer for some pairs of a semantics and a query."""

    name: str
    file: Path
    queries: list[str]
    known: dict[tuple[str, str], str]


def _known(file: Path) -> dict[tuple[str, str], str]:
    rows = (line.split("\t") for line in file.read_text(encoding="utf-8").splitlines()) if file.is_file() else iter([])
    return {(semantics, query): answer for semantics, query, answer in rows}


def generated(bench: Bench, name: str, *arguments: Word, ending: str = "kb") -> Workload:
    """What `ceteris generate` makes of the arguments."""
    stem = re.sub(r"\W+", "-", name.replace(",", ""))
    file, queries, answers = (bench.directory / f"{stem}.{end}" for end in [ending, "queries", "answers.tsv"])
    bench.prepare("generate", *arguments, "--seed", bench.seed, "-o", file, "--queries", queries, "--answers", answers)
    return Workload(name, file, queries.read_text().splitlines(), _known(answers))


def hierarchy(bench: Bench, fragment: str, axioms: int, individuals: int = 0) -> Workload:
    """A tenth of the axioms are defaults, and there are 1,000 queries."""
    name = f"{fragment}, {axioms:,} axioms" + f", {individuals:,} individuals" * bool(individuals)
    knobs = {"fragment": fragment, "axioms": axioms, "individuals": individuals, "query-count": bench.scale(1000, 50)}
    return generated(bench, name, "hierarchy", "--defaults=0.1", *(f"--{key}={value}" for key, value in knobs.items()))


def _files(bench: Bench, folder: str, pattern: str) -> list[Path]:
    found = bench.data(folder)
    return sorted(found.glob(pattern)) if found else []


def with_defaults(bench: Bench) -> list[Workload]:
    """Published ontologies with defaults, and the queries whose rational answers are recorded beside them."""
    workloads = []
    for file in _files(bench, "ontologies/with-defaults", "*.kb")[bench.scale(0, -1) :]:
        known = _known(file.with_suffix(".answers.tsv"))
        workloads.append(Workload(file.stem, file, [query for kind, query in known if kind == "rational"], known))
    return workloads


def belief_bases(bench: Bench) -> list[Workload]:
    """Each base with its published queries, or where it has none, with those whose answers are recorded."""
    workloads = []
    for file in _files(bench, "belief-bases", "*.cl")[:: bench.scale(1, 6)]:
        known, published = _known(file.with_suffix(".answers.tsv")), file.with_suffix(".clq")
        recorded = {alc.statement(query): query for _, query in known}
        queries = alc.conditionals(published) if published.is_file() else list(recorded.values())
        # The recorded spelling of a query may have fewer brackets.
        workloads.append(Workload(file.stem, file, [recorded.get(alc.statement(q), q) for q in queries], known))
    return workloads


def check(
    bench: Bench, work: Workload, semantics: str, *flags: Word, label: str = "", timeout: float = 30
) -> Run | None:
    """Records a run on all the queries, and compares it with the known answers. None where it did not answer."""
    queries = bench.write("queries.txt", "".join(f"{query}\n" for query in work.queries))
    run = bench.ceteris("check", work.file, "--queries", queries, "--semantics", semantics, *flags, timeout=timeout)
    label = label or semantics
    if not bench.decided(f"{work.name}, {label}", bench.record(work.name, f"ceteris {label}", run)):
        return None
    run = replace(run, stdout="\n".join(re.findall(r"^(?:yes|no|unknown)\t.*", run.stdout, re.MULTILINE)))
    if len(run.answers) != len(work.queries):
        bench.fail(f"{work.name}, {label}: {len(run.answers)} answers to {len(work.queries)} queries.")
        return None
    known = [(work.known.get((semantics, query)), line) for query, line in zip(work.queries, run.answers, strict=True)]
    ours, theirs = [ours for truth, ours in known if truth], [truth for truth, _ in known if truth]
    bench.agree(f"{work.name}, {label}", ours, theirs, "the known answers")
    return run


def rank(bench: Bench, work: Workload) -> Run | None:
    """Records a run that ranks every default. None where it failed."""
    run = bench.record(work.name, "ceteris rank", bench.ceteris("rank", work.file, timeout=30))
    return run if bench.decided(f"{work.name}, rank", run) else None
