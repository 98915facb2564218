//! The compiler: it resolves each call, and prints what the engine finds.

mod host;
mod syntax;

use std::cmp::Ordering;
use std::sync::{Arc, Mutex};

use conceptum_ir::{
    Arg, Args, Asker, DeclId, DeclKind, Engine, Entity, Failure, Limits, Observation, Point, Site, Substitution,
    TermKind, TyKind, Verdict, with_large_stack,
};
use conceptum_order::compare;
use conceptum_satisfy::{Finding, Replay, Use, satisfy};
pub use host::{Fault, generic};
use host::{Source, bind, items, leaf, program};
use salsa::Setter;
use syntax::{Leaf, Written};

/// The database of one program.
#[salsa::db]
#[derive(Clone, Default)]
pub struct Compiler {
    storage: salsa::Storage<Self>,
    computed: Arc<Mutex<Vec<Observation>>>,
    /// The engine's limits. They are no salsa input, so set them before the first question.
    pub limits: Limits,
}

#[salsa::db]
impl salsa::Database for Compiler {}

impl Compiler {
    /// Replaces the program.
    pub fn set_text(&mut self, text: &str) {
        match Source::try_get(self) {
            Some(source) => _ = source.set_text(self).to(text.to_owned()),
            None => _ = Source::new(self, text.to_owned()),
        }
    }

    /// A line for the result of each call, and one for each answer that changed during the program.
    pub fn check(&self) -> Vec<String> {
        if let Err(line) = program(self) {
            return vec![format!("error: cannot read `{line}`")];
        }
        let (mut lines, mut replay) = (Vec::new(), Replay::new());
        for call in items(self).iter().map(|item| item.decl).filter(|decl| decl.kind(self) == DeclKind::StaticAssert) {
            let (site, point) = (Site::expr(call, 0), Point::Start(call));
            let mut asker = Asker::new(self, point);
            let result = match with_large_stack(|| self.resolve(&mut asker, site)).as_deref() {
                Ok([best]) => format!("calls line {}", self.line(*best)),
                Ok([]) => "error: no viable overload".to_owned(),
                Ok(_) => "error: ambiguous".to_owned(),
                Err(failure) => format!("error: {}", self.reason(failure)),
            };
            lines.push(format!("line {}: {} {result}", self.line(call), self.leaf_text(site)));
            for finding in
                asker.trace().map(|trace| replay.feed(self, Use::new(site, point), trace)).unwrap_or_default()
            {
                let Finding::Violation(found) = finding else { continue };
                lines.push(format!(
                    "line {}: error: {} with {} is {}, but was {} on line {}; line {} changed it",
                    self.line(found.later.used.site.owner),
                    self.leaf_text(found.later.atom),
                    self.text(Arg::Pack(found.later.mapping), None),
                    found.later.satisfied,
                    found.earlier.satisfied,
                    self.line(found.earlier.used.site.owner),
                    found.change.and_then(Point::decl).map_or(0, |decl| self.line(decl)),
                ));
            }
        }
        lines
    }

    /// The viable overloads that no other is more constrained than.
    fn resolve(&self, asker: &mut Asker<'_>, call: Site) -> Result<Vec<DeclId>, Failure> {
        let mut viable = Vec::new();
        for candidate in self.candidates(call) {
            match satisfy(asker, candidate) {
                Verdict::Satisfied => viable.push(generic(self, candidate.decl(self))),
                Verdict::IllFormed(failure) | Verdict::Undecided(failure) => return Err(failure),
                _ => {}
            }
        }
        let mut best = Vec::new();
        'next: for &candidate in &viable {
            for &other in viable.iter().filter(|other| **other != candidate) {
                // The order of two declarations is the same at every point, so all calls share one answer.
                if compare(&mut asker.moved_to(Point::First), candidate, other)? == Some(Ordering::Less) {
                    continue 'next;
                }
            }
            best.push(candidate.decl(self));
        }
        Ok(best)
    }

    /// Each overload above a call that takes its arguments, specialized for them.
    pub fn candidates(&self, call: Site) -> Vec<Entity> {
        let Some(Leaf::Id(Written::Decl(first), written)) = leaf(self, call) else { return Vec::new() };
        let outside = Substitution::new(Entity::new(self, call.owner, None, None));
        let specialize = |decl| {
            let args: Result<Vec<Arg>, _> = bind(self, decl, written, &outside).ok()?.into_iter().collect();
            Some(Entity::new(self, decl, None, Some(Args::new(self, &args.ok()?))))
        };
        let above = self.declarations().take_while(|decl| *decl != call.owner);
        above
            .filter(|decl| decl.is_template(self) && decl.name(self) == first.name(self))
            .filter_map(specialize)
            .collect()
    }

    /// Every line of the program.
    pub fn declarations(&self) -> impl Iterator<Item = DeclId> {
        items(self).iter().map(|item| item.decl)
    }

    /// The questions that were computed, and not taken from memory, since this was last called.
    pub fn take_computed(&self) -> Vec<String> {
        let computed = std::mem::take(&mut *self.computed.lock().expect("no thread panics with the lock"));
        computed.iter().map(|one| format!("{} {}", one.question, self.text(one.subject.as_arg(), None))).collect()
    }

    /// The reasons of a failure, outermost first.
    pub fn reason(&self, failure: &Failure) -> String {
        let link = |link: &Failure| match (link.reason::<Engine>(), link.reason::<Fault>()) {
            (Some(Engine::Via), _) | (None, None) => None,
            (Some(Engine::Satisfying(entity)), _) => Some(format!("in {}", self.text(Arg::Entity(*entity), None))),
            (Some(engine), _) => Some(format!("{engine:?}")),
            (_, Some(fault)) => Some(format!("{fault:?}")),
        };
        failure.chain().filter_map(link).collect::<Vec<_>>().join(": ")
    }

    /// An argument, with the names that `owner` gives to parameters.
    pub fn text(&self, arg: Arg, owner: Option<DeclId>) -> String {
        let text = |arg| self.text(arg, owner);
        let list = |args: Args| args.items(self).iter().map(|arg| text(*arg)).collect::<Vec<_>>().join(", ");
        if let Some(pattern) = arg.pattern(self) {
            return format!("{}...", text(pattern));
        }
        if let Some(param) = arg.as_param(self) {
            return owner.map_or(format!("${}", param.index), |owner| self.written(&Written::Param(param), owner));
        }
        match (arg, arg.as_type().map(|ty| ty.kind(self))) {
            (_, Some(TyKind::Class(class))) => text(Arg::Entity(*class)),
            (_, Some(TyKind::Pointer(pointee))) => format!("{}*", text((*pointee).into())),
            (_, Some(TyKind::Computed(term))) if let TermKind::Element(args) = term.kind(self) => {
                format!("one of [{}]", list(*args))
            }
            (Arg::Entity(entity), _) => {
                let args = entity.args(self).map_or(String::new(), |args| format!("<{}>", list(args)));
                format!("{}{args}", entity.name(self).text(self))
            }
            (Arg::Pack(args), _) => format!("[{}]", list(args)),
            _ => "invalid".to_owned(),
        }
    }

    /// The atom, concept-id or call at `site`, as it is written.
    pub fn leaf_text(&self, site: Site) -> String {
        let text = |written| self.written(written, site.owner);
        match leaf(self, site) {
            Some(Leaf::Ability(ty, ability, is_hard)) => {
                format!("{}({}, {})", if *is_hard { "must" } else { "can" }, text(ty), ability.text(self))
            }
            Some(Leaf::Id(name, args)) => {
                format!("{}<{}>", text(name), args.iter().map(text).collect::<Vec<_>>().join(", "))
            }
            _ => "fold".to_owned(),
        }
    }

    fn written(&self, written: &Written, owner: DeclId) -> String {
        match written {
            Written::Param(param) => {
                let params = host::item(self, owner).iter().flat_map(|item| &item.params);
                params.filter(|one| one.param == *param).map(|one| one.name.as_str()).collect()
            }
            Written::Decl(decl) => decl.name(self).text(self).to_owned(),
            Written::Pointer(inner) => format!("{}*", self.written(inner, owner)),
            Written::Expansion(inner) => format!("{}...", self.written(inner, owner)),
        }
    }

    /// The number of a declaration among the lines that are not empty.
    fn line(&self, decl: DeclId) -> usize {
        1 + self.declarations().take_while(|other| *other != decl).count()
    }
}
