//! The limit on nesting, and a stack on which recursion to that depth is safe.

/// How deeply an expression may nest. Readers refuse more.
pub(crate) const MAX_NESTING: usize = 10_000;

/// Address space only: a page costs memory when recursion first touches it.
const STACK_BYTES: usize = 128 << 20;

/// Runs `work` on a stack that holds [`MAX_NESTING`] levels of any recursion in this crate.
/// It starts a thread, which takes some 50 µs.
pub(crate) fn with_deep_stack<T: Send>(work: impl FnOnce() -> crate::Result<T> + Send) -> crate::Result<T> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn_scoped(scope, work)
            .map_err(|cause| crate::Error::new(crate::ErrorKind::Limit, format!("cannot start a thread: {cause}")))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
