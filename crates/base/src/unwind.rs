//! Keeps a fault of conceptum's own from costing more than the work in hand.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// Runs `work`, and turns a panic into its message. Cancellation goes on unwinding.
pub fn catch_internal_error<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    let describe = |payload: Box<dyn Any + Send>| match payload.downcast_ref::<salsa::Cancelled>() {
        Some(salsa::Cancelled::PropagatedPanic) => "a query that this one needs has failed".to_owned(),
        Some(_) => resume_unwind(payload),
        None => {
            let text = payload.downcast_ref::<String>().map(String::as_str);
            text.or_else(|| payload.downcast_ref::<&str>().copied()).unwrap_or("a panic").to_owned()
        }
    };
    catch_unwind(AssertUnwindSafe(work)).map_err(describe)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_caught_and_cancellation_is_not() {
        assert_eq!(catch_internal_error::<()>(|| resume_unwind(Box::new("broken"))), Err("broken".to_owned()));
        let cancel = || resume_unwind(Box::new(salsa::Cancelled::PendingWrite));
        assert!(salsa::Cancelled::catch(|| catch_internal_error::<()>(cancel)).is_err());
    }
}
