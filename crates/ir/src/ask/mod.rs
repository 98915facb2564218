//! Memoized questions whose answer can depend on the point of the program where they are asked.
//!
//! An answer is stored with the point that it was computed at and its [`Watch`]. At a later point it is
//! *revalidated*: it holds if no watched set grew in between. Otherwise it is asked again at the newest such change.

mod depth;
mod memo;
mod question;

use std::cell::RefCell;

pub use depth::with_large_stack;
use memo::{LocalMemos, Memo};
pub use question::{Answer, Goal, Question, Reentry, Stage, Subject};
use smallvec::SmallVec;

use crate::point::{Timeline, anchor};
use crate::{Entity, Event, Failure, Host, Point, Timed, Trace, Watch};

/// The point of the program from which questions are asked, with the record of what their answers rest on.
pub struct Asker<'a> {
    db: &'a dyn Host,
    view: Point,
    watched: SmallVec<[Timeline; 2]>,
    events: Vec<Event>,
    /// Present while a cycle is evaluated outside salsa.
    local: Option<&'a RefCell<LocalMemos>>,
}

/// A moment in the record of an [`Asker`].
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    watched: usize,
    events: usize,
}

impl<'a> Asker<'a> {
    /// Asks from `view`: nothing that is declared after it is seen.
    pub fn new(db: &'a dyn Host, view: Point) -> Asker<'a> {
        Asker { db, view: view.canonical(db), watched: SmallVec::new(), events: Vec::new(), local: None }
    }

    /// The database.
    #[inline]
    pub fn db(&self) -> &'a dyn Host {
        self.db
    }

    /// The point from which it asks.
    pub fn view(&self) -> Point {
        self.view
    }

    /// The answer to a question at this point.
    pub fn ask<G: Goal, A: Answer>(&mut self, question: &'static Question<G, A>, goal: G) -> Result<A, Failure> {
        let memo = self.revalidated(question, goal.subject());
        self.adopt(question, goal.subject(), memo).answer()
    }

    /// The same, but for an entity that is not templated it is computed at exactly this point. That shares the
    /// answer with those who use [`Asker::ask_at`] for it.
    pub fn ask_here<A: Answer>(
        &mut self,
        question: &'static Question<Entity, A>,
        entity: Entity,
    ) -> Result<A, Failure> {
        if entity.is_templated() {
            return self.ask(question, entity);
        }
        let memo = memo::fetch(self.db, self.local, question, entity.subject(), self.view);
        self.adopt(question, entity.subject(), memo).answer()
    }

    /// Adds what an answer rests on to the record.
    fn adopt(&mut self, question: &'static dyn question::AnyQuestion, subject: Subject, memo: Memo) -> Memo {
        if let Some(watch) = memo.watch {
            self.watched.extend_from_slice(watch.timelines(self.db));
        }
        match (memo.trace, question.reentry()) {
            (Some(trace), Reentry::Fail(_)) => {
                self.record(Event::Instantiation(memo::instantiation(self.db, question, subject), trace));
            }
            (Some(trace), _) => self.record(Event::Nested(trace)),
            (None, _) => {}
        }
        memo
    }

    /// The answer to a question at a point of its own, such as the type of a declaration where it stands. It is the
    /// same for every asker, and what it did is not added to this one's record.
    pub fn ask_at<G: Goal, A: Answer>(
        &self,
        view: Point,
        question: &'static Question<G, A>,
        goal: G,
    ) -> Result<A, Failure> {
        memo::fetch(self.db, self.local, question, goal.subject(), view.canonical(self.db)).answer()
    }

    /// An asker for another point, with an empty record.
    pub fn moved_to(&self, view: Point) -> Asker<'a> {
        Asker { local: self.local, ..Asker::new(self.db, view) }
    }

    /// The members of an open set that are declared by this point.
    pub fn visible<'t, T>(&mut self, set: &'t Timed<T>) -> &'t [T] {
        let hidden = set.timeline.map_or(0, |timeline| self.hidden(timeline));
        &set.all()[..set.all().len() - hidden]
    }

    /// Whether `point` has been reached.
    pub fn sees(&mut self, point: Point) -> bool {
        let point = point.canonical(self.db);
        if point.reaches(self.db, self.view) {
            return true;
        }
        self.watched.push(Timeline::new(self.db, &[point][..]));
        false
    }

    /// Adds an event to the record.
    pub fn record(&mut self, event: Event) {
        self.events.push(event);
    }

    /// The present moment of the record.
    pub fn mark(&self) -> Mark {
        Mark { watched: self.watched.len(), events: self.events.len() }
    }

    /// What has been watched since `mark`. It stays on the record.
    pub fn watch_since(&self, mark: Mark) -> Option<Watch> {
        Watch::of(self.db, self.watched.get(mark.watched..).unwrap_or_default())
    }

    /// Replaces the events since `mark`, if there are any, with the one that `wrap` makes of them.
    pub fn wrap_since(&mut self, mark: Mark, wrap: impl FnOnce(Trace) -> Option<Event>) {
        if let Some(trace) = Trace::new(self.db, self.events.get(mark.events..).unwrap_or_default()) {
            self.events.truncate(mark.events);
            self.events.extend(wrap(trace));
        }
    }

    /// Everything that has been recorded.
    pub fn trace(&self) -> Option<Trace> {
        Trace::new(self.db, &self.events)
    }

    fn hidden(&mut self, timeline: Timeline) -> usize {
        let hidden = timeline.hidden(self.db, self.view);
        if hidden > 0 {
            self.watched.push(timeline);
        }
        hidden
    }

    fn revalidated(&self, question: &'static dyn question::AnyQuestion, subject: Subject) -> Memo {
        let db = self.db;
        if self.view == Point::First || self.local.is_some() {
            return memo::fetch(db, self.local, question, subject, self.view);
        }
        let mut at = anchor(db, subject.as_arg());
        if !at.reaches(db, self.view) {
            at = self.view;
        }
        loop {
            let memo = memo::fetch(db, None, question, subject, at);
            match memo.watch.filter(|_| at != self.view).and_then(|watch| watch.newest(db, at, self.view)) {
                Some(change) => at = change,
                None => return memo,
            }
        }
    }
}
