"""Writes OWL functional syntax, which every peer reads."""

import re
from collections.abc import Sequence
from pathlib import Path

from .bench import Abandoned

# Where ceteris puts a name that has no IRI.
PLAIN = "urn:ceteris:name#"
THING, NOTHING = "owl:Thing", "owl:Nothing"
EMPTY = "Prefix(owl:=<http://www.w3.org/2002/07/owl#>)\nOntology(<urn:ceteris:benchmark>\n)\n"


def self_contained(file: Path) -> Path:
    """Refuses a file in functional syntax that has imports, which a peer would fetch from the network."""
    if re.search(rb"\bImport\s*\(\s*(<|[\w-]*:)", file.read_bytes()):
        raise Abandoned(f"{file} has imports, so no peer may read it.")
    return file


def named(name: str) -> str:
    return f"plain:{name}"


def complement(concept: str) -> str:
    return f"ObjectComplementOf({concept})"


def joined(constructor: str, operands: Sequence[str]) -> str:
    return operands[0] if len(operands) == 1 else f"{constructor}({' '.join(operands)})"


def ontology(axioms: Sequence[str], base: str = EMPTY) -> str:
    """`base` with more axioms, and with declarations of the plain names in them."""
    text = "\n".join(axioms)
    roles = set(re.findall(r"ValuesFrom\((plain:[\w-]+)", text))
    names = sorted(set(re.findall(r"plain:[\w-]+", text)))
    declarations = "".join(f"Declaration({'ObjectProperty' if name in roles else 'Class'}({name}))\n" for name in names)
    return f"Prefix(plain:=<{PLAIN}>)\n{base[: base.rindex(')')]}{declarations}{text}\n)\n"
