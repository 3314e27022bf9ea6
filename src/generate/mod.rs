//! Seeded knowledge bases for tests and benchmarks.
