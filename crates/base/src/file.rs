//! Source files, and the table that creates each as a salsa input on first use.

use std::io::{self, Read};
use std::ops::Range;
use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{fmt, fs};

use rustc_hash::FxHashMap;

use crate::Db;

/// A path that something has asked for. A missing file is an input too, so that its creation is noticed.
#[salsa::input]
pub struct SourceFile {
    /// The path as it was first named, without `.` and `..` components where that keeps its meaning.
    #[returns(deref)]
    pub path: PathBuf,
    /// The decoded text (UTF-8, lines end in `\n`), or why there is none.
    #[returns(ref)]
    pub contents: Result<String, FileError>,
    /// The undecoded contents, kept only where they differ from the text.
    #[returns(ref)]
    pub(crate) original: Option<Vec<u8>>,
}

impl SourceFile {
    /// The decoded text, which is empty if the file could not be read.
    pub fn text(self, db: &Db) -> &str {
        self.contents(db).as_deref().unwrap_or_default()
    }

    /// The contents as they are stored, which is what `#embed` reads.
    pub fn bytes(self, db: &Db) -> Result<&[u8], &FileError> {
        match self.original(db) {
            Some(bytes) => Ok(bytes),
            None => self.contents(db).as_ref().map(String::as_bytes),
        }
    }
}

impl fmt::Debug for SourceFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match salsa::with_attached_database(|db| self.path(db).to_owned()) {
            Some(path) => write!(f, "{}", path.display()),
            None => write!(f, "SourceFile({})", crate::index_of(*self)),
        }
    }
}

/// Why a file has no text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FileError {
    /// Nothing has this path.
    Missing,
    /// The path names a directory.
    Directory,
    /// The path names a device, a pipe or a socket.
    Special,
    /// The contents are not text.
    Binary,
    /// The file is larger than [`Limit::FileSize`](crate::Limit::FileSize).
    TooLarge,
    /// The operating system refused to read it.
    Unreadable(io::ErrorKind),
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            FileError::Missing => f.write_str("no such file"),
            FileError::Directory => f.write_str("it is a directory"),
            FileError::Special => f.write_str("it is not a regular file"),
            FileError::Binary => f.write_str("it is a binary file, not source text"),
            FileError::TooLarge => write!(f, "it is larger than {} allows", crate::Limit::FileSize.flag()),
            FileError::Unreadable(kind) => kind.fmt(f),
        }
    }
}

impl std::error::Error for FileError {}

impl From<io::Error> for FileError {
    fn from(error: io::Error) -> FileError {
        match error.kind() {
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory | io::ErrorKind::InvalidFilename => {
                FileError::Missing
            }
            kind => FileError::Unreadable(kind),
        }
    }
}

/// A range of bytes in the decoded text of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    /// The file.
    pub file: SourceFile,
    /// The offset of the first byte.
    pub start: u32,
    /// The offset after the last byte.
    pub end: u32,
}

impl Span {
    /// The offsets, for slicing [`SourceFile::text`].
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The line and the column in bytes at which it starts, each counted from 1.
    pub fn line_and_column(self, db: &Db) -> (u32, u32) {
        let before = self.file.text(db).as_bytes().get(..self.start as usize).unwrap_or_default();
        let line_start = memchr::memrchr(b'\n', before).map_or(0, |end| end + 1);
        (memchr::memchr_iter(b'\n', before).count() as u32 + 1, (before.len() - line_start) as u32 + 1)
    }

    /// The smallest span that holds both, or `self` if they lie in different files.
    pub fn cover(self, other: Span) -> Span {
        if self.file != other.file {
            return self;
        }
        Span { file: self.file, start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

/// Where the contents of a file come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Disk,
    Overlay,
    BuiltIn,
}

/// Every file that has been asked for, by absolute path.
pub struct FileTable {
    working_directory: PathBuf,
    is_frozen: bool,
    entries: Mutex<FxHashMap<PathBuf, (SourceFile, Origin)>>,
}

impl FileTable {
    pub(crate) fn new(is_frozen: bool) -> FileTable {
        FileTable {
            working_directory: std::env::current_dir().unwrap_or_default(),
            is_frozen,
            entries: Mutex::default(),
        }
    }

    /// The durability of an input that would have `usual` in a unit that can change.
    pub(crate) fn durability(&self, usual: salsa::Durability) -> salsa::Durability {
        if self.is_frozen { salsa::Durability::NEVER_CHANGE } else { usual }
    }

    pub(crate) fn key(&self, path: &Path) -> PathBuf {
        if path.is_absolute() { normalize(path) } else { normalize(&self.working_directory.join(path)) }
    }

    pub(crate) fn entries(&self) -> MutexGuard<'_, FxHashMap<PathBuf, (SourceFile, Origin)>> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Removes `.`, and `name/..` unless `name` is a symbolic link, so that a file has one entry however it is reached.
pub fn normalize(path: &Path) -> PathBuf {
    let mut normal = PathBuf::with_capacity(path.as_os_str().len());
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if normal.file_name().is_some() && !normal.is_symlink() => {
                normal.pop();
            }
            _ => normal.push(component),
        }
    }
    normal
}

/// Reads a regular file. Anything else could block or never end.
pub(crate) fn read(path: &Path, max_size: u64) -> Result<Vec<u8>, FileError> {
    // A fuzzer's input can name any path, and its result must not depend on the machine.
    if cfg!(fuzzing) {
        return Err(FileError::Missing);
    }
    let metadata = fs::metadata(path)?;
    if metadata.is_dir() {
        return Err(FileError::Directory);
    } else if !metadata.is_file() {
        return Err(FileError::Special);
    } else if metadata.len() > max_size {
        return Err(FileError::TooLarge);
    }
    let mut bytes = vec![0; metadata.len() as usize];
    fs::File::open(path)?.read_exact(&mut bytes)?;
    Ok(bytes)
}
