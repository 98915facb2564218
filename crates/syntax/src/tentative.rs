//! Parsing ahead without commitment.
//!
//! The answer to each question is remembered by token, and a name that was parsed to learn its kind is kept for the
//! production that takes it. So a construct that is parsed again repeats no attempt, and nesting never multiplies
//! the work.

use conceptum_preprocess::TokenKind as T;

use crate::grammar::{PathInfo, PathMode};
use crate::parser::Parser;
use crate::tree::RawNode;
use crate::{Entry, ParseError};

/// What an attempt asks about the tokens that follow.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Question {
    TemplateArguments,
    TypeId,
    Cast,
    Parameters,
    Declaration,
}

/// A state that the parser can return to. Declared names stay, which is harmless: an attempt declares only what any
/// reading of its tokens would.
#[derive(Clone, Copy, Default)]
pub(crate) struct Checkpoint {
    pos: u32,
    limit: u32,
    quiet_until: u32,
    nodes: usize,
    entries: usize,
    errors: usize,
}

/// A path that is parsed and not yet taken.
#[derive(Default)]
pub(crate) struct Annotation {
    path: Option<(PathInfo, PathMode)>,
    from: Checkpoint,
    nodes: Vec<RawNode>,
    entries: Vec<Entry>,
    errors: Vec<ParseError>,
}

impl Parser<'_> {
    pub fn checkpoint(&self) -> Checkpoint {
        let &Parser { pos, limit, quiet_until, .. } = self;
        let (nodes, entries, errors) = (self.nodes.len(), self.entries.len(), self.errors.len());
        Checkpoint { pos, limit, quiet_until, nodes, entries, errors }
    }

    pub fn rewind(&mut self, to: Checkpoint) {
        self.nodes.truncate(to.nodes);
        self.entries.truncate(to.entries);
        self.errors.truncate(to.errors);
        (self.limit, self.quiet_until, self.has_failed) = (to.limit, to.quiet_until, false);
        self.seek(to.pos);
    }

    /// Forgets every answer, because the kinds of names have changed.
    pub fn forget(&mut self) {
        self.answers.clear();
        self.annotation.path = None;
    }

    /// Abandons the current attempt.
    pub fn fail(&mut self) {
        (self.has_failed, self.limit, self.kind) = (true, 0, T::Eof);
    }

    /// Keeps what `reading` parses if it meets no error and accepts the result; otherwise takes nothing.
    pub fn attempt(&mut self, question: Question, reading: impl FnOnce(&mut Self) -> bool) -> bool {
        if self.has_failed || self.answers.contains_key(&(self.pos, question)) {
            return false;
        }
        let (start, scope, was_tentative) = (self.checkpoint(), self.scope, self.is_tentative);
        let overflows = self.overflows;
        self.is_tentative = true;
        let accepted = (reading(self) || self.overflows != overflows) && !self.has_failed;
        self.is_tentative = was_tentative && !(accepted && self.overflows != overflows);
        if !accepted {
            self.rewind(start);
            self.scope = scope;
            self.answers.insert((self.pos, question), false);
        }
        accepted
    }

    /// Whether [`Parser::attempt`] would succeed. It takes nothing.
    pub fn foresee(&mut self, question: Question, reading: impl FnOnce(&mut Self) -> bool) -> bool {
        if let Some(&answer) = self.answers.get(&(self.pos, question)) {
            return answer;
        }
        let (start, scope) = (self.checkpoint(), self.scope);
        let accepted = self.attempt(question, reading);
        if accepted {
            self.rewind(start);
            self.scope = scope;
            self.answers.insert((self.pos, question), true);
        }
        accepted
    }

    /// Runs `contents` so that an error in it is reported and does not abandon an attempt: a block or class body
    /// reads the same in every reading of what surrounds it.
    pub fn committed<R>(&mut self, contents: impl FnOnce(&mut Self) -> R) -> R {
        let was_tentative = self.is_tentative;
        self.is_tentative &= self.has_failed;
        let result = contents(self);
        self.is_tentative = was_tentative;
        result
    }

    /// Parses the path that starts here to learn about it, and takes nothing.
    pub fn peek_path(&mut self, mode: PathMode) -> PathInfo {
        if let Some(path) = self.annotated(mode) {
            return path;
        }
        let from = self.checkpoint();
        let path = self.path(mode);
        if !self.has_failed {
            let annotation = &mut self.annotation;
            (annotation.path, annotation.from) = (Some((path, mode)), from);
            copy_tail(&self.nodes, from.nodes, &mut annotation.nodes);
            copy_tail(&self.entries, from.entries, &mut annotation.entries);
            copy_tail(&self.errors, from.errors, &mut annotation.errors);
            self.rewind(from);
        }
        path
    }

    /// Takes the path that [`Parser::peek_path`] saw here.
    pub fn take_annotation(&mut self, mode: PathMode) -> Option<PathInfo> {
        let path = self.annotated(mode)?;
        let annotation = &self.annotation;
        self.nodes.extend_from_slice(&annotation.nodes);
        self.entries.extend_from_slice(&annotation.entries);
        self.errors.extend_from_slice(&annotation.errors);
        if !annotation.errors.is_empty() {
            self.quiet_until = path.end + 1;
        }
        self.dependent_uses += u32::from(path.meaning.is_dependent);
        self.seek(path.end);
        Some(path)
    }

    fn annotated(&self, mode: PathMode) -> Option<PathInfo> {
        let Annotation { path, from, entries, .. } = &self.annotation;
        let (path, peeked_as) = path.as_ref().filter(|_| from.pos == self.pos && !self.has_failed)?;
        // The modes differ only in what they make of a `<` and of a name that a value hides.
        let reads_the_same = *peeked_as == mode
            || ((*peeked_as, mode) == (PathMode::Expression, PathMode::Type) && self.kind_at(path.end) != T::Less);
        // Entries refer to nodes and to each other by index, so they cannot move.
        let fits = entries.is_empty() || (from.nodes, from.entries) == (self.nodes.len(), self.entries.len());
        (reads_the_same && fits).then_some(*path)
    }
}

fn copy_tail<E: Copy>(from: &[E], start: usize, to: &mut Vec<E>) {
    to.clear();
    to.extend_from_slice(&from[start..]);
}
