"""Konclude as a peer. It exits 0 after a parse error, so its log decides whether it answered."""

from pathlib import Path
from xml.etree import ElementTree

from . import taxonomy
from .bench import Bench, Word
from .measure import Run
from .owl import self_contained
from .taxonomy import OWL, Pairs


class Konclude:
    """Each method takes a file in functional syntax, and gives None for an answer that did not come."""

    def __init__(self, bench: Bench, program: str) -> None:
        self.bench, self.program = bench, program

    @staticmethod
    def find(bench: Bench) -> "Konclude | None":
        program = bench.peer("Konclude")
        return Konclude(bench, program) if program else None

    def _run(self, arguments: list[Word], timeout: float, repeats: int | None) -> tuple[Run, Path | None]:
        output = self.bench.directory / "konclude.out"
        output.unlink(missing_ok=True)
        run = self.bench.measure([self.program, arguments[0], "-w", 2, *arguments[1:], "-o", output], timeout, repeats)
        parsed = "All parsers failed" not in run.stdout
        return run, output if run.status == 0 and parsed and output.exists() and output.stat().st_size else None

    def classify(self, ontology: Path, timeout: float, repeats: int | None = None) -> tuple[Run, Pairs | None]:
        run, output = self._run(["classification", "-i", self_contained(ontology)], timeout, repeats)
        if output is None:
            return run, None
        return run, taxonomy.of_axioms(
            (axiom.tag.removeprefix(f"{{{OWL}}}"), [name.attrib["IRI"] for name in axiom.iter(f"{{{OWL}}}Class")])
            for axiom in ElementTree.parse(output).getroot()
        )

    def satisfiable(self, ontology: Path, iri: str, timeout: float) -> tuple[Run, bool | None]:
        run, output = self._run(["satisfiability", "-i", self_contained(ontology), "-x", iri], timeout, 1)
        return run, {"true": True, "false": False}.get(output.read_text().strip()) if output else None
