//! Pictures of knowledge bases.
