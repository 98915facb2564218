//! The first check of a unit on several threads.

use std::num::NonZeroUsize;
use std::thread;

use conceptum_ir::{neared_limit, with_large_stack};
use conceptum_sema::Lookahead;

use crate::{Report, Session, SessionBuilder};

impl SessionBuilder {
    /// Creates the session and checks it on up to `threads` threads. The report is that of [`Session::check`].
    pub fn build_and_check(self, threads: NonZeroUsize) -> (Session, Report) {
        if threads.get() > 1 {
            let session = self.clone().build();
            if let Some(report) = check_with_helpers(&session, threads.get() - 1) {
                return (session, report);
            }
        }
        let session = self.build();
        let report = session.check();
        (session, report)
    }
}

/// `None` if the report may differ from that of one thread. Whether a use passes a limit depends on what earlier
/// uses have instantiated, so near a limit the order of the work matters.
fn check_with_helpers(session: &Session, helpers: usize) -> Option<Report> {
    let lookahead = &Lookahead::default();
    thread::scope(|scope| {
        let spawn = |db| {
            let work = move || neared_limit(|| with_large_stack(|| lookahead.work(&db))).1;
            thread::Builder::new().spawn_scoped(scope, work).ok()
        };
        let helpers: Vec<_> = (0..helpers).filter_map(|_| spawn(session.db.clone())).collect();
        let (report, is_near) = neared_limit(|| session.check());
        let was_helped = lookahead.stop();
        let doubts = helpers.into_iter().map(|helper| helper.join().unwrap_or(true)).filter(|doubt| *doubt).count();
        (!was_helped || (doubts == 0 && !is_near)).then_some(report)
    })
}
