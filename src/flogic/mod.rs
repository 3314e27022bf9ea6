//! F-logic with non-monotonic inheritance.
