//! What the unit tests share.

use proptest::test_runner::{Config, RngSeed};

/// The same `cases` cases on every run. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` ask for a longer search.
pub(crate) fn seeded(cases: u32) -> Config {
    let given = Config::default();
    Config {
        cases: if std::env::var_os("PROPTEST_CASES").is_some() { given.cases } else { cases },
        rng_seed: if given.rng_seed == RngSeed::Random { RngSeed::Fixed(1) } else { given.rng_seed },
        failure_persistence: None,
        ..given
    }
}
