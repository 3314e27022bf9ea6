//! A reasoner for one command: set up from the options, and reported on afterwards.

use std::io::IsTerminal;
use std::path::Path;
use std::time::{Duration, Instant};

use ceteris::Reasoner;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::common::{Options, Outcome, report};
use crate::input;

/// Work that ends sooner shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(500);

/// Loads a knowledge base, and runs a command on its reasoner.
pub fn run(kb: &Path, options: &Options, command: impl FnOnce(&mut Reasoner) -> Outcome) -> Outcome {
    let mut reasoner = Reasoner::new(input::load(kb, options)?)
        .with_solver(options.solver())
        .with_threads(options.threads.map_or(0, usize::from))
        .allow_approximate(options.allow_approximate);
    reasoner.set_budget(options.budget.clone());
    let outcome = command(&mut reasoner);
    warn(&mut reasoner, options);
    if options.stats {
        let stats = reasoner.stats();
        report(format_args!("fragment: {}\nengine: {}", stats.fragment, stats.engine));
        report(format_args!("module: {} of {} axioms\nSAT calls: {}", stats.module, stats.statements, stats.sat_calls));
    }
    // The process is about to end, which frees the memory sooner.
    std::mem::forget(reasoner);
    outcome
}

/// Prints the warnings that the reasoner has gathered.
pub fn warn(reasoner: &mut Reasoner, options: &Options) {
    reasoner.take_warnings().into_iter().for_each(|warning| options.warn(warning));
}

/// A progress bar for long work, on a terminal only. It vanishes when dropped.
pub struct Progress {
    bar: Option<ProgressBar>,
    start: Instant,
}

impl Progress {
    pub fn new(work: &'static str, options: &Options) -> Self {
        let bar = (!options.quiet && std::io::stderr().is_terminal()).then(|| {
            let style = ProgressStyle::with_template("{msg} {wide_bar} {pos}/{len}");
            ProgressBar::hidden().with_message(work).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        });
        Self { bar, start: Instant::now() }
    }

    pub fn show(&self, done: usize, total: usize) {
        if let Some(bar) = self.bar.as_ref().filter(|_| self.start.elapsed() > PATIENCE) {
            if bar.is_hidden() {
                bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            bar.set_length(total as u64);
            bar.set_position(done as u64);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}
