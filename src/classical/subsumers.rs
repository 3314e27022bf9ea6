//! The named classes that subsume a concept, and the same for many concepts at once.
//!
//! One model tells most of it. A class that it lacks is no subsumer, and one that it derived without a choice is.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::{Oracle, Problem};
use crate::Result;
use crate::model::{Concept, Ontology};

/// How many concepts a thread takes at a time. Neighbours in a file tend to share successors.
const BATCH: usize = 256;

/// Below this many concepts, copying the oracle costs more than a thread gains.
const PARALLEL_FROM: usize = 2048;

impl Oracle {
    /// The classes that every solution of the problem is in, sorted, or `None` if it has none.
    pub fn subsumers(&mut self, ontology: &Ontology, problem: Problem<'_>) -> Result<Option<Vec<Concept>>> {
        if !self.is_satisfiable(ontology, problem)? {
            return Ok(None);
        }
        let (mut known, mut possible) = (Vec::new(), Vec::new());
        for fact in self.own_facts() {
            if ontology.concepts.as_class(fact.concept).is_some() {
                if fact.is_forced { &mut known } else { &mut possible }.push(fact.concept);
            }
        }
        // Most of the others are innocent, so they are denied together, and singly once that fails.
        let mut denied = possible.clone();
        while !possible.is_empty() {
            let concepts: Vec<Concept> = problem.concepts.iter().copied().chain(denied.iter().map(|&c| !c)).collect();
            if let Some(core) = self.refute(ontology, Problem { concepts: &concepts, ..problem })? {
                denied.retain(|&class| core.concepts.contains(&!class));
                if denied.len() > 1 {
                    denied.truncate(1);
                    continue;
                }
                known.extend(denied.first());
                possible.retain(|class| denied.first().is_some_and(|proved| proved != class));
            } else {
                let held: Vec<Concept> = self.own_facts().map(|f| f.concept).collect();
                possible.retain(|class| held.contains(class));
            }
            denied.clone_from(&possible);
        }
        known.sort_unstable();
        Ok(Some(known))
    }

    /// Does some work for each item, on as many threads as the settings allow, each with a copy of the oracle.
    /// `progress` is told how many items are done.
    pub fn map<T: Sync, R: Send>(
        &mut self,
        items: &[T],
        progress: &(dyn Fn(usize) + Sync),
        work: impl Fn(&mut Oracle, &T) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        let (next, done) = (AtomicUsize::new(0), AtomicUsize::new(0));
        let run = |oracle: &mut Oracle, most: usize| -> Result<Vec<(usize, Vec<R>)>> {
            let mut batches = Vec::new();
            while batches.len() < most {
                let start = next.fetch_add(BATCH, Ordering::Relaxed);
                let Some(batch) = items.get(start..).and_then(|rest| rest.chunks(BATCH).next()) else { break };
                let results: Result<Vec<R>> = batch.iter().map(|item| work(oracle, item)).collect();
                batches.push((start, results.inspect_err(|_| next.store(items.len(), Ordering::Relaxed))?));
                progress(done.fetch_add(batch.len(), Ordering::Relaxed) + batch.len());
            }
            Ok(batches)
        };
        // The first batch compiles the axioms, and learns what all the copies will need.
        let mut batches = run(self, 1)?;
        let threads = match (self.settings().threads, 1 + items.len() / PARALLEL_FROM) {
            (_, 1) => 1,
            (0, most) => std::thread::available_parallelism().map_or(1, usize::from).min(most),
            (threads, most) => threads.min(most),
        };
        let copies: Vec<Oracle> = (1..threads).map(|_| self.clone()).collect();
        let calls = self.sat_calls();
        std::thread::scope(|scope| -> Result<()> {
            let start = |mut copy: Oracle| {
                let work = move || (run(&mut copy, usize::MAX), copy.sat_calls() - calls, copy.most);
                std::thread::Builder::new().spawn_scoped(scope, work).ok()
            };
            let threads: Vec<_> = copies.into_iter().filter_map(start).collect();
            batches.extend(run(self, usize::MAX)?);
            for thread in threads {
                let (theirs, calls, engine) = thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
                batches.extend(theirs?);
                self.tableau.counters.sat_calls += calls;
                self.most = self.most.max(engine);
            }
            Ok(())
        })?;
        batches.sort_unstable_by_key(|&(start, _)| start);
        Ok(batches.into_iter().flat_map(|(_, results)| results).collect())
    }
}
