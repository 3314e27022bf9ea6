"""Classifies with HermiT in one Java machine: `hermit_worker.py HermiT.jar`.

Each line of standard input is "seconds TAB path". The reply is a line "sub TAB super" for each direct superclass and
equivalent, and then "=done" or "=failed cause". After "=stuck" HermiT is still at work, and the process must be killed.
"""

import importlib
import os
import sys
import threading
from typing import Any

OWL = "http://www.w3.org/2002/07/owl#"
jpype = importlib.import_module("jpype")


class Classification(threading.Thread):
    def __init__(self, path: str) -> None:
        super().__init__(daemon=True)
        self.path = path
        self.reasoner: Any = None
        self.reply = ""

    def pairs(self) -> list[tuple[object, object]]:
        manager = jpype.JClass("org.semanticweb.owlapi.apibinding.OWLManager").createOWLOntologyManager()
        ontology = manager.loadOntologyFromOntologyDocument(jpype.JClass("java.io.File")(self.path))
        configuration = jpype.JClass("org.semanticweb.HermiT.Configuration")()
        self.reasoner = jpype.JClass("org.semanticweb.HermiT.Reasoner")(configuration, ontology)
        if not self.reasoner.isConsistent():
            return [(OWL + "Thing", OWL + "Nothing")]
        pairs: list[tuple[object, object]] = []
        for sub in ontology.getClassesInSignature():
            for other in self.reasoner.getEquivalentClasses(sub):
                pairs += [(sub.getIRI(), other.getIRI()), (other.getIRI(), sub.getIRI())]
            pairs += [(sub.getIRI(), up.getIRI()) for up in self.reasoner.getSuperClasses(sub, True).getFlattened()]
        return pairs

    def run(self) -> None:
        try:
            self.reply = "".join(f"{sub}\t{parent}\n" for sub, parent in self.pairs()) + "=done"
        except jpype.JException as cause:
            self.reply = f"=failed {str(cause).splitlines()[0]}"
        finally:
            jpype.JClass("java.lang.Thread").detach()

    def within(self, seconds: float) -> str:
        self.start()
        self.join(seconds)
        if not self.is_alive():
            return self.reply or "=failed in the driver"
        # HermiT forgets an interruption between two of its tests, so it is asked again and again.
        for _ in range(100):
            if self.reasoner is not None:
                self.reasoner.interrupt()
            self.join(0.01)
            if not self.is_alive():
                return self.reply if self.reply.endswith("=done") else "=failed out of time"
        return "=stuck"


def main() -> None:
    # Whatever Java prints goes to the log.
    replies = os.fdopen(os.dup(1), "w", encoding="utf-8")
    os.dup2(2, 1)
    threading.stack_size(1 << 28)
    jpype.startJVM("-XX:+UseSerialGC", classpath=[sys.argv[1]])
    for line in sys.stdin:
        seconds, path = line.rstrip("\n").split("\t", 1)
        print(Classification(path).within(float(seconds)), file=replies, flush=True)


if __name__ == "__main__":
    main()
