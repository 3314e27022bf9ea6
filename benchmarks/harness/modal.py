"""Reads formulas of modal logic K as ALC classes in OWL functional syntax.

Two file formats hold them, both between `begin` and `end`: the Logics Workbench's has numbered formulas whose validity
is asked, and InToHyLo has one formula whose satisfiability is asked. The parser keeps its own stack, for formulas
nest thousands deep.
"""

import re
from dataclasses import dataclass
from pathlib import Path

from . import owl

TOKEN = re.compile(r"<->|->|\[r\d+\]|<r\d+>|box|dia|true|false|p\d+|\S")
BINDING = {"<->": 1, "->": 2, "v": 3, "|": 3, "&": 4}


@dataclass
class Formula:
    """A constructor and its operands, or with no constructor a name."""

    constructor: str
    operands: list[str]

    def __str__(self) -> str:
        return f"{self.constructor}({' '.join(self.operands)})" if self.constructor else self.operands[0]


def _unary(operator: str, operand: Formula) -> Formula:
    if operator == "~":
        return Formula("ObjectComplementOf", [str(operand)])
    role = "r1" if operator.isalpha() else operator[1:-1]
    return Formula(
        "ObjectAllValuesFrom" if operator[0] in "b[" else "ObjectSomeValuesFrom", [owl.named(role), str(operand)]
    )


def _binary(operator: str, left: Formula, right: Formula) -> Formula:
    if operator == "<->":
        return _binary("&", _binary("->", left, Formula("", [str(right)])), _binary("->", right, left))
    if operator == "->":
        left = _unary("~", left)
    constructor = "ObjectIntersectionOf" if operator == "&" else "ObjectUnionOf"
    joined = left if left.constructor == constructor else Formula(constructor, [str(left)])
    joined.operands += right.operands if right.constructor == constructor else [str(right)]
    return joined


def parse(text: str) -> Formula:
    operands: list[Formula] = []
    operators: list[str] = []

    def reduce(weaker_than: int) -> None:
        while operators[-1] != "(" and BINDING.get(operators[-1], 5) > weaker_than:
            operator, last = operators.pop(), operands.pop()
            operands.append(_binary(operator, operands.pop(), last) if operator in BINDING else _unary(operator, last))

    try:
        for token in TOKEN.findall(f"({text})"):
            if token == ")":
                reduce(0)
                operators.pop()
            elif token in BINDING:
                reduce(BINDING[token] - (token != "->"))
                operators.append(token)
            elif token in ("true", "false"):
                operands.append(Formula("", [owl.THING if token == "true" else owl.NOTHING]))
            elif token[0] == "p" and token[1:]:
                operands.append(Formula("", [owl.named(token)]))
            elif token in ("(", "~") or token[1:]:
                operators.append(token)
            else:
                raise ValueError(f"unexpected {token!r}")
    except IndexError:
        raise ValueError("a bracket or an operand is missing") from None
    if operators or len(operands) != 1:
        raise ValueError("a bracket or an operator is missing")
    return operands[0]


def formulas(file: Path) -> list[str]:
    """The formulas of a file, each negated if need be, so that its satisfiability is the question."""
    body = re.search(r"^begin\s(.*)^end\b", file.read_text(), re.DOTALL | re.MULTILINE)
    if body is None:
        raise ValueError("expected formulas between `begin` and `end`")
    numbered = re.split(r"^\d+:", body[1], flags=re.MULTILINE)[1:]
    return [f"~({formula})" for formula in numbered] or [body[1]]


def ontology(formula: str, goal: str) -> str:
    """An ontology in which the class called `goal` is satisfiable just when the formula is."""
    return owl.ontology([f"SubClassOf({owl.named(goal)} {parse(formula)})"])
