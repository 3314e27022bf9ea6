//! Deadlines and cancellation.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::{Error, ErrorKind, Result};

/// When to give up: at a deadline, or once another thread calls [`cancel`](Self::cancel) on a clone.
///
/// ```
/// use std::time::Duration;
///
/// let budget = ceteris::Budget::unlimited().with_timeout(Duration::from_secs(60));
/// let handle = budget.clone();
/// assert!(!budget.is_spent());
/// handle.cancel();
/// assert!(budget.is_spent());
/// ```
#[derive(Clone, Debug, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    cancelled: Arc<AtomicBool>,
}

impl Budget {
    /// No deadline. It can still be cancelled.
    pub fn unlimited() -> Self {
        Self::default()
    }

    /// Ends at `deadline`.
    #[must_use]
    pub fn with_deadline(self, deadline: Instant) -> Self {
        Self { deadline: Some(deadline), ..self }
    }

    /// Ends `timeout` from now.
    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { deadline: Instant::now().checked_add(timeout), ..self }
    }

    /// Stops all work that holds a clone of this budget.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether the deadline has passed or the budget was cancelled.
    pub fn is_spent(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed) || self.deadline.is_some_and(|end| Instant::now() >= end)
    }

    /// Fails with [`ErrorKind::Interrupted`] once the budget is spent.
    pub(crate) fn check(&self) -> Result<()> {
        if self.is_spent() { Err(self.interruption()) } else { Ok(()) }
    }

    /// The error for work that stopped because this budget is spent.
    pub(crate) fn interruption(&self) -> Error {
        let cause = if self.cancelled.load(Ordering::Relaxed) { "cancelled" } else { "out of time" };
        Error::new(ErrorKind::Interrupted, cause)
    }
}
