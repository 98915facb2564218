//! The limit on nested questions, [temp.inst]/16, and the stack that they need.
//!
//! The depth belongs to the running thread and to no query's key: with it in the key, nothing would be shared.

use std::cell::RefCell;

use conceptum_base::Limit;

use super::question::QuestionId;
use crate::Host;

/// Room that one question needs for itself, with expressions nested to their limit.
const STACK_RESERVE: usize = 8 << 20;
/// The stack that [`with_large_stack`] provides. Only the pages that are used cost memory.
const LARGE_STACK: usize = 768 << 20;

/// Runs `work` on a stack that is large enough for any input within the limits.
///
/// salsa revalidates by recursion with no code of ours between its frames, so the stack cannot grow on demand.
/// Call this around each use of the engine; nested calls cost nothing.
pub fn with_large_stack<R>(work: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(LARGE_STACK / 2, LARGE_STACK, work)
}

#[derive(Default)]
struct Depths {
    /// One instantiation passes through several kinds of question, so each kind is held to the limit by itself.
    by_kind: Vec<(QuestionId, u32)>,
    total: u32,
    overflows: u64,
}

thread_local! {
    static DEPTHS: RefCell<Depths> = RefCell::default();
}

/// How many questions are being computed on this thread.
pub(crate) fn total() -> u32 {
    DEPTHS.with_borrow(|depths| depths.total)
}

/// Runs `work` as if no question were being computed.
pub(crate) fn afresh<R>(work: impl FnOnce() -> R) -> R {
    struct Restore(Depths);

    impl Drop for Restore {
        fn drop(&mut self) {
            DEPTHS.set(std::mem::take(&mut self.0));
        }
    }

    let _restore = Restore(DEPTHS.take());
    work()
}

/// One question that is being computed.
pub(crate) struct Level {
    kind: usize,
    overflows: u64,
}

impl Level {
    /// Counts one more level; `None` if that passes the limit.
    pub(crate) fn enter(db: &dyn Host, question: QuestionId) -> Option<Level> {
        let (level, depth, total) = DEPTHS.with_borrow_mut(|depths| {
            let kind = depths.by_kind.iter().position(|(known, _)| *known == question).unwrap_or_else(|| {
                depths.by_kind.push((question, 0));
                depths.by_kind.len() - 1
            });
            depths.by_kind[kind].1 += 1;
            depths.total += 1;
            (Level { kind, overflows: depths.overflows }, depths.by_kind[kind].1, depths.total)
        });
        // Shallow questions, which are nearly all, do not come to depend on the options.
        let too_deep = depth > 4 && u64::from(depth) > db.limit(Limit::InstantiationDepth);
        if too_deep || (total > 16 && stacker::remaining_stack().is_some_and(|left| left < STACK_RESERVE)) {
            DEPTHS.with_borrow_mut(|depths| depths.overflows += 1);
            return None;
        }
        Some(level)
    }

    /// Whether the limit has been passed since this level was entered.
    pub(crate) fn overflowed(&self) -> bool {
        DEPTHS.with_borrow(|depths| depths.overflows != self.overflows)
    }
}

impl Drop for Level {
    fn drop(&mut self) {
        DEPTHS.with_borrow_mut(|depths| {
            depths.by_kind[self.kind].1 -= 1;
            depths.total -= 1;
        });
    }
}
