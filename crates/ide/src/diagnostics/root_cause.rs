//! A message that leads with the root cause of a failure, and then gives the way back to the user's code.

use conceptum_ir::{Arg, DeclId, DeclKind, Entity, Host, Site, Ty, TyKind};
use conceptum_preprocess::ValueTrait;
use conceptum_sema::inspect::{Fact, Why};
use conceptum_sema::{CallKind, Fault, Rejection, Rule, Shown};

use super::{Diagnostic, Note, Words, printable};
use crate::{Locator, Span};

/// How many steps of a long way back are shown at its inner and at its outer end.
const ENDS: (usize, usize) = (2, 3);
/// How many other candidates of a call are named.
const CANDIDATES: usize = 3;
/// How many notes quote source code, each in five lines.
const EXCERPTS: usize = 3;
/// How many types of a list of alternatives are named.
const LEAVES: usize = 8;

/// Gives a diagnostic the root cause of `why` as its message. What it said before becomes its label.
pub(super) fn lead_with_cause(
    db: &dyn Host,
    locator: &mut Locator<'_>,
    at: Site,
    why: &Why,
    diagnostic: &mut Diagnostic,
) {
    let story = Story { db, context: at.owner, path: why.path().collect() };
    let (first, last, headline) = story.headline();
    let headline = printable(&headline);
    if headline != diagnostic.message {
        diagnostic.label = Some(std::mem::replace(&mut diagnostic.message, headline));
    }
    let mut notes = story.places(locator, first, last);
    let mut shown = vec![diagnostic.span.clone()];
    shown.extend(diagnostic.notes.iter().filter_map(|note| note.span.clone()));
    for note in &mut notes {
        let is_shown = |span: &Span| shown.iter().any(|it| (&it.file, it.start.line) == (&span.file, span.start.line));
        note.span.take_if(|span| is_shown(span) || shown.len() > EXCERPTS);
        shown.extend(note.span.clone());
    }
    notes.retain(|note| note.span.is_some() || !note.message.ends_with(" here"));
    let remarks = story
        .way_back(first)
        .into_iter()
        .chain(story.other_branches(first))
        .chain(story.hint())
        .chain(story.other_candidates());
    diagnostic.notes.extend(notes.into_iter().chain(remarks.map(|remark| Note::new(&remark, None))));
    for (internal, known) in story.typedefs() {
        let notes = diagnostic.notes.iter_mut().map(|note| &mut note.message);
        for text in notes.chain([&mut diagnostic.message]).chain(&mut diagnostic.label) {
            *text = text.replace(&internal, &known);
        }
    }
}

/// The root cause alone.
pub(crate) fn headline(db: &dyn Host, context: DeclId, why: &Why) -> String {
    Story { db, context, path: why.path().collect() }.headline().2
}

/// The steps from a failure to its root cause.
struct Story<'a> {
    db: &'a dyn Host,
    context: DeclId,
    path: Vec<&'a Why>,
}

fn fault(why: &Why) -> Option<&Fault> {
    if let Fact::Link(link) = &why.fact { link.reason() } else { None }
}

/// Whether a step only compares or classifies types or values.
fn is_test(why: &Why) -> bool {
    use Fact::*;
    matches!(
        why.fact,
        Concept(..) | Variable(..) | Member(..) | Trait(..) | Alternatives | Element(..) | Expression(..)
    )
}

impl Story<'_> {
    fn words(&self, index: usize) -> Words<'_> {
        let site = self.path[..=index].iter().rev().find_map(|why| why.site);
        Words::new(self.db, site.map_or(self.context, |site| site.owner))
    }

    fn sentence(&self, index: usize) -> String {
        self.words(index).fact(self.path[index])
    }

    fn is_users(&self, decl: DeclId) -> bool {
        !decl.origin(self.db).is_system()
    }

    /// The first and last of the steps that make the message, and its text.
    fn headline(&self) -> (usize, usize, String) {
        let (root, db) = (self.root(), self.db);
        let words = self.words(root);
        if let Some(Fault::Deleted(_)) = fault(self.path[root])
            && let Some(Fault::Subobject(Some(field), ty)) = self.path.get(root + 1).and_then(|next| fault(next))
            && self.is_users(field.decl(db))
        {
            let member = format!("its member {} of type {}", words.name(field.name(db)), words.arg(*ty));
            return (root, root + 1, format!("{} because of {member}", self.sentence(root)));
        }
        // A type that fails a test says little without the expression that has it.
        let is_plain = |why: &&Why| !matches!(fault(why), Some(Fault::Requirement(_))) || self.is_conversion(root);
        let result = self.path[..root].iter().rposition(|why| matches!(why.fact, Fact::Result(..)));
        let result = result.filter(|&at| self.path[at..root].iter().all(is_plain));
        let Some((at, Fact::Result(ty, _))) = result.map(|at| (at, &self.path[at].fact)) else {
            return self.failed_test(root).unwrap_or_else(|| (root, root, self.sentence(root)));
        };
        let rest = match &self.path[root].fact {
            _ if let Some((_, text)) = self.alternatives(at, root) => format!(", and {text}"),
            Fact::Trait(ValueTrait::IsSame, types, false)
                if let [a, b] = types[..]
                    && (a == *ty || b == *ty) =>
            {
                format!(", not {}", words.arg(if a == *ty { b } else { a }))
            }
            _ => format!(", and {}", self.alternatives(at, root).map_or_else(|| self.sentence(root), |(_, text)| text)),
        };
        (at, root, self.sentence(at) + &rest)
    }

    /// A test of types or values is named with its alternatives, and with the concept that it tests them for.
    fn failed_test(&self, root: usize) -> Option<(usize, usize, String)> {
        let db = self.db;
        let (first, text) =
            self.alternatives(0, root).or_else(|| is_test(self.path[root]).then(|| (root, self.sentence(root))))?;
        let first_argument = |entity: Entity| entity.args(db)?.items(db).first().copied();
        let tested = |arg: Arg| match &self.path[root].fact {
            Fact::Variable(_, true) | Fact::Member(_, _, true) => false,
            Fact::Trait(_, types, _) => arg.as_type().is_some_and(|ty| types.contains(&ty)),
            _ => self.predicate(self.path[root]).is_none_or(|it| first_argument(it) == Some(arg)),
        };
        let is_about_more = |why: &&Why| match why.fact {
            Fact::Concept(concept, _) => {
                !self.words(0).is_internal(concept) && first_argument(concept).is_some_and(|it| !tested(it))
            }
            _ => false,
        };
        let concept = self.path[..first].iter().rposition(is_about_more);
        Some(concept.map_or((first, root, text.clone()), |at| (at, root, format!("{}: {text}", self.sentence(at)))))
    }

    /// If the root is one of several tests of which any would do, the step that offers them and a sentence for all.
    fn alternatives(&self, from: usize, root: usize) -> Option<(usize, String)> {
        let tests = self.path[..=root].iter().rposition(|why| !is_test(why)).map_or(0, |index| index + 1);
        let at = (tests.max(from)..root).find(|&index| self.path[index].causes.len() > 1)?;
        let (words, mut leaves, mut pending) = (self.words(at), Vec::new(), vec![self.path[at]]);
        while let Some(why) = pending.pop().filter(|_| leaves.len() < LEAVES) {
            pending.extend(why.causes.iter().rev().map(|cause| &**cause));
            leaves.extend(why.causes.is_empty().then_some(&why.fact));
        }
        let pair = |fact: &&Fact| match fact {
            Fact::Trait(ValueTrait::IsSame, types, false) => <[Ty; 2]>::try_from(&types[..]).ok(),
            _ => None,
        };
        if let Some(pairs) = leaves.iter().map(pair).collect::<Option<Vec<_>>>()
            && let Some(side) = (0..2).find(|&side| pairs.iter().all(|pair| pair[side] == pairs[0][side]))
        {
            let others: Vec<String> = pairs.iter().map(|pair| words.arg(pair[1 - side])).collect();
            let more = if leaves.len() == LEAVES { ", …" } else { "" };
            return Some((at, format!("{} is none of {}{more}", words.arg(pairs[0][side]), others.join(", "))));
        }
        let branch = |why: &std::rc::Rc<Why>| {
            let story = Story { path: why.path().collect(), ..*self };
            let root = story.root();
            is_test(story.path[root]).then(|| story.sentence(root))
        };
        let mut branches: Vec<String> = self.path[at].causes.iter().take(2).filter_map(branch).collect();
        branches.dedup();
        (branches.len() > 1).then(|| (at, branches.join(", and ")))
    }

    fn is_conversion(&self, index: usize) -> bool {
        matches!(fault(self.path[index]), Some(Fault::NoConversion(..)))
    }

    /// The deepest step that still speaks of things that the user knows.
    fn root(&self) -> usize {
        let (db, path, last) = (self.db, &self.path, self.path.len() - 1);
        if matches!(path[last].fact, Fact::Unspecialized(_)) {
            return last;
        }
        let deleted = |index: &usize| match fault(path[*index]) {
            Some(Fault::Deleted(function)) if function.args(db).is_none() => Some(*function),
            _ => None,
        };
        let mut all = (0..=last).filter_map(|index| Some((index, deleted(&index)?)));
        let is_users = |function: Entity| function.parent(db).is_some_and(|class| self.is_users(class.decl(db)));
        let known = all.clone().find(|(_, function)| is_users(*function));
        if let Some((index, _)) = known.or_else(|| all.rfind(|(_, function)| !self.words(0).is_internal(*function))) {
            return index;
        }
        // Of a run of predicates that only pass a value on, the first that names the last arguments is best known.
        let run = path.iter().rposition(|why| !self.passes_on(why)).map_or(0, |index| index + 1);
        let mut best = None;
        for (index, why) in path.iter().enumerate().skip(run) {
            let Some(named) = self.predicate(why).filter(|named| !self.words(0).is_internal(*named)) else { continue };
            if best.is_none_or(|(_, known): (_, Entity)| {
                known.kind(db) == DeclKind::Concept || known.args(db) != named.args(db)
            }) {
                best = Some((index, named));
            }
        }
        let is_plain_test = matches!(path[last].fact, Fact::Trait(..));
        match best {
            Some((index, _)) if !is_plain_test => index,
            _ => last,
        }
    }

    /// The concept, variable or class that a step gives the value of.
    fn predicate(&self, why: &Why) -> Option<Entity> {
        match why.fact {
            Fact::Concept(entity, _) | Fact::Variable(entity, _) => Some(entity),
            Fact::Member(class, ..) => entity_of(self.db, class),
            _ => None,
        }
    }

    fn passes_on(&self, why: &Why) -> bool {
        let is_library = || why.site.is_some_and(|site| !self.is_users(site.owner));
        match &why.fact {
            Fact::Expression(..) | Fact::Partial(..) | Fact::Alternatives => is_library() || why.site.is_none(),
            Fact::Link(link) if let Some(Fault::NotFound(_, Some(class))) = link.reason() => {
                entity_of(self.db, *class).is_some_and(|class| self.words(0).is_internal(class))
            }
            _ => self.predicate(why).is_some(),
        }
    }

    /// The declaration that a step is about, and so the one to change.
    fn subject(&self, why: &Why) -> Option<DeclId> {
        let db = self.db;
        let class = |ty: Ty| {
            let first = entity_of(db, ty)?.decl(db);
            Some(conceptum_hir::definition(db, first).filter(|_| first.kind(db) == DeclKind::Class).unwrap_or(first))
        };
        let users = |types: &mut dyn Iterator<Item = Ty>| types.filter_map(class).find(|decl| self.is_users(*decl));
        let type_of = |shown: &Shown| if let Shown::Value(ty, _) = shown { Some(*ty) } else { None };
        match (&why.fact, fault(why)) {
            (Fact::Candidate(_, function, _), _) => Some(function.decl),
            (Fact::Result(_, function) | Fact::Throws(function), _) => function.map(|it| it.decl(db)),
            (Fact::Variable(entity, _), _)
            | (_, Some(Fault::Deleted(entity) | Fault::Inaccessible(entity, _) | Fault::Subobject(Some(entity), _))) => {
                Some(entity.decl(db))
            }
            (Fact::Explicit(from, to), _) => users(&mut [*to, *from].into_iter()),
            (Fact::Unspecialized(ty), _) => {
                users(&mut entity_of(db, *ty)?.args(db)?.items(db).iter().copied().filter_map(Arg::as_type))
            }
            (_, Some(Fault::NotFound(_, Some(ty)))) => class(*ty),
            (_, Some(Fault::Incomplete(ty))) => Some(entity_of(db, *ty)?.decl(db)),
            (_, Some(Fault::NoViable(call, _))) => match call.kind {
                CallKind::Constructor(ty) => class(ty),
                _ => users(&mut call.object.iter().chain(&call.args).filter_map(type_of)),
            },
            _ => None,
        }
    }

    /// The notes that quote code: what to change, why it is so, and what asks for it.
    fn places(&self, locator: &mut Locator<'_>, first: usize, last: usize) -> Vec<Note> {
        let (db, path, mut notes) = (self.db, &self.path, Vec::new());
        let mut subjects = path[first..=last].iter().rev().filter_map(|why| self.subject(why));
        if let Some(decl) = subjects.find(|decl| self.is_users(*decl)) {
            let named = decl.ancestors(db).find(|it| !matches!(it.kind(db), DeclKind::Implicit(_))).unwrap_or(decl);
            let name = match named.name(db).text(db) {
                _ if named.parent(db).is_some_and(|parent| parent.kind(db) == DeclKind::Closure) => "the lambda".into(),
                name if name.starts_with(|it: char| it.is_alphabetic() || it == '_') => format!("`{name}`"),
                _ => "it".into(),
            };
            notes.push(Note::new(&format!("{name} is declared here"), locator.decl(decl)));
        }
        if last + 1 < path.len() && matches!(fault(path[first]), Some(Fault::Deleted(_))) {
            let index = Story { path: path[last + 1..].to_vec(), ..*self }.root() + last + 1;
            let span = self.subject(path[index]).filter(|decl| self.is_users(*decl)).and_then(|it| locator.decl(it));
            notes.push(Note::new(&self.sentence(index), span));
        }
        // The user's own constraint is worth more than the library's, which is quoted only if it is a requirement.
        let sites =
            || path[1..=first.max(1).min(path.len() - 1)].iter().rev().filter_map(|why| Some((*why, why.site?)));
        let asks = |why: &Why| {
            !matches!(why.fact, Fact::Link(_) | Fact::Partial(..)) || matches!(fault(why), Some(Fault::Requirement(_)))
        };
        let sites = || (path.len() > 1).then(sites).into_iter().flatten().filter(|(why, _)| asks(why));
        // A type that cannot be formed is better shown where it is an argument than where it is used.
        let is_invalid_type = matches!(fault(path[last]), Some(Fault::Rule(Rule::ReferenceTo | Rule::PointerTo, _)));
        let requirement =
            sites().find(
                |(why, _)| if is_invalid_type { matches!(why.fact, Fact::Concept(..)) } else { fault(why).is_some() },
            );
        let own = sites().find(|(_, site)| self.is_users(site.owner));
        let library = requirement.filter(|(_, site)| !self.is_users(site.owner));
        for (_, site) in library.into_iter().chain(own) {
            let whose = if self.is_users(site.owner) { "it is required here" } else { "the library requires it here" };
            notes.push(Note::new(whose, locator.site(site)));
        }
        notes
    }

    /// The concepts, traits and candidates that lead to the step `root`, from the inside out.
    fn way_back(&self, root: usize) -> Vec<String> {
        let is_known = |entity: Entity| !self.words(0).is_internal(entity);
        let is_shown = |index: &usize| match &self.path[*index].fact {
            Fact::Concept(entity, _) => is_known(*entity),
            Fact::Variable(..) | Fact::Member(..) => {
                let is_wrapped = self.predicate(self.path[index - 1]).is_some_and(is_known);
                !is_wrapped && self.predicate(self.path[*index]).is_some_and(is_known)
            }
            Fact::Candidate(_, function, _) => is_known(Entity::of(self.db, *function)),
            Fact::Element(..) | Fact::Result(..) => {
                self.path[*index].site.is_some_and(|site| self.is_users(site.owner))
            }
            _ => matches!(fault(self.path[*index]), Some(Fault::Deleted(function)) if is_known(*function)),
        };
        let mut steps: Vec<String> =
            (1..root).rev().filter(is_shown).map(|it| format!("so {}", self.sentence(it))).collect();
        steps.dedup();
        if steps.len() > ENDS.0 + ENDS.1 + 1 {
            let hidden = ENDS.0..steps.len() - ENDS.1;
            let count = hidden.len();
            steps.splice(hidden, [format!("({count} steps are left out; `conceptum explain` shows all)")]);
        }
        steps
    }

    /// Sums up the branches of the user's outermost disjunction that the message does not follow.
    fn other_branches(&self, root: usize) -> Vec<String> {
        let is_users = |why: &Why| why.path().find_map(|it| it.site).is_some_and(|site| self.is_users(site.owner));
        let choice = self.path[..root].iter().find(|why| matches!(why.fact, Fact::Alternatives) && is_users(why));
        let others = choice.iter().flat_map(|choice| choice.causes.iter().skip(1).take(2));
        others.map(|why| format!("another branch fails because {}", headline(self.db, self.context, why))).collect()
    }

    /// The library's own classes that the user knows as typedefs of a class on the path, such as its iterator. Each
    /// is given as it is printed, and then by that typedef.
    fn typedefs(&self) -> Vec<(String, String)> {
        let (db, words) = (self.db, self.words(0));
        let concepts = self.path.iter().filter_map(|why| self.predicate(why)?.args(db));
        let mut classes: Vec<Entity> =
            concepts.flat_map(|args| args.items(db)).filter_map(|arg| entity_of(db, arg.as_type()?)).collect();
        let mut seen = rustc_hash::FxHashSet::default();
        classes.retain(|class| seen.insert(*class));
        let typedefs = |class: &Entity| {
            let class = Ty::new(db, TyKind::Class(*class));
            conceptum_sema::inspect::member_typedefs(db, class).into_iter().filter_map(move |(name, ty)| {
                let is_internal =
                    matches!(ty.kind(db), TyKind::Class(it) if words.is_internal(*it) && it.args(db).is_some());
                let known = || printable(&format!("{}::{}", words.printer.arg(class), name.text(db)));
                (is_internal && !crate::print::is_reserved(db, name))
                    .then(|| (printable(&words.printer.arg(ty)), known()))
            })
        };
        classes
            .iter()
            .filter(|class| !words.is_internal(**class))
            .flat_map(typedefs)
            .filter(|(it, _)| !it.contains('…'))
            .collect()
    }

    fn hint(&self) -> Option<String> {
        self.path.iter().find_map(|why| match why.fact {
            Fact::Concept(_, Some(plain)) => {
                Some(format!("without the reference or `const`, {} is satisfied", self.words(0).entity(plain)))
            }
            _ => None,
        })
    }

    /// Sums up the candidates of the user's call that the message does not follow.
    fn other_candidates(&self) -> Vec<String> {
        let top = self.path[0];
        if !matches!(fault(top), Some(Fault::NoViable(..))) {
            return Vec::new();
        }
        let others = top.causes.get(usize::from(!top.is_root)..).unwrap_or_default();
        let describe = |why: &Why| match &why.fact {
            Fact::Candidate(call, function, rejection)
                if self.is_users(function.decl)
                    || (top.is_root
                        && matches!(
                            (call.kind, rejection),
                            (CallKind::Function(_), Rejection::Conversion(..) | Rejection::Deduction(..))
                        )) =>
            {
                let story = Story { path: why.path().collect(), ..*self };
                let is_written = function.decl.kind(self.db) == DeclKind::Function;
                let cause = (!why.is_root).then(|| format!(": {}", story.headline().2));
                is_written.then(|| story.sentence(0) + &cause.unwrap_or_default())
            }
            _ => None,
        };
        let mut lines: Vec<String> = others.iter().filter_map(|why| describe(why)).take(CANDIDATES).collect();
        let (rest, other) = (others.len() - lines.len(), if top.is_root && lines.is_empty() { "" } else { " other" });
        lines.extend(match rest {
            0 => None,
            1 => Some(format!("1{other} candidate is not viable")),
            _ => Some(format!("{rest}{other} candidates are not viable")),
        });
        lines
    }
}

/// The class or enumeration of a type or reference.
fn entity_of(db: &dyn Host, ty: Ty) -> Option<Entity> {
    match ty.kind(db) {
        TyKind::Class(entity) | TyKind::Enum(entity) => Some(*entity),
        TyKind::LvalueRef(referent) | TyKind::RvalueRef(referent) => entity_of(db, *referent),
        _ => None,
    }
}
