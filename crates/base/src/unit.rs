//! The translation unit of a database, and the ways in which an embedder changes it.
//!
//! The main file has low durability, a file held in memory medium, and a file on disk high. Every setter compares
//! first, so setting what is already there starts no revision.

use std::path::{Path, PathBuf};

use salsa::{Durability, Setter};

use crate::decode::decode;
use crate::file::{FileTable, Origin, normalize, read};
use crate::{Db, FileError, Limit, Options, SourceFile};

/// The one translation unit of a database. `Unit::get(db)` finds it.
#[salsa::input(singleton)]
pub struct Unit {
    /// The file that is translated.
    #[returns(copy)]
    pub main: SourceFile,
    /// The flags.
    #[returns(ref)]
    pub options: Options,
    /// The directives of the main file's preamble, if the embedder keeps them here. They change far less often than
    /// the file, and this field has high durability, so what depends on them alone is not even revalidated.
    #[returns(ref)]
    #[default]
    pub pinned_preamble: Option<String>,
    #[returns(ref)]
    table: FileTable,
}

/// A database whose main file is `main.cpp` with the given text. Add headers with [`Unit::set_file`].
pub fn test_database(text: &str, options: Options) -> salsa::DatabaseImpl {
    let db = salsa::DatabaseImpl::new();
    Unit::create(&db, Path::new("main.cpp"), Some(text.into()), options);
    db
}

impl Unit {
    /// Creates the unit, once for each database. Without `contents` the main file is read from disk.
    pub fn create(db: &Db, main: &Path, contents: Option<Vec<u8>>, options: Options) -> Unit {
        Unit::with_table(db, main, contents, options, FileTable::new(false))
    }

    /// The same for a unit that is never changed, so that salsa records no dependencies.
    pub fn create_frozen(db: &Db, main: &Path, contents: Option<Vec<u8>>, options: Options) -> Unit {
        Unit::with_table(db, main, contents, options, FileTable::new(true))
    }

    fn with_table(db: &Db, main: &Path, contents: Option<Vec<u8>>, options: Options, table: FileTable) -> Unit {
        let (key, max_size) = (table.key(main), options.limits.get(Limit::FileSize));
        let origin = if contents.is_some() { Origin::Overlay } else { Origin::Disk };
        let bytes = contents.map_or_else(|| read(&key, max_size), Ok);
        let main = Contents::new(bytes).into_file(db, normalize(main), &table, Durability::LOW);
        table.entries().insert(key, (main, origin));
        let durability = table.durability(Durability::HIGH);
        Unit::builder(main, options, table).durability(durability).new(db)
    }

    /// The file at `path`, which is read from disk on first use.
    pub fn file(self, db: &Db, path: &Path) -> SourceFile {
        let (table, max_size) = (self.table(db), self.max_size(db));
        let mut entries = table.entries();
        let entry = entries.entry(table.key(path)).or_insert_with_key(|key| {
            (Contents::new(read(key, max_size)).into_file(db, normalize(path), table, Durability::HIGH), Origin::Disk)
        });
        entry.0
    }

    /// A file that is part of the product. `path` names nothing on disk, and always comes with the same `text`.
    pub fn built_in_file(self, db: &Db, path: &Path, text: &'static str) -> SourceFile {
        let mut entries = self.table(db).entries();
        let entry = entries.entry(path.to_owned()).or_insert_with(|| {
            let contents = Contents::new(Ok(text.into()));
            (contents.into_file(db, path.to_owned(), self.table(db), Durability::HIGH), Origin::BuiltIn)
        });
        entry.0
    }

    /// The file at `path`, if anything has asked for it yet.
    pub fn known_file(self, db: &Db, path: &Path) -> Option<SourceFile> {
        let table = self.table(db);
        table.entries().get(&table.key(path)).map(|entry| entry.0)
    }

    /// Whether `file` is part of the product, so that its path names nothing on disk.
    pub fn is_built_in(self, db: &Db, file: SourceFile) -> bool {
        let path = file.path(db);
        self.table(db).entries().get(path) == Some(&(file, Origin::BuiltIn))
    }

    /// Holds `contents` in memory in place of whatever is on disk at `path`.
    pub fn set_file(self, db: &mut Db, path: &Path, contents: impl Into<Vec<u8>>) -> SourceFile {
        self.overlay(db, path, Ok(contents.into()))
    }

    /// Replaces a range of the decoded text of `file`, and holds the result in memory. Returns false, and changes
    /// nothing, if the range is not a range of whole characters of that text.
    pub fn edit_file(self, db: &mut Db, file: SourceFile, range: std::ops::Range<usize>, replacement: &str) -> bool {
        let text = file.text(db);
        if text.get(range.clone()).is_none() {
            return false;
        }
        let edited = [&text[..range.start], replacement, &text[range.end..]].concat();
        let path = file.path(db).to_owned();
        self.set_file(db, &path, edited);
        true
    }

    /// Makes `path` a missing file, whatever is on disk.
    pub fn remove_file(self, db: &mut Db, path: &Path) {
        self.overlay(db, path, Err(FileError::Missing));
    }

    /// Drops what is held in memory for `path`, and reads it from disk again.
    pub fn reload_file(self, db: &mut Db, path: &Path) {
        let key = self.table(db).key(path);
        if let Some(file) = self.known_file(db, path) {
            let bytes = read(&key, self.max_size(db));
            self.update(db, key, file, Origin::Disk, bytes);
        }
    }

    /// Reads again every file that came from disk, also those that were missing.
    pub fn reload_disk_files(self, db: &mut Db) {
        let entries = self.table(db).entries();
        let on_disk = entries.iter().filter(|(_, entry)| entry.1 == Origin::Disk);
        let paths: Vec<PathBuf> = on_disk.map(|(path, _)| path.clone()).collect();
        drop(entries);
        for path in paths {
            self.reload_file(db, &path);
        }
    }

    /// Changes the flags.
    pub fn change_options(self, db: &mut Db, options: Options) {
        if *self.options(db) == options {
            return;
        }
        let old_max_size = self.max_size(db);
        self.set_options(db).with_durability(Durability::HIGH).to(options);
        if self.max_size(db) != old_max_size {
            self.reload_disk_files(db);
        }
    }

    fn max_size(self, db: &Db) -> u64 {
        self.options(db).limits.get(Limit::FileSize)
    }

    fn overlay(self, db: &mut Db, path: &Path, bytes: Result<Vec<u8>, FileError>) -> SourceFile {
        let key = self.table(db).key(path);
        match self.known_file(db, path) {
            Some(file) => {
                self.update(db, key, file, Origin::Overlay, bytes);
                file
            }
            None => {
                let file = Contents::new(bytes).into_file(db, normalize(path), self.table(db), Durability::MEDIUM);
                self.table(db).entries().insert(key, (file, Origin::Overlay));
                file
            }
        }
    }

    fn update(self, db: &mut Db, key: PathBuf, file: SourceFile, origin: Origin, bytes: Result<Vec<u8>, FileError>) {
        self.table(db).entries().insert(key, (file, origin));
        let durability = match origin {
            _ if file == self.main(db) => Durability::LOW,
            Origin::Overlay => Durability::MEDIUM,
            Origin::Disk | Origin::BuiltIn => Durability::HIGH,
        };
        let Contents { text, original } = Contents::new(bytes);
        if *file.contents(db) != text {
            _ = file.set_contents(db).with_durability(durability).to(text);
        }
        if *file.original(db) != original {
            file.set_original(db).with_durability(durability).to(original);
        }
    }
}

/// The changeable fields of a [`SourceFile`].
struct Contents {
    text: Result<String, FileError>,
    original: Option<Vec<u8>>,
}

impl Contents {
    fn new(bytes: Result<Vec<u8>, FileError>) -> Contents {
        match bytes.map(decode) {
            Ok((text, original)) => Contents { text, original },
            Err(error) => Contents { text: Err(error), original: None },
        }
    }

    fn into_file(self, db: &Db, path: PathBuf, table: &FileTable, durability: Durability) -> SourceFile {
        SourceFile::builder(path, self.text, self.original)
            .durability(table.durability(durability))
            .path_durability(table.durability(Durability::HIGH))
            .new(db)
    }
}
