"""Small random ontologies in OWL 2 DL, as trees of functional syntax, and the steps that shrink one.

Few names and short axioms make the constructs meet often. The global restrictions hold by construction: the roles
`r…` are simple, and a chain that implies `t0` or `t1` is made of lower roles, with that role at one end at most.
"""

import random
from collections.abc import Callable, Iterator

Term = str | tuple["Term", ...]

CLASSES = [":A", ":B", ":C", ":D"]
INDIVIDUALS = [":a", ":b", ":c"]
SIMPLE, COMPOSITE, DATA = [":r0", ":r1"], [":t0", ":t1"], [":d0", ":d1"]
DEFINED = [f":P{number}" for number in range(5)]

MIXES = {
    "inverses": "inverse hierarchy assertions",
    "chains": "inverse hierarchy chains",
    "counting": "counting hierarchy assertions",
    "counting with inverses": "counting inverse hierarchy assertions",
    "nominals": "nominals inverse hierarchy assertions",
    "nominals with counting": "nominals counting assertions",
    "nominals, counting and inverses": "nominals counting inverse hierarchy assertions",
    "Self and characteristics": "self characteristics inverse hierarchy counting assertions",
    "top and bottom roles": "extremes hierarchy nominals assertions",
    "data": "data assertions",
    "everything": "inverse hierarchy chains counting nominals self characteristics extremes assertions data",
}


def _literals(datatype: str, *values: object) -> list[str]:
    return [f'"{value}"^^xsd:{datatype}' for value in values]


# For each family of values: its datatypes, and its literals. The first datatype takes facets where it is ordered.
VALUES = {
    "integer": (["integer", "nonNegativeInteger", "negativeInteger", "byte"], _literals("integer", -1, 0, 1, 2, 3)),
    "decimal": (["decimal", "integer"], _literals("decimal", "0.0", "0.5", "1.0", "2.5") + _literals("integer", 1, 2)),
    # Without float: HermiT lets a double be a value of a property whose range is float.
    "double": (["double"], _literals("double", "-1.5", "1.0", "2.0")),
    "dateTime": (["dateTime"], _literals("dateTime", *(f"200{year}-01-01T00:00:00Z" for year in range(3)))),
    "boolean": (["boolean"], _literals("boolean", "true", "false")),
    "string": (["string", "anyURI"], _literals("string", "x", "y", "xy") + _literals("anyURI", "x")),
}
UNORDERED = ["boolean", "string"]


class Generator:
    def __init__(self, seed: str, mix: str) -> None:
        self.random = random.Random(seed)
        self.features = set(MIXES[mix].split())
        self.simple = SIMPLE[: self.random.choice([1, 2, 2])]
        self.composite = COMPOSITE[: self.random.choice([1, 2])] if self.features & {"chains"} else []
        if not self.composite and "hierarchy" in self.features and self.random.random() < 0.4:
            self.composite = COMPOSITE[:1]
        self.families = self.random.choices(list(VALUES), [5, 2, 1, 1, 2, 2], k=self.random.choice([1, 1, 2]))

    def pick(self, *options: tuple[str, float, Callable[[], Term]]) -> Term:
        """One of the options whose feature is on, by weight."""
        enabled = [option for option in options if not option[0] or option[0] in self.features]
        return self.random.choices([make for _, _, make in enabled], [weight for _, weight, _ in enabled])[0]()

    def distinct(self, count: int, make: Callable[[], Term]) -> list[Term]:
        """OWL reads operands as a set, so a repeated one would mean something else."""
        terms: list[Term] = []
        while len(terms) < count:
            if (term := make()) not in terms:
                terms.append(term)
        return terms

    def role(self, names: list[str]) -> Term:
        name = self.random.choice(names)
        return ("ObjectInverseOf", name) if "inverse" in self.features and self.random.random() < 0.3 else name

    def any_role(self) -> Term:
        return self.pick(
            ("", 12, lambda: self.role(self.simple + self.composite)),
            ("extremes", 3, lambda: "owl:topObjectProperty"),
            ("extremes", 0.5, lambda: "owl:bottomObjectProperty"),
        )

    def literal(self) -> Term:
        return self.random.choice(VALUES[self.random.choice(self.families)][1])

    def data_range(self, depth: int) -> Term:
        choice, family = self.random.choice, self.random.choice(self.families)
        datatypes, literals = VALUES[family]

        def interval() -> Term:
            sides = choice([["min"], ["max"], ["min", "max"], ["min", "max"]])
            facets = (f"xsd:{side}{choice(['In', 'Ex'])}clusive {choice(literals)}" for side in sides)
            return ("DatatypeRestriction", f"xsd:{datatypes[0]}", *facets)

        def inner() -> Term:
            return self.data_range(depth - 1)

        return self.pick(
            ("", 3, lambda: f"xsd:{choice(datatypes)}"),
            ("", 0.5, lambda: "rdfs:Literal"),
            ("", 4 * (family not in UNORDERED), interval),
            ("", 2, lambda: ("DataOneOf", *self.random.sample(literals, choice([1, 2])))),
            ("", depth, lambda: ("DataComplementOf", inner())),
            ("", depth, lambda: (choice(["DataUnionOf", "DataIntersectionOf"]), *self.distinct(2, inner))),
        )

    def atom(self) -> Term:
        choice = self.random.choice
        return self.pick(
            ("", 10, lambda: choice(CLASSES)),
            ("", 2, lambda: ("ObjectComplementOf", choice(CLASSES))),
            ("nominals", 4, lambda: ("ObjectOneOf", *self.random.sample(INDIVIDUALS, choice([1, 1, 2])))),
            ("self", 2, lambda: ("ObjectHasSelf", self.role(self.simple))),
        )

    def concept(self, depth: int) -> Term:
        if depth == 0:
            return self.atom()
        choice, data = self.random.choice, self.random.choice(DATA[:1] + DATA)

        def inner() -> Term:
            return self.concept(self.random.randrange(depth))

        def filler() -> Term:
            return "owl:Thing" if self.random.random() < 0.2 else self.concept(choice([0, depth - 1]))

        def bound(kind: str) -> tuple[str, str]:
            side, numbers = choice(
                [("Min", "2231"), ("Min", "2231"), ("Max", "1120"), ("Max", "1123"), ("Exact", "12")]
            )
            return f"{kind}{side}Cardinality", choice(numbers)

        return self.pick(
            ("", 3, lambda: ("ObjectIntersectionOf", *self.distinct(2, inner))),
            ("", 2, lambda: ("ObjectUnionOf", *self.distinct(2, inner))),
            ("", 0.5, lambda: ("ObjectComplementOf", inner())),
            ("", 5, lambda: ("ObjectSomeValuesFrom", self.any_role(), filler())),
            ("", 4, lambda: ("ObjectAllValuesFrom", self.any_role(), self.concept(choice([0, depth - 1])))),
            ("counting", 7, lambda: (*bound("Object"), self.role(self.simple), filler())),
            ("nominals", 1.5, lambda: ("ObjectHasValue", self.any_role(), choice(INDIVIDUALS))),
            ("data", 7, lambda: (choice(["DataSomeValuesFrom", "DataAllValuesFrom"]), data, self.data_range(1))),
            ("data", 4, lambda: (*bound("Data"), data, self.data_range(1))),
            ("data", 1.5, lambda: ("DataHasValue", data, self.literal())),
        )

    def chain(self) -> Term:
        level = self.random.randrange(len(self.composite))
        implied, lower = self.composite[level], self.simple + self.composite[:level]
        links = [self.role(lower) for _ in range(self.random.choice([2, 2, 2, 3]))]
        if self.random.random() < 0.5:
            links[self.random.choice([0, -1])] = implied
        return ("SubObjectPropertyOf", ("ObjectPropertyChain", *links), implied)

    def sub_role(self) -> Term:
        roles = SIMPLE + self.composite
        sub, sup = (roles[index] for index in sorted(self.random.sample(range(len(roles)), 2)))
        if sup in SIMPLE and self.random.random() < 0.5:
            sub, sup = sup, sub
        return ("SubObjectPropertyOf", self.role([sub]), self.role([sup]))

    def role_axiom(self) -> Term:
        choice, roles = self.random.choice, self.simple + self.composite

        def has(characteristics: str, names: list[str]) -> Callable[[], Term]:
            return lambda: (f"{choice(characteristics.split())}ObjectProperty", choice(names))

        return self.pick(
            ("", 2, lambda: (choice(["ObjectPropertyDomain", "ObjectPropertyRange"]), self.role(roles), self.atom())),
            ("hierarchy", 4, self.sub_role),
            ("hierarchy", 2 * bool(self.composite), has("Transitive", self.composite)),
            ("inverse", 1, has("Symmetric", roles)),
            ("inverse", 0.5, lambda: ("InverseObjectProperties", *SIMPLE)),
            ("chains", 7, self.chain),
            ("counting", 1.5, lambda: ("FunctionalObjectProperty", self.role(self.simple))),
            ("counting", 0.7 * ("inverse" in self.features), has("InverseFunctional", self.simple)),
            ("characteristics", 2, has("Reflexive", roles)),
            ("characteristics", 3, has("Irreflexive Asymmetric", self.simple)),
            ("characteristics", 2, lambda: ("DisjointObjectProperties", *(self.role([name]) for name in SIMPLE))),
            ("extremes", 1, lambda: ("SubObjectPropertyOf", choice(roles), "owl:bottomObjectProperty")),
            ("extremes", 0.5, lambda: ("SubObjectPropertyOf", choice(roles), "owl:topObjectProperty")),
            ("data", 2, lambda: ("FunctionalDataProperty", choice(DATA))),
            ("data", 3, lambda: ("DataPropertyRange", choice(DATA), self.data_range(1))),
            ("data", 1, lambda: ("DataPropertyDomain", choice(DATA), self.atom())),
            ("data", 1.5, lambda: ("SubDataPropertyOf", *self.random.sample(DATA, 2))),
            ("data", 0.7, lambda: ("DisjointDataProperties", *DATA)),
        )

    def class_axiom(self) -> Term:
        choice = self.random.choice
        return self.pick(
            ("", 8, lambda: ("SubClassOf", choice(CLASSES), self.concept(choice([1, 1, 2])))),
            ("", 2, lambda: ("SubClassOf", self.concept(1), self.concept(choice([0, 0, 1])))),
            ("", 1.5, lambda: ("EquivalentClasses", choice(CLASSES), self.concept(choice([1, 2])))),
            ("", 1, lambda: ("DisjointClasses", *self.random.sample(CLASSES, choice([2, 2, 3])))),
            ("", 0.3, lambda: ("DisjointUnion", *self.random.sample(CLASSES, 3))),
            ("", 0.5, lambda: ("SubClassOf", "owl:Thing", self.concept(1))),
        )

    def assertion(self) -> Term:
        choice, role = self.random.choice, self.role(self.simple + self.composite)
        one, other = choice(INDIVIDUALS), choice(INDIVIDUALS)
        return self.pick(
            ("", 6, lambda: ("ClassAssertion", self.concept(choice([0, 1, 1, 2])), one)),
            ("", 5, lambda: ("ObjectPropertyAssertion", role, one, other)),
            ("", 1, lambda: ("NegativeObjectPropertyAssertion", role, one, other)),
            ("", 0.5, lambda: ("SameIndividual", *self.random.sample(INDIVIDUALS, 2))),
            ("", 1.5, lambda: ("DifferentIndividuals", *self.random.sample(INDIVIDUALS, choice([2, 3])))),
            ("data", 3, lambda: ("DataPropertyAssertion", choice(DATA), one, self.literal())),
            ("data", 1, lambda: ("NegativeDataPropertyAssertion", choice(DATA), one, self.literal())),
        )

    def axioms(self) -> list[Term]:
        """The defined classes turn entailments between complex classes into pairs of the classification."""
        count = self.random.randint
        return [
            *(self.role_axiom() for _ in range(count(1, 4))),
            *(self.class_axiom() for _ in range(count(2, 6))),
            *(("EquivalentClasses", name, self.concept(count(1, 2))) for name in DEFINED[: count(2, len(DEFINED))]),
            *(self.assertion() for _ in range(count(0, 6) if "assertions" in self.features else 0)),
        ]


def _show(term: Term) -> str:
    return term if isinstance(term, str) else f"{term[0]}({' '.join(map(_show, term[1:]))})"


def functional_syntax(axioms: list[Term]) -> str:
    lines = [_show(axiom) for axiom in axioms]
    used = set(" ".join(lines).replace("(", " ").replace(")", " ").split())
    kinds = {"Class": CLASSES + DEFINED, "ObjectProperty": SIMPLE + COMPOSITE, "DataProperty": DATA}
    kinds["NamedIndividual"] = INDIVIDUALS
    header = [
        "Prefix(:=<http://example.org/>)",
        "Prefix(owl:=<http://www.w3.org/2002/07/owl#>)",
        "Prefix(rdfs:=<http://www.w3.org/2000/01/rdf-schema#>)",
        "Prefix(xsd:=<http://www.w3.org/2001/XMLSchema#>)",
        "Ontology(<http://example.org/random>",
        " ".join(f"Declaration({kind}({name}))" for kind, names in kinds.items() for name in names if name in used),
    ]
    return "\n".join([*header, *lines, ")\n"])


def _is_class(term: Term) -> bool:
    if isinstance(term, str):
        return term in CLASSES or term == "owl:Thing"
    return str(term[0]).startswith("Object") and not str(term[0]).startswith(("ObjectInverseOf", "ObjectProperty"))


def _simpler(term: Term) -> Iterator[Term]:
    if isinstance(term, str):
        return
    if _is_class(term):
        yield from filter(_is_class, term[1:])
    for index, part in enumerate(term):
        for simpler in _simpler(part):
            if simpler not in term:
                yield (*term[:index], simpler, *term[index + 1 :])


def smaller(axioms: list[Term]) -> Iterator[list[Term]]:
    """The ontologies that lack one axiom, and then those with one class expression replaced by a part of it."""
    for index in range(len(axioms)):
        yield axioms[:index] + axioms[index + 1 :]
    for index, axiom in enumerate(axioms):
        for simpler in _simpler(axiom):
            yield [*axioms[:index], simpler, *axioms[index + 1 :]]
