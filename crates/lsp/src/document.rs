//! The translation unit of an open document, and the threads that answer questions about it.

use std::io;
use std::path::{Path, PathBuf};

use conceptum::{Options, Session};
use crossbeam_channel::Sender;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::flags::Stamp;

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
    pub(crate) check: Check,
    pub(crate) checks: Lane,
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
            check: Check::Due,
            checks: Lane::new("checks")?,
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
        self.check = Check::Due;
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
