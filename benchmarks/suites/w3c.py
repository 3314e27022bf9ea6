"""The W3C's approved OWL 2 DL consistency and inconsistency tests."""

import argparse
import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree
from xml.sax.saxutils import quoteattr

from harness import Bench, Run

TEST = "{http://www.w3.org/2007/OWL/testOntology#}"
RDF = "{http://www.w3.org/1999/02/22-rdf-syntax-ns#}"
SYNTAXES = {"fsPremiseOntology": "ofn", "owlXmlPremiseOntology": "owx", "rdfXmlPremiseOntology": "owl"}
SECONDS = 5


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--w3c", type=Path, metavar="FILE", help="w3c: the export of the test cases, all.rdf")


@dataclass(frozen=True)
class Case:
    name: str
    premise: Path
    verdict: str


def resources(element: ElementTree.Element, tag: str) -> list[str]:
    return [child.attrib[RDF + "resource"] for child in element.findall(tag)]


def terms(element: ElementTree.Element, tag: str) -> set[str]:
    return {iri.rpartition("#")[2] for iri in resources(element, tag)}


def write_imports(bench: Bench, folder: str, imports: list[ElementTree.Element]) -> None:
    """Writes the ontologies that a case embeds, and the catalog that finds them."""
    entries = []
    for number, imported in enumerate(imports):
        file = bench.write(f"{folder}/import{number}.owl", imported.findtext(TEST + "rdfXmlInputOntology", ""))
        iris = resources(imported, TEST + "importedOntologyIRI")
        entries += [f'<uri name={quoteattr(iri)} uri="{file.name}"/>' for iri in iris]
    catalog = ['<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">', *entries, "</catalog>\n"]
    bench.write(f"{folder}/catalog-v001.xml", "\n".join(catalog))


def extract(bench: Bench, export: Path) -> list[Case]:
    root = ElementTree.parse(export).getroot()
    described = {element.get(RDF + "about"): element for element in root}
    cases = []
    for test in root.iter(TEST + "TestCase"):
        kinds = terms(test, RDF + "type") & {"ConsistencyTest", "InconsistencyTest"}
        required = {"status": "Approved", "species": "DL", "semantics": "DIRECT"}
        if not kinds or not all(value in terms(test, TEST + key) for key, value in required.items()):
            continue
        name = re.sub(r"[^\w-]+", "_", test.findtext(TEST + "identifier", ""))
        text, ending = next((text, end) for tag, end in SYNTAXES.items() if (text := test.findtext(TEST + tag)))
        premise = bench.write(f"{name}/premise.{ending}", text.lstrip())
        if imports := resources(test, TEST + "importedOntology"):
            write_imports(bench, name, [described[iri] for iri in imports])
        cases.append(Case(name, premise, "consistent" if "ConsistencyTest" in kinds else "inconsistent"))
    return cases


def verdict(run: Run) -> str | None:
    """Reads the answer to `Thing isa Nothing`."""
    if run.status == 4 or run.answers == ["yes"]:
        return "inconsistent"
    return "consistent" if run.answers == ["no"] else None


def run(bench: Bench) -> None:
    if bench.options.w3c is None:
        bench.note("Skipped: give `--w3c all.rdf`.")
        return
    cases = extract(bench, bench.options.w3c)[:: bench.scale(1, 4)]
    outcomes: Counter[str] = Counter()
    finished: dict[str, Run] = {}
    for case in cases:
        ours = bench.ceteris("check", case.premise, "Thing isa Nothing", timeout=SECONDS, repeats=1)
        if answer := verdict(ours):
            outcomes["right" if bench.agree(case.name, [answer], [case.verdict], "the W3C") else "wrong"] += 1
            finished[case.name] = ours
        elif ours.status in (None, 2, 3):
            outcomes["undecided"] += 1
            bench.note(f"{case.name}: {ours.complaint}".replace(f"{case.premise.parent}/", ""))
        else:
            outcomes["wrong"] += 1
            bench.fail(f"{case.name}: {ours.complaint}")
    for name in sorted(finished, key=lambda name: -finished[name].seconds)[:10]:
        bench.record(name, "ceteris", finished[name])
    bench.note("The table shows the ten slowest of the decided tests.")
    share = outcomes["right"] / max(len(cases), 1)
    bench.target("none wrong", outcomes["wrong"], not outcomes["wrong"])
    bench.target(f"85% decided in {SECONDS} s each", f"{outcomes['right']} of {len(cases)}, {share:.1%}", share >= 0.85)
