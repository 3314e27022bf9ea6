"""The textbook reduction of rational closure to classical reasoning, run on Konclude in batches.

Each round of the ranking is one process, and also ranks the subjects of the queries. One more answers all queries.
A batch is a classification with a named class for each test: on many tests that beats OWLlink requests.
Only Konclude's own time counts: not that of writing its input or reading its output.
"""

from collections.abc import Iterable, Sequence

from . import alc, owl
from .alc import Statement
from .konclude import Konclude
from .measure import Run, in_sequence
from .taxonomy import INCONSISTENT, NOTHING
from .workload import Workload

# Which materialisation to add, and a class expression.
Test = tuple[int, str]


class _NoAnswer(Exception):
    """Konclude failed, or the time ran out."""


class _Reduction:
    def __init__(self, konclude: Konclude, theory: alc.Theory, timeout: float) -> None:
        self.konclude, self.theory, self.timeout = konclude, theory, timeout
        self.runs: list[Run] = []
        # The defaults of each rank and above.
        self.levels: list[list[Statement]] = []

    def unsatisfiable(self, tests: Iterable[Test]) -> set[Test]:
        names = {test: f"reduction-test-{number}" for number, test in enumerate(dict.fromkeys(tests))}
        axioms = list(self.theory.strict)
        for level in sorted({level for level, _ in names}):
            delta = owl.named(f"reduction-delta-{level}")
            axioms += [
                f"SubClassOf({delta} ObjectUnionOf({owl.complement(default.left)} {default.right}))"
                for default in self.levels[level]
            ]
        for (level, concept), name in names.items():
            delta = owl.named(f"reduction-delta-{level}")
            axioms.append(f"SubClassOf({owl.named(name)} ObjectIntersectionOf({delta} {concept}))")
        file = self.konclude.bench.write("reduction.ofn", owl.ontology(axioms, self.theory.imported))
        left = self.timeout - sum(run.seconds for run in self.runs)
        run, pairs = self.konclude.classify(file, left, 1)
        self.runs.append(run)
        if pairs is None:
            raise _NoAnswer
        empty = {pair.removesuffix(f"\t{NOTHING}") for pair in pairs}
        return {test for test, name in names.items() if pairs == INCONSISTENT or owl.PLAIN + name in empty}

    def rank(self, subjects: list[str]) -> dict[str, int]:
        """Fills `levels`, of which the last is empty, and gives the level at which each subject is satisfiable."""
        self.levels, ranks = [self.theory.defaults], dict.fromkeys(subjects, 0)
        while current := self.levels[-1]:
            level = len(self.levels) - 1
            waiting = [subject for subject, rank in ranks.items() if rank == level]
            exceptional = self.unsatisfiable((level, c) for c in [*(default.left for default in current), *waiting])
            ranks.update((subject, level + 1) for subject in waiting if (level, subject) in exceptional)
            following = [default for default in current if (level, default.left) in exceptional]
            if following == current:
                self.theory.strict += [f"SubClassOf({default.left} {owl.NOTHING})" for default in current]
                self.theory.defaults = [default for default in self.theory.defaults if default not in current]
                return self.rank(subjects)
            self.levels.append(following)
        return ranks

    def answer(self, queries: Sequence[Statement]) -> list[str]:
        ranks = self.rank([query.left for query in queries if query.keyword == "usually"])
        tests = [
            (
                ranks[query.left] if query.keyword == "usually" else len(self.levels) - 1,
                f"ObjectIntersectionOf({query.left} {owl.complement(query.right)})",
            )
            for query in queries
        ]
        refuted = self.unsatisfiable(tests)
        return ["yes" if test in refuted else "no" for test in tests]


def baseline(konclude: Konclude, work: Workload, ours: Run, timeout: float) -> Run | None:
    """Records the reduction of `usually` and `isa` queries beside a run of ceteris, and compares their answers."""
    bench, reduction = konclude.bench, _Reduction(konclude, alc.read(work.file), timeout)
    try:
        answers = reduction.answer([alc.statement(query) for query in work.queries])
        bench.agree(work.name, ours.answers, answers, "the reduction")
    except _NoAnswer:
        if not reduction.runs[-1].timed_out:
            bench.note(f"Konclude failed on {work.name}.")
            return None
    return bench.record(work.name, "reduction", in_sequence(reduction.runs))
