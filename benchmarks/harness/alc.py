"""Reads the ALC part of `.kb`, and `.cl` belief bases, into OWL class expressions.

The baseline reads its input here and not through ceteris, so that agreement checks the readers of ceteris too.
"""

import re
from dataclasses import dataclass, field
from pathlib import Path

from . import owl
from .bench import Abandoned

TOKEN = re.compile(r"<[^>]*>|[\w-]+|#.*|\S")
CONDITIONAL_WORDS = {"!": "not", ",": "and", ";": "or", "Top": "Thing", "Bottom": "Nothing"}
QUANTIFIERS = {"some": "ObjectSomeValuesFrom", "only": "ObjectAllValuesFrom"}
AXIOMS = {"isa": "SubClassOf", "equals": "EquivalentClasses", "disjoint": "DisjointClasses"}


@dataclass(frozen=True)
class Statement:
    left: str
    keyword: str
    right: str


class _Parser:
    def __init__(self, tokens: list[str]) -> None:
        self.rest = ["", *reversed(tokens)]

    def accept(self, token: str) -> bool:
        return self.rest[-1] == token and self.rest.pop() == token

    def expect(self, *tokens: str) -> str:
        if self.rest[-1] not in tokens:
            raise ValueError(f"unexpected {self.rest[-1] or 'end'}")
        return self.rest.pop()

    def concept(self, connective: str = "or") -> str:
        operands: list[str] = []
        while not operands or self.accept(connective):
            operands.append(self.concept("and") if connective == "or" else self.operand())
        return owl.joined("ObjectUnionOf" if connective == "or" else "ObjectIntersectionOf", operands)

    def operand(self) -> str:
        if self.accept("not"):
            return owl.complement(self.operand())
        if self.accept("("):
            inner = self.concept()
            self.expect(")")
            return inner
        if not re.match(r"[\w<]", self.rest[-1]):
            self.expect()
        word = self.rest.pop()
        name = word if word[0] == "<" else {"Thing": owl.THING, "Nothing": owl.NOTHING}.get(word, owl.named(word))
        return f"{QUANTIFIERS[self.rest.pop()]}({name} {self.operand()})" if self.rest[-1] in QUANTIFIERS else name


def statement(text: str) -> Statement:
    """A class statement, or a conditional `(B|A)`."""
    tokens = [token for token in TOKEN.findall(text) if token[0] != "#"]
    if "|" in tokens:
        tokens = [CONDITIONAL_WORDS.get(token, token) for token in tokens]
        tokens = [*tokens[tokens.index("|") + 1 : -1], "usually", *tokens[1 : tokens.index("|")]]
    parser = _Parser(tokens)
    try:
        read = Statement(parser.concept(), parser.expect("usually", *AXIOMS), parser.concept())
        parser.expect("")
    except ValueError as cause:
        raise Abandoned(f"The baseline cannot read `{text}`: {cause}") from None
    return read


def conditionals(file: Path) -> list[str]:
    """Each `(B|A)` of a `.cl` or `.clq` file."""
    text = re.sub(r"/\*.*?\*/|//[^\n]*|\s", "", file.read_text(encoding="utf-8"), flags=re.DOTALL)
    found, depth, start = [], 0, 0
    for position, character in enumerate(text):
        start = position if depth == 0 else start
        depth += (character == "(") - (character == ")")
        if character == ")" and depth == 0:
            found.append(text[start : position + 1])
    return found


@dataclass
class Theory:
    """`imported` is an ontology in functional syntax, and `strict` has further axioms."""

    imported: str = owl.EMPTY
    strict: list[str] = field(default_factory=list)
    defaults: list[Statement] = field(default_factory=list)


def read(file: Path) -> Theory:
    """A `.cl` file, or a `.kb` file that has a statement a line and at most one import, of an `.ofn` file."""
    theory = Theory()
    for line in conditionals(file) if file.suffix == ".cl" else file.read_text(encoding="utf-8").splitlines():
        if (imported := re.match(r'import "(.*\.ofn)"', line)) and theory.imported == owl.EMPTY:
            theory.imported = (file.parent / imported[1]).read_text(encoding="utf-8")
        elif line.strip() and not line.lstrip().startswith("#"):
            said = statement(line)
            if said.keyword == "usually":
                theory.defaults.append(said)
            else:
                theory.strict.append(f"{AXIOMS[said.keyword]}({said.left} {said.right})")
    return theory
