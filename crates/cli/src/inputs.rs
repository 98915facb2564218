//! From the files and flags of a command line to translation units.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::io::Read;
use std::path::{Path, PathBuf};

use conceptum::{
    CompileCommand, CompileDatabase, FileError, Flags, Limit, Options, Recording, Session, SessionBuilder,
};

use crate::error::{Error, Result};
use crate::output;

/// The name that standard input has in diagnostics.
const STANDARD_INPUT: &str = "<stdin>";

/// Where the compiler flags come from.
#[derive(clap::Args)]
pub struct FlagSources {
    /// Take flags from the compile_commands.json in this directory
    #[arg(short = 'p', long = "project", value_name = "DIR")]
    project: Option<PathBuf>,

    /// Compiler flags. With none and no -p, compile_commands.json or compile_flags.txt is sought above each file
    #[arg(last = true, value_name = "COMPILER_FLAGS")]
    flags: Vec<String>,
}

/// One translation unit to work on.
pub struct Input {
    pub file: PathBuf,
    pub options: Options,
    /// The database that gave its flags.
    pub database: Option<PathBuf>,
    /// What standard input held.
    contents: Option<Vec<u8>>,
}

impl FlagSources {
    /// The units of these files; with no file, those of the whole project.
    pub fn inputs(&self, files: &[PathBuf]) -> Result<Vec<Input>> {
        let project = self.project.as_ref().map(CompileDatabase::load).transpose()?;
        let (mut inputs, mut warnings) = (Vec::new(), BTreeSet::new());
        let mut add = |file: &Path, database: Option<&CompileDatabase>, command: Option<&CompileCommand>| {
            let in_context = |error| Error::Message(format!("in the command for `{}`: {error}", file.display()));
            let mut flags: Flags =
                command.map(CompileCommand::flags).transpose().map_err(in_context)?.unwrap_or_default();
            flags.extend(&self.flags, "")?;
            warnings.extend(flags.warnings);
            inputs.push(Input::new(file, flags.options, database.map(|database| database.path().to_owned()))?);
            Ok::<(), Error>(())
        };
        if files.is_empty() {
            let Some(project) = &project else {
                return Err(Error::Message("name a file to check, or a build directory with -p".into()));
            };
            if project.commands().is_empty() {
                return Err(Error::Message(format!("`{}` lists no C++ file", project.path().display())));
            }
            project.commands().iter().try_for_each(|command| add(&command.file, Some(project), Some(command)))?;
        }
        let mut found = HashMap::new();
        for file in files {
            let database = match &project {
                None if self.flags.is_empty() => nearest_database(file, &mut found)?,
                project => project.as_ref(),
            };
            add(file, database, database.and_then(|database| database.command_for(file)).as_ref())?;
        }
        warnings.iter().for_each(|warning| output::remark("warning", warning));
        // A build often compiles one file for several targets in the same way.
        let mut seen = HashSet::new();
        inputs.retain(|input| seen.insert((input.file.clone(), input.options.clone())));
        Ok(inputs)
    }
}

fn nearest_database<'a>(
    file: &Path,
    loaded: &'a mut HashMap<PathBuf, CompileDatabase>,
) -> Result<Option<&'a CompileDatabase>> {
    let Some(path) = CompileDatabase::find(file) else { return Ok(None) };
    if !loaded.contains_key(&path) {
        loaded.insert(path.clone(), CompileDatabase::load(&path)?);
    }
    Ok(loaded.get(&path))
}

impl Input {
    fn new(file: &Path, options: Options, database: Option<PathBuf>) -> Result<Input> {
        if file != Path::new("-") {
            return Ok(Input { file: file.into(), options, database, contents: None });
        }
        // One byte too many is enough to pass the limit.
        let mut stream = std::io::stdin().take(options.limits.get(Limit::FileSize).saturating_add(1));
        let mut contents = Vec::new();
        let read = stream.read_to_end(&mut contents);
        read.map_err(|error| Error::Message(format!("cannot read standard input: {error}")))?;
        Ok(Input { file: STANDARD_INPUT.into(), options, database, contents: Some(contents) })
    }

    pub fn is_standard_input(&self) -> bool {
        self.contents.is_some()
    }

    /// A session for the unit, or a message that says why its file cannot be read.
    pub fn open(&self, recording: Recording) -> Result<Session, String> {
        let session = self.builder().recording(recording).build();
        self.require_readable(&session).map(|()| session)
    }

    /// The settings of a session for the unit.
    pub fn builder(&self) -> SessionBuilder {
        let builder = Session::builder(&self.file).options(self.options.clone());
        self.contents.iter().fold(builder, |builder, contents| builder.contents(&contents[..]))
    }

    /// Fails with a message that says why the unit's file cannot be read.
    pub fn require_readable(&self, session: &Session) -> Result<(), String> {
        let file = self.file.display();
        match session.text(&self.file) {
            // Passing a limit is a diagnostic.
            Ok(_) | Err(FileError::TooLarge) => Ok(()),
            Err(FileError::Directory) => {
                Err(format!("`{file}` is a directory; name files, or a build directory with -p"))
            }
            Err(error) => Err(format!("cannot read `{file}`: {error}")),
        }
    }
}
