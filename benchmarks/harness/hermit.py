"""HermiT as a judge of answers. One Java process serves a whole suite, so HermiT is never timed."""

import contextlib
import importlib.util
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from . import taxonomy
from .bench import Abandoned, Bench
from .owl import self_contained
from .taxonomy import Pairs


class Hermit:
    def __init__(self, jar: Path, log: Path) -> None:
        self._command = [sys.executable, str(Path(__file__).with_name("hermit_worker.py")), str(jar)]
        self._log = log
        self._process: subprocess.Popen[str] | None = None
        self.complaint = ""

    def classify(self, ontology: Path, timeout: float) -> Pairs | None:
        """The classification, or None with the cause in `complaint`. A file with imports is refused."""
        if self._process is None:
            with self._log.open("a") as log:
                pipe = subprocess.PIPE
                self._process = subprocess.Popen(self._command, stdin=pipe, stdout=pipe, stderr=log, encoding="utf-8")
        assert self._process.stdin and self._process.stdout
        print(f"{timeout}\t{self_contained(ontology)}", file=self._process.stdin, flush=True)
        parents: dict[str, set[str]] = {}
        for line in self._process.stdout:
            if line == "=done\n":
                return taxonomy.closure(parents)
            if line.startswith("="):
                self.complaint = line.partition(" ")[2].strip() or "out of time"
                if line == "=stuck\n":
                    self.close()
                return None
            sub, parent = line.rstrip("\n").split("\t")
            parents.setdefault(sub, set()).add(parent)
        raise Abandoned(f"HermiT's driver ended: see {self._log}")

    def close(self) -> None:
        if self._process:
            self._process.kill()
            self._process.communicate()
        self._process = None


@contextlib.contextmanager
def hermit(bench: Bench) -> Iterator[Hermit | None]:
    """The HermiT inside the Python package owlready2, or None with a note. Java starts at the first question."""
    package = importlib.util.find_spec("owlready2")
    if not bench.peer("java"):
        yield None
    elif package is None or package.origin is None or importlib.util.find_spec("jpype") is None:
        bench.note("Skipped HermiT: it needs the Python packages owlready2 and JPype1.")
        yield None
    else:
        jar = Path(package.origin).parent / "hermit" / "HermiT.jar"
        with contextlib.closing(Hermit(jar, bench.directory / "hermit.log")) as judge:
            yield judge
