"""Classifies one ontology with ceteris and with Konclude, and judges the result."""

import gzip
import re
from dataclasses import dataclass
from pathlib import Path

from . import taxonomy
from .bench import Bench
from .hermit import Hermit
from .konclude import Konclude
from .measure import Run
from .taxonomy import Pairs

ENDINGS = {".kb", ".obo", ".ofn", ".omn", ".owl", ".owx", ".rdf", ".ttl", ".xml"}
SECONDS = 20


@dataclass(frozen=True)
class Race:
    ours: Run
    theirs: Run


def ontologies(path: Path) -> list[Path]:
    """A file, or the ontologies in a folder, the smallest first."""
    files = [file for file in path.iterdir() if file.suffix in ENDINGS] if path.is_dir() else [path]
    return sorted(files, key=lambda file: file.stat().st_size)


def recorded(file: Path) -> Pairs | None:
    """The classification beside an ontology: its pairs in `STEM.closure.gz`, or HermiT's hierarchy in `NAME.txt`."""
    if (closure := file.with_suffix(".closure.gz")).is_file():
        return frozenset(gzip.decompress(closure.read_bytes()).decode().splitlines())
    if not (hierarchy := file.with_name(file.name + ".txt")).is_file():
        return None
    text = hierarchy.read_text(encoding="utf-8")
    prefixes = {"owl": taxonomy.OWL} | dict(re.findall(r"Prefix\((\S*?):=<(.*?)>\)", text))

    def iri(word: str) -> str:
        prefix, _, local = word.partition(":")
        return word[1:-1] if word[0] == "<" else prefixes[prefix] + local

    axioms = re.findall(r"\b(SubClassOf|EquivalentClasses)\( (.*?) \)", text)
    return taxonomy.of_axioms((kind, [iri(word) for word in words.split()]) for kind, words in axioms)


def _compare(bench: Bench, name: str, ours: Pairs, theirs: Pairs, source: str) -> None:
    bench.compared += len(theirs)
    if ours != theirs:
        bench.fail(f"{name}, against {source}: {taxonomy.difference(ours, theirs)}.")


def _settle(bench: Bench, judge: Hermit | None, name: str, file: Path, ours: Pairs, konclude: Pairs) -> None:
    verdict = judge.classify(file, SECONDS) if judge and ours != konclude else None
    if verdict is None:
        _compare(bench, name, ours, konclude, "Konclude")
        return
    _compare(bench, name, ours, verdict, "HermiT")
    if verdict == ours:
        bench.note(f"{name}: HermiT sides with ceteris against Konclude ({taxonomy.difference(ours, konclude)}).")


def _classify(bench: Bench, name: str, tool: str, file: Path, truth: Pairs | None) -> tuple[Run, Pairs | None]:
    run = bench.record(name, tool, bench.ceteris("classify", file, "--format", "tsv", timeout=SECONDS))
    pairs = taxonomy.printed_by(run)
    if pairs is None:
        bench.fail(f"{name}: {run.complaint}")
    elif truth is not None:
        _compare(bench, name, pairs, truth, "the recorded classification")
    return run, pairs


def race(bench: Bench, konclude: Konclude | None, judge: Hermit | None, original: Path) -> Race | None:
    """Both read the same file in functional syntax, for Konclude reads few formats. None where either failed."""
    name, truth, file = original.name, recorded(original), original
    if original.suffix != ".ofn":
        if _classify(bench, name, "ceteris, original format", original, truth)[1] is None:
            return None
        file = bench.directory / f"{name}.ofn"
        bench.prepare("convert", original, file)
    ours, our_pairs = _classify(bench, name, "ceteris", file, truth)
    if konclude is None or our_pairs is None:
        return None
    theirs, their_pairs = konclude.classify(file, SECONDS)
    if their_pairs is None and not theirs.timed_out:
        bench.note(f"Konclude failed on {name}.")
        return None
    bench.record(name, "Konclude", theirs)
    if their_pairs is not None:
        _settle(bench, judge, name, file, our_pairs, their_pairs)
    return Race(ours, theirs)
