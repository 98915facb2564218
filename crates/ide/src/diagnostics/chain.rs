//! From a chain of failures to a diagnostic: one link gives the code and the message, and the others become notes.

use conceptum_ir::{DeclId, Engine, Entity, EntityData, Failure, Host, Severity, Site};
use conceptum_sema::{Fault, Rejection};

use super::faults::Words;
use super::{Code, Diagnostic, Note};
use crate::Locator;

/// How many links are shown at the outer and at the inner end of a long chain.
const ENDS: (usize, usize) = (3, 5);
/// How many candidates of one overload resolution are shown.
const CANDIDATES: usize = 6;

/// The diagnostic for a failure whose outermost point of use is `at`.
pub(super) fn diagnose(db: &dyn Host, locator: &mut Locator<'_>, at: Site, failure: &Failure) -> Diagnostic {
    let links = steps(failure, at);
    let (code, lead) = classify(failure.severity(), &links);
    let mut diagnostic = Diagnostic::new(code, &links[lead].sentence(db), locator.focus(at));
    let hidden = ENDS.0..links.len().saturating_sub(ENDS.1);
    for (index, link) in links.iter().enumerate() {
        if hidden.len() > 1 && hidden.contains(&index) && index != lead {
            if index == hidden.start {
                diagnostic = diagnostic.note(&format!("({} more steps are left out)", hidden.len()), None);
            }
            continue;
        }
        let span = link.site.filter(|&site| site != at).and_then(|site| locator.site(site));
        let span = span.filter(|span| *span != diagnostic.span);
        if index != lead {
            let span = span.or_else(|| locator.decl(link.subject()?.decl(db)));
            diagnostic = diagnostic.note(&link.sentence(db), span);
        } else if span.is_some() {
            diagnostic = diagnostic.note("it arises here", span);
        } else if let Some(declared) = link.subject().and_then(|subject| locator.decl(subject.decl(db))) {
            diagnostic = diagnostic.note("it is declared here", Some(declared));
        }
        diagnostic.notes.extend(candidates(db, locator, link));
    }
    diagnostic.notes.dedup();
    diagnostic
}

/// A failure in one sentence: its outermost reason and its innermost.
pub(crate) fn summary(db: &dyn Host, context: DeclId, failure: &Failure) -> String {
    match &steps(failure, Site::of(context))[..] {
        [first, .., last] => format!("{}, because {}", first.sentence(db), last.sentence(db)),
        steps => steps.iter().map(|step| step.sentence(db)).collect(),
    }
}

/// A link that has a reason, with the nearest place that is known for it.
struct Step<'a> {
    link: &'a Failure,
    site: Option<Site>,
    /// Its site, or else the last one before it. The template parameters there name those of its types.
    context: Site,
}

/// The links that have something to say, outermost first. There is at least one.
fn steps(failure: &Failure, at: Site) -> Vec<Step<'_>> {
    let (mut steps, mut pending, mut context) = (Vec::new(), None, at);
    for link in failure.chain() {
        pending = link.site().or(pending);
        context = pending.unwrap_or(context);
        if link.reason() != Some(&Engine::Via) || (link.cause().is_none() && steps.is_empty()) {
            steps.push(Step { link, site: pending.take(), context });
        }
    }
    steps
}

impl Step<'_> {
    fn sentence(&self, db: &dyn Host) -> String {
        Words::new(db, self.context.owner).link(self.link)
    }

    /// The declared thing that the link is about.
    fn subject(&self) -> Option<Entity> {
        match (self.link.reason(), self.link.reason()) {
            (Some(Fault::Deleted(it) | Fault::Inaccessible(it, _) | Fault::Subobject(Some(it), _)), _)
            | (Some(Fault::Unsatisfied(it) | Fault::MoreConstrainedTemplate(it)), _)
            | (_, Some(Engine::SelfDependent(it))) => Some(*it),
            _ => None,
        }
    }

    /// The code that this link calls for, and whether it is a hard error that overrides the uses that led to it.
    fn code(&self) -> Option<(Code, bool)> {
        Some(match (self.link.reason(), self.link.reason()) {
            (_, Some(Engine::SelfDependent(_))) => (Code::SelfDependent, true),
            (_, Some(Engine::InvalidMapping)) => (Code::InvalidMapping, true),
            (_, Some(Engine::MixedPackFold)) => (Code::MixedPackFold, true),
            (Some(Fault::NonBoolAtom(_)), _) => (Code::NonBoolAtom, true),
            (Some(Fault::NonConstantAtom), _) => (Code::NonConstantAtom, true),
            (Some(Fault::AmbiguousSpecialization(..)), _) => (Code::Ambiguous, true),
            (Some(Fault::StaticAssert(..)), _) => (Code::StaticAssert, false),
            (Some(Fault::Unsatisfied(_) | Fault::MoreConstrainedTemplate(_)), _) => (Code::Unsatisfied, false),
            (Some(Fault::NoViable(..)), _) => (Code::NoViableOverload, false),
            (Some(Fault::Ambiguous(..)), _) => (Code::Ambiguous, false),
            _ => return None,
        })
    }
}

/// The code, and the index of the step that gives the message.
fn classify(severity: Severity, steps: &[Step<'_>]) -> (Code, usize) {
    if severity == Severity::Undecided {
        return (Code::Undecided, steps.len() - 1);
    }
    if let Some(index) = steps.iter().position(|step| matches!(step.link.reason(), Some(Engine::Limit(_)))) {
        return (Code::Limit, index);
    }
    let mut coded = steps.iter().enumerate().filter_map(|(index, step)| Some((step.code()?, index)));
    let chosen = coded.clone().rfind(|((_, is_hard), _)| *is_hard).or_else(|| coded.next());
    let is_context = |step: &Step<'_>| {
        matches!(step.link.reason(), Some(Fault::Instantiating(_)))
            || matches!(step.link.reason(), Some(Engine::Satisfying(_)))
    };
    let first_fault = || steps.iter().position(|step| !is_context(step)).unwrap_or(0);
    chosen.map_or_else(|| (Code::IllFormed, first_fault()), |((code, _), index)| (code, index))
}

/// A note for each function or partial specialization that the step weighed.
fn candidates(db: &dyn Host, locator: &mut Locator<'_>, step: &Step<'_>) -> Vec<Note> {
    let (mut notes, total): (Vec<Note>, usize) = match step.link.reason() {
        Some(Fault::NoViable(call, rejected)) => {
            let mut nearest: Vec<_> = rejected.iter().collect();
            nearest.sort_by_key(|(entity, why)| (distance(why), entity.decl.origin(db).is_system()));
            let note = |(entity, why): &(EntityData, Rejection)| {
                let words = Words::new(db, entity.decl);
                let message =
                    format!("{} is not viable: {}", words.function(*entity), words.rejection(Some(call), *entity, why));
                Note::new(&message, locator.decl(entity.decl))
            };
            (nearest.into_iter().take(CANDIDATES).map(note).collect(), rejected.len())
        }
        Some(Fault::Ambiguous(_, tied) | Fault::AmbiguousSpecialization(_, tied)) => {
            let note = |entity: &Entity| {
                let name = Words::new(db, entity.decl(db)).function(*entity.data(db));
                Note::new(&format!("{name} is one of the best candidates"), locator.decl(entity.decl(db)))
            };
            (tied.iter().take(CANDIDATES).map(note).collect(), tied.len())
        }
        _ => return Vec::new(),
    };
    if total > notes.len() {
        notes.push(Note::new(&format!("({} more candidates are left out)", total - notes.len()), None));
    }
    notes
}

/// How far a candidate is from being viable.
fn distance(rejection: &Rejection) -> u8 {
    match rejection {
        Rejection::Failed(failure) if failure.chain().any(|it| matches!(it.reason(), Some(Fault::Unsatisfied(_)))) => 0,
        Rejection::Object(_) => 0,
        Rejection::Conversion(..) | Rejection::Excluded => 1,
        Rejection::Failed(_) | Rejection::Deduction(..) => 2,
        Rejection::Arity => 3,
    }
}
