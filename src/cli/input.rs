//! Reading the files that a command names.
