//! The translation unit of an open document, and the threads that answer questions about it.

use std::io;
use std::path::{Path, PathBuf};

use conceptum::{Options, Session};
use crossbeam_channel::Sender;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::flags::Stamp;

/// Taking a session's footprint visits every memo, so during typing it is done once in so many revisions.
const WEIGHING_INTERVAL: u64 = 16;
/// Less growth than this is never worth a new session.
const TOLERATED_BYTES: usize = 256 << 10;

/// The text of an open document.
pub(crate) struct Buffer {
    pub(crate) text: String,
    /// The client's number for this text.
    pub(crate) version: i32,
    /// The server's number for this text, which no other text has.
    pub(crate) serial: u64,
}

pub(crate) type Buffers = FxHashMap<PathBuf, Buffer>;

/// An open document as the main file of a unit.
pub(crate) struct Document {
    pub(crate) session: Session,
    /// The database that the flags came from.
    pub(crate) stamp: Option<Stamp>,
    /// The serial number of each buffer as the session has it.
    held: FxHashMap<PathBuf, u64>,
    /// Counts the updates. An answer about an earlier revision is out of date.
    pub(crate) revision: u64,
    /// The footprint of the session after its first check.
    fresh_footprint: Option<usize>,
    /// The revision at which the footprint was last taken.
    weighed: u64,
    pub(crate) check: Check,
    pub(crate) checks: Lane,
    /// Requests have a thread of their own, so that they need not wait for a check.
    pub(crate) requests: Lane,
}

/// How far the check of a document's present state has come.
pub(crate) enum Check {
    Due,
    /// The number tells its result from that of an earlier check.
    Running(u64),
    /// It read these files.
    Done(FxHashSet<PathBuf>),
}

impl Document {
    pub(crate) fn new(path: &Path, options: Options, stamp: Option<Stamp>) -> io::Result<Document> {
        Ok(Document {
            session: Session::builder(path).contents("").options(options).build(),
            stamp,
            held: FxHashMap::default(),
            revision: 0,
            fresh_footprint: None,
            weighed: 0,
            check: Check::Due,
            checks: Lane::new("checks")?,
            requests: Lane::new("requests")?,
        })
    }

    /// Gives the session the present text of all buffers, which cancels the work on it, and asks for a check.
    pub(crate) fn update(&mut self, buffers: &Buffers) {
        for (closed, _) in self.held.extract_if(|path, _| !buffers.contains_key(path)) {
            self.session.reload_file(closed);
        }
        for (path, buffer) in buffers {
            if self.held.insert(path.clone(), buffer.serial) != Some(buffer.serial) {
                self.session.set_file(path, buffer.text.as_str());
            }
        }
        (self.check, self.revision) = (Check::Due, self.revision + 1);
    }

    /// Replaces the session by a new one if it holds too much that edits have made useless. Call it only while nothing
    /// runs on the session. The next check starts from nothing, so a pause in typing is the better time.
    pub(crate) fn bound_memory(&mut self, path: &Path, buffers: &Buffers, is_pause: bool) {
        let (interval, tolerated_percent) = if is_pause { (1, 15) } else { (WEIGHING_INTERVAL, 30) };
        if self.fresh_footprint.is_some() && self.revision - self.weighed < interval {
            return;
        }
        self.weighed = self.revision;
        let footprint = self.session.footprint();
        let fresh = *self.fresh_footprint.get_or_insert(footprint);
        if footprint > fresh + (fresh / 100 * tolerated_percent).max(TOLERATED_BYTES) {
            let new = Session::builder(path).contents("").options(self.session.options().clone()).build();
            let old = std::mem::replace(&mut self.session, new);
            // It is freed before the next check starts, so the two never take memory together.
            self.checks.run(move || drop(old));
            self.held.clear();
            self.fresh_footprint = None;
            self.update(buffers);
        }
    }

    /// Whether an edit of `file` can matter here. If not, the session learns of it with its next update.
    pub(crate) fn may_read(&self, file: &Path) -> bool {
        match &self.check {
            Check::Done(files) => files.contains(file),
            Check::Due | Check::Running(_) => true,
        }
    }
}

/// A thread that runs jobs in order, until this is dropped.
///
/// A waiting job holds a snapshot, and an edit waits for all snapshots of its session. So documents share no thread.
pub(crate) struct Lane(Sender<Box<dyn FnOnce() + Send>>);

impl Lane {
    fn new(name: &str) -> io::Result<Lane> {
        let (sender, jobs) = crossbeam_channel::unbounded::<Box<dyn FnOnce() + Send>>();
        std::thread::Builder::new().name(name.into()).spawn(move || jobs.into_iter().for_each(|job| job()))?;
        Ok(Lane(sender))
    }

    pub(crate) fn run(&self, job: impl FnOnce() + Send + 'static) {
        _ = self.0.send(Box::new(job));
    }
}
