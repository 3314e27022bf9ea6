//! Exact integer programming, for number restrictions.
