//! Path-based inheritance with exceptions.
