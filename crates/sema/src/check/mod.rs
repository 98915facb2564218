//! Checking a translation unit: each declaration of the user's at its own point, and then what it instantiates.

mod ahead;
mod declaration;
mod instantiation;
mod names;
mod rules;
#[cfg(test)]
mod tests;

pub use ahead::Lookahead;
use conceptum_base::catch_internal_error;
use conceptum_ir::{Engine, Host, Pins, Trace};
use conceptum_satisfy::{Decision, Finding, Replay, Use, Violation};
pub(crate) use declaration::{OPENED, PLACED, is_concrete};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::context::own_view;
use crate::prelude::*;
use crate::templates::flattened;

/// What checking a translation unit finds.
#[derive(Debug, Default)]
pub struct Report {
    /// The errors and what is undecided, in the order of the declarations.
    pub problems: Vec<Problem>,
    /// The breaches of the same-result rule, each with its later use.
    pub violations: Vec<(Site, Violation)>,
    /// How many assertions, constraints and overload resolutions in the user's code were decided.
    pub decided: usize,
    /// The first decision of each atom that involves the user's declarations.
    pub atoms: Vec<Decision>,
}

/// One error, or one thing that is undecided.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// The outermost point of use.
    pub at: Site,
    /// The point of the program from which it was asked.
    pub point: Point,
    /// What is wrong.
    pub failure: Failure,
}

/// The result of checking one declaration or instantiation.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Findings {
    failures: Vec<Failure>,
    decided: u32,
}

/// Checks every declaration outside system headers, and the specializations that they instantiate.
pub fn check_unit(db: &dyn Host) -> Report {
    let mut walk = Walk::through_unit(db, None);
    for _ in 0..MAX_RECHECKS {
        let Some(pins) = walk.replay.unsettled(db, walk.pins) else { break };
        walk = Walk::through_unit(db, Some(pins));
    }
    walk.report_orphans();
    Report { atoms: walk.replay.decisions().to_vec(), ..walk.report }
}

/// One pinned instantiation can change which others happen, but a chain of more than a few needs contrived code.
const MAX_RECHECKS: usize = 8;
/// How many of [`Limit::InstantiationSteps`] a definition that a use leads to counts as, beside its arguments.
const STEPS_PER_DEFINITION: u64 = 8;

struct Walk<'db> {
    db: &'db dyn Host,
    pins: Option<Pins>,
    replay: Replay,
    report: Report,
    /// The innermost site of each reported failure, with the declaration that it is reported in. A function with
    /// an error can be reached twice from one use: for its return type, and as an instantiation.
    reported: FxHashSet<(Site, Site)>,
    /// The failures that follow from an error in another declaration.
    consequences: Vec<Problem>,
    /// The uses that have passed a limit on instantiation, and are followed no further.
    abandoned: FxHashSet<Site>,
}

impl<'db> Walk<'db> {
    fn new(db: &'db dyn Host, pins: Option<Pins>) -> Walk<'db> {
        let (report, reported, consequences, abandoned) = Default::default();
        Walk { db, pins, replay: Replay::new(), report, reported, consequences, abandoned }
    }

    fn through_unit(db: &'db dyn Host, pins: Option<Pins>) -> Walk<'db> {
        let mut walk = Walk::new(db, pins);
        hir::checked_declarations(db).iter().for_each(|decl| walk.outermost(*decl));
        walk
    }

    fn outermost(&mut self, decl: DeclId) {
        let mut bodies = Vec::new();
        self.guarded(decl, |walk| walk.declaration(EntityData { decl, parent: None, args: None }, &mut bodies));
        // [class.mem.general]/9: the bodies in a class are read once the outermost class is complete.
        for entity in bodies {
            self.guarded(entity.decl(self.db), |walk| walk.half(entity, Part::Body));
        }
    }

    /// Runs `check`, so that a panic in it leaves `decl` undecided and costs nothing else.
    fn guarded(&mut self, decl: DeclId, check: impl FnOnce(&mut Self)) {
        if let Err(message) = catch_internal_error(|| check(self)) {
            let failure = Failure::new(Severity::Undecided, Fault::Internal(message.into()));
            self.report.problems.push(Problem { at: Site::of(decl), point: Point::Start(decl), failure });
        }
    }

    fn asker(&self, point: Point) -> Asker<'db> {
        Asker::new(self.db, point).pinned(self.pins)
    }

    fn declaration(&mut self, data: EntityData, bodies: &mut Vec<Entity>) {
        let db = self.db;
        let mut asker = self.asker(own_view(db, data.decl, Part::Head));
        let entity = match data.parent.is_none() && hir::item(db, data.decl).name.is_some() {
            true => asker.ask_here(&declaration::PLACED, Entity::of(db, data)).unwrap_or(Entity::of(db, data)),
            false => Entity::of(db, data),
        };
        self.half(entity, Part::Head);
        match data.decl.kind(db) {
            _ if entity.is_templated() || data.decl.is_template(db) || !declaration::is_concrete(db, data.decl) => {}
            DeclKind::Function | DeclKind::Field => bodies.push(entity),
            DeclKind::Class => {
                let Ok(scope) = self.asker(Point::Declared(data.decl)).ask_here(&declaration::OPENED, entity) else {
                    return;
                };
                for member in hir::members(db, data.decl).all() {
                    let data = EntityData { decl: member.decl, parent: Some(scope), args: None };
                    self.guarded(member.decl, |walk| walk.declaration(data, bodies));
                }
            }
            _ => {}
        }
    }

    fn half(&mut self, entity: Entity, part: Part) {
        let (db, decl) = (self.db, entity.decl(self.db));
        let point = own_view(db, decl, part);
        let mut asker = self.asker(point);
        let question = if part == Part::Head { &declaration::HEAD } else { &declaration::DEFINITION };
        let findings = asker.ask_here(question, entity);
        self.take(findings, point, |failure| {
            failure
                .chain()
                .filter_map(Failure::site)
                .find(|site| site.owner.ancestors(db).any(|outer| outer == decl))
                .unwrap_or(Site::of(decl))
        });
        if let Some(trace) = asker.trace() {
            self.follow(Use::new(Site::of(decl), point), trace);
        }
    }

    fn take(&mut self, findings: Res<Arc<Findings>>, point: Point, place: impl Fn(&Failure) -> Site) {
        let (failures, decided) = findings
            .map_or_else(|failure| (vec![failure], 0), |findings| (findings.failures.clone(), findings.decided));
        self.report.decided += decided as usize;
        for failure in failures {
            let at = place(&failure);
            let ends_use = matches!(
                failure.root().reason(),
                Some(Engine::Limit(Limit::InstantiationDepth | Limit::InstantiationSteps | Limit::PackSize))
            );
            if ends_use && !self.abandoned.insert(at) {
                continue;
            }
            if failure.severity() == Severity::Reported {
                self.consequences.push(Problem { at, point, failure });
            } else if self.reported.insert((at, innermost_site(&failure).unwrap_or(at))) {
                self.report.problems.push(Problem { at, point, failure });
            }
        }
    }

    /// Reports the first consequence of each error that its own declaration did not show, so that none is lost.
    fn report_orphans(&mut self) {
        let mut known: FxHashSet<Site> = self.reported.iter().map(|(_, innermost)| *innermost).collect();
        for problem in std::mem::take(&mut self.consequences) {
            let is_echo = problem.failure.root().severity() == Severity::Reported;
            let origin = problem.failure.chain().find(|link| link.severity() != Severity::Reported);
            if let Some(origin) = origin.filter(|_| !is_echo)
                && known.insert(innermost_site(origin).unwrap_or(problem.at))
            {
                self.report.problems.push(Problem { failure: origin.clone().at(problem.at), ..problem });
            }
        }
    }

    /// Goes through what a use instantiates, depth first, and through the atoms that all of it decides.
    fn follow(&mut self, used: Use, trace: Trace) {
        let db = self.db;
        let limit = db.limit(Limit::InstantiationDepth) as usize;
        // Each instantiation with the index of the one that requires it, and its depth.
        let mut chain: Vec<(Entity, Option<usize>, usize)> = Vec::new();
        let mut steps: FxHashMap<Site, u64> = FxHashMap::default();
        let mut pending = vec![(used, trace, None::<usize>)];
        while let Some((used, trace, requirer)) = pending.pop() {
            for finding in self.replay.feed(db, used, trace) {
                let (entity, used) = match finding {
                    Finding::Violation(violation) => {
                        self.report.violations.push((violation.later.used.site, *violation));
                        continue;
                    }
                    Finding::Demand(entity, used) if !self.abandoned.contains(&used.site) => (entity, used),
                    _ => continue,
                };
                let depth = requirer.map_or(1, |index| chain[index].2 + 1);
                // [temp.point]/7: the end of the translation unit is a point of instantiation for functions.
                let is_deferred = entity.kind(db) != DeclKind::Class && entity.is_templated();
                let point = if is_deferred { Point::Last } else { used.point };
                let mut asker = self.asker(point);
                let steps = steps.entry(used.site).or_default();
                *steps += STEPS_PER_DEFINITION + entity.args(db).map_or(0, |args| flattened(db, args).len() as u64);
                let findings = if depth > limit {
                    Err(Failure::limit(Limit::InstantiationDepth))
                } else if *steps > db.limit(Limit::InstantiationSteps) {
                    Err(Failure::limit(Limit::InstantiationSteps))
                } else {
                    asker.ask(&instantiation::INSTANTIATION, entity)
                };
                if entity.is_templated() {
                    let requirers =
                        || std::iter::successors(requirer, |index| chain[*index].1).map(|index| chain[index].0);
                    let wrap = |failure: &Failure| {
                        [entity]
                            .into_iter()
                            .chain(requirers())
                            .fold(failure.clone(), |cause, entity| cause.harden(Fault::Instantiating(entity)))
                    };
                    let wrapped = |findings: Arc<Findings>| {
                        Arc::new(Findings {
                            failures: findings.failures.iter().map(wrap).collect(),
                            decided: findings.decided,
                        })
                    };
                    self.take(findings.map(wrapped).map_err(|failure| wrap(&failure)), point, |_| used.site);
                } else {
                    self.take(findings, point, |failure| failure.site().unwrap_or(used.site));
                }
                chain.push((entity, requirer, depth));
                pending
                    .extend(asker.trace().map(|trace| (Use::new(used.site, used.point), trace, Some(chain.len() - 1))));
            }
        }
    }
}

fn innermost_site(failure: &Failure) -> Option<Site> {
    failure.chain().filter_map(Failure::site).last()
}
