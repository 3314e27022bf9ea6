//! The value spaces of datatypes.
