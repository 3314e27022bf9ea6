"""Classifications in one form, so that reasoners can be compared: the lines of `ceteris classify --format tsv`."""

from collections.abc import Iterable

from .measure import Run

OWL = "http://www.w3.org/2002/07/owl#"
THING, NOTHING = OWL + "Thing", OWL + "Nothing"

Pairs = frozenset[str]
INCONSISTENT: Pairs = frozenset([f"{THING}\t{NOTHING}"])


def printed_by(run: Run) -> Pairs | None:
    """What a run of `ceteris classify --format tsv` decided."""
    if run.status == 4:
        return INCONSISTENT
    return frozenset(run.stdout.splitlines()) if run.status in (0, 1) else None


def closure(parents: dict[str, set[str]]) -> Pairs:
    """The pairs that follow from each class's direct superclasses and equivalents."""

    def ancestors(start: str) -> set[str]:
        found, waiting = {start}, [start]
        while waiting:
            new = parents.get(waiting.pop(), set()) - found
            found |= new
            waiting += new
        return found

    universal = ancestors(THING)
    if NOTHING in universal:
        return INCONSISTENT
    pairs: list[str] = []
    for name in parents.keys() - {THING, NOTHING}:
        above = ancestors(name) | universal
        pairs += (f"{name}\t{other}" for other in ({NOTHING} if NOTHING in above else above - {name, THING}))
    return frozenset(pairs)


def of_axioms(axioms: Iterable[tuple[str, list[str]]]) -> Pairs:
    """The pairs that follow from `SubClassOf`, `EquivalentClasses` and `Declaration` axioms about named classes."""
    parents: dict[str, set[str]] = {}
    for kind, names in axioms:
        for name in names[:1] if kind == "SubClassOf" else names:
            parents.setdefault(name, set()).update(names)
    return closure(parents)


def difference(ours: Pairs, theirs: Pairs) -> str:
    """How ceteris differs from a peer, with an example of each kind."""
    if INCONSISTENT in (ours, theirs):
        return "ceteris finds it " + ("inconsistent" if ours == INCONSISTENT else "consistent")
    kinds = [("missing", theirs - ours), ("extra", ours - theirs)]
    return "; ".join(
        f"{len(pairs)} {kind}, such as `{' ⊑ '.join(min(pairs).split())}`" for kind, pairs in kinds if pairs
    )
